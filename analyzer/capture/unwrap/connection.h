/* Follows AX.25 connections: their modulus, retransmissions, and PID 0x08 segments. */
#pragma once

#include "analyzer/capture/unwrap/packet.h"

typedef struct Connections Connections;

Connections *connections_new(void);
void connections_free(Connections *connections);

/* The modulus to parse this frame's control field with. Only its addresses need be parsed. */
Ax25Modulus connections_modulus(Connections *connections, const Packet *packet);

/* Takes note of a parsed frame, and marks the packet if it is a retransmission. */
void connections_follow(Connections *connections, Packet *packet);

/* Adds the packet's segment, after connections_follow. Returns the whole payload, PID first,
 * when this completes it, or else NULL. */
GByteArray *connections_add_segment(Connections *connections, const Packet *packet);

/* Frames were missed, so the next sequence numbers need not go on from the last. */
void connections_lose_track(Connections *connections);
