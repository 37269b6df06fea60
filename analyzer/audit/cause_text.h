/* Says what each kind of cause is, in an operator's words. */
#pragma once

#include "analyzer/audit/cause.h"

/* A cause whose findings, routers and periods are complete. `seed` is the finding that shows its
 * kind. */
typedef struct {
    const Network *network;
    const Finding *seed;
    const Cause *cause;
} CauseDraft;

typedef void CauseWriter(const CauseDraft *draft);

CauseWriter describe_by_rule_summary;
CauseWriter describe_in_seed_words; /* for a message that has its router for a subject */
CauseWriter describe_address_conflict;
CauseWriter describe_order_conflict;
CauseWriter describe_slow_hellos;
CauseWriter describe_lossy_channel;
CauseWriter describe_lossy_links;
CauseWriter describe_silent_router;
CauseWriter describe_partition;
CauseWriter describe_link_down;
CauseWriter describe_one_way_link;
CauseWriter describe_short_horizon;

static inline bool finding_is(const Finding *finding, const char *rule)
{
    return strcmp(finding->rule->name, rule) == 0;
}
