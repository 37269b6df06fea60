#include "analyzer/view/history/timeline.h"

#include "analyzer/protocols/rspf/inference/snapshot.h"
#include "analyzer/protocols/rspf/inference/state.h"
#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/liveness.h"
#include "analyzer/stations/router.h"
#include "analyzer/view/history/list_changes.h"
#include "analyzer/view/history/route_changes.h"
#include "analyzer/view/history/spread.h"

enum {
    ROUTE_PAIRS_PER_FRAME = 200,
    SWEEPS_PER_HELLO = 16
};

typedef struct {
    uint32_t address;
    AdjacencyState state;
    uint8_t cost; /* 0 unless it is listed */
} LinkMemory;

/* What was last said of one router. */
typedef struct {
    const char *status;
    uint32_t restarts;
    Bulletin *list;
    GArray *links; /* by address */
    RouteTable *routes;
} Memory;

struct Timeline {
    const Network *network;
    SpfOptions spf;
    ChangeHandler *handler;
    void *context;
    GHashTable *memories; /* by address */
    Spreads *spreads;

    Time swept;
    uint32_t changes;
    uint64_t generations;
    bool routes_stale;
    uint32_t routes_frame;
};

static void free_memory(void *data)
{
    Memory *memory = data;
    bulletin_unref(memory->list);
    g_array_unref(memory->links);
    g_clear_pointer(&memory->routes, route_table_free);
    g_free(memory);
}

Timeline *timeline_new(const Network *network, SpfOptions spf, ChangeHandler *handler,
                       void *context)
{
    Timeline *timeline = g_new(Timeline, 1);
    *timeline = (Timeline){.network = network,
                           .spf = spf,
                           .handler = handler,
                           .context = context,
                           .memories = g_hash_table_new_full(NULL, NULL, NULL, free_memory),
                           .spreads = spreads_new(network, handler, context)};
    return timeline;
}

void timeline_free(Timeline *timeline)
{
    g_hash_table_unref(timeline->memories);
    spreads_free(timeline->spreads);
    g_free(timeline);
}

static Memory *memory_of(Timeline *timeline, const Router *router)
{
    Memory *memory = g_hash_table_lookup(timeline->memories, GUINT_TO_POINTER(router->address));
    if (!memory) {
        memory = g_new(Memory, 1);
        *memory = (Memory){.links = g_array_new(false, false, sizeof(LinkMemory))};
        g_hash_table_insert(timeline->memories, GUINT_TO_POINTER(router->address), memory);
    }
    return memory;
}

static void tell(Timeline *timeline, const Router *router, Change change)
{
    change.frame = timeline->network->frame;
    change.time = timeline->network->now;
    change.router = router->address;
    timeline->routes_stale |= change.kind != CHANGE_ROUTE;
    timeline->handler(timeline->context, timeline->network, &change);
}

/* A neighbour that passes its test is listed a moment later; one event says both. */
static LinkMemory link_now(const Network *network, const Adjacency *adjacency,
                           const LinkMemory *old)
{
    const AdjacencyState state = adjacency_state(network, adjacency);
    const bool premature = state == ADJACENCY_GOOD && !adjacency->listed;
    return (LinkMemory){adjacency->address, premature ? old ? old->state : ADJACENCY_NONE : state,
                        (uint8_t)(adjacency->listed ? adjacency->cost : 0)};
}

static void follow_links(Timeline *timeline, const Router *router, Memory *memory)
{
    g_autoptr(GPtrArray) adjacencies = adjacencies_in_table(timeline->network, router);
    g_autoptr(GArray) before = memory->links;
    memory->links = g_array_sized_new(false, false, sizeof(LinkMemory), adjacencies->len);
    FOR_EACH (const Adjacency, adjacency, adjacencies) {
        guint place;
        const bool known =
            g_array_binary_search(before, &adjacency->address, compare_addresses, &place);
        const LinkMemory was = known ? g_array_index(before, LinkMemory, place) : (LinkMemory){0};
        const LinkMemory is = link_now(timeline->network, adjacency, &was);
        g_array_append_val(memory->links, is);
        if (is.state != was.state || is.cost != was.cost) {
            tell(timeline, router,
                 (Change){.kind = is.state != was.state ? CHANGE_ADJACENCY : CHANGE_COST,
                          .prefix = prefix_of_host(is.address),
                          .old_state = was.state ? adjacency_state_name(was.state) : NULL,
                          .new_state = adjacency_state_name(is.state),
                          .old_cost = was.cost,
                          .new_cost = is.cost});
        }
    }
}

typedef struct {
    Timeline *timeline;
    const Router *router;
} Owner;

static void tell_group(void *context, Prefix prefix, uint8_t was, uint8_t is)
{
    const Owner *owner = context;
    if (prefix.bits < IPV4_HOST_BITS) {
        tell(owner->timeline, owner->router,
             (Change){.kind = CHANGE_GROUP, .prefix = prefix, .old_cost = was, .new_cost = is});
    }
}

static void follow_list(Timeline *timeline, const Router *router, Memory *memory)
{
    Bulletin *list = own_belief(router) ? own_belief(router)->held.bulletin : NULL;
    if (!list || (memory->list && memory->list->links_hash == list->links_hash)) {
        return;
    }
    lists_compare(memory->list, list, tell_group, &(Owner){timeline, router});
    /* The first list that we see is news only to us, unless we saw the router start. */
    if (router->restarts.boot_frame != 0 || (memory->list && memory->list->subsequence == 0) ||
        list->subsequence > 0) {
        spreads_start(timeline->spreads, router);
    }
    bulletin_set(&memory->list, list);
}

static void follow_status(Timeline *timeline, const Router *router, Memory *memory)
{
    const char *status = router_status_name(timeline->network, router);
    if (g_strcmp0(status, memory->status) != 0) {
        tell(timeline, router,
             (Change){.kind = CHANGE_ROUTER, .old_state = memory->status, .new_state = status});
    }
    if (router->restarts.count != memory->restarts) {
        tell(timeline, router, (Change){.kind = CHANGE_RESTART});
    }
    memory->status = status;
    memory->restarts = router->restarts.count;
}

/* Causes come before their effects: a router falls silent, and then its neighbours suspect it. */
static void follow_routers(Timeline *timeline, bool all)
{
    const Network *network = timeline->network;
    FOR_EACH (const Router, router, network->routers) {
        if (all || router->last_frame == network->frame) {
            follow_status(timeline, router, memory_of(timeline, router));
        }
    }
    uint64_t generations = 0;
    FOR_EACH (const Router, router, network->routers) {
        generations += router->generation;
        if (all || router->last_frame == network->frame) {
            follow_links(timeline, router, memory_of(timeline, router));
            follow_list(timeline, router, memory_of(timeline, router));
        }
    }
    timeline->routes_stale |= generations != timeline->generations;
    timeline->generations = generations;
}

/* A router may have been forgotten, or found to be another's second address. */
static gboolean is_gone(void *address, void *memory, void *network)
{
    (void)memory;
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
        g_hash_table_foreach_remove(timeline->memories, is_gone, without_const(network));
    }
    if (network->frame - timeline->routes_frame >= count * count / ROUTE_PAIRS_PER_FRAME) {
        timeline_catch_up(timeline);
    }
    if (due || (packet && packet->protocol && rspf_message(packet)->envelope)) {
        spreads_follow(timeline->spreads, due ? SPREADS_ALL : SPREADS_ON_THE_AIR);
    }
}

static void tell_route(void *context, Prefix prefix, RouteChoice old, RouteChoice new)
{
    const Owner *owner = context;
    tell(owner->timeline, owner->router,
         (Change){.kind = CHANGE_ROUTE, .prefix = prefix, .old_route = old, .new_route = new});
}

void timeline_catch_up(Timeline *timeline)
{
    if (!timeline->routes_stale) {
        return;
    }
    timeline->routes_stale = false;
    timeline->routes_frame = timeline->network->frame;
    g_autoptr(Snapshot) snapshot = snapshot_take(timeline->network);
    FOR_EACH_VALUE (const RouterView, view, snapshot->views) {
        Memory *memory = memory_of(timeline, view->router);
        g_autoptr(RouteTable) old = memory->routes;
        memory->routes = snapshot_routes(snapshot, view, timeline->spf);
        route_tables_compare(old, memory->routes, tell_route, &(Owner){timeline, view->router});
    }
}

void timeline_finish(Timeline *timeline)
{
    follow_routers(timeline, true);
    timeline->routes_stale = true;
    timeline_catch_up(timeline);
    spreads_follow(timeline->spreads, SPREADS_FINAL);
}
