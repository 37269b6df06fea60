#include "analyzer/audit/clearing.h"

#include "analyzer/stations/liveness.h"

enum {
    QUIET_UPDATES = 4, /* without a repeat, for something that happened */
    STEADY_UPDATES = 2 /* for a state, which one missed frame can hide from a review */
};

static bool has_ended(const Audit *audit, const Finding *finding)
{
    const Network *network = audit->network;
    const Router *router = router_find(network, finding->router);
    if (router && finding->still_holds) {
        return !finding->still_holds(router, finding);
    }
    /* Time in which we could not have seen it does not count. */
    const Time watched_since = MAX(audit->listening_since, router ? router_deaf_until(router) : 0);
    const Time unseen = network->now - MAX(finding->latest, watched_since);
    const Time period =
        router ? router_update_period(network, router) : network_update_period(network);
    if (finding->review >= REVIEW_TABLES) {
        return unseen > 0;
    }
    return unseen > (finding->review == REVIEW_NONE ? QUIET_UPDATES : STEADY_UPDATES) * period;
}

typedef struct {
    const Audit *audit;
    Review review;
    bool any_ended;
} Clearing;

static void note_end(void *key, void *value, void *context)
{
    (void)value;
    Finding *finding = key;
    Clearing *clearing = context;
    const Network *network = clearing->audit->network;
    if (finding->ended != STILL_HOLDS) {
        return;
    }
    const bool forgotten = clearing->review == REVIEW_NONE && clearing->audit->watcher &&
                           !router_find(network, finding->router);
    if ((finding->review == clearing->review || forgotten) && has_ended(clearing->audit, finding)) {
        finding->ended =
            MAX(finding->began,
                (finding->still_holds ? network->now : finding->latest) + network->clock_offset);
        clearing->any_ended = true;
    }
}

/* Only a live audit lets a finding start afresh. That of a file counts all its occurrences. */
void clear_findings(Audit *audit, Review review)
{
    Clearing clearing = {audit, review, false};
    findings_visit(audit->findings, note_end, &clearing);
    if (!audit->watcher || !clearing.any_ended) {
        return;
    }
    g_autoptr(GPtrArray) findings = findings_sorted(audit->findings);
    FOR_EACH (Finding, finding, findings) {
        if (finding->active && finding->ended != STILL_HOLDS) {
            finding->active = false;
            audit->watcher(audit->watcher_context, finding);
        }
    }
}
