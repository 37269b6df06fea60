#include "analyzer/report/page/steps.h"

#include "analyzer/protocols/protocols.h"
#include "analyzer/protocols/rspf/inference/state.h"
#include "analyzer/report/page/milestones.h"
#include "analyzer/view/history/timeline.h"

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
    Timeline *timeline;
    GArray *milestones;
    GArray *waits;
} ChangeScan;

/* An analysis that nothing has been read into, with the report's view of dialects. */
static Analysis *analysis_like(const Report *report, AnalysisOptions options)
{
    options.dialect_choices = report->analysis->options.dialect_choices;
    return analysis_new(options);
}

static void note_change(void *context, const Network *network, const Change *change)
{
    ChangeScan *scan = context;
    if (change->kind != CHANGE_SPREAD) {
        milestones_note(scan->milestones, scan->frame, network, change);
    }
}

static void follow_packet(void *context, const Network *network, const Packet *packet)
{
    (void)network;
    timeline_follow(((ChangeScan *)context)->timeline, packet);
}

static void note_wait(void *context, ProtocolId protocol, const void *message)
{
    (void)protocol;
    const Envelope *envelope = message;
    ChangeScan *scan = context;
    const Wait wait = {envelope->first_frame, scan->frame};
    g_array_append_vals(scan->waits, &wait, wait.first < wait.end);
}

static void note_wait_of_packet(void *context, const Packet *packet)
{
    if (packet->protocol && rspf_message(packet)->envelope) {
        note_wait(context, PROTOCOL_RSPF, rspf_message(packet)->envelope);
    }
}

/* An analysis keeps the envelopes that it gives up to itself, so a second unwrapper finds them. */
static bool scan_captures(ChangeScan *scan, GError **error)
{
    g_autoptr(Analysis) analysis =
        analysis_like(scan->report, (AnalysisOptions){.on_packet = follow_packet, .context = scan});
    analysis->merge = merge_open(scan->paths, error);
    if (!analysis->merge) {
        return false;
    }
    const uint32_t last = unwrapper_counts(scan->report->analysis->unwrapper)->frames;
    Unwrapper *scout =
        unwrapper_new(all_protocols, (PacketHandlers){note_wait_of_packet, note_wait, scan});
    scan->timeline = timeline_new(analysis->network, scan->report->spf, note_change, scan);
    for (Frame frame; scan->frame < last && merge_next(analysis->merge, &frame);) {
        scan->frame = frame.number;
        analysis_add_recorded(analysis, &frame, merge_details(analysis->merge));
        unwrapper_add(scout, &frame);
    }
    scan->frame = last;
    unwrapper_finish(scout);
    unwrapper_free(scout);
    network_advance(analysis->network, scan->report->analysis->network->now);
    analysis_finish(analysis);
    timeline_finish(scan->timeline);
    g_clear_pointer(&scan->timeline, timeline_free);
    (void)milestones_reach(scan->milestones, last);
    return true;
}

static bool fragments_wait_at(const ChangeScan *scan, uint32_t frame)
{
    FOR_EACH_VALUE (const Wait, wait, scan->waits) {
        if (wait->first <= frame && frame < wait->end) {
            return true;
        }
    }
    return false;
}

static void record(PageData *page_data, const Milestone *step, const Analysis *analysis)
{
    page_data_add_step(page_data, analysis->network, milestone_json(step, analysis->network));
}

/* `--at` uses the part of an envelope that has come. That would spoil the model for the frames
 * that follow, so such a step gets a reading of its own. */
static bool record_apart(PageData *page_data, const ChangeScan *scan, const Milestone *step,
                         GError **error)
{
    g_autoptr(Analysis) analysis = analysis_like(scan->report, (AnalysisOptions){0});
    const Moment until = {.kind = MOMENT_FRAME, .frame = step->frame};
    if (!analysis_read(analysis, scan->paths, until, error)) {
        return false;
    }
    record(page_data, step, analysis);
    return true;
}

static bool record_steps(PageData *page_data, const ChangeScan *scan, const GArray *count,
                         GError **error)
{
    g_autoptr(Analysis) analysis = analysis_like(scan->report, (AnalysisOptions){0});
    analysis->merge = merge_open(scan->paths, error);
    if (!analysis->merge) {
        return false;
    }
    const Milestone *step = &g_array_index(count, Milestone, 0);
    const Milestone *last = step + count->len - 1;
    for (Frame frame; step < last && merge_next(analysis->merge, &frame);) {
        analysis_add_recorded(analysis, &frame, merge_details(analysis->merge));
        if (frame.number < step->frame) {
            continue;
        }
        if (!fragments_wait_at(scan, step->frame)) {
            record(page_data, step, analysis);
        } else if (!record_apart(page_data, scan, step, error)) {
            return false;
        }
        step++;
    }
    record(page_data, last, scan->report->analysis);
    return true;
}

static guint step_limit(const Report *report)
{
    const uint64_t pairs = (uint64_t)report->views->len * report->snapshot->views->len;
    const uint64_t affordable = PAIRS_IN_ALL_STEPS / MAX(pairs, 1);
    return (guint)CLAMP(affordable, FEWEST_STEPS, MOST_STEPS);
}

bool page_steps_record(PageSteps *steps, const Report *report, const char *const *paths,
                       GError **error)
{
    g_autoptr(GArray) milestones = milestones_new();
    g_autoptr(GArray) waits = g_array_new(false, false, sizeof(Wait));
    ChangeScan scan = {.report = report, .paths = paths, .milestones = milestones, .waits = waits};
    if (!scan_captures(&scan, error)) {
        return false;
    }
    g_autoptr(GArray) count = milestones_thinned(milestones, step_limit(report));
    *steps = (PageSteps){page_data_new(report), count->len, milestones->len};
    return record_steps(steps->page_data, &scan, count, error);
}

void page_steps_clear(PageSteps *steps)
{
    g_clear_pointer(&steps->page_data, page_data_free);
}
