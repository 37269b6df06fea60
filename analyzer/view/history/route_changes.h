/* The differences between two route tables. */
#pragma once

#include "analyzer/view/history/change.h"

typedef struct {
    Prefix prefix;
    RouteChoice old;
    RouteChoice new;
} RouteChange;

/* A RouteChange, in order of prefix, for each installed route whose next hops or cost differ.
 * Either table may be NULL. */
GArray *route_changes(const RouteTable *old, const RouteTable *new);
