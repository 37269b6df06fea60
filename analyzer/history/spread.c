#include "analyzer/history/spread.h"

#include "analyzer/network/beliefs.h"
#include "analyzer/network/router.h"

enum {
    PATIENCE_UPDATES = 10, /* NOS passes a change on one hop for each update */
    OPEN_LIMIT = 4096,
    FEW_JOURNEYS = 32
};

typedef struct {
    uint32_t router;
    Bulletin *list;
    uint32_t frame;
    Time time;
    Time latest; /* of the arrivals so far */
    uint32_t last_reached;
    GArray *waiting; /* the addresses of the routers that lack it */
    GArray *reached; /* and of those that have it */
} Journey;

struct Spreads {
    const Network *network;
    ChangeHandler *handler;
    void *context;
    GArray *journeys;
};

static void clear_journey(void *data)
{
    Journey *journey = data;
    bulletin_unref(journey->list);
    g_array_unref(journey->waiting);
    g_array_unref(journey->reached);
}

Spreads *spreads_new(const Network *network, ChangeHandler *handler, void *context)
{
    Spreads *spreads = g_new(Spreads, 1);
    *spreads = (Spreads){network, handler, context, g_array_new(false, false, sizeof(Journey))};
    g_array_set_clear_func(spreads->journeys, clear_journey);
    return spreads;
}

void spreads_free(Spreads *spreads)
{
    g_array_unref(spreads->journeys);
    g_free(spreads);
}

void spreads_start(Spreads *spreads, const Router *origin)
{
    const Network *network = spreads->network;
    if (spreads->journeys->len >= OPEN_LIMIT) {
        return;
    }
    const Journey journey = {.router = origin->address,
                             .list = bulletin_ref(origin->own->held.bulletin),
                             .frame = network->frame,
                             .time = network->now,
                             .latest = network->now,
                             .reached = g_array_new(false, false, sizeof(uint32_t)),
                             .waiting = g_array_new(false, false, sizeof(uint32_t))};
    FOR_EACH (const Router, router, network->routers) {
        if (router != origin && router_status(network, router) == ROUTER_HEARD) {
            g_array_append_val(journey.waiting, router->address);
        }
    }
    g_array_sort(journey.waiting, compare_addresses);
    g_array_append_val(spreads->journeys, journey);
}

/* A later list will do as well, and so will the same one under another of the origin's addresses.
 */
static bool holds(const Network *network, const Router *router, const Journey *journey)
{
    const Router *origin = router_find(network, journey->router);
    for (guint i = 0; origin && i < origin->addresses->len; i++) {
        const Belief *belief = belief_find(router, g_array_index(origin->addresses, uint32_t, i));
        const Bulletin *held = belief ? belief->held.bulletin : NULL;
        if (held && belief->held.frame >= journey->frame &&
            flooding_compare(router->dialect, held, journey->list) >= 0) {
            return true;
        }
    }
    return false;
}

/* A router that falls silent meanwhile is no longer expected to get it. */
static void note_arrivals(const Network *network, Journey *journey)
{
    for (guint i = journey->waiting->len; i > 0; i--) {
        const Router *router =
            router_find(network, g_array_index(journey->waiting, uint32_t, i - 1));
        const bool arrived = router && holds(network, router, journey);
        if (arrived) {
            g_array_append_val(journey->reached, router->address);
            journey->latest = network->now;
            journey->last_reached = router->address;
        }
        if (arrived || !router || router_status(network, router) != ROUTER_HEARD) {
            g_array_remove_index(journey->waiting, i - 1);
        }
    }
}

/* Two addresses may have proved to be one router since the journey began. */
static bool is_main_address(const Network *network, uint32_t address)
{
    const Router *router = router_find(network, address);
    return router && router->address == address;
}

static void drop_aliases(const Network *network, GArray *addresses, uint32_t origin)
{
    g_array_sort(addresses, compare_addresses);
    for (guint i = addresses->len; i > 0; i--) {
        const uint32_t *address = &g_array_index(addresses, uint32_t, i - 1);
        if (*address == origin || !is_main_address(network, *address) ||
            (i > 1 && address[-1] == *address)) {
            g_array_remove_index(addresses, i - 1);
        }
    }
}

static void announce(const Spreads *spreads, const Journey *journey)
{
    const Network *network = spreads->network;
    const GArray *waiting = journey->waiting;
    drop_aliases(network, journey->waiting, journey->router);
    drop_aliases(network, journey->reached, journey->router);
    const Change change = {
        .kind = CHANGE_SPREAD,
        .frame = network->frame,
        .time = network->now,
        .router = journey->router,
        .spread = {journey->list->sequence, journey->list->subsequence, journey->frame,
                   journey->latest - journey->time, journey->reached->len,
                   journey->reached->len + waiting->len,
                   waiting->len > 0 ? g_array_index(waiting, uint32_t, 0) : journey->last_reached,
                   journey->list->horizon}};
    if (change.spread.expected > 0 && is_main_address(network, journey->router)) {
        spreads->handler(spreads->context, network, &change);
    }
}

static bool is_on_the_air(const Network *network, const Journey *journey)
{
    const Node *origin = node_find(network, journey->router);
    return !origin || origin->seen == network->now;
}

void spreads_follow(Spreads *spreads, SpreadScope scope)
{
    const Network *network = spreads->network;
    const bool all = scope != SPREADS_ON_THE_AIR || spreads->journeys->len <= FEW_JOURNEYS;
    for (guint i = 0; i < spreads->journeys->len;) {
        Journey *journey = &g_array_index(spreads->journeys, Journey, i);
        if (all || is_on_the_air(network, journey)) {
            note_arrivals(network, journey);
        }
        if (scope == SPREADS_FINAL || journey->waiting->len == 0 ||
            network->now - journey->latest > PATIENCE_UPDATES * network_update_period(network)) {
            announce(spreads, journey);
            g_array_remove_index(spreads->journeys, i);
        } else {
            i++;
        }
    }
}
