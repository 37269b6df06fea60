/* Who sent which copies of each origin's bulletin, and to whom. */
#pragma once

#include "analyzer/base/table_limits.h"
#include "analyzer/protocols/rspf/observations/state.h"
#include "analyzer/stations/router.h"

/* NULL if no bulletin has been seen under this address. */
static inline Origin *origin_find(const Network *network, uint32_t address)
{
    const Node *node = node_find(network, address);
    return node ? node->states[PROTOCOL_RSPF] : NULL;
}

/* Makes it, and its router, if need be. NULL at a limit. */
Origin *origin_for(Network *network, uint32_t address);

/* Drops all that was logged of these routers, a set of pointers, and by them. NULL is all. */
void origins_forget(Network *network, GHashTable *routers);

static inline bool logs_are_full(const Network *network)
{
    return rspf_network(network)->log_octets >= LIMIT_LOG_OCTETS;
}

/* These two give NULL where nothing has been logged. */
static inline const CopyLog *sent_log(const Origin *origin, const Port *port)
{
    return port->number < origin->port_count ? origin->sent[port->number] : NULL;
}

static inline const CopyLog *inbox_log(const Router *router, const Origin *origin)
{
    return index_find(&rspf_of(router)->inbox, origin->address);
}

/* The latest on any of its ports, polls aside; or NULL. */
const SentCopy *last_sent(const Router *router, const Origin *origin);
const SentCopy *last_broadcast(const Router *router, const Origin *origin);

void log_sent(Origin *origin, const Port *port, const SentCopy *copy);
void log_received(const Origin *origin, const Router *router, const SentCopy *copy);

/* The router throws this origin's bulletin away, in the frame in hand. */
void log_dropped(const Origin *origin, const Router *router);

/* Now and then, drops the logs of what it was sent long before its own latest relay. */
void inbox_sweep(const Router *router);

void inbox_clear(const Router *router);
void inbox_absorb(const Router *kept, const Router *gone);
