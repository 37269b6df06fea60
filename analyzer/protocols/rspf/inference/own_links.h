/* Keeps a router's adjacency table in line with its own bulletin (2.1 IV.2). */
#pragma once

#include "analyzer/protocols/rspf/inference/state.h"

void own_links_follow(Network *network, Router *router, uint32_t frame);
