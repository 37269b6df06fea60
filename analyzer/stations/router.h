/* The tables of addresses and routers, and what is known of each router as a whole. */
#pragma once

#include "analyzer/stations/model.h"

typedef enum {
    ROUTER_HEARD,
    ROUTER_SILENT, /* heard before, but not for longer than its neighbours would wait */
    ROUTER_UNHEARD /* known only from relayed bulletins */
} RouterStatus;

static inline Node *node_find(const Network *network, uint32_t address)
{
    return index_find(&network->nodes, address);
}

static inline Router *router_find(const Network *network, uint32_t address)
{
    const Node *node = node_find(network, address);
    return node ? node->router : NULL;
}

/* These two make what they do not find. At a table's limit they warn once and return NULL. */
Node *node_for(Network *network, uint32_t address);
Router *router_for(Network *network, uint32_t address);

void node_remove(Network *network, Node *node);
void nodes_free(Network *network);
void router_free(void *data);

void router_add_node(Network *network, Router *router, Node *node);

/* Takes note of a sound RSPF packet from the router. */
void router_follow_packet(Network *network, Router *router, const RspfPacket *packet);

bool router_has_name(const Router *router, const RouterName *name);

/* Chooses its dialect again, after anything that bears on that has changed. */
void router_choose_dialect(const Network *network, Router *router);

RouterStatus router_status(const Network *network, const Router *router);

/* When the monitor's latest outage on any of its channels ended; TIME_LIMIT during one. */
Time router_deaf_until(const Router *router);

/* Silent, and not just because the monitor was not listening. */
bool router_fell_silent(const Network *network, const Router *router);

/* "heard", "silent", "unheard", or "unknown" where an outage of ours explains the silence. */
const char *router_status_name(const Network *network, const Router *router);

/* As learned, or else as other routers have it, or else as the text suggests. */
Time network_hello_period(const Network *network);
Time network_update_period(const Network *network);
Time router_hello_period(const Network *network, const Router *router);
Time router_update_period(const Network *network, const Router *router);

/* How long its neighbours wait for it before they grow suspicious (2.1 II.3). */
Time router_suspect_time(const Network *network, const Router *router);

/* True if hello counters show that the monitor missed a frame of the router's after this one. */
bool router_was_missed_since(const Router *router, uint32_t frame);

const Port *router_port_on(const Router *router, const Channel *channel);

/* True for one address, or two of one router. */
bool network_same_station(const Network *network, uint32_t a, uint32_t b);

/* None if not known. */
Callsign network_callsign_of(const Network *network, uint32_t address);

typedef struct {
    char text[56];
} NameText;

/* "44.128.0.1 (N0AAA-1)", or the address alone. */
NameText network_name_of(const Network *network, uint32_t address);

/* Something is left out at a limit. Adds the warning, unless it has been given already. */
void network_warn(Network *network, const char *text);
