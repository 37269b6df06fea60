/* An unwrapper on a made-up interface, and a record of all that it hands over. */
#pragma once

#include "analyzer/capture/unwrap/unwrap.h"
#include "analyzer/protocols/rspf/decode/message.h"
#include "dissector/tests/wire.h"

typedef struct {
    /* The next frame's interface and timing, which a test may change. */
    Interface interface;
    Time time;
    Time step;
    bool timed;

    Unwrapper *unwrapper;
    Packet last;         /* of its bytes, only `payload` is still valid */
    RspfMessage message; /* of `last`, or all zero */
    GArray *delivered;   /* Bytes: each RSPF packet that took effect */
    GArray *envelopes;   /* Envelope: whole or given up */
    unsigned packets[TRAFFIC_COUNT];
} PacketListener;

/* There is one listener at a time. */
PacketListener *listen_on(uint32_t link_type);

/* These return the key of the traffic that the frame's last packet was. */
const char *listener_hear(Bytes bytes);
const char *listener_hear_cut(Bytes bytes, size_t snap_length);

/* Checks that just these RSPF packets took effect, in this order. */
void check_delivered(const Bytes *packets, size_t count);
