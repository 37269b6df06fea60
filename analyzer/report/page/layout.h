/* One place on the page's map for each node that any step shows, so that nothing ever moves. */
#pragma once

#include <jansson.h>

#include "analyzer/report/map/topology.h"

typedef struct Layout Layout;

Layout *layout_new(void);
void layout_free(Layout *layout);

void layout_include(Layout *layout, const Topology *topology);

/* Each node's name with its [x, y], in pixels. If Graphviz is of no use, this sets `trouble` and
 * puts the nodes on a ring. */
json_t *layout_places(const Layout *layout, GError **trouble);
