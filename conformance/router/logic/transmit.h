/* Everything that the router sends, from fields to IP datagrams. */
#pragma once

#include "conformance/router/logic/state.h"

enum {
    REF_PING_ID = 0x5253 /* tells the answers to our tests from those to the host's own pings */
};

void ref_send_hellos(RefRouter *router);
void ref_send_ping(RefRouter *router, const RefPeer *to);

/* These send the bulletins as they are and in order, in as few envelopes as will hold them. */
void ref_send_bulletins(RefRouter *router, const RefPeer *to, const GPtrArray *bulletins);
void ref_broadcast_bulletins(RefRouter *router, const GPtrArray *bulletins);
