/* The differences between two route tables. */
#pragma once

#include "analyzer/view/history/change.h"

typedef void RouteChangeHandler(void *context, Prefix prefix, RouteChoice old, RouteChoice new);

/* Calls the handler, in order of prefix, for each installed route whose next hops or cost differ.
 * Either table may be NULL. */
void route_tables_compare(const RouteTable *old, const RouteTable *new, RouteChangeHandler *handler,
                          void *context);
