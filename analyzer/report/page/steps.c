#include "analyzer/report/page/steps.h"

#include "analyzer/report/page/milestones.h"
#include "analyzer/report/page/page_data.h"
#include "analyzer/stations/router.h"
#include "analyzer/view/history/timeline.h"

/* A step may hold a row for each pair of routers. docs/report.md states these limits. */
enum {
    MOST_STEPS = 500,
    FEWEST_STEPS = 2,
    PAIRS_IN_ALL_STEPS = 1000000
};

struct PageSteps {
    const Network *network;
    const GArray *names;
    Timeline *timeline;
    PageData *page_data;
    GArray *milestones; /* one for each step of `page_data` */
    Milestone next;
    bool finishing;
};

static void note_change(void *context, const Network *network, const Change *change)
{
    milestone_note(&((PageSteps *)context)->next, network, change);
}

static bool has_any_name(const Router *router, const GArray *names)
{
    FOR_EACH_VALUE (const RouterName, name, names) {
        if (router_has_name(router, name)) {
            return true;
        }
    }
    return false;
}

/* A router that is known only from bulletins may yet turn out to have a callsign that was asked
 * for. */
static bool awaits_callsign(const PageSteps *steps)
{
    FOR_EACH_VALUE (const RouterName, name, steps->names) {
        bool found = !callsign_is_set(name->callsign);
        FOR_EACH (const Router, router, steps->network->routers) {
            found |= router_has_name(router, name);
        }
        if (!found) {
            return true;
        }
    }
    return false;
}

/* Returns how many routers got tables. */
static guint record(PageSteps *steps, const View *view)
{
    const bool awaiting = awaits_callsign(steps);
    guint count = 0;
    FOR_EACH_VALUE (const ViewRouter, each, view->routers) {
        const Router *router = each->router;
        if (steps->names->len == 0 || has_any_name(router, steps->names) ||
            (awaiting && !callsign_is_set(router->callsign))) {
            page_data_add_router(steps->page_data, each, timeline_routes(steps->timeline, router));
            count++;
        }
    }
    page_data_end_step(steps->page_data, view);
    steps->next.frame = steps->network->frame;
    steps->next.time = steps->network->now + steps->network->clock_offset;
    g_array_append_val(steps->milestones, steps->next);
    steps->next = milestone_after(steps->network->frame);
    return count;
}

static guint step_limit(guint with_tables, const View *view)
{
    const uint64_t pairs = (uint64_t)with_tables * view->routers->len;
    const uint64_t affordable = PAIRS_IN_ALL_STEPS / MAX(pairs, 1);
    return (guint)CLAMP(affordable, FEWEST_STEPS, MOST_STEPS);
}

static void thin(PageSteps *steps, guint limit)
{
    g_autofree bool *chosen = milestones_choose(steps->milestones, limit);
    milestones_thin(steps->milestones, chosen);
    page_data_thin(steps->page_data, chosen);
}

/* Thinning rewrites every step, so it waits until there are twice too many. */
static void on_routes(void *context, const View *view)
{
    PageSteps *steps = context;
    if (steps->finishing) {
        milestone_reach(&steps->next, steps->network->frame);
        (void)record(steps, view);
    } else if (steps->next.causes.count + steps->next.routes.count > 0) {
        const guint limit = step_limit(record(steps, view), view);
        if (steps->milestones->len >= 2 * limit) {
            thin(steps, limit);
        }
    }
}

PageSteps *page_steps_new(const Network *network, SpfOptions spf, const GArray *names)
{
    PageSteps *steps = g_new(PageSteps, 1);
    *steps = (PageSteps){.network = network,
                         .names = names,
                         .timeline = timeline_new(network, spf, note_change, steps),
                         .page_data = page_data_new(),
                         .milestones = milestones_new(),
                         .next = milestone_after(0)};
    timeline_watch_tables(steps->timeline, on_routes);
    return steps;
}

void page_steps_free(PageSteps *steps)
{
    timeline_free(steps->timeline);
    page_data_free(steps->page_data);
    g_array_unref(steps->milestones);
    milestone_clear(&steps->next);
    g_free(steps);
}

void page_steps_note_finding(PageSteps *steps, const Finding *finding)
{
    milestone_note_finding(&steps->next, steps->network, finding);
    timeline_ask_for_tables(steps->timeline);
}

void page_steps_follow(PageSteps *steps, const Packet *packet)
{
    timeline_follow(steps->timeline, packet);
}

void page_steps_finish(PageSteps *steps, const Report *report)
{
    steps->finishing = true;
    timeline_finish(steps->timeline);
    page_data_narrow(steps->page_data, report);
    thin(steps, step_limit(report->routers->len, report->view));
}

guint page_steps_count(const PageSteps *steps)
{
    return steps->milestones->len;
}

guint page_steps_moments(const PageSteps *steps)
{
    guint moments = 0;
    FOR_EACH_VALUE (const Milestone, milestone, steps->milestones) {
        moments += milestone->moments;
    }
    return moments;
}

json_t *page_steps_json(const PageSteps *steps, GError **layout_error)
{
    json_t *captions = json_array();
    FOR_EACH_VALUE (const Milestone, milestone, steps->milestones) {
        json_push(captions, milestone_json(milestone, steps->network->timed));
    }
    return page_data_json(steps->page_data, captions, layout_error);
}
