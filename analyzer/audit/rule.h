/* The audit's rules. Their names are public interface; docs/rules.md is generated from them. */
#pragma once

#include "dissector/rspf/problem.h"

/* The packet rules come first, numbered as their RspfCheck. */
typedef enum {
    RULE_HORIZON_NOT_LOWERED = RSPF_CHECK_COUNT,
    RULE_HORIZON_GREW,
    RULE_RELAY_CHANGED_NUMBER,
    RULE_RELAY_ADDED_ADJACENCY,
    RULE_RELAY_DROPPED_ADJACENCY,
    RULE_RELAY_CHANGED_COST,
    RULE_NEWS_REPLACED_LIST,
    RULE_NUMBER_REUSED,
    RULE_SEQUENCE_WENT_BACK,
    RULE_ROUTER_RESTARTED,
    RULE_STALE_AFTER_RESTART,
    RULE_NEWS_OUT_OF_STEP,
    RULE_POLL_UNANSWERED,
    RULE_POLL_RELAYED,
    RULE_REPEATED_FLOODING,
    RULE_BULLETIN_NOT_RELAYED,
    RULE_RARE_UPDATES,

    RULE_ROUTER_SILENT,
    RULE_SILENT_NEIGHBOUR_ADVERTISED,
    RULE_ADVERTISED_BEFORE_PING,
    RULE_HELLOS_WITHOUT_BULLETINS,
    RULE_LINK_LOST,
    RULE_LINK_FLAPPING,
    RULE_COST_UNSTABLE,
    RULE_HIGH_LOSS,
    RULE_LONG_UPDATES_LOST,

    RULE_VERSION_CONFLICT,
    RULE_CHECKSUM_CONFLICT,
    RULE_LAST_FLAG_TO_NOS,
    RULE_ADDRESS_CONFLICT,
    RULE_ONE_WAY_LINK,
    RULE_DATABASES_OUT_OF_STEP,
    RULE_ROUTING_LOOP,
    RULE_BLACK_HOLE,
    RULE_PARTITION,
    RULE_HORIZON_TOO_SHORT,
    RULE_ROUTE_NOT_SHORTEST,
    RULE_DEFAULT_ROUTE_IGNORED,
    RULE_HIGH_AIRTIME,

    RULE_UNEXPECTED_NEXT_HOP,
    RULE_COUNT
} RuleId;

typedef struct {
    const char *name;
    const char *group;
    Severity severity;       /* the highest that it gives */
    const char *summary;     /* one sentence, without the full stop */
    const char *requirement; /* an id of specs/requirements.yaml */
    const char *known;       /* the faults of specs/dialects.md that it catches, or NULL */
    const char *advice;
    const char *details;
} Rule;

Rule rule_of(RuleId id);

/* Returns false for an unknown name. */
bool rule_named(const char *name, RuleId *id);
