/* The report as one HTML file that needs nothing else. */
#pragma once

#include "analyzer/drawing/replay.h"

/* `title` names the captures. `trouble` is set if the map had to do without Graphviz. */
GString *page_of(const Report *report, const Replay *replay, const char *title, GError **trouble);
