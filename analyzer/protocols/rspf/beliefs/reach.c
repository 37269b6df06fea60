#include "analyzer/protocols/rspf/beliefs/reach.h"

#include "analyzer/protocols/rspf/beliefs/beliefs.h"
#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/liveness.h"
#include "analyzer/stations/router.h"

/* The cost of a neighbour that the router uses before it lists it; 0 if not, or not known. */
static uint8_t unlisted_cost(const Network *network, const Adjacency *adjacency)
{
    const AdjacencyState state = adjacency_state(network, adjacency);
    if (adjacency->listed || (state != ADJACENCY_TENTATIVE && state != ADJACENCY_GOOD)) {
        return 0;
    }
    return adjacency->channel ? router_usual_cost(adjacency->router, adjacency->channel) : 0;
}

GArray *reach_unlisted(const Router *router)
{
    GArray *unlisted = g_array_new(false, false, sizeof(RspfEntry));
    FOR_EACH (const Adjacency, adjacency, router->adjacencies) {
        const RspfEntry entry = {adjacency->address, IPV4_HOST_BITS,
                                 unlisted_cost(router->network, adjacency), 1, 0};
        if (entry.cost > 0 && dialect_of(router)->routes_to_tentative) {
            g_array_append_val(unlisted, entry);
        }
    }
    return unlisted;
}

/* The router's own list, with the neighbours that its dialect routes to unlisted. */
static LsdbEntry first_hops(const Network *network, const Router *router, const GArray *database,
                            const GArray *unlisted)
{
    LsdbEntry own = {.evidence = EVIDENCE_INFERRED};
    const LsdbEntry *listed =
        own_belief(router) ? lsdb_find(database, own_belief(router)->held.bulletin->origin) : NULL;
    if (listed) {
        lsdb_entry_set(&own, listed);
    }
    if (unlisted->len > 0) {
        g_autoptr(Bulletin) extra = bulletin_from_entries(
            rspf_network(network)->pool, &(RspfBulletin){.router = router->address},
            (const RspfEntry *)(void *)unlisted->data, unlisted->len);
        g_autoptr(Bulletin) old = own.bulletin;
        own.bulletin = old ? bulletin_merge(old, extra, old) : bulletin_ref(extra);
    }
    return own;
}

static void weaken_routes_through(RouteTable *table, const GArray *unlisted)
{
    FOR_EACH_VALUE (const RspfEntry, entry, unlisted) {
        FOR_EACH_VALUE (Route, route, table->routes) {
            if (route->next_hop == entry->address) {
                route->evidence = MIN(route->evidence, EVIDENCE_INFERRED);
            }
        }
    }
}

static void mark_static_routes(RouteTable *table, const Router *router)
{
    FOR_EACH (const Port, port, router->ports) {
        Route *route = route_table_find(table, prefix_of_host(port->hello.destination));
        if (route && route->next_hop == port->hello.destination) {
            route->kind = ROUTE_STATIC;
        }
    }
}

RouteTable *reach_routes(const Router *router, const GArray *database, const GArray *unlisted,
                         SpfOptions options)
{
    LsdbEntry own = first_hops(router->network, router, database, unlisted);
    RouteTable *table =
        spf_run(&(SpfInput){dialect_of(router), options, database, &own, router->addresses});
    lsdb_entry_clear(&own);
    if (dialect_of(router)->broadcast_route_is_static) {
        mark_static_routes(table, router);
    }
    weaken_routes_through(table, unlisted);
    return table;
}

/* A gap in our knowledge must not pass for a gap in the network. There is none if we saw the router
 * start, or have watched it for some rounds. */
static bool was_watched(const Network *network, const Router *router)
{
    return router->restarts.boot_frame != 0 ||
           (router->heard && own_belief(router) && !own_belief(router)->held.partial &&
            network->now - router->first_heard > 4 * router_update_period(network, router));
}

/* A bulletin of every router that it reaches also rules out a gap in our knowledge. */
static bool knows_enough(const Network *network, const Router *router, const GArray *database,
                         const RouteTable *table)
{
    if (was_watched(network, router)) {
        return true;
    }
    FOR_EACH_VALUE (const Route, route, table->routes) {
        const uint32_t address = route->prefix.address;
        const LsdbEntry *held = lsdb_find(database, address);
        if (route->prefix.bits == IPV4_HOST_BITS &&
            (held ? held->partial : router_find(network, address) != NULL)) {
            return false;
        }
    }
    return own_belief(router) && !own_belief(router)->held.partial;
}

/* NOS keeps a bulletin only if its SPF got to every adjacency in it. */
static bool is_within_reach(const Router *router, const RouteTable *table, const Bulletin *bulletin)
{
    const Route *route = route_table_find(table, prefix_of_host(bulletin->origin));
    for (uint32_t i = 0; route && i < bulletin->count; i++) {
        if (route->shortest_cost + bulletin->entries[i].cost > dialect_of(router)->maximum_cost) {
            return false;
        }
    }
    return route != NULL;
}

void reach_prune(const Router *router, GArray *database, const GArray *unlisted)
{
    const Network *network = router->network;
    if (!dialect_of(router)->drops_unreachable) {
        return;
    }
    g_autoptr(RouteTable) table = reach_routes(router, database, unlisted, (SpfOptions){0});
    if (!knows_enough(network, router, database, table)) {
        return;
    }
    for (guint i = database->len; i > 0; i--) {
        const Bulletin *bulletin = g_array_index(database, LsdbEntry, i - 1).bulletin;
        if (!router_has_address(router, bulletin->origin) &&
            !is_within_reach(router, table, bulletin)) {
            g_array_remove_index(database, i - 1);
        }
    }
}

void reach_forget_unreachable(const Network *network, Router *router)
{
    /* A report prunes for itself. Here it matters only when a router returns after an outage, so
     * a busy network need not cost an SPF run for each bulletin. */
    Pruning *pruning = &rspf_of(router)->pruning;
    if (!dialect_of(router)->drops_unreachable || !was_watched(network, router) ||
        (network->timed
             ? ABS(network->now - pruning->time) < router_hello_period(network, router) / 2
             : network->frame - pruning->frame < network->routers->len)) {
        return;
    }
    *pruning = (Pruning){network->frame, network->now};
    g_autoptr(GArray) database = beliefs_database(router);
    g_autoptr(GPtrArray) held = g_ptr_array_sized_new(database->len);
    FOR_EACH_VALUE (const LsdbEntry, entry, database) {
        g_ptr_array_add(held, origin_find(network, entry->bulletin->origin));
    }
    g_autoptr(GArray) unlisted = reach_unlisted(router);
    reach_prune(router, database, unlisted);
    FOR_EACH (const Origin, origin, held) {
        if (!lsdb_find(database, origin->address)) {
            log_dropped(origin, router);
        }
    }
}

static bool holds_link_to(const Router *router, const Router *lister, uint32_t address)
{
    FOR_EACH_VALUE (const uint32_t, listed_under, lister->addresses) {
        g_auto(Belief) belief = belief_of(router, origin_find(router->network, *listed_under));
        if (belief.held.bulletin && bulletin_lists_host(belief.held.bulletin, address)) {
            return true;
        }
    }
    return false;
}

static bool knows_link_to(const Router *router, const Node *origin)
{
    FOR_EACH (const Adjacency, listener, origin->listeners) {
        const bool is_neighbour = listener->router == router && listener->state != ADJACENCY_LOST &&
                                  adjacency_state(router->network, listener) != ADJACENCY_NONE;
        if (is_neighbour || holds_link_to(router, listener->router, origin->address)) {
            return true;
        }
    }
    return false;
}

/* NOS runs SPF after each bulletin, so one that comes before the bulletin that leads to it is
 * dropped. It is lenient with an envelope from a router that is not yet its neighbour. */
void reach_drop_if_early(const Router *receiver, uint32_t address, const Transmission *sent)
{
    const Origin *origin = origin_find(receiver->network, address);
    if (!origin || receiver->restarts.boot_frame == 0 || last_shown(receiver, origin) ||
        router_has_address(receiver, address)) {
        return;
    }
    const Adjacency *to_sender = adjacency_find(receiver, sent->source);
    g_auto(Belief) belief = belief_of(receiver, origin);
    if (belief.held.frame == sent->frame && !belief.before.bulletin && to_sender &&
        adjacency_state(receiver->network, to_sender) != ADJACENCY_NONE &&
        !knows_link_to(receiver, origin->node)) {
        log_dropped(origin, receiver);
    }
}
