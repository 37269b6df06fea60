/* Steps, gaps and offsets of many sizes, at many places in the recordings of real routers. */
#include "analyzer/pipeline/tests/disturbance.h"

static const Time day = 86400 * SECOND;

/* A recording, and what it gives undisturbed. */
typedef struct {
    Recording *recording;
    Outcome *whole;
    Outcome *at_any_moment; /* NULL until it is needed */
} Subject;

typedef void Trial(Subject *subject, Time place, uint32_t round);

static Excerpt all_of(const Recording *recording)
{
    return (Excerpt){.recording = recording, .until = TIME_LIMIT};
}

/* Tries a place in each of so many equal parts of each recording. */
static void sweep(Trial *trial, uint32_t parts)
{
    g_auto(GStrv) paths = files_matching("traces/jnos*/*/{capture,view-?}.pcap");
    Random random = {1};
    uint32_t round = 0;
    for (char **path = paths; *path; path++) {
        g_autoptr(Recording) recording = recording_load(*path);
        g_autoptr(Outcome) whole = OUTCOME_OF(all_of(recording));
        Subject subject = {recording, whole, NULL};
        const Time part = (recording->end - recording->start) / parts;
        /* One is scripted, and the pairs are over before a timer is well known. */
        for (uint32_t i = 0; i < parts && !strstr(*path, "probes") && !strstr(*path, "pair"); i++) {
            const Time place = part * i + part / 1000 * random_between(&random, 1, 999);
            test_context("%s at %.3f s, round %u", *path, time_seconds(place), round);
            trial(&subject, recording->start + place, round++);
        }
        g_clear_pointer(&subject.at_any_moment, outcome_free);
    }
    CHECK(round >= 30 * parts);
}

static void check_no_new_findings(Subject *subject, const Outcome *outcome)
{
    g_autofree char *beyond_whole = findings_beyond(outcome, subject->whole, SEVERITY_NOTE);
    if (*beyond_whole && !subject->at_any_moment) {
        subject->at_any_moment = outcome_at_any_moment(subject->recording);
    }
    g_autofree char *added = findings_beyond(
        outcome, *beyond_whole ? subject->at_any_moment : subject->whole, SEVERITY_NOTE);
    CHECK_TEXT(added, "");
}

/* Nothing new is found, the real faults still are, and the routes are the same. */
static void check_unharmed(Subject *subject, const Outcome *outcome)
{
    check_no_new_findings(subject, outcome);
    g_autofree char *lost = findings_beyond(subject->whole, outcome, SEVERITY_WARNING);
    CHECK_TEXT(lost, "");
    CHECK_TEXT(outcome->routes->str, subject->whole->routes->str);
}

static void try_step(Subject *subject, Time place, uint32_t round)
{
    const Recording *recording = subject->recording;
    const Time period = subject->whole->hello_period;
    const Time sizes[] = {period * 3 / 2, 3 * period, 8 * period, 3 * 3600 * SECOND, 400 * day};
    const Time step = sizes[round % COUNT_OF(sizes)] * (round % 2 ? -1 : 1);
    /* A file that has no hello cannot be put in order. */
    const bool splits =
        round % 3 == 0 && MIN(place - recording->start, recording->end - place) > 2 * period;
    g_autoptr(Outcome) outcome = OUTCOME_OF({.recording = recording, .until = place},
                                            {recording, place, TIME_LIMIT, step, splits});
    check_unharmed(subject, outcome);
    /* With no hellos before or after it, a step cannot be measured. */
    if (ABS(step) > 3 * period && place - recording->start > 3 * period &&
        recording->end - place > 3 * period) {
        CHECK(ABS(outcome_total(outcome, CLOCK_STEP) - step) <= 2 * period);
    }
}

TEST(a_step_of_the_clock_changes_no_finding_and_no_route)
{
    sweep(try_step, 8);
}

static void try_gap(Subject *subject, Time place, uint32_t round)
{
    const Recording *recording = subject->recording;
    const Time period = subject->whole->hello_period;
    const Time sizes[] = {period * 3 / 2, 2 * period, 3 * period, 5 * period, 12 * period};
    const Time gap = sizes[round % COUNT_OF(sizes)];
    const Time rest = recording->end - place - gap;
    g_autoptr(Outcome) outcome = OUTCOME_OF({.recording = recording, .until = place},
                                            {recording, place + gap, TIME_LIMIT, 0, round % 2});
    outcome_drop_monitor_losses(outcome);
    check_no_new_findings(subject, outcome);
    CHECK_NUMBER(outcome_total(outcome, CLOCK_STEP), 0);
    if (rest > 3 * subject->whole->update_period) {
        CHECK_TEXT(outcome->routes->str, subject->whole->routes->str);
    }
    if (gap >= 5 * period && place - recording->start > 3 * period && rest > 0) {
        CHECK(outcome_total(outcome, CLOCK_GAP) + outcome_total(outcome, CLOCK_SILENCE) >= gap);
    }
}

TEST(a_gap_accuses_nobody_and_is_not_taken_for_a_step)
{
    sweep(try_gap, 8);
}

/* The second monitor takes over, listens for a while, or hears all but has its clock stepped. */
static void try_second_monitor(Subject *subject, Time place, uint32_t round)
{
    const Recording *recording = subject->recording;
    const Time margin = 3 * subject->whole->hello_period;
    const Time offsets[] = {SECOND, -7 * SECOND, 45 * SECOND, -3600 * SECOND, 400 * day};
    const Time offset = offsets[round % COUNT_OF(offsets)];
    const Excerpt first = {.recording = recording,
                           .until = round % 3 == 0 ? place + margin : TIME_LIMIT};
    const Excerpt second = {recording, place - margin, round % 3 == 1 ? place + margin : TIME_LIMIT,
                            offset, true};
    const Excerpt before_step = {recording, 0, place - margin, 0, true};
    const Excerpt after_step = {recording, place - margin, TIME_LIMIT, offset, false};
    g_autoptr(Outcome) outcome =
        round % 3 < 2 ? OUTCOME_OF(first, second) : OUTCOME_OF(first, before_step, after_step);
    check_unharmed(subject, outcome);
    if (round % 3 < 2) {
        CHECK_NUMBER(outcome->clock_events->len, 1);
        CHECK_NUMBER(ABS(outcome_total(outcome, CLOCK_OFFSET)), ABS(offset));
    }
}

TEST(a_second_monitor_with_another_clock_changes_no_finding_and_no_route)
{
    sweep(try_second_monitor, 4);
}

static void try_two_stations(const Recording *a, const Recording *b, Time offset)
{
    g_autoptr(Outcome) in_step = OUTCOME_OF(all_of(a), {b, 0, TIME_LIMIT, 0, true});
    g_autoptr(Outcome) outcome = OUTCOME_OF(all_of(a), {b, 0, TIME_LIMIT, offset, true});
    CHECK_NUMBER(in_step->clock_events->len, 0);
    g_autofree char *added = findings_beyond(outcome, in_step, SEVERITY_NOTE);
    CHECK_TEXT(added, "");
    CHECK_TEXT(outcome->routes->str, in_step->routes->str);
    REQUIRE(outcome->clock_events->len == 1);
    const ClockEvent *event = &g_array_index(outcome->clock_events, ClockEvent, 0);
    CHECK(ABS(ABS(event->size) - ABS(offset)) <=
          (event->by_relays ? in_step->update_period : SECOND));
}

/* A and G hear no station in common. */
TEST(the_monitors_of_any_two_stations_are_aligned)
{
    const Time offsets[] = {100 * SECOND, -200 * SECOND, 3600 * SECOND, -day};
    g_auto(GStrv) paths = files_matching("traces/jnos-sampled/mesh7/view-?.pcap");
    for (char **first = paths; *first; first++) {
        g_autoptr(Recording) a = recording_load(*first);
        for (char **second = first + 1; *second; second++) {
            g_autoptr(Recording) b = recording_load(*second);
            for (size_t i = 0; i < COUNT_OF(offsets); i++) {
                test_context("%s and %s, offset %zu", *first, *second, i);
                try_two_stations(a, b, offsets[i]);
            }
        }
    }
}

/* One of the three routers that C hears is cut off for most of the recording. */
TEST(files_stay_in_order_though_the_clock_was_set_back_while_a_router_was_away)
{
    g_autoptr(Recording) recording = recording_load("traces/field/split/view-C.pcap");
    const Time place = recording->start + 400 * SECOND;
    g_autoptr(Outcome) outcome = OUTCOME_OF({.recording = recording, .until = place},
                                            {recording, place, TIME_LIMIT, -day, true});
    CHECK(ABS(outcome_total(outcome, CLOCK_STEP) + day) < outcome->hello_period);
}

TEST(what_happens_in_a_gap_is_not_held_against_a_router)
{
    static const struct {
        const char *path;
        int from;
        int until;
    } gaps[] = {
        {"traces/jnos/failure/capture.pcap", 211, 422},           /* B starts afresh */
        {"traces/jnos/failure/capture.pcap", 387, 410},           /* and uses a number again */
        {"traces/jnos/failure-linkcut/capture.pcap", 106, 317},   /* routes change */
        {"traces/jnos/failure-linkcut/capture.pcap", 212, 423},   /* C restarts at its end */
        {"traces/jnos/failure-linkcut/capture.pcap", 353, 429},   /* or just before */
        {"traces/jnos-sampled/partition/capture.pcap", 140, 170}, /* a link is cut */
        {"traces/jnos/connected-lossy/view-C.pcap", 80, 140},     /* N(S) comes round */
    };
    for (size_t i = 0; i < COUNT_OF(gaps); i++) {
        test_context("%s from %d s", gaps[i].path, gaps[i].from);
        g_autoptr(Recording) recording = recording_load(gaps[i].path);
        g_autoptr(Outcome) whole = OUTCOME_OF(all_of(recording));
        g_autoptr(Outcome) outcome = OUTCOME_OF(
            {.recording = recording, .until = recording->start + gaps[i].from * SECOND},
            {recording, recording->start + gaps[i].until * SECOND, TIME_LIMIT, 0, false});
        outcome_drop_monitor_losses(outcome);
        g_autofree char *added = findings_beyond(outcome, whole, SEVERITY_NOTE);
        CHECK_TEXT(added, "");
    }
}

TEST(a_clock_that_jumps_between_the_ends_of_time_changes_no_route)
{
    g_autoptr(Recording) recording = recording_load("traces/jnos/diamond/capture.pcap");
    g_autoptr(Outcome) whole = OUTCOME_OF(all_of(recording));
    const Time shifts[] = {0, -recording->start, TIME_LIMIT - 1 - recording->end, day, -day};
    for (uint64_t seed = 1; seed <= 100; seed++) {
        test_context("seed %u", (unsigned)seed);
        Random random = {seed};
        Excerpt excerpts[8];
        const Time part = (recording->end - recording->start) / 8 + 1;
        for (int i = 0; i < 8; i++) {
            const Time from = recording->start + i * part;
            excerpts[i] =
                (Excerpt){recording, from, from + part,
                          shifts[random_between(&random, 0, COUNT_OF(shifts) - 1)], false};
        }
        g_autoptr(Outcome) outcome =
            seed % 2 ? outcome_of(excerpts, COUNT_OF(excerpts))
                     : OUTCOME_OF(excerpts[0], excerpts[1], excerpts[2], excerpts[3], excerpts[4],
                                  {recording, 0, TIME_LIMIT, excerpts[5].shift, true});
        CHECK_TEXT(outcome->routes->str, whole->routes->str);
    }
}

TEST(a_router_may_die_under_one_monitor_and_start_under_the_next)
{
    g_autoptr(Recording) recording = recording_load("traces/jnos/failure/capture.pcap");
    g_autoptr(Outcome) whole = OUTCOME_OF(all_of(recording));
    g_autoptr(Outcome) outcome =
        OUTCOME_OF({.recording = recording, .until = recording->start + 206 * SECOND},
                   {recording, recording->start + 146 * SECOND, TIME_LIMIT, 0, true});
    g_autofree char *added = findings_beyond(outcome, whole, SEVERITY_NOTE);
    CHECK_TEXT(added, "");
}

TEST(a_router_that_dies_after_a_gap_is_found)
{
    g_autoptr(Recording) recording = recording_load("traces/jnos/failure/capture.pcap");
    for (Time end = 60 * SECOND; end <= 120 * SECOND; end += 10 * SECOND) {
        g_autoptr(Outcome) outcome =
            OUTCOME_OF({.recording = recording, .until = recording->start + 35 * SECOND},
                       {recording, recording->start + end, TIME_LIMIT, 0, false});
        CHECK(outcome_total(outcome, CLOCK_GAP) > 0);
        CHECK(g_hash_table_contains(outcome->findings, "router-silent 44.128.5.2>0.0.0.0"));
    }
}

/* One router sends two hellos within seconds, where the period is 15 minutes. */
TEST(an_extra_hello_makes_no_step_wherever_the_recording_starts)
{
    g_autoptr(Recording) recording = recording_load("traces/reports/wrong-hello/ethernet.pcap");
    FOR_EACH_VALUE (const Frame, frame, recording->frames) {
        test_context("from frame %u", frame->number);
        g_autoptr(Outcome) outcome = OUTCOME_OF({recording, frame->time, TIME_LIMIT, 0, false});
        CHECK_NUMBER(outcome->clock_events->len, 0);
    }
}

TEST(no_undisturbed_recording_has_a_step_or_a_gap)
{
    g_auto(GStrv) paths = files_matching(
        "traces/{jnos*/*,field/*,forms,faults,textbook,short-horizon}/*.{pcap,pcapng}");
    for (char **path = paths; *path; path++) {
        test_context("%s", *path);
        g_autoptr(Analysis) analysis = analysis_new((AnalysisOptions){0});
        CHECK(analysis_read(analysis, (const char *const[]){*path, NULL}, (Moment){0}, NULL));
        CHECK_NUMBER(analysis->clock_events.count, 0);
    }
}
