/* Several stations that use one address on one channel. Each is a router of its own. */
#pragma once

#include "analyzer/stations/model.h"

typedef enum {
    RIVAL_UNDECIDED,
    RIVAL_IS_NEW_CALLSIGN, /* of the same router */
    RIVAL_IS_OTHER_ROUTER
} RivalVerdict;

/* Call for a routing packet from the port's address under another callsign. */
RivalVerdict namesakes_judge_rival(Network *network, Port *holder, Callsign sender);

/* Points each adjacency to a shared address at the router there that lists it in return. Call when
 * this router's list has changed. */
void namesakes_follow_list(const Router *router);

/* Frees the nodes of those that have been forgotten. */
void namesakes_forget(Node *node);
