/* A topology in Graphviz's language. */
#pragma once

#include "analyzer/report/map/topology.h"

/* `losses` is an array of Loss if a change is supposed, and otherwise NULL. */
GString *dot_of(const Topology *topology, const Protocol *protocol, const GArray *losses);
