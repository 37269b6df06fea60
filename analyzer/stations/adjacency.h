/* Each router's adjacency table, and with it who hears whom. */
#pragma once

#include "analyzer/stations/model.h"

/* What a router is seen to do about a neighbour, or what time does. */
typedef enum {
    EVENT_TRAFFIC,        /* it answers the neighbour, or relays what that sent */
    EVENT_TESTS_UNLISTED, /* with a ping or an ARP request */
    EVENT_TESTS_LISTED,
    EVENT_TEST_ANSWERED,
    EVENT_LISTED, /* it starts to advertise the link */
    EVENT_WITHDRAWN,
    EVENT_TIMEOUT,
    EVENT_NEIGHBOUR_SILENT
} AdjacencyEvent;

Adjacency *adjacency_find(const Router *router, uint32_t address);

/* A router may meet a neighbour on several ports, under another address on each. This gives the
 * adjacency that is in the best state, or NULL. */
Adjacency *adjacency_to_router(const Router *router, const Router *neighbour);

/* Makes what it does not find. NULL for one of the router's own addresses, and at a limit. */
Adjacency *adjacency_for(Network *network, Router *router, Node *neighbour);

void adjacency_event(Network *network, Adjacency *adjacency, AdjacencyEvent event, Time time);

/* The router has shown that it heard the neighbour at this time. */
void adjacency_confirm(Network *network, Router *router, Node *neighbour, Time time);

void adjacencies_forget_until(Router *router, uint32_t frame);
void adjacencies_absorb(Network *network, Router *kept, const Router *gone);

/* The state that the frames have shown. */
AdjacencyState adjacency_shown_state(const Network *network, const Adjacency *adjacency);

/* The state now, with the router's timers as far as we can tell them. */
AdjacencyState adjacency_state(const Network *network, const Adjacency *adjacency);
const char *adjacency_state_name(AdjacencyState state);

/* It has fallen silent, and the routers that we hear have stopped hearing it too. */
bool router_is_down(const Network *network, const Router *router);

/* True if the router has lately shown that it hears this neighbour. */
bool adjacency_hears(const Network *network, const Adjacency *adjacency);

/* True if, by what both ends have shown, the router receives what this neighbour sends now. The
 * neighbour must be a router. */
bool adjacency_receives(const Network *network, const Adjacency *adjacency);

/* The neighbour's port on the channel that the two share, or NULL. */
const Port *adjacency_neighbour_port(const Adjacency *adjacency);
const Channel *adjacency_channel(const Adjacency *adjacency);

/* Those that are in the router's table, sorted by address. The caller frees the array. */
GPtrArray *adjacencies_in_table(const Network *network, const Router *router);
