/* Which routers receive a port's broadcasts, and since when. */
#pragma once

#include "analyzer/protocols/rspf/observations/state.h"

/* True if the adjacency's router is within reach of this port of its neighbour. */
bool hearing_covers(const Adjacency *adjacency, const Port *port);

/* Call for each broadcast, with its first frame. Adds the routers that receive it. */
void hearing_follow_broadcast(const Port *port, uint32_t first_frame, Receivers *receivers);
