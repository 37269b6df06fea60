/* Flooding (2.1 IV.2, IV.3) that was not seen on the air, played out over a view's link graph. */
#pragma once

#include "analyzer/protocols/rspf/observations/state.h"
#include "analyzer/view/graph.h"

/* The far router receives the near one, and its dialect accepts that one's packets. */
bool link_carries_bulletins(const Link *link);

typedef struct Flood Flood;

Flood *flood_new(const View *view);
void flood_free(Flood *flood);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Flood, flood_free)

/* Passes the origin's bulletin on within its horizon, and marks what that adds as assumed. In a
 * what-if it goes over every link; otherwise only where we could have missed it. `beliefs` holds
 * each router's, by its place. */
void flood_origin(Flood *flood, const Origin *origin, Belief *beliefs);
