/* Follows a capture as it is read, and records the network's state where it changes. */
#pragma once

#include "analyzer/report/report.h"

typedef struct PageSteps PageSteps;

/* With any RouterName in `names`, only those routers get tables. Free it before the network. */
PageSteps *page_steps_new(const Network *network, SpfOptions spf, const GArray *names);
/* The moment at which it begins or ends gets a step. */
void page_steps_note_finding(PageSteps *steps, const Finding *finding);

void page_steps_free(PageSteps *steps);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PageSteps, page_steps_free)

/* Call after each packet. */
void page_steps_follow(PageSteps *steps, const Packet *packet);

/* The report's state is the last step. */
void page_steps_finish(PageSteps *steps, const Report *report);

guint page_steps_count(const PageSteps *steps);

/* How many steps there would be without a limit. */
guint page_steps_moments(const PageSteps *steps);

/* The Data of web/data.js. `layout_error` is set if the map had to do without Graphviz. */
json_t *page_steps_json(const PageSteps *steps, GError **layout_error);
