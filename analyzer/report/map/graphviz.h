/* Graphviz, run as a program so that nothing else depends on its being installed. */
#pragma once

#include "analyzer/base/common.h"

/* What `dot -TFORMAT` makes of the graph, which must be a text format. NULL on failure. */
GString *graphviz_render(const GString *dot, const char *format, GError **error);

/* The engine that draws a mesh of this size best, within seconds. */
const char *graphviz_spring_layout(size_t nodes);
