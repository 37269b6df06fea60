#include "analyzer/view/path.h"

#include "analyzer/base/auto_new.h"
#include "analyzer/stations/link_tests.h"
#include "analyzer/stations/router.h"

static const ViewRouter *end_at(Path *path, PathEnd end, uint32_t last, const ViewRouter *router)
{
    path->end = end;
    path->last = last;
    path->last_router = router;
    return NULL;
}

PathEnd hop_failure(const ViewRouter *from, const ViewRouter *to, const Link *link,
                    uint32_t address)
{
    if (to->down) {
        return PATH_DEAD_HOP;
    }
    if (link_is_dead(from->router, to->router, address)) {
        return PATH_DEAD_LINK;
    }
    return link && link_is_unheard(link) ? PATH_ONE_WAY : PATH_ARRIVED;
}

static Hop hop_from(const ViewRouter *at, Prefix destination)
{
    const RouteTable *table = view_routes(at);
    Hop hop = {at, .route = route_table_match(table, destination)};
    hop.sighting = at->router->sightings ? sighting_for(at, table, hop.route, destination) : NULL;
    if (hop.sighting) {
        hop.next_hop = hop.sighting->next_hop;
    } else if (hop.route && hop.route->hop_count > 0) {
        hop.next_hop = hop.route->next_hop;
    }
    return hop;
}

/* Adds the router's hop, and returns the next router; or ends the path and returns NULL. */
static const ViewRouter *forward(Path *path, const ViewRouter *at)
{
    if (path->bits == IPV4_HOST_BITS && router_has_address(at->router, path->destination)) {
        return end_at(path, PATH_ARRIVED, path->destination, at);
    }
    const Hop hop = hop_from(at, (Prefix){path->destination, path->bits});
    if (!hop.route && !hop.sighting) {
        return end_at(path, at->own.links ? PATH_NO_ROUTE : PATH_UNKNOWN, at->address, at);
    }
    g_array_append_val(path->hops, hop);
    if (at->down) {
        return end_at(path, PATH_DEAD_HOP, at->address, at);
    }
    if (hop.next_hop == 0) {
        return end_at(path, PATH_IN_GROUP, at->address, at);
    }
    const Link *link = link_find(at, hop.next_hop);
    const ViewRouter *next = link ? link->to : NULL;
    next = !next && hop.sighting ? view_router_find(at->view, hop.next_hop) : next;
    if (!next) {
        return end_at(path, hop.next_hop == path->destination ? PATH_ARRIVED : PATH_UNKNOWN,
                      hop.next_hop, view_router_find(at->view, hop.next_hop));
    }
    const PathEnd failure = hop_failure(at, next, link, hop.next_hop);
    if (failure != PATH_ARRIVED) {
        return end_at(path, failure, hop.next_hop, next);
    }
    path->last = hop.next_hop;
    path->last_router = next;
    return next;
}

/* `passed_by` holds, for each router, the start of the path that it has forwarded, or NULL. */
static void walk(Path *path, const ViewRouter **passed_by)
{
    g_array_set_size(path->hops, 0);
    end_at(path, PATH_DEAD_HOP, path->from->address, path->from);
    for (const ViewRouter *at = path->from; at && !at->gone;) {
        if (passed_by[at->place]) {
            path->end = passed_by[at->place] == path->from ? PATH_LOOP : PATH_JOINS;
            return;
        }
        const ViewRouter *next = forward(path, at);
        passed_by[at->place] = next ? path->from : NULL;
        at = next;
    }
}

Path path_trace_prefix(const ViewRouter *from, Prefix destination)
{
    g_autofree const ViewRouter **passed_by =
        AUTO_NEW(const ViewRouter *, from->view->routers->len);
    Path path = {from, destination.address, destination.bits,
                 .hops = g_array_new(false, false, sizeof(Hop))};
    walk(&path, passed_by);
    return path;
}

Path path_trace(const ViewRouter *from, uint32_t destination)
{
    return path_trace_prefix(from, prefix_of_host(destination));
}

void paths_trace_all(const View *view, const bool *starts, Prefix destination, PathHandler *handler,
                     void *context)
{
    g_autofree const ViewRouter **passed_by = AUTO_NEW(const ViewRouter *, view->routers->len);
    g_auto(Path) path = {NULL, destination.address, destination.bits,
                         .hops = g_array_new(false, false, sizeof(Hop))};
    FOR_EACH_VALUE (const ViewRouter, from, view->routers) {
        if (!passed_by[from->place] && (!starts || starts[from->place])) {
            path.from = from;
            walk(&path, passed_by);
            handler(context, &path);
        }
    }
}

void path_clear(Path *path)
{
    g_clear_pointer(&path->hops, g_array_unref);
}

const Hop *path_loop_hop(const Path *path)
{
    const ViewRouter *start = path->last_router;
    const Hop *chosen = NULL;
    const Hop *hop = NULL;
    for (guint back = 0; !hop || hop->from != start; back++) {
        hop = path_hop_from_end(path, back);
        if (!chosen || (hop->sighting && !chosen->sighting) ||
            (!hop->sighting == !chosen->sighting && hop->from->address > chosen->from->address)) {
            chosen = hop;
        }
    }
    return chosen;
}

uint32_t hop_cost(const Hop *hop)
{
    if (hop->next_hop == 0) {
        return hop->route->cost;
    }
    const Prefix neighbour = prefix_of_host(hop->next_hop);
    const Link *link = link_find(hop->from, neighbour.address);
    const uint32_t cost = link && link->supposed_cost ? link->supposed_cost
                                                      : advertised_cost(&hop->from->own, neighbour);
    /* A neighbour that is not advertised yet has only its route to show the cost. */
    const Route *direct = route_table_find(view_routes(hop->from), neighbour);
    return cost == 0 && direct ? direct->cost : cost;
}

uint32_t path_cost(const Path *path)
{
    uint32_t cost = 0;
    FOR_EACH_VALUE (const Hop, hop, path->hops) {
        cost += hop_cost(hop);
    }
    return cost;
}
