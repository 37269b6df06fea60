/* The routing view: the link graph, and over it each router's database and routes. Taking one
 * does not change the model. */
#pragma once

#include "analyzer/view/graph.h"

/* What the frames showed, and what flooding out of the monitor's earshot must have added. */
View *view_new(const Network *network, SpfOptions spf);

/* Only what the frames showed, and no database for routers that were never heard. */
View *view_new_observed(const Network *network);

/* A view of the same moment, whose graph `alter` changes before the protocols run on it. */
View *view_new_altered(const View *actual, void (*alter)(View *view, const GArray *changes),
                       const GArray *changes);

void view_free(View *view);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(View, view_free)

/* Computed at the first call, and kept with the view. */
const RouteTable *view_routes(const ViewRouter *router);

/* The same for a caller that frees it, since all tables together are large. */
RouteTable *view_compute_routes(const ViewRouter *router);

/* True if all routers are known to hold the same links, so that their routes cannot loop. */
bool view_databases_agree(const View *view);

/* An array of Advertisement, by origin. The caller frees it. */
GArray *view_database(const ViewRouter *router);

static inline Implementation implementation_of(const Router *router)
{
    return router->protocol->view->implementation(router);
}
