/* Which origins the bulletins lead to. NOS keeps no bulletin of an origin that it has no path to,
 * even for a moment (specs/dialects.md, "Adjacencies and routes"). */
#pragma once

#include "conformance/router/logic/state.h"

/* The origins that the router's announced links lead to, as GUINT_TO_POINTER, each after one that
 * lists it. Their set goes into `reached`, which must be empty, and so does the router itself. */
GPtrArray *ref_reach(const RefRouter *router, GHashTable *reached);
