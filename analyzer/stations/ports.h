/* Who transmits on each channel, and how much of it the monitor hears. */
#pragma once

#include "analyzer/stations/model.h"

void ports_free(Network *network);

/* The port that sent this routing packet. Makes it, and its router, if need be. NULL at a limit,
 * and while it is not known whether a second callsign at an address is a second router. */
Port *port_for(Network *network, ProtocolId protocol, const Transmission *sent);

/* The first port that used this address on this channel, or NULL. */
Port *port_find(const Network *network, const Channel *channel, uint32_t address);

/* Counts a frame to whoever transmitted it. `routing_port` is the packet's own port, or NULL.
 * Returns the transmitter's port if that is a router. */
Port *ports_count_frame(Network *network, const Packet *packet, Port *routing_port);

/* The IP address of the station that this frame was sent to; 0 if that cannot be told. */
uint32_t ports_next_hop(const Network *network, const Packet *packet);

/* The frame in hand was heard but not followed, so no rule may rest on what it seems to lack. */
void port_mark_unusable(const Network *network, Port *port);

void port_follow_hello(Network *network, Port *port, const Packet *packet, uint32_t router,
                       Bytes text);

/* Drops the ports of these routers, and the stations that were last heard before that time. */
void ports_forget(Network *network, GHashTable *routers, Time before);

const Station *station_find(const Network *network, const Channel *channel, Callsign callsign);

/* Sorted by channel and callsign. The caller frees the array. */
GPtrArray *stations_sorted(const Network *network);

/* The share of the port's frames that the monitor missed. False if no two hellos show it yet. */
bool port_loss(const Port *port, double *loss);

/* What its packets of a protocol would take as one UI frame each. */
static inline uint64_t port_octets_on_air(const Port *port, ProtocolId protocol)
{
    const uint64_t overhead = 40; /* AX.25 and IP headers, FCS and flags */
    return port->load[protocol].octets + port->load[protocol].packets * overhead;
}
