/* Which dialect each router is taken to speak. */
#pragma once

#include "analyzer/protocols/rspf/observations/state.h"

/* Call after anything that bears on the choice has changed: its names, version, flags or
 * conduct. */
void router_choose_dialect(const Router *router);

/* A router that we never hear is taken to be like one that relays it. */
void router_assume_dialect(const Router *router, const Router *relay);

Implementation router_implementation(const Router *router);
