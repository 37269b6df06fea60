/* Channels: each interface, VLAN, KISS port or tunnel is one. */
#pragma once

#include "analyzer/capture/frame.h"
#include "analyzer/seam/protocol.h"
#include "dissector/link/transport.h"

enum {
    CHANNEL_CACHED_PORTS = 16
};

/* What a TNC or driver leaves behind the AX.25 frame. Nothing marks it, so it is learned. */
typedef enum {
    TRAILER_UNKNOWN,
    TRAILER_NONE,
    TRAILER_FCS,
    TRAILER_XOR
} Trailer;

typedef struct Channel Channel;

struct Channel {
    uint32_t id;
    uint32_t medium; /* the same for look-alike channels of files that overlap in time */
    char *name;      /* printable ASCII; allocated with the channel */
    uint64_t packets;
    uint64_t routing_packets[PROTOCOL_COUNT];
    Trailer trailer;

    Channel *root; /* the interface */
    bool anonymous;
    Channel *ports[CHANNEL_CACHED_PORTS];
};

/* One end of a tunnel or TCP stream. An IPv4 address is held in its IPv6-mapped form. */
typedef struct {
    uint8_t address[IPV6_ADDRESS_SIZE];
    uint16_t port;
} Endpoint;

typedef struct Channels Channels;

Channels *channels_new(void);
void channels_free(Channels *channels);

/* In order of appearance. This includes those that only carry other channels. */
const GPtrArray *channels_all(const Channels *channels);

/* Each of these finds or makes a channel. Past the limit on channels they return the parent. */
Channel *channel_of_interface(Channels *channels, const Interface *interface);
Channel *channel_of_port(Channels *channels, Channel *parent, uint8_t port);
Channel *channel_of_number(Channels *channels, Channel *parent, const char *kind, uint32_t number);
Channel *channel_of_tunnel(Channels *channels, Channel *parent, const char *kind, Endpoint a,
                           Endpoint b);
Channel *channel_of_server(Channels *channels, Channel *parent, const char *kind, Endpoint server);

/* Replaces, in place, what a channel's name may not hold. */
char *channel_clean_name(char *name);

Endpoint endpoint_of_ipv4(uint32_t address);
