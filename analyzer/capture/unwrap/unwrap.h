/* Turns frames into packets: undoes every layer down to the datagram, joins what came in pieces,
 * marks the copies, and has each routing protocol decode what it claims. */
#pragma once

#include "analyzer/capture/unwrap/packet.h"

typedef struct Unwrapper Unwrapper;

Unwrapper *unwrapper_new(Protocols protocols, PacketHandlers handlers);
void unwrapper_free(Unwrapper *unwrapper);

/* For a listener that hears each transmission exactly once: equal frames were then sent twice. */
void unwrapper_expect_no_copies(Unwrapper *unwrapper);

void unwrapper_add(Unwrapper *unwrapper, const Frame *frame);

/* Lets time pass without a frame. */
void unwrapper_advance(Unwrapper *unwrapper, Time now);

/* The monitor has missed everything since the latest frame. */
void unwrapper_note_absence(Unwrapper *unwrapper);

/* Hands over the messages that are still incomplete. */
void unwrapper_finish(Unwrapper *unwrapper);

const FrameCounts *unwrapper_counts(const Unwrapper *unwrapper);
const GPtrArray *unwrapper_channels(const Unwrapper *unwrapper);
