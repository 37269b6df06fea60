/* One place on the page's map for each node that any step shows, so that nothing ever moves. */
#pragma once

#include <jansson.h>

#include "analyzer/report/map/topology.h"

/* `graph` is an object that maps each node to the set of its neighbours, in order of appearance. */
void layout_include(json_t *graph, const Topology *topology);

/* Each node's name with its [x, y], in pixels. If Graphviz is of no use, this sets `trouble` and
 * puts the nodes on a ring. */
json_t *layout_places(json_t *graph, GError **layout_error);
