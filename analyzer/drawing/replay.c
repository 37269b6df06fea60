#include "analyzer/drawing/replay.h"

#include "analyzer/drawing/milestones.h"
#include "analyzer/history/chronicle.h"

/* A step may hold a row for each pair of routers. docs/report.md states these limits. */
enum {
    MOST_STEPS = 500,
    FEWEST_STEPS = 2,
    PAIRS_IN_ALL_STEPS = 1000000
};

/* The frames after which an envelope was waiting for more fragments: from `first`, before `end`. */
typedef struct {
    uint32_t first;
    uint32_t end;
} Wait;

typedef struct {
    const Report *report;
    const char *const *paths;
    uint32_t frame; /* the one in hand */
    Chronicle *chronicle;
    GArray *milestones;
    GArray *waits;
} Survey;

/* An analysis that nothing has been read into, with the report's view of dialects. */
static Analysis *analysis_like(const Report *report, AnalysisOptions options)
{
    options.dialect_choices = report->analysis->options.dialect_choices;
    return analysis_new(options);
}

static void note_change(void *context, const Network *network, const Change *change)
{
    Survey *survey = context;
    if (change->kind != CHANGE_SPREAD) {
        milestones_note(survey->milestones, survey->frame, network, change);
    }
}

static void follow_packet(void *context, const Network *network, const Packet *packet)
{
    (void)network;
    chronicle_follow(((Survey *)context)->chronicle, packet);
}

static void note_wait(void *context, const Envelope *envelope)
{
    Survey *survey = context;
    const Wait wait = {envelope->first_frame, survey->frame};
    g_array_append_vals(survey->waits, &wait, wait.first < wait.end);
}

static void note_wait_of_packet(void *context, const Packet *packet)
{
    if (packet->envelope) {
        note_wait(context, packet->envelope);
    }
}

/* An analysis keeps the envelopes that it gives up to itself, so a second unwrapper finds them. */
static bool survey_captures(Survey *survey, GError **error)
{
    g_autoptr(Analysis) analysis = analysis_like(
        survey->report, (AnalysisOptions){.on_packet = follow_packet, .context = survey});
    analysis->merge = merge_open(survey->paths, error);
    if (!analysis->merge) {
        return false;
    }
    const uint32_t last = unwrapper_counts(survey->report->analysis->unwrapper)->frames;
    Unwrapper *scout = unwrapper_new((PacketHandlers){note_wait_of_packet, note_wait, survey});
    survey->chronicle = chronicle_new(analysis->network, survey->report->spf, note_change, survey);
    for (Frame frame; survey->frame < last && merge_next(analysis->merge, &frame);) {
        survey->frame = frame.number;
        analysis_add_recorded(analysis, &frame, merge_details(analysis->merge));
        unwrapper_add(scout, &frame);
    }
    survey->frame = last;
    unwrapper_finish(scout);
    unwrapper_free(scout);
    network_advance(analysis->network, survey->report->analysis->network->now);
    analysis_finish(analysis);
    chronicle_finish(survey->chronicle);
    g_clear_pointer(&survey->chronicle, chronicle_free);
    (void)milestones_reach(survey->milestones, last);
    return true;
}

static bool fragments_wait_at(const Survey *survey, uint32_t frame)
{
    FOR_EACH_VALUE (const Wait, wait, survey->waits) {
        if (wait->first <= frame && frame < wait->end) {
            return true;
        }
    }
    return false;
}

static void record(Film *film, const Milestone *step, const Analysis *analysis)
{
    film_add_step(film, analysis->network, milestone_json(step, analysis->network));
}

/* `--at` uses the part of an envelope that has come. That would spoil the model for the frames
 * that follow, so such a step gets a reading of its own. */
static bool record_apart(Film *film, const Survey *survey, const Milestone *step, GError **error)
{
    g_autoptr(Analysis) analysis = analysis_like(survey->report, (AnalysisOptions){0});
    const Moment until = {.kind = MOMENT_FRAME, .frame = step->frame};
    if (!analysis_read(analysis, survey->paths, until, error)) {
        return false;
    }
    record(film, step, analysis);
    return true;
}

static bool record_steps(Film *film, const Survey *survey, const GArray *steps, GError **error)
{
    g_autoptr(Analysis) analysis = analysis_like(survey->report, (AnalysisOptions){0});
    analysis->merge = merge_open(survey->paths, error);
    if (!analysis->merge) {
        return false;
    }
    const Milestone *step = &g_array_index(steps, Milestone, 0);
    const Milestone *last = step + steps->len - 1;
    for (Frame frame; step < last && merge_next(analysis->merge, &frame);) {
        analysis_add_recorded(analysis, &frame, merge_details(analysis->merge));
        if (frame.number < step->frame) {
            continue;
        }
        if (!fragments_wait_at(survey, step->frame)) {
            record(film, step, analysis);
        } else if (!record_apart(film, survey, step, error)) {
            return false;
        }
        step++;
    }
    record(film, last, survey->report->analysis);
    return true;
}

static guint step_limit(const Report *report)
{
    const uint64_t pairs = (uint64_t)report->views->len * report->snapshot->views->len;
    const uint64_t affordable = PAIRS_IN_ALL_STEPS / MAX(pairs, 1);
    return (guint)CLAMP(affordable, FEWEST_STEPS, MOST_STEPS);
}

bool replay_run(Replay *replay, const Report *report, const char *const *paths, GError **error)
{
    g_autoptr(GArray) milestones = milestones_new();
    g_autoptr(GArray) waits = g_array_new(false, false, sizeof(Wait));
    Survey survey = {.report = report, .paths = paths, .milestones = milestones, .waits = waits};
    if (!survey_captures(&survey, error)) {
        return false;
    }
    g_autoptr(GArray) steps = milestones_thinned(milestones, step_limit(report));
    *replay = (Replay){film_new(report), steps->len, milestones->len};
    return record_steps(replay->film, &survey, steps, error);
}

void replay_clear(Replay *replay)
{
    g_clear_pointer(&replay->film, film_free);
}
