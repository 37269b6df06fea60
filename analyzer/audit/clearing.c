#include "analyzer/audit/clearing.h"

#include "analyzer/stations/liveness.h"

enum {
    QUIET_UPDATES = 4, /* without a repeat, for something that happened */
    STEADY_UPDATES = 2 /* for a state, which one missed frame can hide from a review */
};

/* On the steady clock, or STILL_HOLDS. */
static Time end_of(const Audit *audit, const Finding *finding)
{
    const Network *network = audit->network;
    const Router *router = router_find(network, finding->router);
    if (router && finding->end_of) {
        return finding->end_of(router, finding);
    }
    /* Time in which we could not have seen it does not count. */
    const Time watched_since = MAX(audit->listening_since, router ? router_deaf_until(router) : 0);
    const Time unseen = network->now - MAX(finding->latest, watched_since);
    const Time period =
        router ? router_update_period(network, router) : network_update_period(network);
    const Time updates = finding->review == REVIEW_NONE    ? QUIET_UPDATES
                         : finding->review < REVIEW_TABLES ? STEADY_UPDATES
                                                           : 0;
    return unseen > updates * period ? finding->latest : STILL_HOLDS;
}

typedef struct {
    const Audit *audit;
    Review review;
    GPtrArray *ended;
} Clearing;

static void note_end(void *key, void *value, void *context)
{
    (void)value;
    Finding *finding = key;
    const Clearing *clearing = context;
    const Network *network = clearing->audit->network;
    if (!periods_go_on(finding->periods)) {
        return;
    }
    const bool forgotten = clearing->review == REVIEW_NONE && clearing->audit->live &&
                           !router_find(network, finding->router);
    const Time end = finding->review == clearing->review || forgotten
                         ? end_of(clearing->audit, finding)
                         : STILL_HOLDS;
    if (end != STILL_HOLDS) {
        Period *period = periods_latest(finding->periods);
        period->ended = MAX(period->began, end + network->clock_offset);
        g_ptr_array_add(clearing->ended, finding);
    }
}

/* Only a live audit lets a finding start afresh. That of a file counts all its occurrences. */
void clear_findings(Audit *audit, Review review)
{
    g_autoptr(GPtrArray) ended = g_ptr_array_new();
    findings_visit(audit->findings, note_end, &(Clearing){audit, review, ended});
    findings_sort(audit->findings, ended);
    FOR_EACH (Finding, finding, ended) {
        finding->active &= !audit->live;
        if (audit->watcher) {
            audit->watcher(audit->watcher_context, finding);
        }
    }
}

static void retire_if_past(void *key, void *value, void *stamped_time)
{
    (void)value;
    Finding *finding = key;
    finding->active &= periods_ended(finding->periods) > *(const Time *)stamped_time;
}

void retire_findings_ended_by(Audit *audit, Time stamped_time)
{
    findings_visit(audit->findings, retire_if_past, &stamped_time);
}

static void retire_unless_lasting(void *key, void *value, void *context)
{
    (void)value;
    (void)context;
    Finding *finding = key;
    finding->active &=
        periods_go_on(finding->periods) && (finding->review != REVIEW_NONE || finding->end_of);
}

void retire_past_findings(Audit *audit)
{
    findings_visit(audit->findings, retire_unless_lasting, NULL);
}
