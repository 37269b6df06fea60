#include "conformance/harness/run/trial.h"

#include <errno.h>
#include <ftw.h>
#include <glib/gstdio.h>

#include "analyzer/audit/rule.h"
#include "conformance/harness/run/player.h"

typedef struct {
    const Vector *vector;
    const Profile *profile;
    Player player;
    Result *result;

    /* The latest step that held because nothing happened, and where it ended. */
    const Node *silent_step;
    Mark silence_end;
} Trial;

static uint32_t cited_by(const Vector *vector, const Node *step)
{
    uint32_t cited = 0;
    for (guint i = 0; i < vector->requirements->len; i++) {
        cited |= (uint32_t)step_cites(step, vector->requirements->pdata[i]) << i;
    }
    return cited;
}

static bool heard_anything(const Player *player)
{
    return medium_events(player->medium)->len > 0;
}

static void record_miss(Trial *trial, const Node *step, bool was_given)
{
    const Player *player = &trial->player;
    Result *result = trial->result;
    const char *fate = device_fate(player->device);
    const char *problem = medium_attachment_problem(player->medium);
    result->file = g_strdup(step->document->path);
    result->line = step->line;
    result->expected = g_strdup(player->expected->str);
    result->seen = g_strdup(fate ? fate : player->seen->str);
    medium_list_frames(player->medium, player->evidence.frame, result->frames);
    if (player->interruption && player->interruption != fate) {
        result_conclude(result, VERDICT_ERROR, "%s", player->interruption);
    } else if (fate && !heard_anything(player)) {
        result_conclude(result, VERDICT_ERROR, "the device did not start");
    } else if (problem && !fate) {
        result_conclude(result, VERDICT_ERROR, "%s", problem);
    } else if (was_given) {
        result_conclude(result, VERDICT_INCONCLUSIVE,
                        "the preamble failed, so the test was not reached");
    } else {
        result_blame(result, cited_by(trial->vector, step),
                     fate ? "the device ended" : "a step failed");
    }
}

/* Returns how many steps held. */
static guint play_steps(Trial *trial, const GPtrArray *nodes)
{
    Player *player = &trial->player;
    for (guint i = 0; i < nodes->len; i++) {
        const Node *node = nodes->pdata[i];
        g_autoptr(Step) step = step_read(player->scope, trial->profile, node);
        if (node->document->error) {
            result_conclude(trial->result, VERDICT_ERROR, "%s", node->document->error->message);
            return i;
        }
        if (!player_play(player, step)) {
            record_miss(trial, node, nodes == trial->vector->given);
            return i;
        }
        if (nodes == trial->vector->steps &&
            (step->kind == STEP_EXPECT_NOTHING || (step->kind == STEP_ROUTE && step->via == 0))) {
            trial->silent_step = node;
            trial->silence_end = player_here(player);
        }
    }
    return nodes->len;
}

static bool is_judging(const Node *step)
{
    return node_get(step, "expect") || node_get(step, "expect_nothing") || node_get(step, "route");
}

static void play_vector(Trial *trial)
{
    const Vector *vector = trial->vector;
    Result *result = trial->result;
    if (play_steps(trial, vector->given) < vector->given->len) {
        return;
    }
    const guint held = play_steps(trial, vector->steps);
    uint32_t open = 0;
    for (guint i = held; i < vector->steps->len; i++) {
        open |= is_judging(vector->steps->pdata[i]) ? cited_by(vector, vector->steps->pdata[i]) : 0;
    }
    if (trial->silent_step && !player_prove_life(&trial->player, trial->silence_end)) {
        open |= cited_by(vector, trial->silent_step);
        if (result->verdict == VERDICT_PASS) {
            record_miss(trial, trial->silent_step, false);
        }
    }
    result->shown = result->verdict == VERDICT_ERROR ? 0 : ~open & ~result->broken;
}

/* A fault in every packet would fail every vector, so it counts only in those that test for it. */
static void blame_finding(Result *result, const PacketFinding *finding)
{
    const Rule rule = rule_of((RuleId)finding->check);
    const bool judged = result->verdict == VERDICT_PASS || result->verdict >= VERDICT_WARN;
    for (guint i = 0; judged && i < result->vector->requirements->len; i++) {
        const Requirement *requirement = result->vector->requirements->pdata[i];
        if (finding->severity > SEVERITY_NOTE && strcmp(requirement->id, rule.requirement) == 0) {
            g_autofree char *reason = g_strdup_printf("frame %u fails the packet check %s: %s",
                                                      finding->frame, rule.name, finding->message);
            result_blame(result, UINT32_C(1) << i, reason);
        }
    }
    if (result->broken != 0 && !result->file) {
        result->file = g_strdup(result->vector->node->document->path);
        result->line = result->vector->node->line;
        result->expected = g_strdup("well-formed packets");
        result->seen = g_strdup(finding->message);
    }
}

/* If we were kept from running, so perhaps was the device; and our own deadlines mean nothing. */
static void doubt_if_stalled(const Trial *trial)
{
    const Player *player = &trial->player;
    const Time stall = medium_longest_stall(player->medium);
    if (trial->result->verdict != VERDICT_ERROR &&
        stall > scope_timer(player->scope, "reaction") / 2) {
        trial->result->stalled = true;
        trial->result->shown = 0;
        result_conclude(trial->result, VERDICT_INCONCLUSIVE,
                        "the machine held the harness up for %.2f s; use fewer --jobs, or a longer "
                        "'reaction'",
                        time_seconds(stall) / trial->profile->speed);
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
        SET_ERROR(error, "%s: %s", path, g_strerror(errno));
        return false;
    }
    return true;
}

static bool run_on_medium(Trial *trial, Placeholders *placeholders, const char *folder,
                          GError **error)
{
    Player *player = &trial->player;
    player->device = device_start(trial->profile, placeholders, folder, error);
    if (!player->device) {
        return false;
    }
    player->stations = stations_new(player->medium, trial->profile, player->scope);
    player_begin(player);
    play_vector(trial);
    player_end(player);
    device_stop(player->device);
    stations_free(player->stations);
    if (!medium_finish(player->medium, trial->result->findings, error)) {
        return false;
    }
    FOR_EACH_VALUE (const PacketFinding, finding, trial->result->findings) {
        blame_finding(trial->result, finding);
    }
    doubt_if_stalled(trial);
    return true;
}

Result *trial_run(const Vector *vector, const TrialSettings *settings)
{
    const Profile *profile = settings->profile;
    g_autofree char *folder = g_strdup_printf("%s/%s.device", settings->folder, vector->id);
    g_autofree char *capture = g_strdup_printf("%s/%s.pcapng", settings->folder, vector->id);
    g_autoptr(Scope) scope = vector_scope(vector, profile, settings->block);
    const Rehearsal rehearsal = vector_rehearse(vector, profile);
    scope->ports = rehearsal.ports;
    g_free(rehearsal.why_not);
    g_autoptr(Placeholders) placeholders = placeholders_new(profile, scope, folder);
    g_autoptr(GError) error = NULL;
    Trial trial = {.vector = vector,
                   .profile = profile,
                   .player = {.scope = scope, .lifeline = settings->lifeline},
                   .result = result_new(vector)};
    (void)g_unlink(capture);
    if (make_fresh_folder(folder, &error) &&
        (trial.player.medium = medium_open(profile, scope, placeholders, capture, &error)) &&
        run_on_medium(&trial, placeholders, folder, &error)) {
        trial.result->capture = g_path_get_basename(capture);
    } else {
        trial.result->shown = 0;
        result_conclude(trial.result, VERDICT_ERROR, "%s", error->message);
    }
    g_clear_pointer(&trial.player.medium, medium_free);
    return trial.result;
}
