/* Joins the fragments of RSPF envelopes (2.1 IV.7), and checks each envelope. */
#pragma once

#include "analyzer/capture/unwrap/packet.h"

typedef struct Envelopes Envelopes;

/* Called for an envelope that was given up with fragments missing. */
typedef void EnvelopeHandler(void *context, const Envelope *envelope);

Envelopes *envelopes_new(EnvelopeHandler *on_partial, void *context);
void envelopes_free(Envelopes *envelopes);

/* Adds a sound fragment. Sets the packet's `envelope` if it completes one; that is valid until
 * the next call. */
void envelopes_add(Envelopes *envelopes, Packet *packet);

/* Gives up on the envelopes that have waited too long by the time of this frame. */
void envelopes_expire(Envelopes *envelopes, const Frame *frame);

/* Gives up on all that still wait. */
void envelopes_finish(Envelopes *envelopes);
