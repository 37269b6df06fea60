/* Routers that read the text otherwise than real ones do. */
#include "conformance/harness/tests/workdir.h"

/* It says nothing of the version, the checksum or the prefix length. */
static void write_default_profile(const Workdir *workdir)
{
    workdir_write(workdir, "default.yaml",
                  "format: 1\nname: default\ntimers: {reaction: 0.8, hello: 1.5, update: 5}\n"
                  "files:\n  router.yaml: |\n    format: 1\n"
                  "    interfaces: [{name: $interface, cost: 5}]\n"
                  "    timers: {hello: 1.5, update: 5}\n");
}

#define STARTS(fault) "base: default.yaml\nstart: faulty_router " fault " router.yaml\n"

static const json_t *note_on(const json_t *report, const char *key)
{
    return find_by(json_object_get(report, "probe"), "key", key);
}

TEST(the_stations_take_up_the_version_checksum_and_prefix_width_of_the_device)
{
    g_autoptr(Workdir) workdir = workdir_new();
    write_default_profile(workdir);
    workdir_queue(workdir, "plain", STARTS("plain-checksum-only") "version: 22", "least-cost");
    workdir_queue(workdir, "version", STARTS("own-version-only"), "least-cost hello-version-22");
    workdir_queue(workdir, "five", STARTS("five-bit-prefixes"),
                  "least-cost prefix-lengths default-route");
    workdir_queue(workdir, "usual", "base: reference", "hello-sent");
    workdir_queue(workdir, "bad", STARTS("wrong-hello-checksum"), "hello-sent");
    workdir_queue(workdir, "deaf", STARTS("deaf-to-hellos"), "hello-sent");
    workdir_queue(workdir, "mute", "base: silent", "hello-sent");
    workdir_run_queue(workdir);

    json_auto_t *deaf = workdir_report(workdir, "deaf");
    CHECK_CONTAINS(text_at(note_on(deaf, "timers"), "message"), "did not list a station");
    json_auto_t *mute = workdir_report(workdir, "mute");
    CHECK_CONTAINS(text_at(note_on(mute, "start"), "message"), "sent no RSPF");

    json_auto_t *plain = workdir_report(workdir, "plain");
    CHECK_TEXT(text_at(result_of(plain, "least-cost"), "verdict"), "pass");
    CHECK_TEXT(text_at(note_on(plain, "checksum"), "value"), "plain");
    CHECK_NUMBER(json_array_size(json_object_get(plain, "probe")), 1);
    g_autoptr(Run) files = workdir_run(
        workdir, "cd plain; grep -l 'tested with .*checksum: plain' certificate.html junit.xml");
    CHECK_TEXT(files->out, "certificate.html\njunit.xml\n");

    json_auto_t *version = workdir_report(workdir, "version");
    CHECK_TEXT(text_at(note_on(version, "version"), "value"), "22");
    CHECK_NUMBER(number_at(json_object_get(version, "counts"), "pass"), 2);

    json_auto_t *five = workdir_report(workdir, "five");
    CHECK_TEXT(text_at(note_on(five, "prefix_bits"), "value"), "5");
    CHECK_TEXT(text_at(result_of(five, "least-cost"), "verdict"), "pass");
    CHECK_TEXT(text_at(result_of(five, "default-route"), "verdict"), "not-applicable");
    CHECK_TEXT(text_at(result_of(five, "prefix-lengths"), "verdict"), "fail");
    CHECK_CONTAINS(text_at(result_of(five, "prefix-lengths"), "reason"),
                   "rests on our ruling 'significant-bits'");
    g_autoptr(Run) page = workdir_run(workdir, "cat five/certificate.html");
    CHECK_CONTAINS(page->out, "Does not conform to our rulings");
    CHECK_CONTAINS(page->out, "<mark>");

    json_auto_t *usual = workdir_report(workdir, "usual");
    CHECK(json_is_array(json_object_get(usual, "probe")));
    CHECK_NUMBER(json_array_size(json_object_get(usual, "probe")), 0);

    /* The vector passes, and the packet check fails the run. */
    json_auto_t *bad = workdir_report(workdir, "bad");
    CHECK_CONTAINS(text_at(note_on(bad, "checksum"), "message"), "holds in neither form");
    g_autoptr(Run) checks = workdir_run(
        workdir, "cd bad; grep -l 'rests on our ruling .*checksum' certificate.html junit.xml");
    CHECK_TEXT(checks->out, "certificate.html\njunit.xml\n");
}

TEST(the_text_report_says_what_was_adapted)
{
    g_autoptr(Workdir) workdir = workdir_new();
    write_default_profile(workdir);
    workdir_write(workdir, "p.yaml", "format: 1\nname: p\n" STARTS("none"));
    g_autoptr(Run) result = workdir_run(workdir, "rspfcert run -p p.yaml hello-sent");
    CHECK_CONTAINS(result->out, "p: RSPF version 22");
    CHECK_CONTAINS(result->out, "The device sends version 22, so it was tested with 'version: 22'");
}

static void check_stop(const char *lines, const char *advice)
{
    g_autoptr(Workdir) workdir = workdir_new();
    write_default_profile(workdir);
    workdir_write(workdir, "p.yaml", "format: 1\nname: p\n%s", lines);
    g_autoptr(Run) result = workdir_run(workdir, "rspfcert run -p p.yaml");
    CHECK_CONTAINS(result->err, advice);
    CHECK_TEXT(strchr(result->err, '\n') ? strchr(result->err, '\n') : "", "\n");
    CHECK_TEXT(result->out, "");
    CHECK_NUMBER(result->status, 2);
}

TEST(a_profile_that_contradicts_the_device_stops_the_run)
{
    check_stop(STARTS("plain-checksum-only") "checksum: pseudo-header", "Write 'checksum: plain'");
    check_stop(STARTS("five-bit-prefixes") "prefix_bits: 6", "Write 'prefix_bits: 5'");
}

/* A start takes a processor for 0.2 s, and then waits as it would on a busy machine. */
TEST(a_device_that_is_costly_to_start_is_started_a_few_at_a_time)
{
    g_autoptr(Workdir) workdir = workdir_new();
    workdir_write(workdir, "slow",
                  "echo 1 >> \"$1/starts\"\n"
                  "until [ $(cut -d' ' -f14 /proc/$$/stat) -ge 20 ]; do\n"
                  "  i=0; while [ $i -lt 5000 ]; do i=$((i + 1)); done\n"
                  "done\n"
                  "sleep 2; echo -1 >> \"$1/starts\"\n"
                  "exec rspfref router.yaml\n");
    /* An eighth of this `startup` is room for two such starts on one processor. */
    workdir_write(
        workdir, "p.yaml",
        "format: 1\nname: p\nbase: reference\ntimers: {startup: 4, hello: 8, suspect: 16}\n"
        "start: [sh, $profile_folder/slow, $profile_folder]\n");
    g_autoptr(GString) vectors = g_string_new("format: 1\nvectors:\n");
    for (int i = 0; i < 4; i++) {
        g_string_append_printf(
            vectors, "- {id: v%d, title: t, requirements: I.4-ttl-one, steps: started}\n", i);
    }
    workdir_write(workdir, "own.yaml", "%s", vectors->str);
    g_autoptr(Run) result =
        workdir_run(workdir, "first=$(awk '/^Cpus_allowed_list/ {print $2 + 0}' /proc/self/status);"
                             "taskset -c $first rspfcert run -p p.yaml own.yaml;"
                             "awk '{now += $1} now > 2 {print \"crowded\"}' starts");
    CHECK_CONTAINS(result->out, ": 4 pass\n");
    CHECK(!strstr(result->out, "crowded"));
}
