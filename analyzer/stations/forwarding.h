/* Where routers were seen to send datagrams, if that was not the next hop that we predicted. */
#pragma once

#include "analyzer/stations/model.h"

/* The latest datagram that a router sent for one destination. */
typedef struct {
    uint32_t destination;
    uint32_t next_hop;
    uint32_t frame;
    uint64_t route_hash; /* of the route that we predicted then; 0 if there was none */
    bool whole_route;    /* it stands for the other addresses that the route covers, too */
} Sighting;

/* True for one hop of a datagram: no copy, routing packet or broadcast. */
bool is_routed_datagram(const Packet *packet);

/* The station that the router sent this datagram to by its table. 0 for any other packet, and for
 * a test of a neighbour. */
uint32_t forwarding_next_hop(const Router *router, const Packet *packet);

/* Takes a packet that the router transmitted. */
void forwarding_follow(Router *router, const Packet *packet);

/* Drops the sightings whose route has changed since, or whose router has restarted. */
void forwarding_expire(Network *network);
