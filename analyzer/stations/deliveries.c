#include "analyzer/stations/deliveries.h"

#include "analyzer/base/table_limits.h"
#include "analyzer/stations/router.h"

/* A ping over many hops at 1200 baud is back well within this. */
static const Time round_trip_time = 30 * SECOND;

typedef struct {
    uint64_t key;
    Deliveries known;
    uint64_t awaited_datagram;
} Entry;

static uint64_t key_of(const Network *network, uint32_t station, uint32_t destination)
{
    const Router *router = router_find(network, station);
    return (uint64_t)(router ? router->address : station) << 32 | destination;
}

static gboolean proves_nothing(void *key, void *entry, void *context)
{
    (void)key;
    (void)context;
    const Deliveries *known = &((const Entry *)entry)->known;
    return known->worked.outcome == OUTCOME_NONE && known->failed.outcome == OUTCOME_NONE;
}

/* A gateway's traffic has more destinations than can be kept. */
static void make_room(GHashTable *entries)
{
    g_hash_table_foreach_remove(entries, proves_nothing, NULL);
    if (g_hash_table_size(entries) > LIMIT_DELIVERIES / 2) {
        g_hash_table_remove_all(entries);
    }
}

static Entry *entry_for(Network *network, uint64_t key)
{
    if (!network->deliveries) {
        network->deliveries = g_hash_table_new_full(g_int64_hash, g_int64_equal, NULL, g_free);
    }
    Entry *entry = g_hash_table_lookup(network->deliveries, &key);
    if (!entry) {
        if (g_hash_table_size(network->deliveries) >= LIMIT_DELIVERIES) {
            make_room(network->deliveries);
        }
        entry = g_new0(Entry, 1);
        entry->key = key;
        g_hash_table_insert(network->deliveries, &entry->key, entry);
    }
    return entry;
}

/* The answer may have come while the monitor was not listening. */
static void give_up_waiting(const Network *network, Deliveries *known)
{
    Delivery *open = &known->open;
    if (open->outcome != OUTCOME_AWAITED || network->now - open->time <= round_trip_time) {
        return;
    }
    if (network->absent_until > open->time) {
        open->outcome = OUTCOME_SENT;
        return;
    }
    known->failed = *open;
    known->failed.outcome = OUTCOME_UNANSWERED;
    *open = (Delivery){0};
}

/* Of a series of pings the first is awaited, or a fast series would never be overdue. */
static void note(const Network *network, Entry *entry, uint64_t datagram, Delivery delivery)
{
    Deliveries *known = &entry->known;
    give_up_waiting(network, known);
    if (delivery.outcome > OUTCOME_AWAITED) {
        *(delivery.outcome == OUTCOME_ANSWERED ? &known->worked : &known->failed) = delivery;
        known->open = (Delivery){0};
    } else if (known->open.outcome != OUTCOME_AWAITED || entry->awaited_datagram == datagram) {
        known->open = delivery;
        entry->awaited_datagram = datagram;
    }
}

/* Where the link does not name a sender, it is the station that the hop before went to. */
static uint32_t sender_at(const Trace *trace, uint8_t index)
{
    const SeenHop *hop = &trace->hops[index];
    const bool follows = index > 0 && hop[-1].ttl == hop->ttl + 1;
    return hop->sender != 0 ? hop->sender : follows ? hop[-1].next_hop : 0;
}

void deliveries_note(Network *network, const Trace *trace, Outcome outcome, uint32_t last)
{
    Delivery delivery = {outcome, network->frame, network->now, network->clock_offset, 0, last};
    bool source_noted = false;
    for (uint8_t i = 0; i < trace->count; i++) {
        const uint32_t sender = sender_at(trace, i);
        if (sender != 0) {
            delivery.first_hop = trace->hops[i].next_hop;
            note(network, entry_for(network, key_of(network, sender, trace->destination)),
                 trace->datagram, delivery);
            source_noted |= network_same_station(network, sender, trace->source);
        }
    }
    if (!source_noted) {
        delivery.first_hop = 0;
        note(network, entry_for(network, key_of(network, trace->source, trace->destination)),
             trace->datagram, delivery);
    }
}

Deliveries deliveries_from(const Network *network, uint32_t station, uint32_t destination)
{
    const uint64_t key = key_of(network, station, destination);
    const Entry *entry =
        network->deliveries ? g_hash_table_lookup(network->deliveries, &key) : NULL;
    Deliveries known = entry ? entry->known : (Deliveries){0};
    give_up_waiting(network, &known);
    return known;
}

static gboolean is_older(void *key, void *entry, void *before)
{
    (void)key;
    const Deliveries *known = &((const Entry *)entry)->known;
    return MAX(MAX(known->worked.time, known->failed.time), known->open.time) <
           *(const Time *)before;
}

void deliveries_forget(Network *network, Time before)
{
    if (network->deliveries) {
        g_hash_table_foreach_remove(network->deliveries, is_older, &before);
    }
}
