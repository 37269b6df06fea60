/* Whether what a router once sent still shows what it holds. */
#pragma once

#include "analyzer/protocols/rspf/observations/state.h"
#include "analyzer/view/graph.h"

/* How early or late a periodic timer may seem to fire, with the wait for the channel. */
static inline Time jitter_of(Time period)
{
    return period / 16;
}

/* True if the router is in earshot, and we have missed no update that it was due to send by this
 * time. */
bool updates_heard_until(const Router *router, Time time);

/* Lowers `proven` to `inferred` wherever the router may have moved on without our hearing it. */
void proof_weaken_old(const ViewRouter *view_router, GArray *database);
