/* What the user is told of a rule. Rule names are public interface; docs/rules.md is generated
 * from these. */
#pragma once

#include "analyzer/seam/protocol.h"
#include "dissector/severity.h"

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

/* The rules that need only the view. */
extern const Rule rule_routing_loop;
extern const Rule rule_forwarding_loop;
extern const Rule rule_black_hole;
extern const Rule rule_partition;

/* Every Rule, group by group. The caller frees the array. */
GPtrArray *rules_all(Protocols protocols);

/* NULL for an unknown name. */
const Rule *rule_named(const GPtrArray *rules, const char *name);
