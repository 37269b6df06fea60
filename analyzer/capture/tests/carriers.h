/* Every way in which one frame can carry an IP datagram, and the pieces that they are made of. */
#pragma once

#include "analyzer/capture/frame.h"
#include "dissector/link/transport.h"
#include "dissector/tests/wire.h"

enum {
    CARRIER_LAYERS = 4
};

typedef Bytes Wrapper(Bytes inner);

typedef struct {
    const char *name;
    uint32_t link_type;
    const char *channel;             /* the name that it should get */
    const char *header;              /* in hex, before everything else */
    Wrapper *layers[CARRIER_LAYERS]; /* innermost first */
} Carrier;

extern const Carrier carriers[];
extern const size_t carrier_count;

Bytes carry(const Carrier *carrier, Bytes datagram);

/* An RSPF hello that differs from those with other counters. */
Bytes numbered_hello(size_t counter);

Bytes in_rspf_datagram(Bytes packet);
Bytes in_ui(Bytes datagram);
Bytes in_kiss_stream(Bytes frame);
Bytes in_agwpe_stream(Bytes frame);
Bytes with_fcs(Bytes frame);
Bytes with_bpq_checksum(Bytes frame);

Bytes udp_bytes(uint16_t port, Bytes payload);
Bytes tcp_bytes(Tcp tcp);

/* Between 192.0.2.1 and 192.0.2.2, or from ::1 to itself. */
Bytes outer_ipv4(uint8_t protocol, Bytes payload, bool backwards);
Bytes outer_ipv6(uint8_t protocol, Bytes payload);
