/* Keeps a router's adjacency table in line with its own bulletin (2.1 IV.2). */
#pragma once

#include "analyzer/protocols/rspf/observations/state.h"

/* Call whenever something has been observed that bears on the router's own list. */
void own_links_update(Network *network, Router *router);
