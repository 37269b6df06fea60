#include "analyzer/view/health.h"

#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/liveness.h"
#include "analyzer/stations/router.h"

static bool is_suspect(const Network *network, const Adjacency *adjacency)
{
    return adjacency && adjacency_state(network, adjacency) == ADJACENCY_SUSPECT;
}

bool router_suspects(const Network *network, uint32_t from, uint32_t to)
{
    const Router *router = router_find(network, from);
    return router && is_suspect(network, adjacency_find(router, to));
}

/* True if `far` suspects every address of `near` that it lists, since the hop may leave from any.
 */
static bool is_suspected_by(const Router *near, const Router *far)
{
    bool suspected = false;
    FOR_EACH_VALUE (const uint32_t, address, near->addresses) {
        const Adjacency *adjacency = adjacency_find(far, *address);
        if (is_suspect(near->network, adjacency)) {
            suspected = true;
        } else if (adjacency && adjacency->listed) {
            return false;
        }
    }
    return suspected;
}

static bool is_doubtful(const Router *from, uint32_t next_hop)
{
    const Router *to = router_find(from->network, next_hop);
    return is_suspect(from->network, adjacency_find(from, next_hop)) ||
           (to && is_suspected_by(from, to));
}

bool link_is_doubtful(const Link *link)
{
    return (link->state == LINK_MUTUAL || link->state == LINK_UNCONFIRMED) &&
           (is_suspected_by(link->from->router, link->to->router) ||
            is_suspected_by(link->to->router, link->from->router));
}

/* The far end of a new link needs time to list it, and the news needs longer to get to a monitor
 * that does not hear that end. */
static bool may_be_new(const Hop *hop)
{
    const Network *network = hop->from->view->network;
    const Link *link = link_find(hop->from, hop->next_hop);
    const Adjacency *adjacency = adjacency_find(hop->from->router, hop->next_hop);
    const Router *far = link->to->router;
    return link->reverse->lost_frame == 0 &&
           (!adjacency || router_status(network, far) != ROUTER_HEARD ||
            network->now - MAX(adjacency->entered, far->restarts.time) <=
                router_suspect_time(network, far));
}

/* RSPF 2.1 IV.6: the router that offers a last resort tries the address itself. */
static bool ends_at_last_resort(const Path *path, const Hop *last)
{
    return path->end == PATH_NO_ROUTE && last && last->route &&
           last->route->kind == ROUTE_LAST_RESORT &&
           network_same_station(path->from->view->network, last->route->parent, path->last);
}

/* A path that we cannot follow to its end is not held against the route. */
static Health health_at_end(const Path *path)
{
    const Hop *last = path_hop_from_end(path, 0);
    if (path_arrives(path) || path->end == PATH_UNKNOWN || ends_at_last_resort(path, last)) {
        return (Health){0};
    }
    if (path->end == PATH_LOOP) {
        const Hop *hop = path_loop_hop(path);
        return (Health){HEALTH_BROKEN, PATH_LOOP, hop->from->address, hop->next_hop};
    }
    const bool unsure = path->end == PATH_ONE_WAY && may_be_new(last);
    return (Health){unsure ? HEALTH_DOUBTFUL : HEALTH_BROKEN, (uint8_t)path->end,
                    last ? last->from->address : 0, path->last};
}

/* The health from this hop on, given that of the rest of the path. */
static Health health_before(const Hop *hop, Health rest)
{
    if (rest.end == PATH_ARRIVED && hop->next_hop != 0 &&
        is_doubtful(hop->from->router, hop->next_hop)) {
        return (Health){HEALTH_DOUBTFUL, .from = hop->from->address, .to = hop->next_hop};
    }
    return rest;
}

static Health health_from(const Path *path, guint first_hop)
{
    Health health = health_at_end(path);
    for (guint i = path->hops->len; i > first_hop; i--) {
        health = health_before(&g_array_index(path->hops, Hop, i - 1), health);
    }
    return health;
}

Health path_health(const Path *path)
{
    return health_from(path, 0);
}

static void note_path(void *context, const Path *path)
{
    Health *by_place = context;
    Health health =
        path->end == PATH_JOINS ? by_place[path->last_router->place] : health_at_end(path);
    for (guint back = 0; back < path->hops->len; back++) {
        const Hop *hop = path_hop_from_end(path, back);
        by_place[hop->from->place] = health = health_before(hop, health);
    }
    by_place[path->from->place] = health;
}

/* A router may route to a neighbour that it does not advertise yet. */
static bool is_sound(const ViewRouter *from, const Adjacency *adjacency)
{
    const AdjacencyState state = adjacency_state(from->view->network, adjacency);
    if (state == ADJACENCY_NONE || state == ADJACENCY_LOST) {
        return true;
    }
    const Link *link = link_find(from, adjacency->address);
    return state != ADJACENCY_SUSPECT &&
           !(link && link->to && hop_failure(from, link->to, link, adjacency->address));
}

static bool forwards_as_predicted(const ViewRouter *router)
{
    for (guint i = 0; router->router->sightings && i < router->router->sightings->len; i++) {
        const uint32_t address = g_array_index(router->router->sightings, Sighting, i).destination;
        const Route *route = route_table_lookup(view_routes(router), address);
        if (route && sighting_for(router, view_routes(router), route, prefix_of_host(address))) {
            return false;
        }
    }
    return true;
}

static bool is_in_order(const ViewRouter *router)
{
    FOR_EACH (const Adjacency, adjacency, router->router->adjacencies) {
        if (!is_sound(router, adjacency)) {
            return false;
        }
    }
    return !router->down && !router->gone && forwards_as_predicted(router);
}

/* Routers of one dialect that hold the same links agree on every path, so over sound links each
 * hop is nearer, and no table but the router's own need be computed. */
static bool is_all_good(const View *view)
{
    const char *dialect = implementation_of(view_router_at(view, 0)->router).dialect;
    FOR_EACH_VALUE (const ViewRouter, router, view->routers) {
        if (!is_in_order(router) ||
            !g_str_equal(implementation_of(router->router).dialect, dialect)) {
            return false;
        }
    }
    return view_databases_agree(view);
}

static Health health_of(const ViewRouter *router, Prefix prefix)
{
    View *view = without_const(router->view);
    if (!view->health) {
        view->health = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, g_free);
        view->all_good = is_all_good(view);
    }
    if (view->all_good) {
        return (Health){0};
    }
    if (view->focus == router) {
        g_auto(Path) path = path_trace_prefix(router, prefix);
        return path_health(&path);
    }
    const uint64_t key = prefix_key(prefix);
    Health *by_place = g_hash_table_lookup(view->health, &key);
    if (!by_place) {
        by_place = g_new0(Health, view->routers->len);
        paths_trace_all(view, NULL, prefix, note_path, by_place);
        g_hash_table_insert(view->health, g_memdup2(&key, sizeof key), by_place);
    }
    return by_place[router->place];
}

/* A route over something dead may be withdrawn at any moment, so its proof no longer holds. */
static RouteStatus status_of(const Route *route, Health health, const Sighting *sighting)
{
    const bool dead = health.level == HEALTH_BROKEN &&
                      (health.end == PATH_DEAD_HOP || health.end == PATH_DEAD_LINK);
    const Evidence evidence = route ? route->evidence : EVIDENCE_PROVEN;
    return (RouteStatus){health, sighting, dead ? MIN(evidence, EVIDENCE_INFERRED) : evidence};
}

RouteStatus route_status(const ViewRouter *router, const RouteTable *table, const Route *route)
{
    if (route->kind == ROUTE_NOT_INSTALLED) {
        return status_of(route, (Health){0}, NULL);
    }
    return status_of(route, health_of(router, route->prefix),
                     sighting_for(router, table, route, route->prefix));
}

RouteStatus hop_status(const Path *path, const Hop *hop)
{
    const guint place = (guint)(hop - &g_array_index(path->hops, Hop, 0));
    return status_of(hop->route, health_from(path, place), hop->sighting);
}

const char *health_name(HealthLevel level)
{
    static const char *const names[] = {"good", "doubtful", "broken"};
    return names[level];
}
