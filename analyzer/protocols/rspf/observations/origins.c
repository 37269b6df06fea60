#include "analyzer/protocols/rspf/observations/origins.h"

#include "analyzer/protocols/rspf/observations/versions.h"

/* Two of the update periods that 2.1 IV.8 suggests, and far longer than any relay is queued. */
static const Time inbox_lifetime = 3600 * SECOND;

Origin *origin_for(Network *network, uint32_t address)
{
    Origin *origin = origin_find(network, address);
    if (origin || !router_for(network, PROTOCOL_RSPF, address)) {
        return origin;
    }
    Node *node = node_find(network, address);
    g_assert(node); /* its router has made it */
    origin = g_new(Origin, 1);
    *origin = (Origin){address, node, .versions = versions_new()};
    origin->node->states[PROTOCOL_RSPF] = origin;
    GPtrArray *origins = rspf_network(network)->origins;
    g_ptr_array_insert(origins, (gint)place_by_address(origins, address), origin);
    return origin;
}

static size_t *log_octets(const Router *router)
{
    return &rspf_network(router->network)->log_octets;
}

static void inbox_remove(const Router *router, const Origin *origin)
{
    CopyLog *log = index_find(&rspf_of(router)->inbox, origin->address);
    if (log) {
        index_remove(&rspf_of(router)->inbox, origin->address);
        copy_log_free(log, log_octets(router));
    }
}

static void origin_free(Network *network, Origin *origin)
{
    size_t *octets = &rspf_network(network)->log_octets;
    FOR_EACH (Router, router, network->routers) {
        inbox_remove(router, origin);
        router->generation++;
    }
    for (uint32_t i = 0; i < origin->port_count; i++) {
        copy_log_free(origin->sent[i], octets);
    }
    *octets -= origin->port_count * sizeof(CopyLog *);
    origin->node->states[PROTOCOL_RSPF] = NULL;
    g_array_unref(origin->versions);
    g_free(origin->sent);
    g_free(origin);
}

/* Its ports' numbers will be given to others. */
static void forget_sent(const Router *router)
{
    FOR_EACH (Origin, origin, rspf_network(router->network)->origins) {
        FOR_EACH (const Port, port, router->ports) {
            if (sent_log(origin, port)) {
                copy_log_free(g_steal_pointer(&origin->sent[port->number]), log_octets(router));
            }
        }
    }
}

void origins_forget(Network *network, GHashTable *routers)
{
    GPtrArray *origins = rspf_network(network)->origins;
    for (guint i = origins->len; i > 0; i--) {
        Origin *origin = origins->pdata[i - 1];
        if (!routers || g_hash_table_contains(routers, origin->node->router)) {
            origin_free(network, g_ptr_array_remove_index(origins, i - 1));
        }
    }
    FOR_EACH (const Router, router, network->routers) {
        if (routers && g_hash_table_contains(routers, router)) {
            forget_sent(router);
        }
    }
}

static const SentCopy *later_of(const SentCopy *a, const SentCopy *b)
{
    return !a || (b && b->frame > a->frame) ? b : a;
}

const SentCopy *last_sent(const Router *router, const Origin *origin)
{
    const SentCopy *last = NULL;
    FOR_EACH (const Port, port, router->ports) {
        last = later_of(last, copy_log_previous(sent_log(origin, port), NULL));
    }
    return last;
}

const SentCopy *last_broadcast(const Router *router, const Origin *origin)
{
    const SentCopy *last = NULL;
    FOR_EACH (const Port, port, router->ports) {
        last = later_of(last, copy_log_broadcast(sent_log(origin, port), NULL));
    }
    return last;
}

void log_sent(Origin *origin, const Port *port, const SentCopy *copy)
{
    size_t *octets = log_octets(port->router);
    if (port->number >= origin->port_count) {
        const uint32_t added = port->number + 1 - origin->port_count;
        origin->sent = g_renew(CopyLog *, origin->sent, port->number + 1);
        memset(origin->sent + origin->port_count, 0, added * sizeof(CopyLog *));
        origin->port_count += added;
        *octets += added * sizeof(CopyLog *);
    }
    if (!origin->sent[port->number]) {
        origin->sent[port->number] = copy_log_new(octets);
    }
    copy_log_add(&origin->sent[port->number], copy, octets);
}

/* NULL at the limit. */
static IndexSlot *inbox_slot(const Router *router, const Origin *origin)
{
    Index *inbox = &rspf_of(router)->inbox;
    if (!inbox_log(router, origin)) {
        if (logs_are_full(router->network)) {
            return NULL;
        }
        index_add(inbox, origin->address, copy_log_new(log_octets(router)));
    }
    return index_slot(inbox, origin->address);
}

void log_received(const Origin *origin, const Router *router, const SentCopy *copy)
{
    IndexSlot *slot = inbox_slot(router, origin);
    if (slot) {
        CopyLog *log = slot->value;
        copy_log_add(&log, copy, log_octets(router));
        slot->value = log;
    }
}

void log_dropped(const Origin *origin, const Router *router)
{
    const IndexSlot *slot = inbox_slot(router, origin);
    if (slot) {
        ((CopyLog *)slot->value)->dropped_frame = router->network->frame;
    }
}

static bool is_superseded(const CopyLog *inbox, const SentCopy *sent)
{
    return inbox->count > 0 && inbox->dropped_frame == 0 && sent && copy_is_full(sent) &&
           sent->time - inbox->copies[inbox->count - 1].time > inbox_lifetime;
}

void inbox_sweep(const Router *router)
{
    const Network *network = router->network;
    if (network->now - rspf_of(router)->inbox_swept <= inbox_lifetime) {
        return;
    }
    rspf_of(router)->inbox_swept = network->now;
    FOR_EACH (const Origin, origin, rspf_network(network)->origins) {
        const CopyLog *inbox = inbox_log(router, origin);
        if (inbox && is_superseded(inbox, last_sent(router, origin))) {
            inbox_remove(router, origin);
        }
    }
}

void inbox_clear(const Router *router)
{
    g_autoptr(GPtrArray) logs = index_values(&rspf_of(router)->inbox);
    FOR_EACH (CopyLog, log, logs) {
        copy_log_free(log, log_octets(router));
    }
    index_clear(&rspf_of(router)->inbox);
}

void inbox_absorb(const Router *kept, const Router *gone)
{
    FOR_EACH (const Origin, origin, rspf_network(kept->network)->origins) {
        const CopyLog *log = inbox_log(gone, origin);
        for (size_t i = 0; log && i < log->count; i++) {
            log_received(origin, kept, &log->copies[i]);
        }
    }
}
