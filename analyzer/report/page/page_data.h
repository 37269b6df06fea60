/* The map and each router's tables at a series of steps: the data of the page. */
#pragma once

#include "analyzer/report/report.h"

typedef struct PageData PageData;

/* It keeps tables for the routers that `report` shows, computed with its options. */
PageData *page_data_new(const Report *report);
void page_data_free(PageData *page_data);

/* Records the present state, and takes over `caption`, which says what changed. */
void page_data_add_step(PageData *page_data, const Network *network, json_t *caption);

/* The Data of web/data.js. `trouble` is set if the map had to do without Graphviz. */
json_t *page_data_json(const PageData *page_data, GError **layout_error);
