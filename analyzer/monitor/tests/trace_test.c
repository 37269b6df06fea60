/* The monitor follows the trace of a real JNOS as it grows. */
#include <signal.h>

#include "analyzer/monitor/tests/testbed.h"

#define MONITOR "exec rspfscope monitor --json -w rec.pcapng "
#define TRACE "traces/field/traces/B.trace-ax0.txt"

enum {
    FRAMES = 53
};

/* Prints these of the trace's frames, counted from 1. */
static void write_frames(const Testbed *testbed, guint from, guint to, const char *redirection)
{
    run_free(testbed_run(
        testbed, "awk -v RS= 'NR >= %u && NR <= %u { print \"\\n\" $0 }' $TRACES/../" TRACE " %s",
        from, to, redirection));
}

static void finish(Testbed *testbed)
{
    testbed_await_frames(testbed, "rec.pcapng", FRAMES);
    CHECK_NUMBER(testbed_stop(testbed, SIGTERM), 0);
    json_auto_t *events = testbed_events(testbed);
    json_auto_t *summary = run_json("rspfscope --json " TRACE);
    CHECK_NUMBER(number_at(json_object_get(summary, "capture"), "frames"), FRAMES);
    CHECK_NUMBER(number_at(find_by(events, "event", "summary"), "frame"), FRAMES);
    /* Health is left out, since a trace that is written faster than it happened has other times. */
    g_autoptr(Run) differences = testbed_run(
        testbed, "routes() { rspfscope routes $1 | awk '/^  44/ { print $1, $3, $5 }'; };"
                 "routes $TRACES/../" TRACE " > right; routes rec.pcapng | diff right -");
    CHECK_CONTAINS(testbed_read(testbed, "right"), "/32 44.");
    CHECK_TEXT(differences->out, "");
}

TEST(a_trace_is_followed_through_growth_truncation_and_rotation)
{
    g_autoptr(Testbed) testbed = testbed_new();
    write_frames(testbed, 1, 10, "> log");
    testbed_start(testbed, MONITOR "log");
    testbed_await_frames(testbed, "rec.pcapng", 10);
    write_frames(testbed, 11, 20, ">> log");
    testbed_await_frames(testbed, "rec.pcapng", 20);
    write_frames(testbed, 21, 45, "> log");
    testbed_await_frames(testbed, "rec.pcapng", 45);
    run_free(testbed_run(testbed, "mv log log.1; touch log"));
    write_frames(testbed, 46, 50, ">> log.1");
    write_frames(testbed, 51, FRAMES, ">> log");
    finish(testbed);
}

TEST(a_trace_may_appear_later_and_be_written_in_any_pieces)
{
    g_autoptr(Testbed) testbed = testbed_new();
    testbed_start(testbed, MONITOR "--wait trace:log");
    testbed_await_text(testbed, "err", "cannot follow log");
    run_free(testbed_run(testbed, "split -b 3001 $TRACES/../" TRACE
                                  "; for x in x??; do cat $x >> log; sleep 0.25; done"));
    finish(testbed);
}

TEST(what_a_trace_holds_at_the_start_keeps_its_times_and_is_not_resumed_twice)
{
    g_autoptr(Testbed) testbed = testbed_new();
    write_frames(testbed, 1, FRAMES, "> log");
    testbed_start(testbed, MONITOR "log");
    finish(testbed);
    g_autoptr(Run) spans = testbed_run(
        testbed,
        "for f in log rec.pcapng; do rspfscope $f | grep -om1 '([0-9]* min'; done | uniq -c");
    CHECK_CONTAINS(spans->out, " 2 ");
    testbed_start(testbed, "exec rspfscope monitor --json --resume rec.pcapng log");
    testbed_await_text(testbed, "err", "listening");
    CHECK_NUMBER(testbed_stop(testbed, SIGTERM), 0);
    json_auto_t *events = testbed_events(testbed);
    CHECK_NUMBER(number_at(find_by(events, "event", "summary"), "frame"), FRAMES);
}

TEST(with_a_speed_a_trace_is_replayed_to_its_end)
{
    g_autoptr(Testbed) testbed = testbed_new();
    testbed_start(testbed, MONITOR "--speed max $TRACES/../" TRACE);
    CHECK_NUMBER(testbed_stop(testbed, 0), 0);
    json_auto_t *events = testbed_events(testbed);
    check_same_as_file(find_by(events, "event", "summary"), TRACE);
}

TEST(the_time_since_a_trace_was_last_written_is_no_routers_silence)
{
    g_autoptr(Testbed) testbed = testbed_new();
    write_frames(testbed, 1, FRAMES, "> log; touch -d '-1 hour' log");
    testbed_start(testbed, MONITOR "log");
    finish(testbed);
    CHECK_CONTAINS(testbed_read(testbed, "err"), "give --speed");
    CHECK(!strstr(testbed_read(testbed, "out"), "router-silent"));
}
