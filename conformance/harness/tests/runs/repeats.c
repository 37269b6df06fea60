/* Second runs, stalls, and one cause told once. */
#include "conformance/harness/tests/workdir.h"

#define VECTOR(id, rest) "- {id: " id ", title: t, requirements: I.4-ttl-one, " rest "}\n"
#define FLAGS_ARE_1 "given: started, steps: {expect_nothing: {hello: {flags: 0}, since: start}}"

/* The device in the folder of `flaky` has the faults that follow, one in each start. */
#define FLAKY(faults)                                                                              \
    "base: reference\nprobe: false\n"                                                              \
    "start: [sh, $profile_folder/flaky, $folder, " faults "]\n"

static void write_flaky_device(const Workdir *workdir)
{
    workdir_write(workdir, "flaky",
                  "case $1 in *flaky.device) ;; *) exec rspfref router.yaml ;; esac\n"
                  "echo >> ../starts; shift $(wc -l < ../starts)\n"
                  "exec faulty_router $1 router.yaml\n");
    workdir_write(workdir, "flaky.yaml", "format: 1\nvectors:\n" VECTOR("flaky", FLAGS_ARE_1));
}

static size_t count_runs(const json_t *result)
{
    return json_array_size(json_object_get(result, "runs"));
}

TEST(a_failure_is_run_again_alone_and_a_verdict_that_varies_is_reported_as_such)
{
    g_autoptr(Workdir) workdir = workdir_new();
    write_flaky_device(workdir);
    workdir_queue(workdir, "steady", FLAKY("mode-flag-clear, mode-flag-clear, mode-flag-clear"),
                  "flaky.yaml hello-periodic");
    workdir_queue(workdir, "once", FLAKY("mode-flag-clear, none, none, none"),
                  "flaky.yaml hello-periodic");
    workdir_queue(workdir, "varies", FLAKY("mode-flag-clear, none, none"), "flaky.yaml");
    workdir_queue(workdir, "known",
                  FLAKY("mode-flag-clear, mode-flag-clear") "known_failures: {flaky: Yes}",
                  "flaky.yaml");
    workdir_run_queue(workdir);

    json_auto_t *steady = workdir_report(workdir, "steady");
    const json_t *runs = json_object_get(result_of(steady, "flaky"), "runs");
    CHECK_TEXT(text_at(result_of(steady, "flaky"), "verdict"), "fail");
    CHECK(json_is_false(json_object_get(json_array_get(runs, 0), "alone")));
    CHECK(json_is_true(json_object_get(json_array_get(runs, 1), "alone")));

    json_auto_t *once = workdir_report(workdir, "once");
    CHECK_TEXT(text_at(result_of(once, "flaky"), "verdict"), "pass");
    CHECK(json_is_true(json_object_get(result_of(once, "flaky"), "varied")));

    json_auto_t *varies = workdir_report(workdir, "varies");
    CHECK_TEXT(text_at(result_of(varies, "flaky"), "verdict"), "inconclusive");
    CHECK_TEXT(text_at(result_of(varies, "flaky"), "capture"), "flaky.run1.pcapng");
    g_autoptr(Run) told = workdir_run(
        workdir, "cat varies/certificate.html once/certificate.html; ls varies/flaky.run1.*");
    CHECK_CONTAINS(told->out, "No conclusion: some verdicts vary from run to run");
    CHECK_CONTAINS(told->out, "though not in every run");
    CHECK_CONTAINS(told->out, "varies/flaky.run1.log\nvaries/flaky.run1.pcapng\n");
    CHECK(!strstr(told->out, "Does not conform"));

    json_auto_t *known = workdir_report(workdir, "known");
    CHECK_NUMBER(count_runs(result_of(known, "flaky")), 1);
}

TEST(a_run_in_which_only_the_device_was_held_up_does_not_count)
{
    g_autoptr(Workdir) workdir = workdir_new();
    workdir_write(workdir, "stopped",
                  "[ -e ../stopped ] && exec rspfref router.yaml; touch ../stopped\n"
                  "rspfref router.yaml & router=$!\n"
                  "until grep -q 44.128.0.8 /proc/net/arp; do sleep 0.05; done\n"
                  "kill -STOP $router; sleep 60\n");
    workdir_write(workdir, "own.yaml",
                  "format: 1\nvectors:\n" VECTOR(
                      "v", "given: [started, send: {from: A, arp: dut}], "
                           "steps: {expect: {hello: {}, count: 3, within: 3 * hello}}"));
    workdir_queue(
        workdir, "held",
        "base: reference\nprobe: false\nstop: 'true'\nstart: [sh, $profile_folder/stopped]",
        "own.yaml");
    workdir_run_queue(workdir);
    json_auto_t *report = workdir_report(workdir, "held");
    const json_t *result = result_of(report, "v");
    CHECK_TEXT(text_at(result, "verdict"), "pass");
    CHECK(json_is_false(json_object_get(result, "varied")));
    CHECK(json_is_true(
        json_object_get(json_array_get(json_object_get(result, "runs"), 0), "stalled")));
}

TEST(vectors_that_stop_at_one_step_are_one_entry_and_only_a_few_are_run_again)
{
    g_autoptr(Workdir) workdir = workdir_new();
    g_autoptr(GString) vectors = g_string_new(
        "format: 1\npreambles: {odd: [started, expect: {hello: {flags: 9}}]}\nvectors:\n");
    for (int i = 0; i < 6; i++) {
        g_string_append_printf(vectors, VECTOR("v%d", "given: odd, steps: {expect: {hello: {}}}"),
                               i);
    }
    workdir_write(workdir, "own.yaml", "%s", vectors->str);
    g_autoptr(Run) text =
        workdir_run(workdir, "rspfcert run --json -p reference -o j own.yaml > j.json &"
                             "rspfcert run -p reference own.yaml; wait");
    CHECK_CONTAINS(text->out, "the preamble 'odd' failed");
    CHECK_CONTAINS(text->out, "5 more vectors ended in the same way");
    CHECK_CONTAINS(text->out, "0 pass, 6 inconclusive");
    CHECK(!strstr(text->out, "v5"));
    json_auto_t *report = workdir_report(workdir, "j");
    const json_t *causes = json_object_get(report, "causes");
    CHECK_NUMBER(json_array_size(causes), 1);
    CHECK_NUMBER(json_array_size(json_object_get(json_array_get(causes, 0), "vectors")), 6);
    CHECK_NUMBER(count_runs(result_of(report, "v5")), 1);
    g_autoptr(Run) counts =
        workdir_run(workdir, "cd j; grep -c '^expected ' certificate.html junit.xml");
    CHECK_TEXT(counts->out, "certificate.html:1\njunit.xml:1\n");
}
