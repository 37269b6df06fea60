/* Each router's database and routes in a view. */
#pragma once

#include "analyzer/protocols/rspf/inference/state.h"
#include "analyzer/view/graph.h"

/* See ProtocolView for these. */
void databases_start(View *view);
void databases_stop(View *view);
RouteTable *rspf_routes(const ViewRouter *router);

/* LsdbEntry, sorted by origin. */
static inline GArray *database_of(const ViewRouter *router)
{
    return ((const GPtrArray *)router->view->states[PROTOCOL_RSPF])->pdata[router->place];
}
