#include "analyzer/stations/adjacency.h"

#include "analyzer/base/table_limits.h"
#include "analyzer/stations/liveness.h"
#include "analyzer/stations/router.h"

/* NOS waits this long for the answer to each ping. */
static const Time ping_timeout = 60 * SECOND;

typedef enum {
    ACTION_NONE,
    ACTION_HEAR, /* the event shows that the router heard the neighbour */
    ACTION_SUSPECT,
    ACTION_LOSE
} AdjacencyAction;

typedef struct {
    uint8_t states; /* a bit for each */
    AdjacencyEvent event;
    AdjacencyAction action;
    AdjacencyState next;
} Transition;

#define IN(state) (1 << ADJACENCY_##state)
#define IN_ANY UINT8_MAX

/* RSPF 2.2 table II-1, as it shows on the air. An event without a row changes nothing. */
/* clang-format off */
static const Transition transitions[] = {
    /* state                              event                    action          next state */
    {IN(GOOD) | IN(SUSPECT),              EVENT_TRAFFIC,           ACTION_HEAR,    ADJACENCY_GOOD},
    {IN(NONE) | IN(LOST),                 EVENT_TRAFFIC,           ACTION_HEAR,    ADJACENCY_NONE},
    {IN(TENTATIVE),                       EVENT_TRAFFIC,           ACTION_HEAR,    ADJACENCY_TENTATIVE},
    {IN(NONE) | IN(TENTATIVE) | IN(LOST), EVENT_TESTS_UNLISTED,    ACTION_HEAR,    ADJACENCY_TENTATIVE},
    {IN(GOOD),                            EVENT_TESTS_UNLISTED,    ACTION_HEAR,    ADJACENCY_GOOD},
    {IN(GOOD),                            EVENT_TESTS_LISTED,      ACTION_SUSPECT, ADJACENCY_SUSPECT},
    {IN(TENTATIVE) | IN(SUSPECT),         EVENT_TEST_ANSWERED,     ACTION_HEAR,    ADJACENCY_GOOD},
    {IN_ANY,                              EVENT_LISTED,            ACTION_HEAR,    ADJACENCY_GOOD},
    {IN_ANY,                              EVENT_WITHDRAWN,         ACTION_LOSE,    ADJACENCY_LOST},
    /* A test that led to no bad news succeeded; an unlisted neighbour has been dropped. */
    {IN(SUSPECT),                         EVENT_TIMEOUT,           ACTION_NONE,    ADJACENCY_GOOD},
    {IN(TENTATIVE) | IN(GOOD),            EVENT_TIMEOUT,           ACTION_NONE,    ADJACENCY_NONE},
    {IN(GOOD),                            EVENT_NEIGHBOUR_SILENT,  ACTION_NONE,    ADJACENCY_SUSPECT},
};
/* clang-format on */

static Transition transition_for(AdjacencyState state, AdjacencyEvent event)
{
    for (size_t i = 0; i < COUNT_OF(transitions); i++) {
        if (transitions[i].event == event && (transitions[i].states >> state & 1)) {
            return transitions[i];
        }
    }
    return (Transition){0, event, ACTION_NONE, state};
}

Adjacency *adjacency_find(const Router *router, uint32_t address)
{
    const guint place = place_by_address(router->adjacencies, address);
    Adjacency *adjacency =
        place < router->adjacencies->len ? router->adjacencies->pdata[place] : NULL;
    return adjacency && adjacency->address == address ? adjacency : NULL;
}

Adjacency *adjacency_to_router(const Router *router, const Router *neighbour)
{
    Adjacency *best = NULL;
    FOR_EACH_VALUE (const uint32_t, address, neighbour->addresses) {
        Adjacency *adjacency = adjacency_find(router, *address);
        if (adjacency && (!best || adjacency->listed > best->listed ||
                          (adjacency->listed == best->listed && best->state != ADJACENCY_GOOD &&
                           adjacency->confirmed > best->confirmed))) {
            best = adjacency;
        }
    }
    return best;
}

Adjacency *adjacency_for(Network *network, Router *router, Node *neighbour)
{
    if (!neighbour || router_has_address(router, neighbour->address)) {
        return NULL;
    }
    Adjacency *adjacency = adjacency_find(router, neighbour->address);
    if (adjacency) {
        return adjacency;
    }
    if (router->adjacencies->len >= LIMIT_ADJACENCIES) {
        network_warn(network, "a router's adjacency table is full; further ones are not followed");
        return NULL;
    }
    if (network->adjacency_count >= LIMIT_ALL_ADJACENCIES) {
        network_warn(network,
                     "the table of all adjacencies is full; further ones are not followed");
        return NULL;
    }
    network->adjacency_count++;
    adjacency = g_new(Adjacency, 1);
    *adjacency = (Adjacency){.address = neighbour->address,
                             .router = router,
                             .neighbour = neighbour,
                             .frame = network->frame,
                             .receiving_since = NOT_RECEIVING,
                             .confirmed = -TIME_LIMIT};
    g_ptr_array_insert(router->adjacencies,
                       (gint)place_by_address(router->adjacencies, neighbour->address), adjacency);
    g_ptr_array_add(neighbour->listeners, adjacency);
    return adjacency;
}

/* How long a router goes on with a neighbour after the last sign of it. */
static Time hold_time(const Network *network, const Adjacency *adjacency)
{
    const Router *neighbour = adjacency->neighbour->router;
    return ping_timeout + router_suspect_time(network, neighbour ? neighbour : adjacency->router);
}

AdjacencyState adjacency_shown_state(const Network *network, const Adjacency *adjacency)
{
    const AdjacencyState state = adjacency->state;
    if (adjacency->listed && state == ADJACENCY_GOOD) {
        return state;
    }
    const bool expired = network->now - MAX(adjacency->probed, adjacency->confirmed) >
                         hold_time(network, adjacency) + ping_timeout / 4;
    return expired ? transition_for(state, EVENT_TIMEOUT).next : state;
}

/* What it has listed lately, and well after we last heard it, has come to us by way of others. */
static bool is_still_relayed(const Network *network, const Router *router)
{
    const Time period = router_update_period(network, router);
    return router->listed_time > router->last_heard + 2 * period &&
           network->now - router->listed_time < 3 * period;
}

AdjacencyState adjacency_state(const Network *network, const Adjacency *adjacency)
{
    const AdjacencyState state = adjacency_shown_state(network, adjacency);
    const Router *neighbour = adjacency->neighbour->router;
    if (state != ADJACENCY_GOOD || !neighbour || !router_fell_silent(network, neighbour)) {
        return state;
    }
    /* If the router still relays the neighbour's fresh updates, it is we who have gone deaf. Of a
     * router out of earshot, we see only that somebody does. */
    const bool vouched =
        adjacency->router->heard
            ? adjacency->confirmed > neighbour->last_heard &&
                  network->now - adjacency->confirmed < 2 * router_update_period(network, neighbour)
            : is_still_relayed(network, neighbour);
    return vouched ? state : transition_for(state, EVENT_NEIGHBOUR_SILENT).next;
}

bool router_is_down(const Network *network, const Router *router)
{
    if (!router_fell_silent(network, router) || is_still_relayed(network, router)) {
        return false;
    }
    /* With nobody left to ask, it is more likely we who have gone deaf. */
    bool doubted = false;
    FOR_EACH (const Node, node, router->nodes) {
        FOR_EACH (const Adjacency, listener, node->listeners) {
            if (router_status(network, listener->router) == ROUTER_HEARD) {
                const AdjacencyState state = adjacency_state(network, listener);
                if (state == ADJACENCY_GOOD) {
                    return false;
                }
                doubted |= state >= ADJACENCY_SUSPECT;
            }
        }
    }
    return doubted;
}

bool adjacency_hears(const Network *network, const Adjacency *adjacency)
{
    const AdjacencyState state = adjacency_shown_state(network, adjacency);
    if (state == ADJACENCY_NONE) {
        return network->now - adjacency->confirmed <= hold_time(network, adjacency);
    }
    return state == ADJACENCY_TENTATIVE || state == ADJACENCY_GOOD;
}

/* A link that the sender has lost is dead both ways, until the router shows otherwise. What we know
 * of a router that we do not hear may be out of date, so the sender must not doubt that link. */
static bool sender_agrees(const Network *network, const Adjacency *adjacency, const Router *sender)
{
    const RouterStatus status = router_status(network, adjacency->router);
    const Adjacency *reverse = status != ROUTER_HEARD || sender->has_lost_links
                                   ? adjacency_to_router(sender, adjacency->router)
                                   : NULL;
    if (!reverse) {
        return status != ROUTER_SILENT;
    }
    const AdjacencyState state = adjacency_state(network, reverse);
    if (state == ADJACENCY_LOST) {
        return status != ROUTER_SILENT && adjacency->confirmed >= reverse->entered;
    }
    return status == ROUTER_HEARD || state == ADJACENCY_GOOD ||
           (status == ROUTER_UNHEARD && state != ADJACENCY_SUSPECT);
}

bool adjacency_receives(const Network *network, const Adjacency *adjacency)
{
    const Router *sender = adjacency->neighbour->router;
    return adjacency_hears(network, adjacency) && sender_agrees(network, adjacency, sender) &&
           (sender->last_frame == network->frame ||
            adjacency_state(network, adjacency) != ADJACENCY_SUSPECT);
}

const char *adjacency_state_name(AdjacencyState state)
{
    static const char *const names[] = {"none", "tentative", "good", "suspect", "lost"};
    return names[state];
}

static void hear(Network *network, Adjacency *adjacency, AdjacencyState next, Time time)
{
    const bool was_suspect = adjacency->state == ADJACENCY_SUSPECT;
    const bool is_news = (adjacency->confirmed == -TIME_LIMIT || was_suspect) &&
                         adjacency->neighbour->router && !adjacency_hears(network, adjacency);
    /* It will have heard the earlier broadcasts too, back to its test or its last list without it.
     */
    if (is_news) {
        adjacency->receiving_since =
            MIN(adjacency->receiving_since,
                was_suspect ? adjacency->frame : adjacency->router->listed_frame);
        adjacency->router->generation++;
    }
    if (next == ADJACENCY_TENTATIVE && adjacency_shown_state(network, adjacency) != next) {
        adjacency->entered = network->now;
    }
    if (next != adjacency->state) {
        adjacency->router->generation++;
        adjacency->state = next;
        adjacency->frame = network->frame;
    }
    adjacency->confirmed = MAX(adjacency->confirmed, time);
}

void adjacency_event(Network *network, Adjacency *adjacency, AdjacencyEvent event, Time time)
{
    const Transition transition = transition_for(adjacency_shown_state(network, adjacency), event);
    switch (transition.action) {
    case ACTION_NONE:
        return;
    case ACTION_HEAR:
        hear(network, adjacency, transition.next, time);
        return;
    case ACTION_LOSE:
        adjacency->entered = adjacency->probed = time;
        adjacency->router->has_lost_links = true;
        break;
    case ACTION_SUSPECT:
        adjacency->doubted = time;
        break;
    }
    adjacency->state = transition.next;
    adjacency->frame = network->frame;
}

/* A sign from before the latest test does not answer that test. */
void adjacency_confirm(Network *network, Router *router, Node *neighbour, Time time)
{
    Adjacency *adjacency = adjacency_for(network, router, neighbour);
    if (adjacency && (time >= adjacency->probed ||
                      adjacency_shown_state(network, adjacency) < ADJACENCY_SUSPECT)) {
        adjacency_event(network, adjacency, EVENT_TRAFFIC, time);
    }
}

const Port *adjacency_neighbour_port(const Adjacency *adjacency)
{
    const Router *neighbour = adjacency->neighbour->router;
    const Port *best = NULL;
    if (!neighbour) {
        return NULL;
    }
    FOR_EACH (const Port, port, neighbour->ports) {
        if (port->channel == adjacency->channel) {
            return port;
        }
        if (router_port_on(adjacency->router, port->channel) &&
            (!best || port->address == adjacency->address)) {
            best = port;
        }
    }
    return best;
}

const Channel *adjacency_channel(const Adjacency *adjacency)
{
    const Port *port = adjacency_neighbour_port(adjacency);
    return port ? port->channel : adjacency->channel;
}

void adjacencies_forget_until(Router *router, uint32_t frame)
{
    for (guint i = router->adjacencies->len; i > 0; i--) {
        if (((const Adjacency *)router->adjacencies->pdata[i - 1])->frame <= frame) {
            g_ptr_array_remove_index(router->adjacencies, i - 1);
        }
    }
}

void adjacencies_absorb(Network *network, Router *kept, const Router *gone)
{
    FOR_EACH (const Adjacency, old, gone->adjacencies) {
        Adjacency *adjacency = adjacency_for(network, kept, old->neighbour);
        if (adjacency && old->confirmed > adjacency->confirmed) {
            *adjacency = *old;
            adjacency->router = kept;
        }
    }
    FOR_EACH_VALUE (const uint32_t, address, kept->addresses) {
        g_ptr_array_remove(kept->adjacencies, adjacency_find(kept, *address));
    }
}

GPtrArray *adjacencies_in_table(const Network *network, const Router *router)
{
    GPtrArray *present = g_ptr_array_new();
    FOR_EACH (Adjacency, adjacency, router->adjacencies) {
        if (adjacency_state(network, adjacency) != ADJACENCY_NONE) {
            g_ptr_array_add(present, adjacency);
        }
    }
    return present;
}
