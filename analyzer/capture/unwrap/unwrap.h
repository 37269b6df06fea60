/* Turns frames into packets: undoes every layer down to RSPF, joins what came in pieces, and
 * marks the copies. */
#pragma once

#include "analyzer/protocols/rspf/decode/envelopes.h"

typedef struct Unwrapper Unwrapper;

typedef struct {
    void (*on_packet)(void *context, const Packet *packet);
    EnvelopeHandler *on_partial_envelope;
    void *context;
} PacketHandlers;

/* Each frame counts once, under the most telling of its packets. */
typedef struct {
    uint32_t frames;
    uint32_t by_traffic[TRAFFIC_COUNT];
    bool timed;
    Time first_time;
    Time last_time;
} FrameCounts;

Unwrapper *unwrapper_new(PacketHandlers handlers);
void unwrapper_free(Unwrapper *unwrapper);

/* For a listener that hears each transmission exactly once: equal frames were then sent twice. */
void unwrapper_expect_no_copies(Unwrapper *unwrapper);

void unwrapper_add(Unwrapper *unwrapper, const Frame *frame);

/* Lets time pass without a frame. */
void unwrapper_advance(Unwrapper *unwrapper, Time now);

/* Hands over the envelopes that are still incomplete. */
void unwrapper_finish(Unwrapper *unwrapper);

const FrameCounts *unwrapper_counts(const Unwrapper *unwrapper);
const GPtrArray *unwrapper_channels(const Unwrapper *unwrapper);
