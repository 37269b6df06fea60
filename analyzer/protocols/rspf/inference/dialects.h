/* Which dialect each router is taken to speak. */
#pragma once

#include "analyzer/protocols/rspf/observations/state.h"

/* Call after anything that bears on the choice has changed: its names, version or flags. */
void router_choose_dialect(const Router *router);

Implementation router_implementation(const Router *router);
