/* What the commands say of a monitor's bad clock or outage, and that they blame no router. */
#include "analyzer/cli/tests/same_result.h"
#include "analyzer/tests/air.h"
#include "analyzer/tests/program.h"

#define STEP "traces/reports/clock-step/step.pcap"
#define GAP "traces/reports/recording-gap/after.pcap traces/reports/recording-gap/before.pcap"
#define OFFSET "traces/reports/two-monitors-clock-offset/"
#define TEXTBOOK "traces/textbook/capture.pcap"

TEST(an_offset_a_step_and_a_gap_are_named_and_accuse_nobody)
{
    static const struct {
        const char *captures;
        const char *undisturbed;
        const char *kind;
        int seconds;
        const char *text;
    } cases[] = {
        {STEP, TEXTBOOK, "step", 10800, "clock jumped forward by 3 h before frame 23"},
        {GAP, TEXTBOOK, "gap", 5406, "has a gap of 1 h 30 min before frame 56"},
        {OFFSET "[ab].pcap", TEXTBOOK, "offset", -3600, "b.pcap: its clock is offset"},
        {OFFSET "jnos-?.pcap", "traces/jnos/diamond/capture.pcap", "offset", -45, "back by 45 s"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        test_context("%s", cases[i].captures);
        check_same_routes(cases[i].captures, cases[i].undisturbed);
        g_autoptr(Run) text = run("rspfscope audit --fail-on warning %s", cases[i].captures);
        CHECK_NUMBER(text->status, 0);
        CHECK_CONTAINS(text->err, cases[i].text);
        json_auto_t *audit = run_json("rspfscope audit --json %s", cases[i].captures);
        const json_t *events = json_object_get(audit, "clock");
        CHECK_NUMBER(json_array_size(events), 1);
        const json_t *event = find_by(events, "kind", cases[i].kind);
        CHECK_NUMBER(json_number_value(json_object_get(event, "seconds")), cases[i].seconds);

        g_autoptr(Run) replay = run("rspfscope monitor --speed max %s", cases[i].captures);
        CHECK_CONTAINS(replay->err, cases[i].text);
        CHECK_CONTAINS(replay->out, "0 errors, 0 warnings");
        CHECK(!strstr(replay->out, "silent"));
    }
}

TEST(times_are_shown_and_typed_as_the_clock_had_them)
{
    json_auto_t *diff = run_json("rspfscope diff --json --from frame:22 --to 01:28:22 " STEP);
    CHECK_CONTAINS(text_at(json_object_get(diff, "from"), "time"), "2023-11-14T22:");
    CHECK_CONTAINS(text_at(json_object_get(diff, "to"), "time"), "2023-11-15T01:28:22");
    CHECK_NUMBER(number_at(json_object_get(diff, "to"), "frame"), 23);
}

TEST(a_connection_whose_setup_was_missed_gives_its_routes)
{
    check_same_routes("traces/reports/missed-sabm/in.pcap", "traces/jnos/connected/capture.pcap");
}

static Air *lone_router(unsigned counter)
{
    Air *air = air_with("");
    air_play(air, "A counter %u; A hello; A: A#1 32/5:B", counter);
    for (int i = 0; i < 6; i++) {
        air_play(air, "+58; A hello");
    }
    return air;
}

static void check_silent(Air *air, const char *options)
{
    json_auto_t *routes = run_json("rspfscope routes --json %s %s", options, air_save(air));
    const json_t *router = find_by(json_object_get(routes, "routers"), "address", "44.128.0.1");
    CHECK_TEXT(text_at(router, "status"), "silent");
    CHECK_NUMBER(json_array_size(json_object_get(routes, "clock")), 0);
}

TEST(a_lone_router_is_silent_if_other_stations_are_heard_however_rarely)
{
    g_autoptr(Air) air = lone_router(0);
    air_play(air, "+600; C arp D; +600; C arp D; +600; C arp D");
    check_silent(air, "");
}

TEST(a_lone_router_was_silent_if_the_silence_ends_with_its_start)
{
    static const unsigned counters[] = {0, 65000};
    for (size_t i = 0; i < COUNT_OF(counters); i++) {
        g_autoptr(Air) air = lone_router(counters[i]);
        air_play(air, "+3600; A reboot; A hello; +58; A hello");
        check_silent(air, "--at +3000");
    }
}

/* A restarts at the beginning of a gap of a hundred hellos. */
static void check_restart_in_gap(const char *before, const char *after)
{
    g_autoptr(Air) air = air_with(before);
    for (int i = 0; i < 4; i++) {
        air_play(air, "+56; A hello; B hello");
    }
    air_play(air, "A reboot");
    for (int i = 0; i < 100; i++) {
        air_play(air, "+56; ~A hello; ~B hello");
    }
    air_play(air, "+56; A hello; B hello; %s; +56; A hello; B hello", after);
    json_auto_t *audit = run_json("rspfscope audit --json %s", air_save(air));
    const json_t *findings = json_object_get(audit, "findings");
    CHECK(find_by(json_object_get(audit, "clock"), "kind", "gap"));
    CHECK_TEXT(text_at(find_by(findings, "rule", "router-restarted"), "router"), "44.128.0.1");
    CHECK(!find_by(findings, "rule", "sequence-went-back"));
}

TEST(a_restart_in_a_gap_shows_in_the_hello_counter_or_in_the_sequence_number)
{
    check_restart_in_gap("A counter 500", "B ping A");
    check_restart_in_gap("A: A#90 32/5:B", "A: A#50 32/5:B");
}
