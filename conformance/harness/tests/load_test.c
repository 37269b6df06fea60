/* The arithmetic of load: the meter, the pace of starts, and one verdict from several runs. */
#include "conformance/harness/run/device_load.h"
#include "conformance/harness/run/pace.h"
#include "conformance/harness/tests/workdir.h"
#include "conformance/harness/verdict/repeats.h"

/* Times are in milliseconds. */
static void write_thread(const Workdir *proc, int process, char state, int ran, int waited,
                         int turns)
{
    g_autofree char *folder = g_strdup_printf("%s/%d/task/%d", proc->folder, process, process);
    g_autofree char *status = g_strdup_printf("%d/task/%d/stat", process, process);
    g_autofree char *figures = g_strdup_printf("%d/task/%d/schedstat", process, process);
    REQUIRE(g_mkdir_with_parents(folder, 0777) == 0);
    workdir_write(proc, status, "%d (a) R (b) %c 1 1\n", process, state);
    workdir_write(proc, figures, "%d000000 %d000000 %d\n", ran, waited, turns);
}

TEST(short_waits_add_up_within_a_reaction_time_and_no_longer)
{
    g_autoptr(Workdir) proc = workdir_new();
    g_autoptr(LoadMeter) meter = load_meter_new(proc->folder, SECOND, 0);
    for (int i = 1; i <= 10; i++) {
        write_thread(proc, 1, 'R', 0, 240 * i, i); /* the harness */
        write_thread(proc, 2, 'S', 10 * i, 100 * i, 5 * i);
        load_meter_advance(meter, i * SECOND / 4);
    }
    const DeviceLoad load = load_meter_read(meter, 3 * SECOND);
    CHECK_NUMBER(load.ran, 100 * MILLISECOND);
    CHECK_NUMBER(load.held_up, SECOND);
    CHECK_NUMBER(load.worst_window, 400 * MILLISECOND);
    CHECK_NUMBER(load.longest_wait, 20 * MILLISECOND);
    CHECK_NUMBER(load_meter_read(meter, 4 * SECOND).worst_window, 0);
}

TEST(a_thread_that_is_awake_and_never_runs_is_held_up_and_a_sleeping_one_is_not)
{
    for (const char *state = "RDTS"; *state; state++) {
        g_autoptr(Workdir) proc = workdir_new();
        g_autoptr(LoadMeter) meter = load_meter_new(proc->folder, SECOND, 0);
        write_thread(proc, 2, *state, 10, 0, 1);
        for (int i = 1; i <= 3; i++) {
            load_meter_advance(meter, i * SECOND / 4);
        }
        test_context("state %c", *state);
        CHECK_NUMBER(load_meter_read(meter, SECOND).longest_wait,
                     *state == 'S' ? 0 : SECOND * 3 / 4);
    }
}

TEST(a_thread_that_keeps_waiting_for_a_lock_is_held_up_though_it_runs_a_little)
{
    g_autoptr(Workdir) proc = workdir_new();
    g_autoptr(LoadMeter) meter = load_meter_new(proc->folder, SECOND, 0);
    for (int i = 1; i <= 3; i++) {
        write_thread(proc, 2, 'D', 10 * i, 0, 20 * i);
        load_meter_advance(meter, i * SECOND / 4);
    }
    CHECK_NUMBER(load_meter_read(meter, 3 * SECOND / 4).worst_window, 480 * MILLISECOND);
}

TEST(a_costly_device_is_started_slowly_and_a_restless_one_in_few_copies)
{
    const Pace unknown = pace_for(&(DeviceCost){0}, 10 * SECOND, 0, 2);
    CHECK_NUMBER(unknown.jobs, 48);
    CHECK_NUMBER(unknown.gap, 25 * MILLISECOND);
    CHECK_NUMBER(pace_for(&(DeviceCost){0}, 10 * SECOND, 0, 64).jobs, 96);
    DeviceCost cost = {.start_work = 1200 * MILLISECOND};
    CHECK_NUMBER(pace_for(&cost, 10 * SECOND, 0, 2).gap, SECOND);
    CHECK_NUMBER(pace_for(&cost, 10 * SECOND, 0, 2).starts, 2);
    CHECK_NUMBER(pace_for(&cost, 60 * SECOND, 0, 2).starts, 12);
    CHECK_NUMBER(unknown.starts, 48);
    CHECK_NUMBER(pace_for(&(DeviceCost){.share = 0.125}, 10 * SECOND, 0, 2).jobs, 9);
    CHECK_NUMBER(pace_for(&(DeviceCost){.share = 1}, 10 * SECOND, 0, 2).jobs, 4);
    CHECK_NUMBER(pace_for(&(DeviceCost){.share = 1}, 10 * SECOND, 30, 2).jobs, 30);
}

TEST(one_stall_halves_the_jobs_once_and_they_grow_back)
{
    Pace pace = pace_for(&(DeviceCost){0}, 10 * SECOND, 4, 2);
    pace_adjust(&pace, true, 1 * SECOND, 5 * SECOND);
    pace_adjust(&pace, true, 2 * SECOND, 6 * SECOND);
    CHECK_NUMBER(pace.jobs, 2);
    for (uint32_t i = 1; i <= 3; i++) {
        pace_adjust(&pace, false, 7 * SECOND, 8 * SECOND);
        CHECK_NUMBER(pace.jobs, MIN(2 + i, 4U));
    }
}

TEST(repeats_run_alone_unless_that_would_take_too_long)
{
    const Pace pace = pace_for(&(DeviceCost){0}, 10 * SECOND, 0, 2);
    CHECK_NUMBER(pace_for_repeats(&pace, 1, 29 * SECOND, 30 * SECOND), 1);
    CHECK_NUMBER(pace_for_repeats(&pace, 1, 200 * SECOND, 30 * SECOND), 7);
    CHECK_NUMBER(pace_for_repeats(&pace, 2, 200 * SECOND, 30 * SECOND), 4);
    CHECK_NUMBER(pace_for_repeats(&pace, 1, 9000 * SECOND, 30 * SECOND), 24);
}

/* Pass, fail, inconclusive, or stalled; in capitals if it ran alone. */
static Result *run_of(const Vector *vector, char letter)
{
    const char kind = g_ascii_tolower(letter);
    Result *run = result_new(vector);
    run->alone = g_ascii_isupper(letter);
    run->stalled = kind == 's';
    if (kind == 'f') {
        result_set_broken(run, 1, "a step failed", "poll");
    } else if (kind != 'p') {
        result_conclude(run, VERDICT_INCONCLUSIVE, "%s", run->stalled ? "held up" : "preamble");
    }
    return run;
}

TEST(each_series_of_runs_ends_at_its_last_and_has_its_verdict)
{
    static const struct {
        const char *runs;
        Proof proof;
        Verdict verdict;
        const char *reason;
    } cases[] = {
        {"p", PROOF_TWO_RUNS, VERDICT_PASS, ""},
        {"sP", PROOF_TWO_RUNS, VERDICT_PASS, ""},
        {"fF", PROOF_TWO_RUNS, VERDICT_FAIL, "a step failed"},
        {"sFSIF", PROOF_TWO_RUNS, VERDICT_FAIL, "a step failed"},
        {"iI", PROOF_TWO_RUNS, VERDICT_INCONCLUSIVE, "preamble"},
        {"iP", PROOF_TWO_RUNS, VERDICT_PASS, "the verdict varies: it passed, but"},
        {"fPP", PROOF_TWO_RUNS, VERDICT_PASS, "the verdict varies: it failed once among"},
        {"fPF", PROOF_TWO_RUNS, VERDICT_INCONCLUSIVE, "the verdict varies: it failed in 2 and"},
        {"FP", PROOF_TWO_RUNS, VERDICT_INCONCLUSIVE, "the verdict varies: it failed in 1 and"},
        {"sfp", PROOF_TWO_RUNS, VERDICT_INCONCLUSIVE, "the verdict varies: it failed in 1 and"},
        {"fSSSS", PROOF_TWO_RUNS, VERDICT_INCONCLUSIVE, "it failed once, and no other"},
        {"sSSSS", PROOF_TWO_RUNS, VERDICT_INCONCLUSIVE, "held up"},
        {"f", PROOF_ONE_FAILURE, VERDICT_FAIL, "a step failed"},
        {"iF", PROOF_ONE_FAILURE, VERDICT_FAIL, "a step failed"},
        {"sF", PROOF_ONE_RUN, VERDICT_FAIL, "a step failed"},
        {"i", PROOF_ONE_RUN, VERDICT_INCONCLUSIVE, "preamble"},
    };
    g_autoptr(GPtrArray) requirements = g_ptr_array_new();
    g_ptr_array_add(requirements, &(Requirement){.level = LEVEL_MUST});
    const Vector vector = {.requirements = requirements};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        g_autoptr(GPtrArray) runs = g_ptr_array_new_with_free_func((GDestroyNotify)result_free);
        test_context("%s", cases[i].runs);
        for (const char *letter = cases[i].runs; *letter; letter++) {
            g_ptr_array_add(runs, run_of(&vector, *letter));
            CHECK_NUMBER(repeats_suffice(runs, cases[i].proof), letter[1] == '\0');
        }
        g_autoptr(Result) result = repeats_judge(runs, cases[i].proof);
        CHECK_TEXT(verdict_name(result->verdict), verdict_name(cases[i].verdict));
        CHECK_CONTAINS(result->reason ? result->reason : "", cases[i].reason);
        CHECK_NUMBER(result->varied, strstr(cases[i].reason, "varies") != NULL);
        CHECK_NUMBER(result->broken, cases[i].verdict == VERDICT_FAIL);
        CHECK_NUMBER(result->ruling != NULL, cases[i].verdict == VERDICT_FAIL);
        CHECK_NUMBER(result->runs->len, strlen(cases[i].runs));
    }
}
