#include "analyzer/view/history/timeline.h"

#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/liveness.h"
#include "analyzer/stations/router.h"
#include "analyzer/view/history/route_changes.h"
#include "analyzer/view/history/spread.h"
#include "analyzer/view/view.h"

enum {
    ROUTE_PAIRS_PER_FRAME = 200,
    SWEEPS_PER_HELLO = 16
};

static const Time longest_hold = 60 * SECOND;

typedef struct {
    uint32_t address;
    AdjacencyState state;
    uint32_t cost; /* 0 unless it is listed */
} ReportedLink;

/* A router's state as the latest events reported it. */
typedef struct {
    uint64_t key;
    const char *status;
    uint32_t restarts;
    Advertisement own;
    GArray *links; /* ReportedLink, by address */
    RouteTable *routes;
} ReportedRouter;

struct Timeline {
    const Network *network;
    SpfOptions spf;
    ChangeHandler *handler;
    void *context;
    RoutesHandler *on_routes;
    GHashTable *reported; /* by router_key */
    Spreads *spreads;
    GArray *spare_links;

    Time swept;
    uint32_t changes;

    bool routes_stale;
    uint64_t generations;       /* the sum of the routers' */
    uint32_t generations_frame; /* where that was taken */
    uint32_t routes_frame;      /* where the routes were last worked out */
    Time routes_time;
    bool told;     /* of any change, there or since */
    uint64_t hold; /* how many frames to wait from there */
};

static void free_reported(void *data)
{
    ReportedRouter *reported = data;
    g_clear_pointer(&reported->own.links, g_array_unref);
    g_array_unref(reported->links);
    g_clear_pointer(&reported->routes, route_table_free);
    g_free(reported);
}

Timeline *timeline_new(const Network *network, SpfOptions spf, ChangeHandler *handler,
                       void *context)
{
    Timeline *timeline = g_new(Timeline, 1);
    *timeline = (Timeline){
        .network = network,
        .spf = spf,
        .handler = handler,
        .context = context,
        .reported = g_hash_table_new_full(g_int64_hash, g_int64_equal, NULL, free_reported),
        .spreads = spreads_new(network, handler, context),
        .spare_links = g_array_new(false, false, sizeof(ReportedLink))};
    return timeline;
}

void timeline_watch_tables(Timeline *timeline, RoutesHandler *handler)
{
    timeline->on_routes = handler;
}

void timeline_ask_for_tables(Timeline *timeline)
{
    timeline->routes_stale = timeline->told = true;
}

const RouteTable *timeline_routes(const Timeline *timeline, const Router *router)
{
    const ReportedRouter *reported =
        g_hash_table_lookup(timeline->reported, &(uint64_t){router_key(router)});
    return reported->routes;
}

void timeline_free(Timeline *timeline)
{
    g_hash_table_unref(timeline->reported);
    spreads_free(timeline->spreads);
    g_array_unref(timeline->spare_links);
    g_free(timeline);
}

static ReportedRouter *reported_of(Timeline *timeline, const Router *router)
{
    ReportedRouter *reported =
        g_hash_table_lookup(timeline->reported, &(uint64_t){router_key(router)});
    if (!reported) {
        reported = g_new(ReportedRouter, 1);
        *reported = (ReportedRouter){router_key(router),
                                     .links = g_array_new(false, false, sizeof(ReportedLink))};
        g_hash_table_insert(timeline->reported, &reported->key, reported);
    }
    return reported;
}

static void emit(Timeline *timeline, const Router *router, Change change)
{
    change.frame = timeline->network->frame;
    change.time = timeline->network->now;
    change.router = router->address;
    change.callsign = router->callsign;
    timeline->routes_stale |= change.kind != CHANGE_ROUTE;
    timeline->told = true;
    timeline->handler(timeline->context, timeline->network, &change);
}

/* A neighbour that passes its test is listed a moment later; one event says both. */
static ReportedLink link_now(const Adjacency *adjacency, AdjacencyState state, ReportedLink was)
{
    const bool premature = state == ADJACENCY_GOOD && !adjacency->listed;
    return (ReportedLink){adjacency->address, premature ? was.state : state,
                          adjacency->listed ? adjacency->cost : 0};
}

/* For a series of rising addresses. `place` carries the search from each call to the next. */
static ReportedLink link_before(const GArray *links, uint32_t address, guint *place)
{
    for (; *place < links->len; ++*place) {
        const ReportedLink link = g_array_index(links, ReportedLink, *place);
        if (link.address >= address) {
            return link.address == address ? link : (ReportedLink){0};
        }
    }
    return (ReportedLink){0};
}

static void follow_links(Timeline *timeline, const Router *router, ReportedRouter *reported)
{
    GArray *before = reported->links;
    GArray *after = g_array_set_size(timeline->spare_links, router->adjacencies->len);
    guint count = 0;
    guint place = 0;
    FOR_EACH (const Adjacency, adjacency, router->adjacencies) {
        const AdjacencyState state = adjacency_state(timeline->network, adjacency);
        if (state == ADJACENCY_NONE) {
            continue;
        }
        const ReportedLink was = link_before(before, adjacency->address, &place);
        const ReportedLink is = link_now(adjacency, state, was);
        g_array_index(after, ReportedLink, count++) = is;
        if (is.state != was.state || is.cost != was.cost) {
            emit(timeline, router,
                 (Change){.kind = is.state != was.state ? CHANGE_ADJACENCY : CHANGE_COST,
                          .prefix = prefix_of_host(is.address),
                          .old_state = was.state ? adjacency_state_name(was.state) : NULL,
                          .new_state = adjacency_state_name(is.state),
                          .old_cost = was.cost,
                          .new_cost = is.cost});
        }
    }
    reported->links = count < after->len ? g_array_set_size(after, count) : after;
    timeline->spare_links = before;
}

static void follow_advertisement(Timeline *timeline, const Router *router, ReportedRouter *reported)
{
    const Advertisement own = router->protocol->view->advertisement(router);
    Advertisement *old = &reported->own;
    if (!own.links || (old->links && old->links_hash == own.links_hash)) {
        return;
    }
    g_autoptr(GArray) changes = advertisement_changes(old, &own);
    FOR_EACH_VALUE (const LinkChange, link, changes) {
        if (link->prefix.bits < IPV4_HOST_BITS) {
            emit(timeline, router,
                 (Change){.kind = CHANGE_GROUP,
                          .prefix = link->prefix,
                          .old_cost = link->old_cost,
                          .new_cost = link->new_cost});
        }
    }
    /* The first one that we see is news only to us, unless we saw the router start. */
    const bool is_news = router->restarts.boot_frame != 0 ||
                         (old->links && old->subsequence == 0) || own.subsequence > 0;
    if (is_news && !timeline->on_routes) {
        spreads_start(timeline->spreads, router, own);
    }
    g_clear_pointer(&old->links, g_array_unref);
    *old = own;
    g_array_ref(old->links);
}

static void follow_status(Timeline *timeline, const Router *router, ReportedRouter *reported)
{
    const char *status = router_status_name(timeline->network, router);
    if (status != reported->status && g_strcmp0(status, reported->status) != 0) {
        emit(timeline, router,
             (Change){.kind = CHANGE_ROUTER, .old_state = reported->status, .new_state = status});
    }
    if (router->restarts.count != reported->restarts) {
        emit(timeline, router, (Change){.kind = CHANGE_RESTART});
    }
    reported->status = status;
    reported->restarts = router->restarts.count;
}

/* Causes come before their effects: a router falls silent, and then its neighbours suspect it. */
static void follow_routers(Timeline *timeline)
{
    FOR_EACH (const Router, router, timeline->network->routers) {
        follow_status(timeline, router, reported_of(timeline, router));
    }
    FOR_EACH (const Router, router, timeline->network->routers) {
        ReportedRouter *reported = reported_of(timeline, router);
        follow_links(timeline, router, reported);
        follow_advertisement(timeline, router, reported);
    }
}

/* NULL if the packet was counted to no router. One that shares its address needs a search. */
static const Router *sender_of(const Network *network, const Packet *packet)
{
    const Router *likely = router_find(network, packet->ip.source);
    if (likely && likely->last_frame == network->frame) {
        return likely;
    }
    FOR_EACH (const Router, router, network->routers) {
        if (router->last_frame == network->frame) {
            return router;
        }
    }
    return NULL;
}

static void follow_sender(Timeline *timeline, const Packet *packet)
{
    const Router *router = sender_of(timeline->network, packet);
    if (router) {
        ReportedRouter *reported = reported_of(timeline, router);
        follow_status(timeline, router, reported);
        follow_links(timeline, router, reported);
        follow_advertisement(timeline, router, reported);
    }
}

static void note_generations(Timeline *timeline)
{
    uint64_t generations = 0;
    FOR_EACH (const Router, router, timeline->network->routers) {
        generations += router->generation;
    }
    timeline->routes_stale |= generations != timeline->generations;
    timeline->generations = generations;
    timeline->generations_frame = timeline->network->frame;
}

/* All routes cost about the square of the number of routers, so a large network holds them back,
 * as a router throttles SPF: the hold doubles for as long as changes keep coming. */
static void follow_routes(Timeline *timeline)
{
    const Network *network = timeline->network;
    const uint64_t count = network->routers->len;
    const uint64_t shortest = count * count / ROUTE_PAIRS_PER_FRAME;
    const uint32_t held = network->frame - timeline->routes_frame;
    const bool overdue =
        timeline->told && ABS(network->now - timeline->routes_time) >= longest_hold;
    if (held < shortest || (held < timeline->hold && !overdue)) {
        return;
    }
    if (timeline->hold > 0 || network->frame - timeline->generations_frame >= shortest) {
        note_generations(timeline);
    }
    if (timeline->routes_stale) {
        timeline->hold = CLAMP(2 * timeline->hold, shortest, shortest * shortest);
        timeline_catch_up(timeline);
    } else {
        timeline->hold = 0;
    }
}

static gboolean is_gone(void *key, void *reported, void *network)
{
    (void)reported;
    return !router_with_key(network, *(const uint64_t *)key);
}

void timeline_follow(Timeline *timeline, const Packet *packet)
{
    const Network *network = timeline->network;
    if (packet && (packet->copy == COPY_REPEATED ||
                   (!packet->protocol && !packet_has(packet, LAYER_ARP | LAYER_ICMP)))) {
        packet = NULL;
    }
    const bool due =
        ABS(network->now - timeline->swept) >= network_hello_period(network) / SWEEPS_PER_HELLO;
    const bool sweep =
        due || timeline->changes != network->changes || (packet && !packet->protocol);
    if (!sweep && !packet) {
        if (timeline->on_routes && timeline->told) {
            follow_routes(timeline);
        }
        return;
    }
    if (sweep) {
        follow_routers(timeline);
        timeline->changes = network->changes;
        timeline->swept = network->now;
        if (g_hash_table_size(timeline->reported) > network->routers->len) {
            g_hash_table_foreach_remove(timeline->reported, is_gone, without_const(network));
        }
    } else {
        follow_sender(timeline, packet);
    }
    follow_routes(timeline);
    if (due || (packet && packet->completes_update)) {
        spreads_follow(timeline->spreads, due ? SPREADS_ALL : SPREADS_ON_THE_AIR);
    }
}

void timeline_catch_up(Timeline *timeline)
{
    note_generations(timeline);
    if (!timeline->routes_stale) {
        return;
    }
    timeline->routes_stale = timeline->told = false;
    timeline->routes_frame = timeline->network->frame;
    timeline->routes_time = timeline->network->now;
    g_autoptr(View) view = view_new(timeline->network, timeline->spf);
    FOR_EACH_VALUE (const ViewRouter, router, view->routers) {
        ReportedRouter *reported = reported_of(timeline, router->router);
        g_autoptr(RouteTable) old = reported->routes;
        reported->routes = view_compute_routes(router);
        g_autoptr(GArray) changes = route_changes(old, reported->routes);
        FOR_EACH_VALUE (const RouteChange, route, changes) {
            emit(timeline, router->router,
                 (Change){.kind = CHANGE_ROUTE,
                          .prefix = route->prefix,
                          .old_route = route->old,
                          .new_route = route->new});
        }
    }
    if (timeline->on_routes) {
        timeline->on_routes(timeline->context, view);
    }
}

void timeline_finish(Timeline *timeline)
{
    follow_routers(timeline);
    timeline->routes_stale = true;
    timeline_catch_up(timeline);
    spreads_follow(timeline->spreads, SPREADS_FINAL);
}
