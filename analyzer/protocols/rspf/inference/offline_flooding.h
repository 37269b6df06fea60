/* Flooding (2.1 IV.2, IV.3) that was not seen on the air, played out over a view's link graph. */
#pragma once

#include "analyzer/view/graph.h"

/* The far router receives the near one, and its dialect accepts that one's packets. */
bool link_carries_bulletins(const Link *link);

/* Passes each bulletin on within its horizon, and marks what that adds as assumed. In a what-if it
 * goes over every link; otherwise only where we could have missed it. `databases` holds each
 * router's, by its place. */
void flood_offline(const View *view, const GPtrArray *databases);
