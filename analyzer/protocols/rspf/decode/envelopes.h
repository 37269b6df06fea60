/* Joins the fragments of RSPF envelopes (2.1 IV.7), and checks each envelope. */
#pragma once

#include "analyzer/protocols/rspf/decode/message.h"

typedef struct Envelopes Envelopes;

Envelopes *envelopes_new(IncompleteHandler *on_partial, void *context);
void envelopes_free(Envelopes *envelopes);

/* Adds a sound fragment. Sets the message's `envelope` if it completes one; that is valid until
 * the next call. */
void envelopes_add(Envelopes *envelopes, const Packet *packet, RspfMessage *message);

/* Gives up on the envelopes that have waited too long by the time of this frame. */
void envelopes_expire(Envelopes *envelopes, const Frame *frame);

/* Gives up on all that still wait. */
void envelopes_finish(Envelopes *envelopes);
