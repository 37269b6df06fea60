#include "analyzer/stations/adjacency.h"

#include "analyzer/base/table_limits.h"
#include "analyzer/protocols/rspf/inference/beliefs.h"
#include "analyzer/protocols/rspf/inference/observer.h"
#include "analyzer/stations/ports.h"
#include "analyzer/stations/router.h"

/* NOS waits this long for the answer to each ping. */
static const Time ping_timeout = 60 * SECOND;
static const Time lost_is_shown_for = 86400 * SECOND;

void adjacency_free(void *data)
{
    Adjacency *adjacency = data;
    adjacency->router->totals->adjacencies--;
    g_ptr_array_remove(adjacency->neighbour->listeners, adjacency);
    g_free(adjacency);
}

Adjacency *adjacency_find(const Router *router, uint32_t address)
{
    return g_hash_table_lookup(router->adjacencies, GUINT_TO_POINTER(address));
}

static Adjacency *adjacency_for(Network *network, Router *router, Node *neighbour)
{
    if (!neighbour || neighbour->router == router) {
        return NULL;
    }
    Adjacency *adjacency = adjacency_find(router, neighbour->address);
    if (adjacency) {
        return adjacency;
    }
    if (g_hash_table_size(router->adjacencies) >= LIMIT_ADJACENCIES) {
        network_warn(network, "a router's adjacency table is full; further ones are not followed");
        return NULL;
    }
    if (network->totals.adjacencies >= LIMIT_ALL_ADJACENCIES) {
        network_warn(network,
                     "the table of all adjacencies is full; further ones are not followed");
        return NULL;
    }
    network->totals.adjacencies++;
    adjacency = g_new(Adjacency, 1);
    *adjacency = (Adjacency){.router = router,
                             .neighbour = neighbour,
                             .frame = network->frame,
                             .confirmed = -TIME_LIMIT};
    g_hash_table_insert(router->adjacencies, GUINT_TO_POINTER(neighbour->address), adjacency);
    g_ptr_array_add(neighbour->listeners, adjacency);
    return adjacency;
}

/* How long a router goes on with a neighbour after the last sign of it. */
static Time patience(const Network *network, const Adjacency *adjacency)
{
    const Router *neighbour = adjacency->neighbour->router;
    return ping_timeout + router_suspect_time(network, neighbour ? neighbour : adjacency->router);
}

/* The state that the frames show. A test that led to no bad news must have succeeded, and a
 * neighbour that is neither listed nor tested any more has been dropped. */
static AdjacencyState shown_state(const Network *network, const Adjacency *adjacency)
{
    const AdjacencyState state = adjacency->state;
    if (state == ADJACENCY_LOST || (adjacency->listed && state == ADJACENCY_GOOD)) {
        return state;
    }
    const bool expired = network->now - MAX(adjacency->probed, adjacency->confirmed) >
                         patience(network, adjacency) + ping_timeout / 4;
    if (!expired) {
        return state;
    }
    return adjacency->listed ? ADJACENCY_GOOD : ADJACENCY_NONE;
}

AdjacencyState adjacency_state(const Network *network, const Adjacency *adjacency)
{
    const AdjacencyState state = shown_state(network, adjacency);
    const Router *neighbour = adjacency->neighbour->router;
    if (state != ADJACENCY_GOOD || !neighbour || !router_fell_silent(network, neighbour)) {
        return state;
    }
    /* If the router still relays the neighbour's fresh bulletins, it is we who have gone deaf. */
    const bool vouched =
        adjacency->confirmed > neighbour->last_heard &&
        network->now - adjacency->confirmed < 2 * router_update_period(network, neighbour);
    return vouched ? ADJACENCY_GOOD : ADJACENCY_SUSPECT;
}

bool router_is_down(const Network *network, const Router *router)
{
    if (!router_fell_silent(network, router)) {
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
    const AdjacencyState state = shown_state(network, adjacency);
    if (state == ADJACENCY_NONE) {
        return network->now - adjacency->confirmed <= patience(network, adjacency);
    }
    return state == ADJACENCY_TENTATIVE || state == ADJACENCY_GOOD;
}

const char *adjacency_state_name(AdjacencyState state)
{
    static const char *const names[] = {"none", "tentative", "good", "suspect", "lost"};
    return names[state];
}

/* `state` is what the router has shown, at a moment when it heard the neighbour. */
static void hear(Network *network, Adjacency *adjacency, AdjacencyState state, Time time)
{
    const bool heard_before = adjacency_hears(network, adjacency);
    const bool was_suspect = adjacency->state == ADJACENCY_SUSPECT;
    const bool is_first_sign = adjacency->confirmed == -TIME_LIMIT || was_suspect;
    /* It did not hear the neighbour yet when it last gave its list without it. */
    const uint32_t since_frame = was_suspect ? adjacency->frame : adjacency->router->list_frame;
    if (state == ADJACENCY_TENTATIVE && shown_state(network, adjacency) != state) {
        adjacency->entered = network->now;
    }
    if (state != adjacency->state) {
        adjacency->router->generation++;
        adjacency->state = state;
        adjacency->frame = network->frame;
    }
    adjacency->confirmed = MAX(adjacency->confirmed, time);
    if (!heard_before && is_first_sign && adjacency->neighbour->router) {
        beliefs_catch_up(adjacency->router, adjacency->neighbour->router, since_frame);
    }
}

static void confirm(Network *network, Adjacency *adjacency, Time time)
{
    const AdjacencyState state = shown_state(network, adjacency);
    if (state == ADJACENCY_SUSPECT || state == ADJACENCY_LOST) {
        if (time >= adjacency->probed) {
            hear(network, adjacency, adjacency->listed ? ADJACENCY_GOOD : ADJACENCY_NONE, time);
        }
    } else {
        hear(network, adjacency, state, time);
    }
}

void adjacency_confirm(Network *network, Router *router, Node *neighbour, Time time)
{
    Adjacency *adjacency = adjacency_for(network, router, neighbour);
    if (adjacency) {
        confirm(network, adjacency, time);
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
            (!best || port->address == adjacency->neighbour->address)) {
            best = port;
        }
    }
    return best;
}

static void learn_usual_cost(const Adjacency *adjacency)
{
    const Port *theirs = adjacency_neighbour_port(adjacency);
    const Channel *channel = theirs ? theirs->channel : adjacency->channel;
    FOR_EACH (Port, port, adjacency->router->ports) {
        if (port->channel == channel &&
            (port->usual_cost == 0 || adjacency->cost < port->usual_cost)) {
            port->usual_cost = adjacency->cost;
        }
    }
}

static void list_neighbour(Network *network, Router *router, const RspfEntry *entry, uint32_t frame)
{
    Adjacency *adjacency = adjacency_for(network, router, node_for(network, entry->address));
    if (!adjacency) {
        return;
    }
    if (!adjacency->listed || adjacency->cost != entry->cost) {
        NOTIFY(network, on_link, adjacency, entry->cost, frame);
    }
    adjacency->cost = entry->cost;
    learn_usual_cost(adjacency);
    if (!adjacency->listed) {
        hear(network, adjacency, ADJACENCY_GOOD, network->now);
        adjacency->listed = true;
        adjacency->entered = network->now;
        adjacency->frame = frame;
    }
}

void adjacencies_follow_own(Network *network, Router *router, uint32_t frame)
{
    g_autoptr(Bulletin) own = bulletin_ref(router->own->held.bulletin);
    GHashTableIter iterator;
    g_hash_table_iter_init(&iterator, router->adjacencies);
    for (void *value; g_hash_table_iter_next(&iterator, NULL, &value);) {
        Adjacency *adjacency = value;
        if (adjacency->listed && !bulletin_lists_host(own, adjacency->neighbour->address)) {
            NOTIFY(network, on_link, adjacency, RSPF_COST_LOST, frame);
            adjacency->entered = network->now;
            adjacency->listed = false;
            router->has_lost_links = true;
            adjacency->state = ADJACENCY_LOST;
            adjacency->frame = frame;
            adjacency->probed = network->now;
        } else if (!adjacency->listed &&
                   network->now - MAX(adjacency->probed, adjacency->confirmed) >
                       lost_is_shown_for) {
            g_hash_table_iter_remove(&iterator);
        }
    }
    for (uint32_t i = 0; i < own->count; i++) {
        const RspfEntry *entry = &own->entries[i];
        if (entry->cost != RSPF_COST_LOST &&
            bulletin_find(own, prefix_of_host(entry->address)) == entry) {
            list_neighbour(network, router, entry, frame);
        }
    }
}

/* 2.2 II.3: a router tests a new neighbour after hearing its hello, and a known one after not
 * hearing it. The operator may ping too, so the timing must fit. */
static void follow_probe(Network *network, Port *from, Node *target)
{
    Adjacency *adjacency = adjacency_find(from->router, target->address);
    const AdjacencyState state = adjacency ? shown_state(network, adjacency) : ADJACENCY_NONE;
    const Router *neighbour = target->router;
    if (adjacency && adjacency->listed) {
        const Time period = router_hello_period(network, neighbour ? neighbour : from->router);
        if (state == ADJACENCY_GOOD && network->now - adjacency->confirmed <= period) {
            return;
        }
        adjacency->frame = state == ADJACENCY_SUSPECT ? adjacency->frame : network->frame;
        adjacency->state = ADJACENCY_SUSPECT;
    } else if (neighbour && router_status(network, neighbour) != ROUTER_SILENT) {
        adjacency = adjacency_for(network, from->router, target);
        if (adjacency) {
            hear(network, adjacency, state == ADJACENCY_GOOD ? state : ADJACENCY_TENTATIVE,
                 network->now);
        }
    } else {
        return;
    }
    if (adjacency) {
        adjacency->probed = network->now;
        adjacency->channel = from->channel;
    }
}

/* The answer shows that its sender hears the asker, and ends the asker's test. */
static void follow_answer(Network *network, Port *from, Node *answerer, Node *asker)
{
    if (from) {
        adjacency_confirm(network, from->router, asker, network->now);
    }
    Adjacency *test = asker->router ? adjacency_find(asker->router, answerer->address) : NULL;
    const AdjacencyState state = test ? shown_state(network, test) : ADJACENCY_NONE;
    if (state == ADJACENCY_TENTATIVE || state == ADJACENCY_SUSPECT) {
        hear(network, test, ADJACENCY_GOOD, network->now);
    }
}

/* True if the frame goes to that address itself, and not to a router on the way to it. */
static bool is_direct(const Port *from, const Packet *packet, const Node *target)
{
    const Callsign receiver = packet_receiver(packet);
    const Port *port = target->router ? router_port_on(target->router, packet->channel) : NULL;
    const Callsign callsign = port ? port->callsign : target->callsign;
    if (callsign_is_set(receiver) && callsign_is_set(callsign)) {
        return callsign_equal(receiver, callsign);
    }
    const Adjacency *adjacency = adjacency_find(from->router, target->address);
    return port || (adjacency && adjacency->listed);
}

static void follow_arp_or_ping(Network *network, Port *from, const Packet *packet)
{
    const bool arp = packet_has(packet, LAYER_ARP);
    Node *source = node_find(network, arp ? packet->arp.sender.address : packet->ip.source);
    Node *target = node_find(network, arp ? packet->arp.target.address : packet->ip.destination);
    if (!source || !target || source == target) {
        return;
    }
    const bool own = from && source->router == from->router;
    const bool request =
        arp ? packet->arp.operation == ARP_REQUEST : packet->icmp.type == ICMP_ECHO_REQUEST;
    const bool reply =
        arp ? packet->arp.operation == ARP_REPLY : packet->icmp.type == ICMP_ECHO_REPLY;
    const bool direct = arp || (own && is_direct(from, packet, target));
    if (request && own && direct) {
        follow_probe(network, from, target);
    } else if (reply && (own ? direct : !from)) {
        follow_answer(network, from, source, target);
    }
}

void adjacencies_follow_exchange(Network *network, Port *transmitter, const Packet *packet)
{
    if (packet_has(packet, LAYER_ARP | LAYER_ICMP)) {
        follow_arp_or_ping(network, transmitter, packet);
        return;
    }
    if (transmitter && packet_has(packet, LAYER_AX25) && packet->ax25.role == AX25_RESPONSE) {
        const Station *asker = station_find(network, packet->channel, packet->ax25.destination);
        if (asker && asker->port) {
            adjacency_confirm(network, transmitter->router, node_find(network, asker->address),
                              network->now);
        }
    }
}

static gboolean is_not_after(void *key, void *adjacency, void *frame)
{
    (void)key;
    return ((const Adjacency *)adjacency)->frame <= *(const uint32_t *)frame;
}

void adjacencies_forget_until(Router *router, uint32_t frame)
{
    g_hash_table_foreach_remove(router->adjacencies, is_not_after, &frame);
}

void adjacencies_absorb(Network *network, Router *kept, Router *gone)
{
    GHashTableIter iterator;
    g_hash_table_iter_init(&iterator, gone->adjacencies);
    for (void *value; g_hash_table_iter_next(&iterator, NULL, &value);) {
        const Adjacency *old = value;
        Adjacency *adjacency = adjacency_for(network, kept, old->neighbour);
        if (adjacency && old->confirmed > adjacency->confirmed) {
            *adjacency = *old;
            adjacency->router = kept;
        }
    }
    FOR_EACH_VALUE (const uint32_t, address, kept->addresses) {
        g_hash_table_remove(kept->adjacencies, GUINT_TO_POINTER(*address));
    }
}

static gint compare_neighbours(const void *a, const void *b)
{
    return COMPARE((*(const Adjacency *const *)a)->neighbour->address,
                   (*(const Adjacency *const *)b)->neighbour->address);
}

GPtrArray *adjacencies_sorted(const Network *network, const Router *router)
{
    GPtrArray *sorted = g_ptr_array_new();
    GHashTableIter iterator;
    g_hash_table_iter_init(&iterator, router->adjacencies);
    for (void *adjacency; g_hash_table_iter_next(&iterator, NULL, &adjacency);) {
        if (adjacency_state(network, adjacency) != ADJACENCY_NONE) {
            g_ptr_array_add(sorted, adjacency);
        }
    }
    g_ptr_array_sort(sorted, compare_neighbours);
    return sorted;
}
