/* Turns frames, hellos and timers into the events of adjacency.h (2.1 II.3, 2.2 II.3). */
#pragma once

#include "conformance/router/logic/stations.h"

/* Credits a frame to the station that transmitted it, whoever wrote the datagram inside. */
void ref_neighbours_frame(RefRouter *router, const RefFrame *frame);

/* Remembers that a router has this link address. Returns its entry, or NULL at the limit. */
RefStation *ref_neighbours_note_router(RefRouter *router, const RefPeer *sender);

void ref_neighbours_hello(RefRouter *router, const RefPeer *sender, const RspfHello *hello);
void ref_neighbours_ping_reply(RefRouter *router, uint32_t source);

/* Acts on the stations' timers that have run out, and returns the next deadline. */
Time ref_neighbours_expire(RefRouter *router);
