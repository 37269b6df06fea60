/* What each router holds, derived from what it sent and what was sent within its hearing. */
#pragma once

#include "analyzer/protocols/rspf/observations/origins.h"

/* The caller clears the result. `origin` may be NULL. */
Belief belief_of(const Router *router, const Origin *origin);

/* The last copy that the router sent, unless it has since forgotten that; or NULL. */
const SentCopy *last_shown(const Router *router, const Origin *origin);

/* True if the router has sent the origin's latest full bulletin, so that nothing is in doubt. */
bool has_sent_latest(const Router *router, const Origin *origin);

/* All that the router holds, as a database. */
GArray *beliefs_database(const Router *router);
