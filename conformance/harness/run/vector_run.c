#include "conformance/harness/run/vector_run.h"

#include <errno.h>
#include <ftw.h>
#include <glib/gstdio.h>

#include "conformance/harness/run/runner.h"

typedef struct {
    const Vector *vector;
    const Profile *profile;
    Runner runner;
    Result *result;

    /* The latest step that held because nothing happened, and where it ended. */
    const YamlNode *silent_step;
    RunPosition silence_end;
} VectorRun;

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
    medium_list_frames(runner->medium, runner->report_from.frame, result->frames);
    if (runner->interruption && runner->interruption != exit_reason) {
        result_conclude(result, VERDICT_ERROR, "%s", runner->interruption);
    } else if (exit_reason && runner->medium->events->len == 0) {
        result_conclude(result, VERDICT_ERROR, "the device did not start");
    } else if (problem && !exit_reason) {
        result_conclude(result, VERDICT_ERROR, "%s", problem);
    } else if (was_given) {
        result_conclude(result, VERDICT_INCONCLUSIVE,
                        "the preamble failed, so the test was not reached");
    } else if (step_is_twin(step)) {
        result_conclude(result, VERDICT_INCONCLUSIVE,
                        "the valid twin failed, so the test shows nothing");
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

/* A fault in every packet would fail every vector, so it counts only in those that test for it. */
static void apply_finding(Result *result, const PacketFinding *finding)
{
    for (guint i = 0; result_is_judged(result) && i < result->vector->requirements->len; i++) {
        const Requirement *requirement = result->vector->requirements->pdata[i];
        if (finding->severity > SEVERITY_NOTE &&
            strcmp(requirement->id, finding->rule->requirement) == 0) {
            g_autofree char *reason =
                g_strdup_printf("frame %u fails the packet check %s: %s", finding->frame,
                                finding->rule->name, finding->message);
            result_set_broken(result, UINT32_C(1) << i, reason, requirement->ruling);
        }
    }
    if (result->broken != 0 && !result->file) {
        result->file = g_strdup(result->vector->node->document->path);
        result->line = result->vector->node->line;
        result->expected = g_strdup("well-formed packets");
        result->seen = g_strdup(finding->message);
    }
}

static void apply_packet_checks(Result *result, Analysis *analysis)
{
    analysis_finish(analysis);
    g_autoptr(GPtrArray) all = findings_sorted(analysis->audit->findings);
    FOR_EACH (const Finding, found, all) {
        if ((int)rspf_rule_named(found->rule->name) < RSPF_CHECK_COUNT) {
            const PacketFinding finding = {found->rule, found->severity, found->frames[0],
                                           found->count, g_strdup(found->message)};
            g_array_append_val(result->findings, finding);
            apply_finding(result, &finding);
        }
    }
}

/* After a stall our timing is unreliable, and the device may have been stalled too. */
static void discard_if_stalled(const VectorRun *run)
{
    const Runner *runner = &run->runner;
    const Time stall = runner->medium->longest_stall;
    if (run->result->verdict != VERDICT_ERROR &&
        stall > values_timer(runner->scope->values, "reaction") / 2) {
        run->result->stalled = true;
        run->result->shown = 0;
        result_conclude(run->result, VERDICT_INCONCLUSIVE,
                        "the machine held the harness up for %.2f s; use fewer --jobs, or a longer "
                        "'reaction'",
                        time_seconds(stall) / run->profile->speed);
    }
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
    runner->stations = stations_new(runner->medium);
    for (size_t i = 0; i < COUNT_OF(runner->positions); i++) {
        runner->positions[i] = runner_position(runner);
    }
    run_all_steps(run);
    device_stop(runner->device);
    stations_free(runner->stations);
    if (!destination_finish(runner->medium->capture, error)) {
        return false;
    }
    apply_packet_checks(run->result, runner->medium->analysis);
    discard_if_stalled(run);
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
