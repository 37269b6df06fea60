/* The report as one HTML file that needs nothing else. */
#pragma once

#include "analyzer/report/page/steps.h"

/* `title` names the captures. `trouble` is set if the map had to do without Graphviz. */
GString *page_of(const Report *report, const PageSteps *steps, const char *title,
                 GError **layout_error);
