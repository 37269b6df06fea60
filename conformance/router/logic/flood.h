/* What the router does with a received envelope (2.1 IV.3, IV.5). */
#pragma once

#include "conformance/router/logic/state.h"
#include "dissector/rspf/envelope.h"

/* Stores what is new and queues it for relaying; sends corrections and polls to the sender. The
 * envelope may lack fragments. */
void ref_flood_envelope(RefRouter *router, const RefPeer *sender, const RspfEnvelope *envelope);
