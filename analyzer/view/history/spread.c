#include "analyzer/view/history/spread.h"

#include "analyzer/stations/liveness.h"
#include "analyzer/stations/router.h"

enum {
    PATIENCE_UPDATES = 10, /* NOS passes a change on one hop for each update */
    OPEN_LIMIT = 4096,
    FEW_ROUTERS = 32 /* more are not asked about each propagation at each turn */
};

typedef struct {
    uint32_t router;
    Advertisement news; /* without its links; `frame` is where it began */
    Time time;
    Time latest; /* of the arrivals so far */
    Time asked;  /* when all that lack it last were */
    uint32_t last_reached;
    GArray *waiting; /* the addresses of the routers that lack it */
    GArray *reached; /* and of those that have it */
} Propagation;

struct Spreads {
    const Network *network;
    ChangeHandler *handler;
    void *context;
    GArray *propagations;
    GArray *generations; /* each router's as last seen, by its place in the network */
    GArray *candidates;  /* the addresses of the routers that may have received the latest update */
};

static void clear_propagation(void *data)
{
    Propagation *propagation = data;

    g_array_unref(propagation->waiting);
    g_array_unref(propagation->reached);
}

Spreads *spreads_new(const Network *network, ChangeHandler *handler, void *context)
{
    Spreads *spreads = g_new(Spreads, 1);
    *spreads = (Spreads){network,
                         handler,
                         context,
                         g_array_new(false, false, sizeof(Propagation)),
                         g_array_new(false, true, sizeof(uint32_t)),
                         g_array_new(false, false, sizeof(uint32_t))};
    g_array_set_clear_func(spreads->propagations, clear_propagation);
    return spreads;
}

void spreads_free(Spreads *spreads)
{
    g_array_unref(spreads->propagations);
    g_array_unref(spreads->generations);
    g_array_unref(spreads->candidates);
    g_free(spreads);
}

void spreads_start(Spreads *spreads, const Router *origin, Advertisement news)
{
    const Network *network = spreads->network;
    news.links = NULL;
    news.frame = network->frame;
    /* Under a shared address, there is no telling whose news a router holds. */
    if (spreads->propagations->len >= OPEN_LIMIT || node_find(network, origin->address)->namesake) {
        return;
    }
    const Propagation propagation = {.router = origin->address,
                                     .news = news,
                                     .time = network->now,
                                     .latest = network->now,
                                     .reached = g_array_new(false, false, sizeof(uint32_t)),
                                     .waiting = g_array_new(false, false, sizeof(uint32_t))};
    FOR_EACH (const Router, router, network->routers) {
        if (router != origin && router_status(network, router) == ROUTER_HEARD) {
            g_array_append_val(propagation.waiting, router->address);
        }
    }
    g_array_sort(propagation.waiting, compare_addresses);
    g_array_append_val(spreads->propagations, propagation);
}

/* A router that falls silent meanwhile is no longer expected to get it. */
static void note_arrival(const Network *network, Propagation *propagation, guint place)
{
    const Router *router =
        router_find(network, g_array_index(propagation->waiting, uint32_t, place));
    const bool arrived = router && router->protocol->view->has_received(router, &propagation->news);
    if (arrived) {
        g_array_append_val(propagation->reached, router->address);
        propagation->latest = network->now;
        propagation->last_reached = router->address;
    }
    if (arrived || !router || router_status(network, router) != ROUTER_HEARD) {
        g_array_remove_index(propagation->waiting, place);
    }
}

static void ask_all(const Network *network, Propagation *propagation)
{
    propagation->asked = network->now;
    for (guint i = propagation->waiting->len; i > 0; i--) {
        note_arrival(network, propagation, i - 1);
    }
}

static void ask_candidates(const Spreads *spreads, Propagation *propagation)
{
    for (guint i = spreads->candidates->len; i > 0; i--) {
        guint place;
        if (g_array_binary_search(propagation->waiting,
                                  &g_array_index(spreads->candidates, uint32_t, i - 1),
                                  compare_addresses, &place)) {
            note_arrival(spreads->network, propagation, place);
        }
    }
}

/* A propagation may know it by an address that has since proved to be its second. */
static void add_candidate(GArray *candidates, const Router *router)
{
    g_array_append_vals(candidates, router->addresses->data, router->addresses->len);
}

static void add_with_listeners(GArray *candidates, const Router *sender)
{
    add_candidate(candidates, sender);
    FOR_EACH (const Node, node, sender->nodes) {
        FOR_EACH (const Adjacency, listener, node->listeners) {
            add_candidate(candidates, listener->router);
        }
    }
}

/* The sender, those that hear it, and any router of which the model has learned more meanwhile. */
static void find_candidates(Spreads *spreads)
{
    const GPtrArray *routers = spreads->network->routers;
    g_array_set_size(spreads->generations, routers->len);
    g_array_set_size(spreads->candidates, 0);
    for (guint i = 0; i < routers->len; i++) {
        const Router *router = routers->pdata[i];
        uint32_t *generation = &g_array_index(spreads->generations, uint32_t, i);
        if (router->last_frame == spreads->network->frame) {
            add_with_listeners(spreads->candidates, router);
        } else if (*generation != router->generation) {
            add_candidate(spreads->candidates, router);
        }
        *generation = router->generation;
    }
    g_array_sort(spreads->candidates, compare_addresses);
}

/* Two addresses may have proved to be one router since the propagation began. */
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

static void announce(const Spreads *spreads, const Propagation *propagation)
{
    const Network *network = spreads->network;
    const GArray *waiting = propagation->waiting;
    drop_aliases(network, propagation->waiting, propagation->router);
    drop_aliases(network, propagation->reached, propagation->router);
    const Change change = {
        .kind = CHANGE_SPREAD,
        .frame = network->frame,
        .time = network->now,
        .router = propagation->router,
        .callsign = network_callsign_of(network, propagation->router),
        .spread = {propagation->news.sequence, propagation->news.subsequence,
                   propagation->news.frame, propagation->latest - propagation->time,
                   propagation->reached->len, propagation->reached->len + waiting->len,
                   waiting->len > 0 ? g_array_index(waiting, uint32_t, 0)
                                    : propagation->last_reached,
                   propagation->news.horizon}};
    if (change.spread.expected > 0 && is_main_address(network, propagation->router)) {
        spreads->handler(spreads->context, network, &change);
    }
}

static bool is_on_the_air(const Network *network, const Propagation *propagation)
{
    const Node *origin = node_find(network, propagation->router);
    return !origin || origin->seen == network->now ||
           (origin->router && origin->router->nodes->len > 1);
}

/* One that has stopped short, as at its horizon, is asked about ever more seldom. */
static bool is_due(const Network *network, const Propagation *propagation)
{
    return network->now - propagation->asked >= propagation->asked - propagation->latest;
}

void spreads_follow(Spreads *spreads, SpreadScope scope)
{
    const Network *network = spreads->network;
    const bool few = network->routers->len <= FEW_ROUTERS;
    bool has_candidates = false;
    for (guint i = 0; i < spreads->propagations->len;) {
        Propagation *propagation = &g_array_index(spreads->propagations, Propagation, i);
        if (scope == SPREADS_FINAL ||
            (scope == SPREADS_ALL && (few || is_due(network, propagation)))) {
            ask_all(network, propagation);
        } else if (few || is_on_the_air(network, propagation)) {
            if (!has_candidates) {
                find_candidates(spreads);
                has_candidates = true;
            }
            ask_candidates(spreads, propagation);
        }
        if (scope == SPREADS_FINAL || propagation->waiting->len == 0 ||
            network->now - propagation->latest >
                PATIENCE_UPDATES * network_update_period(network)) {
            announce(spreads, propagation);
            g_array_remove_index(spreads->propagations, i);
        } else {
            i++;
        }
    }
}
