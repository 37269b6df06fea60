/* Tells a frame that was never sent from one that the monitor missed. */
#pragma once

#include "analyzer/protocols/rspf/rules/context.h"

/* A fault that rests on a frame's absence is only as good as our own reception. Hello
 * counters settle that, but not until the next hello. */

typedef struct {
    uint32_t router;
    bool with_neighbours; /* they must all be in earshot, and fully heard, as well */
    uint32_t since_frame;
    Time until;
} CoverageNeed;

typedef enum {
    COVERAGE_FULL,
    COVERAGE_PENDING,
    COVERAGE_PARTIAL
} Coverage;

Coverage coverage_of(const Audit *audit, CoverageNeed need);

/* True if we have long been hearing all that the router and its neighbours send. */
bool coverage_knows_database(const Audit *audit, const Router *router);

typedef enum {
    IF_UNSURE_DROP,
    IF_UNSURE_NOTE
} IfUnsure;

/* A test that is made when the fault falls due, and that drops the fault if it holds. */
typedef struct {
    bool (*holds)(const Audit *audit, uint32_t router, const Bulletin *copy);
    Bulletin *copy;
} Explanation;

/* Reports the fault once hello counters show that we missed nothing. `explanation` may be NULL. */
void report_if_covered(Audit *audit, Fault fault, CoverageNeed need, IfUnsure if_unsure,
                       const Explanation *explanation, const char *format, ...) G_GNUC_PRINTF(6, 7);

/* Withdraws the pending faults of this rule that concern `other`. A `router` of 0 means any.
 * Returns true if there were some. */
bool withdraw_pending(Audit *audit, RuleId rule, uint32_t router, uint32_t other);
void review_pending_faults(Audit *audit);
void pending_fault_free(void *data);
