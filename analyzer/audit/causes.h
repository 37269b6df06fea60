/* Groups findings under the one thing that explains them. docs/audit.md gives the order. */
#pragma once

#include "analyzer/audit/finding.h"
#include "analyzer/stations/model.h"

typedef struct {
    const Rule *rule;
    Severity severity;
    GArray *routers;  /* their addresses */
    GArray *findings; /* guint: places in the list that it was made from, rising */
    Time began;
    Time ended;       /* or STILL_HOLDS */
    GString *message; /* whole sentences */
} Cause;

/* Each finding above a note belongs to one of them. The worst come first. */
GArray *causes_of(const Network *network, const GPtrArray *findings);
