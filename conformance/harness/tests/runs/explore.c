/* Random conversations, and the vector that a failure is shrunk to. */
#include "conformance/harness/tests/workdir.h"

TEST(the_reference_router_passes_conversations_that_repeat_by_their_seed)
{
    g_autoptr(Workdir) workdir = workdir_new();
    g_autoptr(Run) both = workdir_run(
        workdir,
        "rspfcert explore -p reference --seed 7 --count 3 -o a --json > a.json &"
        "rspfcert explore -p reference --seed 8 --count 1 -o b; echo $?; wait;"
        "cmp a/explore-8.yaml b/explore-8.yaml && ! cmp -s a/explore-[78].yaml && echo repeats");
    CHECK_TEXT(both->out, "1 conversation from seed 8 on: 1 pass\n0\nrepeats\n");
    json_auto_t *report = workdir_report(workdir, "a");
    CHECK(json_is_true(json_object_get(report, "passed")));
    CHECK_TEXT(text_at(result_of(report, "explore-9"), "verdict"), "pass");
}

TEST(a_failure_is_shrunk_to_a_vector_that_fails_only_that_router)
{
    g_autoptr(Workdir) workdir = workdir_new();
    workdir_write(workdir, "faulty.yaml",
                  "format: 1\nname: faulty\nbase: reference\n"
                  "start: faulty_router database-keeps-horizon router.yaml\n");
    g_autoptr(Run) found =
        workdir_run(workdir, "rspfcert explore -p faulty.yaml --seed 3 --count 1 -o out");
    CHECK_NUMBER(found->status, 1);
    CHECK_CONTAINS(found->out, "breaks    IV.2-horizon-lowered");
    CHECK_CONTAINS(found->out,
                   "again     rspfcert run --profile 'faulty.yaml' 'out/failure-3.yaml'");
    g_autoptr(Run) sends =
        workdir_run(workdir, "sed '1,/steps:/d' out/failure-3.yaml | grep -cE 'send|station'");
    CHECK(g_ascii_strtoll(sends->out, NULL, 10) <= 2);
    workdir_queue(workdir, "again", "base: faulty.yaml", "out/failure-3.yaml");
    workdir_queue(workdir, "sound", "base: reference", "out/failure-3.yaml");
    workdir_run_queue(workdir);
    json_auto_t *again = workdir_report(workdir, "again");
    json_auto_t *sound = workdir_report(workdir, "sound");
    CHECK_TEXT(text_at(result_of(again, "failure-3"), "verdict"), "fail");
    CHECK_TEXT(text_at(result_of(sound, "failure-3"), "verdict"), "pass");
}

TEST(explore_tells_what_the_probe_and_the_packet_checks_find)
{
    g_autoptr(Workdir) workdir = workdir_new();
    workdir_write(
        workdir, "ttl.yaml",
        "format: 1\nname: ttl\nbase: reference\nstart: faulty_router ttl-64 router.yaml\n");
    workdir_write(workdir, "plain.yaml",
                  "format: 1\nname: plain\nbase: reference\n"
                  "start: faulty_router plain-checksum-only router.yaml\n");
    g_autoptr(Run) both =
        workdir_run(workdir, "rspfcert explore -p plain.yaml --count 1 -o a &"
                             "rspfcert explore -p ttl.yaml --count 1 -o b; echo status $?; wait");
    CHECK_CONTAINS(both->out, "tested with 'checksum: plain'");
    CHECK_CONTAINS(both->out, "I.4-ttl-one");
    CHECK_CONTAINS(both->out, "status 1");
}

TEST(explore_names_what_it_cannot_use)
{
    static const char *const cases[][2] = {{"explore", "explore needs a device"},
                                           {"explore -p reference hello-sent", "its own vectors"},
                                           {"explore -p reference --seed x", "--seed takes"},
                                           {"run -p reference --count 2", "are for explore"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        g_autoptr(Run) refused = run("rspfcert %s", cases[i][0]);
        CHECK_NUMBER(refused->status, 2);
        CHECK_CONTAINS(refused->err, cases[i][1]);
    }
}
