#include "analyzer/protocols/rspf/beliefs/proof.h"

#include "analyzer/protocols/rspf/beliefs/beliefs.h"
#include "analyzer/stations/liveness.h"

/* The time up to which the counters in its hellos show that we have missed nothing since its latest
 * update. */
static Time counted_until(const Router *router)
{
    Time until = TIME_LIMIT;
    FOR_EACH (const Port, port, router->ports) {
        until = MIN(until, port->hello.time);
    }
    return router_was_missed_since(router, rspf_of(router)->update.frame) ? 0 : until;
}

bool updates_heard_until(const Router *router, Time time)
{
    if (router_status(router->network, router) != ROUTER_HEARD) {
        return false;
    }
    /* The first gaps between updates are those of a router that is meeting its neighbours. */
    const bool knows_period = router->update_interval.gap_count > 2;
    if (!knows_period && router->hello_period == 0) {
        return true;
    }
    const Time period =
        MAX(router_update_period(router->network, router), knows_period ? 0 : router->hello_period);
    const Time due = period + (router->update_interval.started
                                   ? router->update_interval.latest
                                   : MAX(router->first_heard, router->restarts.time));
    return time <= due || counted_until(router) > due + jitter_of(period);
}

static bool is_followed(const Router *router)
{
    const Network *network = router->network;
    return updates_heard_until(router,
                               network->now - jitter_of(router_update_period(network, router)));
}

static bool hears_router_not_followed(const ViewRouter *router)
{
    FOR_EACH_VALUE (const Link, link, router->links) {
        if (link->to && (link->advertised || link->reverse->received) &&
            !is_followed(link->to->router)) {
            return true;
        }
    }
    return false;
}

/* A neighbour lists the router, which may come to use that link before it says so. */
static bool has_half_formed_link(const ViewRouter *router)
{
    FOR_EACH_VALUE (const Link, link, router->links) {
        if (link->to && !link->advertised && link->reverse->advertised) {
            return true;
        }
    }
    return false;
}

/* Each of an origin's updates is relayed, so proof is renewed as often as the slower timer runs.
 * While links are changing, news may come at any moment. */
static bool may_be_superseded(const Router *router, const Origin *origin)
{
    const Network *network = router->network;
    const SentCopy *shown = last_shown(router, origin);
    const Time period = MAX(router_update_period(network, router),
                            router_update_period(network, origin->node->router));
    return !shown || network->now - shown->time > period - jitter_of(period) ||
           network->now - network->changed < 2 * period;
}

void proof_weaken_old(const ViewRouter *view_router, GArray *database)
{
    const Router *router = view_router->router;
    const bool followed = is_followed(router);
    if (followed && !hears_router_not_followed(view_router)) {
        return;
    }
    const bool all_in_doubt = !followed || has_half_formed_link(view_router);
    FOR_EACH_VALUE (LsdbEntry, entry, database) {
        const uint32_t origin = entry->bulletin->origin;
        if (entry->evidence == EVIDENCE_PROVEN &&
            (all_in_doubt || (!router_has_address(router, origin) &&
                              may_be_superseded(router, origin_find(router->network, origin))))) {
            entry->evidence = EVIDENCE_INFERRED;
        }
    }
}
