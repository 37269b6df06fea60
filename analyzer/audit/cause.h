/* The one fault that explains a group of findings. */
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
