/* The reference router's protocol logic (specs/procedures.md). It does no I/O and reads no clock:
 * the caller hands it frames and the time, and it answers through callbacks. */
#pragma once

#include "analyzer/protocols/rspf/routing/lsdb.h"
#include "conformance/router/logic/config.h"
#include "conformance/router/logic/io.h"

/* The configuration must have its addresses and MTUs filled in. It and the pool must outlive the
 * router. The first hello and update are due at `now`. */
RefRouter *ref_router_new(const RefConfig *config, BulletinPool *pool,
                          const RefCallbacks *callbacks, Time now);
void ref_router_free(RefRouter *router);

/* A frame can bring the next deadline forward, so call ref_router_advance afterwards. */
void ref_router_receive(RefRouter *router, const RefFrame *frame, Time now);

/* Does all that is due by `now`, and returns the next deadline. */
Time ref_router_advance(RefRouter *router, Time now);

/* LsdbEntry, sorted by origin. The router's own list, as last announced, is among them. */
const GArray *ref_router_database(const RefRouter *router);

/* RefRoute, sorted by prefix. Runs SPF if something has changed since it last ran. */
const GArray *ref_router_routes(RefRouter *router);
