/* What is concluded, and how it is told. */
#include "conformance/harness/tests/workdir.h"

#define FAULTY(fault) "base: reference\nstart: faulty_router " fault " router.yaml\n"

static const char own_vectors[] =
    "format: 1\n"
    "vectors:\n"
    "  - id: wrong-cost\n"
    "    title: \"<b>bold</b> \\e[2J\"\n"
    "    requirements: [II.1-hello-address, A.I-link-cost]\n"
    "    given: one-neighbour\n"
    "    steps:\n"
    "      - {expect: {hello: {address: dut}, within: hello}, requirement: II.1-hello-address}\n"
    "      - expect: {bulletin: {origin: dut, lists: A, cost: cost + 2}, within: update}\n"
    "        requirement: A.I-link-cost\n"
    "  - id: bad-preamble\n"
    "    title: t\n"
    "    requirements: I.4-ttl-one\n"
    "    given: [started, expect: {hello: {flags: 9}}]\n"
    "    steps: {expect: {hello: {}}}\n"
    "  - id: raw-hello\n"
    "    title: t\n"
    "    requirements: II.3-hello-makes-adjacency\n"
    "    given: started\n"
    "    steps:\n"
    "      - send: {from: A, raw: 16 03 0000 2c800008 0001 01}\n"
    "      - expect: {bulletin: {origin: dut, lists: A}}\n";

TEST(a_failure_names_its_line_requirement_values_and_frames)
{
    g_autoptr(Workdir) workdir = workdir_new();
    workdir_write(workdir, "own.yaml", "%s", own_vectors);
    g_autoptr(Run) result =
        workdir_run(workdir, "rspfcert run -p reference own.yaml --html page.html");
    CHECK_NUMBER(result->status, 1);
    CHECK_CONTAINS(result->out, "fail wrong-cost: <b>bold</b> \\x1b[2J");
    CHECK_CONTAINS(result->out, "at        own.yaml:9\n  breaks    A.I-link-cost (MUST)");
    CHECK_CONTAINS(result->out,
                   "expected  a bulletin (origin dut, lists A at cost 7) within 5.8 s");
    CHECK_CONTAINS(result->out, "A: expected listed at cost 7, seen at cost 5 with horizon 16");
    CHECK_CONTAINS(result->out, "RSPFv22 hello from 44.128.0.1");
    CHECK_CONTAINS(result->out, "inconclusive bad-preamble");
    CHECK_CONTAINS(result->out, "1 pass, 1 fail, 1 inconclusive");
    CHECK_CONTAINS(result->out, "Shown to be met: 2 of");
    g_autoptr(Run) page = workdir_run(workdir, "cat page.html rspfcert-results/junit.xml");
    CHECK_CONTAINS(page->out, "&lt;b&gt;bold&lt;/b&gt; \xEF\xBF\xBD[2J");
    CHECK(!strchr(page->out, '\033') && !strchr(result->out, '\033'));
}

TEST(the_certificate_begins_with_its_failures_and_shows_the_frame_that_each_cites)
{
    g_autoptr(Workdir) workdir = workdir_new();
    /* The device's one ARP reply lies between two long runs of other frames. */
    workdir_write(workdir, "own.yaml",
                  "format: 1\nvectors:\n"
                  "- {id: buried, title: t, requirements: I.4-ttl-one, given: started, steps: [\n"
                  "   send: {from: A, datagram: dut, repeat: 30}, send: {from: B, arp: dut},\n"
                  "   expect: {arp: {to: B, operation: reply}},\n"
                  "   send: {from: A, datagram: dut, repeat: 30},\n"
                  "   expect_nothing: {arp: {operation: reply}, since: start}]}\n");
    g_autoptr(Run) result = workdir_run(
        workdir, "mkdir pages; rspfcert run -p reference own.yaml -o 'a b#' --html pages/p.html;"
                 "grep -o '<mark>.*</mark>' pages/p.html; ls 'a b#/buried.pcapng'");
    g_autoptr(GRegex) cited =
        g_regex_new("seen +frame (\\d+),.* more\\)\\n.*\\n +\\1 .* more\\)\\n.*<mark> *\\1 ",
                    G_REGEX_DOTALL, 0, NULL);
    test_context("%s", result->out);
    CHECK(g_regex_match(cited, result->out, 0, NULL));
    CHECK_CONTAINS(result->out, "a b#/buried.pcapng");
    g_autoptr(Run) top = workdir_run(workdir, "sed '/<h2 id=\"_requirements/,$d' pages/p.html");
    CHECK_CONTAINS(top->out, "It breaks I.4-ttl-one");
    CHECK_CONTAINS(top->out, "<a href=\"#buried\">Frames</a>");
    CHECK_CONTAINS(top->out, "<a href=\"../a%20b%23/buried.pcapng\">Capture</a>");
}

static const char marked_vectors[] =
    "format: 1\n"
    "vectors:\n"
    "  - {id: whole, title: t, requirements: I.4-ttl-one, ruling: poll, given: started,\n"
    "     steps: {expect: {hello: {flags: 9}}}}\n"
    "  - {id: own, title: t, requirements: I.4-ttl-one, ruling: poll, given: started,\n"
    "     steps: {expect: {hello: {flags: 9}}, ruling: horizon}}\n"
    "  - {id: clear, title: t, requirements: IV.6-checksum, given: started,\n"
    "     steps: [{expect: {hello: {}, within: hello}, ruling: poll}, expect: {hello: {flags: "
    "9}}]}\n"
    "  - id: twin\n"
    "    title: t\n"
    "    requirements: [II.1-hello-address, II.1-mode-flag]\n"
    "    given: started\n"
    "    steps:\n"
    "      - expect: {hello: {}, within: hello}\n"
    "      - {expect: {hello: {flags: 9}}, twin: true, requirement: II.1-mode-flag}\n";

TEST(a_ruling_is_named_and_a_failed_twin_blames_nothing)
{
    g_autoptr(Workdir) workdir = workdir_new();
    workdir_write(workdir, "own.yaml", "%s", marked_vectors);
    workdir_queue(workdir, "marks", "base: reference", "own.yaml");
    workdir_run_queue(workdir);
    json_auto_t *report = workdir_report(workdir, "marks");
    CHECK_TEXT(text_at(result_of(report, "whole"), "reason"),
               "a step failed; this verdict rests on our ruling 'poll', not on clear text");
    CHECK_TEXT(text_at(result_of(report, "own"), "ruling"), "horizon");
    CHECK_TEXT(text_at(result_of(report, "clear"), "reason"), "a step failed");
    const json_t *twin = result_of(report, "twin");
    CHECK_TEXT(text_at(twin, "verdict"), "inconclusive");
    CHECK_NUMBER(json_array_size(json_object_get(twin, "broken")), 0);
    CHECK_NUMBER(json_array_size(json_object_get(twin, "shown")), 0);
    g_autoptr(Run) files = workdir_run(
        workdir, "cd marks; grep -l 'rests on our ruling.*horizon' certificate.html junit.xml");
    CHECK_TEXT(files->out, "certificate.html\njunit.xml\n");
}

static bool passed(const json_t *report)
{
    return json_is_true(json_object_get(report, "passed"));
}

TEST(one_fault_does_not_mask_the_rest)
{
    g_autoptr(Workdir) workdir = workdir_new();
    const char *const flagged = "last-flag-accepted least-cost";
    workdir_queue(workdir, "chokes", FAULTY("chokes-on-last-flag"), flagged);
    workdir_queue(workdir, "spared", FAULTY("chokes-on-last-flag") "avoid: last-flag", flagged);
    workdir_queue(workdir, "ttl", FAULTY("ttl-64"), "least-cost");
    workdir_queue(workdir, "known", FAULTY("ttl-64") "known_failures: {ttl-one: It uses 64}",
                  "ttl-one least-cost");
    workdir_queue(workdir, "skips", "base: silent\nskip: {ttl-one: It says nothing}", "ttl-one");
    workdir_queue(workdir, "by-arp", "base: reference\ntests_with: arp", "suspect-after-silence");
    workdir_queue(workdir, "should", FAULTY("tie-to-higher-address"), "tie-lower-address");
    workdir_queue(workdir, "hangs", FAULTY("hangs-on-bad-checksum"), "quiet.yaml");
    workdir_write(workdir, "quiet.yaml",
                  "format: 1\nvectors:\n- {id: quiet, title: t, requirements: "
                  "II.1-corrupt-hello-ignored, given: started,"
                  "steps: [send: {from: A, hello: {}, checksum: bad}, expect_nothing: {bulletin: "
                  "{lists: A}}]}");
    workdir_run_queue(workdir);

    json_auto_t *chokes = workdir_report(workdir, "chokes");
    json_auto_t *spared = workdir_report(workdir, "spared");
    CHECK_TEXT(text_at(result_of(chokes, "least-cost"), "verdict"), "fail");
    CHECK_TEXT(text_at(result_of(spared, "least-cost"), "verdict"), "pass");
    CHECK_TEXT(text_at(result_of(spared, "last-flag-accepted"), "verdict"), "fail");

    /* The packet checks find the TTL, and charge it to its own requirement. */
    json_auto_t *ttl = workdir_report(workdir, "ttl");
    const json_t *result = result_of(ttl, "least-cost");
    CHECK_TEXT(text_at(result, "verdict"), "pass");
    CHECK(find_by(json_object_get(result, "findings"), "rule", "ttl-not-1"));
    CHECK_TEXT(
        text_at(find_by(json_object_get(ttl, "coverage"), "requirement", "I.4-ttl-one"), "status"),
        "fail");
    CHECK(!passed(ttl));

    json_auto_t *known = workdir_report(workdir, "known");
    CHECK_TEXT(text_at(result_of(known, "ttl-one"), "verdict"), "fail");
    CHECK_TEXT(text_at(result_of(known, "ttl-one"), "known_failure"), "It uses 64");
    CHECK(passed(known));

    json_auto_t *skips = workdir_report(workdir, "skips");
    CHECK_TEXT(text_at(result_of(skips, "ttl-one"), "reason"),
               "the profile skips it: It says nothing");
    CHECK(passed(skips));

    /* The reference router pings, and so does not live up to this profile. */
    json_auto_t *by_arp = workdir_report(workdir, "by-arp");
    CHECK_TEXT(text_at(result_of(by_arp, "suspect-after-silence"), "verdict"), "warn");

    json_auto_t *should = workdir_report(workdir, "should");
    CHECK_TEXT(text_at(result_of(should, "tie-lower-address"), "verdict"), "warn");
    CHECK(passed(should));

    json_auto_t *hangs = workdir_report(workdir, "hangs");
    CHECK_TEXT(text_at(result_of(hangs, "quiet"), "verdict"), "fail");
    CHECK_CONTAINS(text_at(json_object_get(result_of(hangs, "quiet"), "step"), "expected"),
                   "to show that the device lives");
}

TEST(a_harness_that_was_held_up_tries_again_and_blames_no_one)
{
    g_autoptr(Workdir) workdir = workdir_new();
    workdir_write(workdir, "p.yaml", "format: 1\nname: p\nbase: reference\nprobe: false\n");
    /* The device cannot stop the first process of its namespace, so the test does. */
    g_autoptr(Run) result = workdir_run(
        workdir, "rspfcert run -p p.yaml hello-periodic & main=$!;"
                 "child() { read -r first _ < /proc/$1/task/$1/children; echo $first; };"
                 "for _ in $(seq 600); do inner=$(child $(child $main));"
                 "[ -n \"$(child $inner)\" ] && break; sleep 0.1; done 2> /dev/null; sleep 1;"
                 "kill -STOP $inner && sleep 3 && kill -CONT $inner && echo held; wait $main");
    CHECK_CONTAINS(result->out, "held\n");
    CHECK_CONTAINS(result->out, ": 1 pass\n");
    CHECK_NUMBER(result->status, 0);
}
