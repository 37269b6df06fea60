/* A frame with its layers undone. A frame gives one packet, except that a TCP segment gives one
 * for each KISS or AGWPE frame that it completes. All of it is valid during the callback only. */
#pragma once

#include "analyzer/capture/unwrap/channel.h"
#include "analyzer/capture/unwrap/traffic.h"
#include "dissector/link/arp.h"
#include "dissector/link/ax25.h"
#include "dissector/link/kiss.h"
#include "dissector/link/netrom.h"

typedef enum {
    COPY_ORIGINAL,
    COPY_RETRANSMITTED, /* sent again on a connection */
    COPY_REPEATED,      /* one transmission heard again: digipeated, or captured twice */
    COPY_ELSEWHERE      /* new on this channel, but seen on another */
} Copy;

/* The layers that a packet has. Inside a tunnel, only the inner ones count. */
typedef enum {
    LAYER_ETHERNET = 1 << 0,
    LAYER_KISS = 1 << 1,
    LAYER_AX25 = 1 << 2,
    LAYER_SEGMENT = 1 << 3,
    LAYER_NETROM = 1 << 4,
    LAYER_ARP = 1 << 5,
    LAYER_IP = 1 << 6,
    LAYER_ICMP = 1 << 7,
    LAYER_PORTS = 1 << 8
} Layer;

/* Who sent a routing packet to whom, and how. Unlike a packet, this can be kept. */
typedef struct {
    const Channel *channel;
    uint32_t frame;
    Time time;
    Callsign sender;
    Callsign receiver; /* none if it went to a group, or not over AX.25 */
    bool to_group;     /* the link layer says so */
    bool connected;    /* on an AX.25 connection, which delivers for sure but perhaps late */
    uint32_t source;
    uint32_t destination;
} Transmission;

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): there is one, laid out by layer. */
typedef struct Packet {
    const Frame *frame;
    Channel *channel;
    Traffic traffic;
    Traffic content;    /* the same, except that a copy is not called a duplicate */
    const char *remark; /* what is malformed or truncated, or NULL */
    Copy copy;
    uint32_t original_frame; /* of a copy */

    unsigned layers;
    Ethernet ethernet;
    KissFrame kiss;
    Ax25Frame ax25;
    bool had_fcs;
    Ax25Segment segment;
    NetromIp netrom;
    Arp arp;
    Ipv4 ip;
    bool ip_reassembled;
    Icmp icmp;
    uint16_t source_port;
    uint16_t destination_port;
    Bytes payload; /* of the innermost layer */

    const Protocol *protocol; /* the routing protocol that claims it, or NULL */
    Transmission sent;        /* of a routing packet */
    const void *message;      /* what that has decoded */
    bool completes_update;    /* the message ends one that may change what routers hold */
} Packet;

/* True if it has any of these layers. */
static inline bool packet_has(const Packet *packet, unsigned layers)
{
    return packet->layers & layers;
}

/* The two ends of the IP hop. Over NET/ROM they are not those of the AX.25 frame. */
static inline Callsign packet_sender(const Packet *packet)
{
    if (packet_has(packet, LAYER_NETROM)) {
        return packet->netrom.origin;
    }
    return packet_has(packet, LAYER_AX25) ? packet->ax25.source : (Callsign){{0}, 0};
}

bool packet_is_to_group(const Packet *packet);
Callsign packet_receiver(const Packet *packet);
Transmission packet_transmission(const Packet *packet);

/* Equal for copies of one datagram, even if one of them was rebuilt from a trace. It is a hash of
 * the headers that a trace shows, so it is also equal for a ping that is tried again. */
uint64_t packet_outline(const Packet *packet);

typedef struct {
    void (*on_packet)(void *context, const Packet *packet);
    IncompleteHandler *on_incomplete; /* or NULL */
    void *context;
} PacketHandlers;
