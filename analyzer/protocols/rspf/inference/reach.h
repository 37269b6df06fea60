/* What each router can reach: its routes, and the bulletins that it drops for want of one. */
#pragma once

#include "analyzer/protocols/rspf/inference/announcements.h"
#include "analyzer/protocols/rspf/routing/spf.h"

/* The routes that the router computes from this database. */
RouteTable *reach_routes(const Network *network, const Router *router, const GArray *database,
                         SpfOptions options);

/* Removes from the database what the router's dialect would not keep. */
void reach_prune(const Network *network, const Router *router, GArray *database);

/* The same for its beliefs, if any link has changed since the last call. */
void reach_forget_unreachable(const Network *network, Router *router);

/* False if the receiver would drop this bulletin as soon as it had stored it. */
bool reach_would_keep(const Network *network, const Router *receiver,
                      const Announcement *announcement);

/* An RspfEntry for each neighbour that the router routes to without listing it. */
GArray *reach_unlisted(const Network *network, const Router *router);

/* Its routes if those were its unlisted neighbours. */
RouteTable *reach_routes_with(const Network *network, const Router *router, const GArray *database,
                              const GArray *unlisted, SpfOptions options);
