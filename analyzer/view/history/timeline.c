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

typedef struct {
    uint32_t address;
    AdjacencyState state;
    uint32_t cost; /* 0 unless it is listed */
} ReportedLink;

/* What was last said of one router. */
typedef struct {
    const char *status;
    uint32_t restarts;
    Advertisement own;
    GArray *links; /* by address */
    RouteTable *routes;
} ReportedRouter;

struct Timeline {
    const Network *network;
    SpfOptions spf;
    ChangeHandler *handler;
    void *context;
    GHashTable *reported; /* by address */
    Spreads *spreads;

    Time swept;
    uint32_t changes;
    uint64_t generations;
    bool routes_stale;
    uint32_t routes_frame;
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
    *timeline = (Timeline){.network = network,
                           .spf = spf,
                           .handler = handler,
                           .context = context,
                           .reported = g_hash_table_new_full(NULL, NULL, NULL, free_reported),
                           .spreads = spreads_new(network, handler, context)};
    return timeline;
}

void timeline_free(Timeline *timeline)
{
    g_hash_table_unref(timeline->reported);
    spreads_free(timeline->spreads);
    g_free(timeline);
}

static ReportedRouter *reported_of(Timeline *timeline, const Router *router)
{
    ReportedRouter *reported =
        g_hash_table_lookup(timeline->reported, GUINT_TO_POINTER(router->address));
    if (!reported) {
        reported = g_new(ReportedRouter, 1);
        *reported = (ReportedRouter){.links = g_array_new(false, false, sizeof(ReportedLink))};
        g_hash_table_insert(timeline->reported, GUINT_TO_POINTER(router->address), reported);
    }
    return reported;
}

static void emit(Timeline *timeline, const Router *router, Change change)
{
    change.frame = timeline->network->frame;
    change.time = timeline->network->now;
    change.router = router->address;
    timeline->routes_stale |= change.kind != CHANGE_ROUTE;
    timeline->handler(timeline->context, timeline->network, &change);
}

/* A neighbour that passes its test is listed a moment later; one event says both. */
static ReportedLink link_now(const Network *network, const Adjacency *adjacency,
                             const ReportedLink *old)
{
    const AdjacencyState state = adjacency_state(network, adjacency);
    const bool premature = state == ADJACENCY_GOOD && !adjacency->listed;
    return (ReportedLink){adjacency->address, premature ? old ? old->state : ADJACENCY_NONE : state,
                          adjacency->listed ? adjacency->cost : 0};
}

static void follow_links(Timeline *timeline, const Router *router, ReportedRouter *reported)
{
    g_autoptr(GPtrArray) adjacencies = adjacencies_in_table(timeline->network, router);
    g_autoptr(GArray) before = reported->links;
    reported->links = g_array_sized_new(false, false, sizeof(ReportedLink), adjacencies->len);
    FOR_EACH (const Adjacency, adjacency, adjacencies) {
        guint place;
        const bool known =
            g_array_binary_search(before, &adjacency->address, compare_addresses, &place);
        const ReportedLink was =
            known ? g_array_index(before, ReportedLink, place) : (ReportedLink){0};
        const ReportedLink is = link_now(timeline->network, adjacency, &was);
        g_array_append_val(reported->links, is);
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
    if (router->restarts.boot_frame != 0 || (old->links && old->subsequence == 0) ||
        own.subsequence > 0) {
        spreads_start(timeline->spreads, router, own);
    }
    g_clear_pointer(&old->links, g_array_unref);
    *old = own;
    g_array_ref(old->links);
}

static void follow_status(Timeline *timeline, const Router *router, ReportedRouter *reported)
{
    const char *status = router_status_name(timeline->network, router);
    if (g_strcmp0(status, reported->status) != 0) {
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
static void follow_routers(Timeline *timeline, bool all)
{
    const Network *network = timeline->network;
    FOR_EACH (const Router, router, network->routers) {
        if (all || router->last_frame == network->frame) {
            follow_status(timeline, router, reported_of(timeline, router));
        }
    }
    uint64_t generations = 0;
    FOR_EACH (const Router, router, network->routers) {
        generations += router->generation;
        if (all || router->last_frame == network->frame) {
            follow_links(timeline, router, reported_of(timeline, router));
            follow_advertisement(timeline, router, reported_of(timeline, router));
        }
    }
    timeline->routes_stale |= generations != timeline->generations;
    timeline->generations = generations;
}

/* A router may have been forgotten, or found to be another's second address. */
static gboolean is_gone(void *address, void *reported, void *network)
{
    (void)reported;
    const Router *router = router_find(network, GPOINTER_TO_UINT(address));
    return !router || router->address != GPOINTER_TO_UINT(address);
}

void timeline_follow(Timeline *timeline, const Packet *packet)
{
    const Network *network = timeline->network;
    if (packet && (packet->copy == COPY_REPEATED ||
                   (!packet->protocol && !packet_has(packet, LAYER_ARP | LAYER_ICMP)))) {
        packet = NULL;
    }
    const guint count = network->routers->len;
    const bool due =
        ABS(network->now - timeline->swept) >= network_hello_period(network) / SWEEPS_PER_HELLO;
    const bool sweep =
        due || timeline->changes != network->changes || (packet && !packet->protocol);
    if (!sweep && !packet) {
        return;
    }
    follow_routers(timeline, sweep);
    timeline->changes = network->changes;
    if (sweep) {
        timeline->swept = network->now;
        g_hash_table_foreach_remove(timeline->reported, is_gone, without_const(network));
    }
    if (network->frame - timeline->routes_frame >= count * count / ROUTE_PAIRS_PER_FRAME) {
        timeline_catch_up(timeline);
    }
    if (due || (packet && packet->completes_update)) {
        spreads_follow(timeline->spreads, due ? SPREADS_ALL : SPREADS_ON_THE_AIR);
    }
}

void timeline_catch_up(Timeline *timeline)
{
    if (!timeline->routes_stale) {
        return;
    }
    timeline->routes_stale = false;
    timeline->routes_frame = timeline->network->frame;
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
}

void timeline_finish(Timeline *timeline)
{
    follow_routers(timeline, true);
    timeline->routes_stale = true;
    timeline_catch_up(timeline);
    spreads_follow(timeline->spreads, SPREADS_FINAL);
}
