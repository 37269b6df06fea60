#include "conformance/harness/run/vector_run.h"

#include <errno.h>
#include <ftw.h>
#include <glib/gstdio.h>

#include "conformance/harness/run/isolation.h"
#include "conformance/harness/run/packet_checks.h"
#include "conformance/harness/run/runner.h"

typedef struct {
    const Vector *vector;
    const Profile *profile;
    Runner runner;
    Result *result;

    /* The latest step that held because nothing happened, and where it ended. */
    const YamlNode *silent_step;
    RunPosition silence_end;

    /* The frames of the step that failed. */
    uint32_t first_frame;
    uint32_t last_frame;
} VectorRun;

/* " 'one-neighbour'", or "" for a step that stands in the vector itself. */
static char *name_of_preamble(const YamlNode *step)
{
    const YamlNode *preambles = node_get(step->document->root, "preambles");
    for (guint i = 0; i < node_pair_count(preambles); i++) {
        for (guint j = 0; j < node_count(node_value_at(preambles, i)); j++) {
            if (node_item(node_value_at(preambles, i), j) == step) {
                return g_strdup_printf(" '%s'", node_key_at(preambles, i)->text);
            }
        }
    }
    return g_strdup("");
}

static void record_failure(VectorRun *run, const YamlNode *step, bool was_given)
{
    const Runner *runner = &run->runner;
    Result *result = run->result;
    const char *exit_reason = device_exit_reason(runner->device);
    const char *problem = medium_attachment_problem(runner->medium);
    result->file = g_strdup(step->document->path);
    result->line = step->line;
    result->expected = g_strdup(runner->expected->str);
    result->seen = g_strdup(exit_reason ? exit_reason : runner->seen->str);
    run->first_frame = runner->report_from.frame + 1;
    run->last_frame = runner->medium->lines->len;
    if (runner->interruption && runner->interruption != exit_reason) {
        result_conclude(result, VERDICT_ERROR, "%s", runner->interruption);
    } else if (exit_reason && runner->medium->events->len == 0) {
        result_conclude(result, VERDICT_ERROR, "the device did not start");
    } else if (problem && !exit_reason) {
        result_conclude(result, VERDICT_ERROR, "%s", problem);
    } else if (was_given) {
        g_autofree char *name = name_of_preamble(step);
        result_conclude(result, VERDICT_INCONCLUSIVE,
                        "the preamble%s failed%s, so the test was not reached", name,
                        exit_reason ? " when the device ended" : "");
    } else if (step_is_twin(step)) {
        result_conclude(result, VERDICT_INCONCLUSIVE,
                        "the valid twin or another control failed%s, so the test shows nothing",
                        exit_reason ? " when the device ended" : "");
    } else {
        result_set_broken(result, vector_cited_by(run->vector, step),
                          exit_reason ? "the device ended" : "a step failed",
                          exit_reason ? NULL : vector_ruling(run->vector, step));
    }
}

/* Returns how many steps held. */
static guint run_steps(VectorRun *run, const GPtrArray *nodes)
{
    Runner *runner = &run->runner;
    for (guint i = 0; i < nodes->len; i++) {
        const YamlNode *node = nodes->pdata[i];
        g_autoptr(Step) step = step_read(runner->scope, run->profile, node);
        if (node->document->error) {
            result_conclude(run->result, VERDICT_ERROR, "%s", node->document->error->message);
            return i;
        }
        if (!runner_run_step(runner, step)) {
            record_failure(run, node, nodes == run->vector->given);
            return i;
        }
        if (nodes == run->vector->steps &&
            (step->kind == STEP_EXPECT_NOTHING || (step->kind == STEP_ROUTE && step->via == 0))) {
            run->silent_step = node;
            run->silence_end = runner_position(runner);
        }
    }
    return nodes->len;
}

static void run_all_steps(VectorRun *run)
{
    const Vector *vector = run->vector;
    Result *result = run->result;
    if (run_steps(run, vector->given) < vector->given->len) {
        return;
    }
    const guint held = run_steps(run, vector->steps);
    uint32_t unproven = 0;
    for (guint i = held; i < vector->steps->len; i++) {
        unproven |= vector_tested_by(vector, vector->steps->pdata[i]);
    }
    if (run->silent_step && !runner_check_alive(&run->runner, run->silence_end)) {
        unproven |= vector_cited_by(vector, run->silent_step);
        if (result->verdict == VERDICT_PASS) {
            record_failure(run, run->silent_step, false);
        }
    }
    result->shown = result_is_judged(result) ? ~unproven & ~result->broken : 0;
}

static void discard_run(Result *result, const char *whom, double seconds)
{
    result->stalled = true;
    result->shown = 0;
    result_conclude(result, VERDICT_INCONCLUSIVE,
                    "the machine held the %s up for %.2f s; use a quieter one, fewer --jobs, or a "
                    "longer 'reaction'",
                    whom, seconds);
}

/* A timer of the device's, on our clock. */
static Time our_timer(const VectorRun *run, const char *name)
{
    return (Time)((double)values_timer(run->runner.scope->values, name) / run->profile->speed);
}

/* Many short waits can make a device late. Only a long one can make it seem silent. */
static Time device_stall(const VectorRun *run, const DeviceLoad *load)
{
    if (run->result->verdict == VERDICT_PASS || run->result->in_packets) {
        return run->silent_step ? load->longest_wait : 0;
    }
    /* A slow start matters only to the steps that count their time from it. */
    const Time start = run->runner.start_load.held_up;
    return MAX(load->worst_window, start > our_timer(run, "startup") / 2 ? start : 0);
}

static void discard_if_stalled(const VectorRun *run, const DeviceLoad *load)
{
    const Time limit = our_timer(run, "reaction") / 2;
    const Time own = (Time)((double)run->runner.medium->longest_stall / run->profile->speed);
    const Time device = device_stall(run, load);
    if (run->result->verdict != VERDICT_ERROR && MAX(own, device) > limit) {
        discard_run(run->result, own > limit ? "harness" : "device",
                    time_seconds(own > limit ? own : device));
    }
}

/* `load` is what came after the start, or all there was if the device never spoke. */
static DeviceCost cost_of(const Runner *runner, const DeviceLoad *load)
{
    if (runner->start_end == 0) {
        return (DeviceCost){.start_work = load->ran};
    }
    const Time elapsed = MAX(monotonic_time() - runner->start_end, 1);
    return (DeviceCost){runner->start_load.ran, load->ran, (double)load->ran / (double)elapsed};
}

static void list_frames(const VectorRun *run)
{
    g_autoptr(GArray) cited = result_cited_frames(run->result);
    medium_list_frames(run->runner.medium, run->first_frame, run->last_frame, cited,
                       run->result->frames);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status;
    (void)kind;
    (void)place;
    return remove(path);
}

static bool make_fresh_folder(const char *path, GError **error)
{
    if ((nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS | FTW_MOUNT) != 0 && errno != ENOENT) ||
        g_mkdir(path, 0777) != 0) {
        return FAIL_WITH(error, "%s: %s", path, g_strerror(errno));
    }
    return true;
}

static bool run_on_medium(VectorRun *run, Placeholders *placeholders, const char *folder,
                          GError **error)
{
    Runner *runner = &run->runner;
    runner->device = device_start(run->profile, placeholders, folder, error);
    if (!runner->device) {
        return false;
    }
    const bool isolated = !run->profile->running && isolation_has_own_proc();
    g_autoptr(LoadMeter) meter =
        load_meter_new(isolated ? "/proc" : NULL, our_timer(run, "reaction"), monotonic_time());
    runner->meter = meter;
    runner->stations = stations_new(runner->medium);
    for (size_t i = 0; i < COUNT_OF(runner->positions); i++) {
        runner->positions[i] = runner_position(runner);
    }
    run_all_steps(run);
    const DeviceLoad load = load_meter_read(meter, monotonic_time());
    run->result->observed = (Observed){runner->medium->form, cost_of(runner, &load)};
    device_stop(runner->device);
    stations_free(runner->stations);
    if (!destination_finish(runner->medium->capture, error)) {
        return false;
    }
    apply_packet_checks(run->result, runner->medium);
    list_frames(run);
    discard_if_stalled(run, &load);
    return true;
}

Result *vector_run(const Vector *vector, const Profile *profile, const char *results,
                   uint32_t block, int stop_pipe)
{
    g_autofree char *folder = g_strdup_printf("%s/%s.device", results, vector->id);
    g_autofree char *capture = g_strdup_printf("%s/%s.pcapng", results, vector->id);
    g_autoptr(Scope) scope = vector_scope(vector, profile, block);
    const DryRun dry_run = vector_dry_run(vector, profile);
    scope->ports = dry_run.ports;
    g_free(dry_run.skip_reason);
    g_autoptr(Placeholders) placeholders = placeholders_new(profile, scope, folder);
    g_autoptr(GError) error = NULL;
    g_autoptr(GString) expected = g_string_new(NULL);
    g_autoptr(GString) seen = g_string_new(NULL);
    VectorRun run = {
        .vector = vector,
        .profile = profile,
        .runner = {.scope = scope, .stop_pipe = stop_pipe, .expected = expected, .seen = seen},
        .result = result_new(vector)};
    (void)g_unlink(capture);
    if (make_fresh_folder(folder, &error) &&
        (run.runner.medium = medium_open(profile, scope, placeholders, capture, &error)) &&
        run_on_medium(&run, placeholders, folder, &error)) {
        run.result->capture = g_path_get_basename(capture);
    } else {
        run.result->shown = 0;
        result_conclude(run.result, VERDICT_ERROR, "%s", error->message);
    }
    g_clear_pointer(&run.runner.medium, medium_free);
    return run.result;
}
