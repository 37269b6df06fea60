/* What each router can reach: its routes, and the bulletins that it drops for want of one. */
#pragma once

#include "analyzer/protocols/rspf/observations/state.h"
#include "analyzer/protocols/rspf/routing/spf.h"

/* An RspfEntry for each neighbour that the router routes to without listing it. */
GArray *reach_unlisted(const Router *router);

/* The routes that the router computes from this database and those neighbours. */
RouteTable *reach_routes(const Router *router, const GArray *database, const GArray *unlisted,
                         SpfOptions options);

/* Removes from the database what the router's dialect would not keep. */
void reach_prune(const Router *router, GArray *database, const GArray *unlisted);

/* Logs that the router drops those bulletins now. Call when its links may have changed. */
void reach_forget_unreachable(const Network *network, Router *router);

/* The same for one origin's bulletin, which has just been logged as sent to such a router. */
void reach_drop_if_early(const Router *receiver, uint32_t address, const Transmission *sent);
