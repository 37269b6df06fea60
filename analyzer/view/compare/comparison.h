/* A predicted route table against the real one. */
#pragma once

#include "analyzer/view/compare/pasted_routes.h"
#include "analyzer/view/history/change.h"

typedef enum {
    ROUTE_AGREES,
    ROUTE_NOT_RSPF, /* the real route is manual or the kernel's, so there is nothing to predict */
    ROUTE_OTHER_HOP,
    ROUTE_OTHER_COST,
    ROUTE_OVERRIDDEN, /* a route that is not RSPF's leads elsewhere */
    ROUTE_MISSING,    /* predicted, and not in the real table */
    ROUTE_UNFORESEEN  /* RSPF's in the real table, and not predicted */
} Agreement;

typedef struct {
    Prefix prefix;
    Agreement agreement;
    RouteChoice predicted;
    const PastedRoute *real; /* or NULL */
} ComparedRoute;

/* An array of ComparedRoute by prefix, which points into both tables. */
GArray *routes_compare(const Network *network, const RouteTable *predicted, const GArray *pasted);

/* How many of them are differences. */
guint comparison_differences(const GArray *compared);
