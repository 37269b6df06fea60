/* From the database and the adjacencies to a table of gateways (2.1 V). */
#pragma once

#include "conformance/router/logic/state.h"

/* Runs SPF if the table is stale, and reports the new table if it differs. */
void ref_routes_refresh(RefRouter *router);
