/* The one fault that explains a group of findings. */
#pragma once

#include "analyzer/audit/finding.h"
#include "analyzer/stations/model.h"

typedef struct {
    const Rule *rule;
    Severity severity;
    GArray *routers;     /* their addresses */
    GPtrArray *findings; /* in the order of the list that it was made from */
    GArray *periods;     /* at least one */
    GString *message;    /* whole sentences */
} Cause;

static inline uint32_t cause_first_router(const Cause *cause)
{
    return cause->routers->len > 0 ? g_array_index(cause->routers, uint32_t, 0) : 0;
}
