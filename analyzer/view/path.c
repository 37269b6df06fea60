#include "analyzer/view/path.h"

#include "analyzer/stations/router.h"

static const ViewRouter *end_at(Path *path, PathEnd end, uint32_t last)
{
    path->end = end;
    path->last = last;
    return NULL;
}

/* Adds the router's hop, and returns the next router; or ends the path and returns NULL. */
static const ViewRouter *forward(Path *path, const ViewRouter *at)
{
    if (router_find(at->view->network, path->destination) == at->router) {
        return end_at(path, PATH_ARRIVED, path->destination);
    }
    const Hop hop = {at, route_table_lookup(view_routes(at), path->destination)};
    if (!hop.route) {
        return end_at(path, at->own.links ? PATH_NO_ROUTE : PATH_UNKNOWN, at->address);
    }
    g_array_append_val(path->hops, hop);
    if (hop.route->hop_count == 0) {
        return end_at(path, PATH_IN_GROUP, at->address);
    }
    const uint32_t next_hop = hop.route->next_hop;
    const Link *link = link_find(at, next_hop);
    if (!link || !link->to) {
        return end_at(path, next_hop == path->destination ? PATH_ARRIVED : PATH_UNKNOWN, next_hop);
    }
    if (link->to->down || link_is_unheard(link)) {
        return end_at(path, link->to->down ? PATH_DEAD_HOP : PATH_ONE_WAY, next_hop);
    }
    path->last = next_hop;
    return link->to;
}

/* `passed_by` holds, for each router, the start of the path that it has forwarded, or NULL. */
static void walk(Path *path, const ViewRouter **passed_by)
{
    g_array_set_size(path->hops, 0);
    end_at(path, PATH_DEAD_HOP, path->from->address);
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

Path path_trace(const ViewRouter *from, uint32_t destination)
{
    g_autofree const ViewRouter **passed_by = g_new0(const ViewRouter *, from->view->routers->len);
    Path path = {from, destination, .hops = g_array_new(false, false, sizeof(Hop))};
    walk(&path, passed_by);
    return path;
}

void paths_trace_all(const View *view, const bool *starts, uint32_t destination,
                     PathHandler *handler, void *context)
{
    g_autofree const ViewRouter **passed_by = g_new0(const ViewRouter *, view->routers->len + 1);
    g_auto(Path) path = {NULL, destination, .hops = g_array_new(false, false, sizeof(Hop))};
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

uint32_t hop_cost(const Hop *hop)
{
    if (hop->route->hop_count == 0) {
        return hop->route->cost;
    }
    const Prefix neighbour = prefix_of_host(hop->route->next_hop);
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
