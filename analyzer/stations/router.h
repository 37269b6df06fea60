/* The tables of addresses and routers, and their names. */
#pragma once

#include "analyzer/stations/model.h"

static inline Node *node_find(const Network *network, uint32_t address)
{
    return index_find(&network->nodes, address);
}

static inline Router *router_find(const Network *network, uint32_t address)
{
    const Node *node = node_find(network, address);
    return node ? node->router : NULL;
}

static inline bool router_has_address(const Router *router, uint32_t address)
{
    return router->address == address ||
           (router->addresses->len > 1 &&
            array_search(router->addresses, &address, compare_addresses));
}

/* Tells a router from all others, also from those that use the same address. */
static inline uint64_t router_key(const Router *router)
{
    return (uint64_t)router->rank << 32 | router->address;
}

/* NULL if that router has been forgotten, or has proved to be another's second address. */
Router *router_with_key(const Network *network, uint64_t key);

/* "44.128.0.1", or "44.128.0.1#2" for the second router there. */
AddressText router_key_text(uint64_t key);

/* These two make what they do not find. At a table's limit they warn once and return NULL. */
Node *node_for(Network *network, uint32_t address);
Router *router_for(Network *network, ProtocolId protocol, uint32_t address);

/* For an address that a router has already. NULL at the limit. */
Router *router_new_namesake(Network *network, ProtocolId protocol, uint32_t address);

/* Warns if not. */
bool routers_have_room(Network *network);
Router *router_new(Network *network, ProtocolId protocol, Node *node);

void node_free(Node *node);
void node_remove(Network *network, Node *node);
void nodes_free(Network *network);
void router_free(void *data);

void router_add_node(Router *router, Node *node);
void router_remove_node(Router *router, Node *node);

/* Its own node for one of its addresses, or NULL. */
Node *router_node(const Router *router, uint32_t address);

/* True if what goes out under this address may be from more than one router. */
static inline bool node_is_shared(const Network *network, const Node *node)
{
    return node->namesake || network->now < node->contested_until;
}

bool router_has_name(const Router *router, const RouterName *name);

const Port *router_port_on(const Router *router, const Channel *channel);

/* What it charges for neighbours there, as any monitor of that channel shows; 0 if not known. */
uint8_t router_usual_cost(const Router *router, const Channel *channel);

/* True for one address, or two of one router. */
bool network_same_station(const Network *network, uint32_t a, uint32_t b);

/* None if it is not known, or if several routers use the address. */
Callsign network_callsign_of(const Network *network, uint32_t address);

typedef struct {
    char text[56];
} NameText;

/* "44.128.0.1 (N0AAA-1)", or the address alone. */
NameText name_text(uint32_t address, Callsign callsign);
NameText network_name_of(const Network *network, uint32_t address);

/* The callsign, by which an operator knows a station; or else the address. */
NameText network_short_name_of(const Network *network, uint32_t address);

/* Something is left out at a limit. Adds the warning, unless it has been given already. */
void network_warn(Network *network, const char *text);

/* Files that overlap in time may be two views of one channel, and then share a medium. */
bool router_is_on_medium(const Router *router, uint32_t medium);
