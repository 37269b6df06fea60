/* The network as it would be once its routers had noticed a change, and told one another. */
#pragma once

#include "analyzer/protocols/rspf/inference/snapshot.h"

typedef enum {
    SUPPOSE_WITHOUT, /* `first` is gone */
    SUPPOSE_CUT,     /* neither hears the other */
    SUPPOSE_COST     /* `first` charges this for its link to `second` */
} SupposalKind;

typedef struct {
    SupposalKind kind;
    const Router *first;
    const Router *second;
    uint8_t cost;
} Supposal;

/* Routers that are down count as gone. Fails if a supposal is about a link that does not exist. */
Snapshot *what_if(const Network *network, const GArray *supposals, GError **error);
