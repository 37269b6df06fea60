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

void clear_findings(Audit *audit, Review review)
{
    if (!audit->watcher) {
        return;
    }
    g_autoptr(GPtrArray) findings = findings_sorted(audit->findings);
    FOR_EACH (Finding, finding, findings) {
        const bool forgotten =
            review == REVIEW_NONE && !router_find(audit->network, finding->router);
        if (finding->active && (finding->review == review || forgotten) &&
            has_ended(audit, finding)) {
            finding->active = false;
            audit->watcher(audit->watcher_context, finding);
        }
    }
}
