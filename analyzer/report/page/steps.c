#include "analyzer/report/page/steps.h"

#include "analyzer/report/page/milestones.h"
#include "analyzer/view/history/timeline.h"

/* A step may hold a row for each pair of routers. docs/report.md states these limits. */
enum {
    MOST_STEPS = 500,
    FEWEST_STEPS = 2,
    PAIRS_IN_ALL_STEPS = 1000000
};

typedef struct {
    const Report *report;
    const char *const *paths;
    uint32_t frame; /* the one in hand */
    Timeline *timeline;
    GArray *milestones;
} ChangeScan;

/* An analysis that nothing has been read into, with the report's choice of dialects. */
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

static bool scan_captures(ChangeScan *scan, GError **error)
{
    g_autoptr(Analysis) analysis =
        analysis_like(scan->report, (AnalysisOptions){.on_packet = follow_packet, .context = scan});
    analysis->merge = merge_open(scan->paths, error);
    if (!analysis->merge) {
        return false;
    }
    const uint32_t last = unwrapper_counts(scan->report->analysis->unwrapper)->frames;
    g_autoptr(Timeline) timeline = scan->timeline =
        timeline_new(analysis->network, scan->report->view->spf, note_change, scan);
    for (Frame frame; scan->frame < last && merge_next(analysis->merge, &frame);) {
        scan->frame = frame.number;
        analysis_add_recorded(analysis, &frame, merge_details(analysis->merge));
    }
    scan->frame = last;

    network_advance(analysis->network, scan->report->analysis->network->now);
    analysis_finish(analysis);
    timeline_finish(timeline);
    (void)milestones_reach(scan->milestones, last);
    return true;
}

static void record(PageData *page_data, const Milestone *step, const Analysis *analysis)
{
    page_data_add_step(page_data, analysis->network, milestone_json(step, analysis->network));
}

/* `--at` applies a message that is still incomplete. That would spoil the model for later frames,
 * so such a step reads the captures separately. */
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

static bool record_steps(PageData *page_data, const ChangeScan *scan, const GArray *steps,
                         GError **error)
{
    g_autoptr(Analysis) analysis = analysis_like(scan->report, (AnalysisOptions){0});
    analysis->merge = merge_open(scan->paths, error);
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
        if (!unwrapper_is_waiting(analysis->unwrapper)) {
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
    const uint64_t pairs = (uint64_t)report->routers->len * report->view->routers->len;
    const uint64_t affordable = PAIRS_IN_ALL_STEPS / MAX(pairs, 1);
    return (guint)CLAMP(affordable, FEWEST_STEPS, MOST_STEPS);
}

bool page_steps_record(PageSteps *steps, const Report *report, const char *const *paths,
                       GError **error)
{
    g_autoptr(GArray) milestones = milestones_new();

    ChangeScan scan = {.report = report, .paths = paths, .milestones = milestones};
    if (!scan_captures(&scan, error)) {
        return false;
    }
    g_autoptr(GArray) kept = milestones_thinned(milestones, step_limit(report));
    *steps = (PageSteps){page_data_new(report), kept->len, milestones->len};
    return record_steps(steps->page_data, &scan, kept, error);
}

void page_steps_clear(PageSteps *steps)
{
    g_clear_pointer(&steps->page_data, page_data_free);
}
