/* The map and each router's tables at a series of steps: the data of the page. */
#pragma once

#include "analyzer/report/report.h"

typedef struct PageData PageData;

PageData *page_data_new(void);
void page_data_free(PageData *page_data);

/* A step is the tables of any number of routers, and then the map, which ends it. */
void page_data_add_router(PageData *page_data, const ViewRouter *router, const RouteTable *routes);
void page_data_end_step(PageData *page_data, const View *view);

/* Keeps the chosen steps, which include the last. */
void page_data_thin(PageData *page_data, const bool *chosen);

/* Keeps the tables of the routers that the report shows. */
void page_data_narrow(PageData *page_data, const Report *report);

/* The Data of web/data.js, which takes over `captions`, one for each step. `layout_error` is set if
 * the map had to do without Graphviz. */
json_t *page_data_json(const PageData *page_data, json_t *captions, GError **layout_error);
