/* A router's own list of links, derived from what it sent and what others relayed of it. */
#pragma once

#include "analyzer/protocols/rspf/observations/state.h"

/* There is one list, whichever of its addresses it goes out under. The caller clears the result. */
Belief own_list_derive(const Router *router);

/* The list that `own_belief` gives, as it goes out under this one of its addresses. */
Belief own_list_under(const Router *router, const Origin *origin);

/* True if the router may have written this copy of its list before the one that it has now. */
bool own_list_overtook(const Router *router, const Belief *own, const SentCopy *copy);
