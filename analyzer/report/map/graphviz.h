/* Graphviz, run as a program so that nothing else depends on its being installed. */
#pragma once

#include "analyzer/base/common.h"

/* What `dot -TFORMAT` makes of the graph. NULL on failure. */
GString *graphviz_render(const GString *dot, const char *format, GError **error);

/* The picture format that a file's ending names, or NULL. */
const char *graphviz_format_for(const char *path);

/* The engine that draws a mesh of this size best, within seconds. */
const char *graphviz_spring_layout(size_t nodes);
