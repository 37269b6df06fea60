/* What each router can reach: its routes, and the bulletins that it drops for want of one. */
#pragma once

#include "analyzer/protocols/rspf/inference/state.h"
#include "analyzer/protocols/rspf/routing/spf.h"

/* An RspfEntry for each neighbour that the router routes to without listing it. */
GArray *reach_unlisted(const Router *router);

/* The routes that the router computes from this database and those neighbours. */
RouteTable *reach_routes(const Router *router, const GArray *database, const GArray *unlisted,
                         SpfOptions options);

/* Removes from the database what the router's dialect would not keep. */
void reach_prune(const Router *router, GArray *database, const GArray *unlisted);

/* The same for its beliefs, if any link has changed since the last call. */
void reach_forget_unreachable(const Network *network, Router *router);

/* False if the receiver would drop this bulletin as soon as it had stored it. */
bool reach_would_keep(const Network *network, const Router *receiver,
                      const Announcement *announcement);
