/* The network as it would be once its routers had noticed a change, and told one another. */
#pragma once

#include "analyzer/view/view.h"

typedef enum {
    WHAT_IF_WITHOUT, /* `first` is gone */
    WHAT_IF_CUT,     /* neither hears the other */
    WHAT_IF_COST     /* `first` charges this for its link to `second` */
} WhatIfKind;

typedef struct {
    WhatIfKind kind;
    uint32_t first;
    uint32_t second;
    uint32_t cost;
} WhatIf;

/* `changes` is an array of WhatIf. Routers that are down count as gone. Fails if a change is to a
 * link that does not exist. `actual` must outlive the result. */
View *what_if(const View *actual, const GArray *changes, GError **error);

typedef struct {
    const Router *router;
    GArray *prefixes;
} Loss;

/* A Loss for each router that is left, and no longer reaches destinations that are. What is broken
 * now, and would heal by itself, counts as reached. */
GArray *what_if_losses(const View *supposed);
