/* Each router's adjacency table, and with it who hears whom. */
#pragma once

#include "analyzer/stations/model.h"

void adjacency_free(void *data);
Adjacency *adjacency_find(const Router *router, uint32_t address);

/* Brings the table into line with the router's own bulletin. */
void adjacencies_follow_own(Network *network, Router *router, uint32_t frame);

/* Learns from a frame other than RSPF: ARP, pings, and AX.25 responses. `transmitter` is NULL
 * if no router sent it. */
void adjacencies_follow_exchange(Network *network, Port *transmitter, const Packet *packet);

/* The router has shown that it heard the neighbour at this time. */
void adjacency_confirm(Network *network, Router *router, Node *neighbour, Time time);

void adjacencies_forget_until(Router *router, uint32_t frame);
void adjacencies_absorb(Network *network, Router *kept, Router *gone);

/* The state now, with the router's timers as far as we can tell them. */
AdjacencyState adjacency_state(const Network *network, const Adjacency *adjacency);
const char *adjacency_state_name(AdjacencyState state);

/* It has fallen silent, and the routers that we hear have stopped hearing it too. */
bool router_is_down(const Network *network, const Router *router);

/* True if the router can be expected to receive what this neighbour sends now. */
bool adjacency_hears(const Network *network, const Adjacency *adjacency);

/* The neighbour's port on the channel that the two share, or NULL. */
const Port *adjacency_neighbour_port(const Adjacency *adjacency);

/* Those that are in the router's table, sorted by address. The caller frees the array. */
GPtrArray *adjacencies_sorted(const Network *network, const Router *router);
