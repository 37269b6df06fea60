/* Private to the unwrapper. Each layer's function fills in its part of the packet, and then
 * either calls the next layer or emits the packet. */
#pragma once

#include "analyzer/capture/unwrap/connection.h"
#include "analyzer/capture/unwrap/ip_fragments.h"
#include "analyzer/capture/unwrap/repeats.h"
#include "analyzer/capture/unwrap/tcp_streams.h"

typedef struct Unwrapper {
    PacketHandlers handlers;
    Channels *channels;
    DuplicateCache *repeats; /* NULL if no copies are expected */
    Connections *connections;
    GPtrArray *ip_fragments;
    TcpStreams *tcp_streams;
    const Protocol *const *protocols;
    void *decoders[PROTOCOL_COUNT];
    FrameCounts counts;

    Packet packet;
    Traffic frame_traffic;
    const Protocol *frame_protocol;
    unsigned packets_in_frame;
    unsigned tunnel_depth;
    bool in_tcp_stream;
    bool has_rebuilt; /* some frame so far was */
    bool cut;         /* the snap length took the end off the layer in hand */
} Unwrapper;

void unwrap_emit(Unwrapper *unwrapper, Traffic traffic);

/* For a layer that ends too early or makes no sense: truncated if the capture cut it, and
 * otherwise malformed. */
void unwrap_emit_broken(Unwrapper *unwrapper, const char *remark);

/* Starts the packet afresh on a channel inside the current one. */
void unwrap_enter(Unwrapper *unwrapper, Channel *channel);

void unwrap_ethernet(Unwrapper *unwrapper, Bytes bytes);
void unwrap_kiss(Unwrapper *unwrapper, Bytes bytes);
void unwrap_ax25(Unwrapper *unwrapper, Bytes bytes);
void unwrap_ax25_maybe_with_trailer(Unwrapper *unwrapper, Bytes bytes, uint8_t kiss_type);
StreamFrameHandler unwrap_stream_frame; /* its context is the unwrapper */
void unwrap_arp(Unwrapper *unwrapper, Bytes bytes);
void unwrap_ipv4(Unwrapper *unwrapper, Bytes bytes);
void unwrap_ipv6(Unwrapper *unwrapper, Bytes bytes);
void unwrap_raw_ip(Unwrapper *unwrapper, Bytes bytes);

/* The two ends of the datagram in hand, whether IPv4 or IPv6. */
typedef struct {
    Endpoint source;
    Endpoint destination;
} Ends;

/* These return false, and emit nothing, unless the payload is a tunnel's. */
bool unwrap_ip_tunnel(Unwrapper *unwrapper, const Ends *ends, uint8_t protocol, Bytes payload);
bool unwrap_udp_tunnel(Unwrapper *unwrapper, const Ends *ends, Bytes payload);
