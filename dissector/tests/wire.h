/* Builds packets for tests. Every result is a heap block of its exact size, so that the sanitizer
 * sees a read past its end, and lasts until the program exits. */
#pragma once

#include "dissector/link/ax25.h"
#include "dissector/rspf/packet.h"
#include "dissector/tests/test.h"

enum {
    WIRE_SOURCE = 0x2C800001,    /* 44.128.0.1 */
    WIRE_PEER = 0x2C800002,      /* 44.128.0.2 */
    WIRE_BROADCAST = 0x2CFFFFFF, /* 44.255.255.255 */
};

/* Version 22 with the pseudo-header, from WIRE_SOURCE to WIRE_BROADCAST. */
extern const RspfSender wire_sender;

Bytes wire_copy(Bytes bytes);
Bytes wire_cut(Bytes bytes, size_t length);
Bytes wire_join(Bytes first, Bytes second);
Bytes wire_text(const char *text);
Bytes wire_with(Bytes bytes, size_t offset, uint8_t octet);
Bytes wire_after_octet(uint8_t octet, Bytes rest);

/* All writers share one buffer, so finish one before starting the next. */
Writer wire_start(void);
Bytes wire_finish(const Writer *writer);

Bytes wire_random(Random *random, uint32_t shortest, uint32_t longest);
Callsign wire_random_callsign(Random *random);

/* Changes up to four octets, and sometimes cuts the end off too. */
Bytes wire_mutated(Random *random, Bytes bytes);

/* Fills `order` with the numbers below `count`, shuffled. */
void wire_shuffle(Random *random, size_t *order, size_t count);

Callsign wire_callsign(const char *text);

/* From N0AAA-1 to N0BBB-1. */
Ax25Frame wire_frame(Ax25Type type, uint8_t pid, Bytes info);
Bytes wire_ax25(Ax25Frame frame);

/* The info field of one of `count` segments of a payload that starts with its PID. */
Bytes wire_segment(Bytes payload, size_t index, size_t count);

/* With its escapes and FENDs. */
Bytes wire_kiss(Bytes frame);

/* From WIRE_SOURCE to WIRE_BROADCAST, with TTL 1. */
Ipv4 wire_datagram(uint8_t protocol, Bytes payload);
Bytes wire_ipv4(Ipv4 datagram);

Bytes wire_hello(const RspfSender *sender, RspfHello hello);
Bytes wire_fragment(const RspfSender *sender, RspfFragment fragment);
