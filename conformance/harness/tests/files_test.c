/* Mistakes in vectors, profiles and on the command line are named before anything runs. */
#include "conformance/harness/tests/workdir.h"

#define VECTOR_HEAD "format: 1\nvectors:\n- id: v\n  title: t\n  requirements: I.4-ttl-one\n"
#define STEPS(steps) VECTOR_HEAD "  steps:\n  - " steps "\n  - expect: {hello: {}}\n"
#define PROFILE(lines) "format: 1\nbase: silent\nname: p\n" lines "\n"

static void check_refusals(const char *const cases[][2], size_t count, const char *arguments)
{
    g_autoptr(Workdir) workdir = workdir_new();
    for (size_t i = 0; i < count; i++) {
        workdir_write(workdir, "f.yaml", "%s", cases[i][0]);
        g_autoptr(Run) result = workdir_run(workdir, "rspfcert run %s; echo $?; ls", arguments);
        test_context("%s", cases[i][0]);
        CHECK_CONTAINS(result->err, cases[i][1]);
        CHECK_TEXT(result->out, "2\nf.yaml\n");
    }
}

TEST(a_bad_vector_gets_its_place_and_cause)
{
    static const char *const cases[][2] = {
        {"vectors: []", "f.yaml:1:1: the key 'format' is missing"},
        {"format: 2\nnovel: 1", "f.yaml:1:9: format 2 is newer than this release"},
        {"format: 1\nvectors: []", "there is no vector in f.yaml"},
        {STEPS("expct: {hello: {}}"), "f.yaml:7:5: unknown key 'expct'; did you mean 'expect'?"},
        {STEPS("expect: {hello: {flag: 1}}"),
         "f.yaml:7:22: unknown key 'flag'; did you mean 'flags'?"},
        {STEPS("expect: {within: 3}"), "f.yaml:7:13: one of these keys is needed"},
        {STEPS("wait: 2 * helo"), "f.yaml:7:11: unknown name 'helo'; did you mean 'hello'?"},
        {STEPS("wait: 2 hello"), "expected + - * or / before 'hello'"},
        {STEPS("wait: 1 / 0"), "divides by 0"},
        {STEPS("wait: 1e9"), "more than a week"},
        {STEPS("expect: {hello: {length: 99..1}}"), "no length can be '99..1'"},
        {STEPS("expect: {hello: {ttl: 300}}"), "no ttl can be '300'"},
        {STEPS("expect: {bulletin: {lists: []}}"), "name at least one prefix"},
        {STEPS("expect: {hello: {}, not_before: 99}"), "later than the end of the window"},
        {STEPS("send: {from: A, bulletins: {lists: A, cost: 2 - cost}}"),
         "comes to -3, outside 0 to 255"},
        {STEPS("run: rm -rf /"), "unknown key 'run'"},
        {STEPS("send: {from: Q, hello: {}}"), "f.yaml:7:18: unknown station 'Q'"},
        {STEPS("send: {from: A, hello: {}, raw: '00'}"), "only one of these may stand here"},
        {STEPS("send: {from: A, raw: '0g'}"), "pairs of hex digits"},
        {STEPS("send: {from: A, bulletins: {sequence: 65536}}"), "from 0 to 65535, found '65536'"},
        {STEPS("send: {from: A, bulletins: {lists: net.256}}"), "unknown address 'net.256'"},
        {STEPS("send: {from: A, bulletins: {lists: A}, cuts: 17}"), "within the 17 octets"},
        {STEPS("send: {from: A, link: connect}"), "needs 'device: {mode: connected}'"},
        {STEPS("expect: {hello: {}, count: 0}"), "would always pass"},
        {STEPS("expect: {bulletin: {cost: 3}}"), "need the prefixes that they apply to"},
        {STEPS("expect: {hello: {}, capture: {hello: counter}}"), "not a timer's"},
        {STEPS("{expect: {hello: {}}, requirement: V.2-least-cost}"),
         "unknown requirement of this vector"},
        {STEPS("{expect: {hello: {}}, ruling: horizons}"),
         "f.yaml:7:35: unknown ruling 'horizons'; did you mean 'horizon'?"},
        {STEPS("started") "  ruling: pol", "f.yaml:9:11: unknown ruling 'pol'"},
        {STEPS("{expect: {hello: {}}, twin: 7}"), "f.yaml:7:33: "},
        {VECTOR_HEAD "  steps: {expect: {hello: {}}, twin: true}", "step tests I.4-ttl-one"},
        {STEPS("one-neighbor"), "unknown preamble 'one-neighbor'; did you mean 'one-neighbour'?"},
        {STEPS("loop") "preambles: {loop: [loop]}", "includes itself"},
        {VECTOR_HEAD "  steps: {wait: 1}",
         "f.yaml:3:3: no expect, expect_nothing or route step tests I.4-ttl-one"},
        {"format: 1\nvectors: {id: ../x, title: t, requirements: I.4-ttl-one, steps: started}",
         "an id is up to"},
        {"format: 1\nvectors: {id: x, title: t, requirements: I.4-ttl-1, steps: started}",
         "did you mean 'I.4-ttl-one'?"},
        {STEPS("started") "- {id: v, title: t, requirements: I.4-ttl-one, steps: started}",
         "the id 'v' is taken by f.yaml:3"},
    };
    check_refusals(cases, COUNT_OF(cases), "-p reference f.yaml");
}

TEST(a_bad_profile_gets_its_place_and_cause)
{
    static const char *const cases[][2] = {
        {PROFILE("timers: {helo: 3}"), "f.yaml:4:10: unknown key 'helo'; did you mean 'hello'?"},
        {PROFILE("timers: {update: 2}"), "update must be at least 5 times reaction"},
        {PROFILE("settings: {cost: 128}"), "f.yaml:4:18: expected a whole number from 1 to 127"},
        {PROFILE("start: router $adress"), "unknown placeholder 'adress'; did you mean 'address'?"},
        {PROFILE("files:\n  a: |\n    fine\n    $maximum_cost"),
         "f.yaml:7:6: $maximum_cost has no value here"},
        {PROFILE("files: {../a: b}"), "must lie inside the device's folder"},
        {PROFILE("start: router > log"), "no shell runs a command"},
        {PROFILE("start: router 'a"), "a quotation mark is not closed"},
        {PROFILE("start: router $device"), "$device has no value here"},
        {PROFILE("attachment: {kind: tcp}"), "needs either 'listen' or 'connect'"},
        {PROFILE("attachment: {kind: tap, interface: tap%d}"), "the kernel would choose the name"},
        {PROFILE("attachment: {kind: pty, carries: bpq}"), "unknown key 'carries'"},
        {PROFILE("attachment: {kind: serial, device: x, baud: 9601}"), "cannot run at 9601 baud"},
        {PROFILE("modes: {connected: vc}"), "needs an attachment that carries AX.25"},
        {PROFILE("settings: {maximum_cost: 30}"), "maximum_cost must be 0, or at least 255"},
        {PROFILE("timers: {end_node: 3}"), "end_node must outlast"},
        {PROFILE("skip: {ttl-one: [x]}"), "expected text, found a list"},
        {PROFILE("running: true"), "a running device takes no start"},
        {PROFILE("addresses: {device: 10.0.0.1}"), "the stations need room"},
        {PROFILE("known_failures: {ttl-on: x}"),
         "unknown vector 'ttl-on'; did you mean 'ttl-one'?"},
        {"format: 1\nbase: f.yaml\nname: p", "in a circle"},
        {"format: 1\nbase: referense\nname: p",
         "f.yaml:2:7: './referense' is neither a file nor a bundled profile (jnos"},
    };
    check_refusals(cases, COUNT_OF(cases), "-p f.yaml");
}

TEST(vectors_are_chosen_by_id_requirement_or_pattern)
{
    json_auto_t *list =
        run_json("rspfcert list --json ttl-one 'sequence-wr*' II.1-hello-text-accepted ttl-one");
    const json_t *vectors = json_object_get(list, "vectors");
    CHECK_NUMBER(json_array_size(vectors), 4);
    CHECK(find_by(vectors, "vector", "hello-text"));
    g_autoptr(Run) unknown = run("rspfcert list tll-one");
    CHECK_CONTAINS(unknown->err, "the nearest vectors are ttl-one");
    CHECK_NUMBER(unknown->status, 2);
}

TEST(files_read_alike_however_they_were_saved)
{
    static const char *const savings[] = {
        "sed 's/$/\\r/'",  "tr '\\n' '\\r'",    "(printf '\\357\\273\\277'; cat)",
        "iconv -t UTF-16", "iconv -t UTF-16BE", "sed 's/$/\\r/' | iconv -t UTF-16LE",
        "iconv -t UTF-32"};
    g_autoptr(Workdir) workdir = workdir_new();
    g_autofree char *here = g_get_current_dir();
    g_autoptr(Run) clean = NULL;
    for (size_t i = 0; i <= COUNT_OF(savings); i++) {
        const char *saving = i == 0 ? "cat" : savings[i - 1];
        Run *result = workdir_run(workdir,
                                  "(%s) < '%s/conformance/vectors/envelopes.yaml' > v.yaml;"
                                  "(%s) < '%s/conformance/profiles/jnos.yaml' > p.yaml;"
                                  "rspfcert list --json -p p.yaml v.yaml",
                                  saving, here, saving, here);
        CHECK_CONTAINS(result->out, "resume-at-sync");
        CHECK_TEXT(result->out, clean ? clean->out : result->out);
        g_clear_pointer(&clean, run_free);
        clean = result;
    }
}
