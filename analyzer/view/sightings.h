/* What a router was seen to do outranks what its table predicts. */
#pragma once

#include "analyzer/stations/forwarding.h"
#include "analyzer/view/view.h"

/* The sighting that sends this destination elsewhere than `route` does, or NULL. `route` is the one
 * in `table` that the destination takes, or NULL if there is none. */
const Sighting *sighting_for(const ViewRouter *router, const RouteTable *table, const Route *route,
                             Prefix destination);
