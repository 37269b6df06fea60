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
} Witness;

typedef enum {
    HEARD_ALL,
    HEARD_TOO_EARLY_TO_SAY,
    HEARD_NOT_ALL
} Heard;

Heard witness_heard(const Audit *audit, Witness witness);

/* True if we have long been hearing all that the router and its neighbours send. */
bool witness_knows_database(const Audit *audit, const Router *router);

typedef enum {
    IF_UNSURE_DROP,
    IF_UNSURE_NOTE
} IfUnsure;

/* Something that may come to light by the time the witness has spoken, and clear the router. */
typedef struct {
    bool (*holds)(const Audit *audit, uint32_t router, const Bulletin *copy);
    Bulletin *copy;
} Excuse;

/* Reports the fault once the witness shows that we missed nothing. `excuse` may be NULL. */
void suspect(Audit *audit, Fault fault, Witness witness, IfUnsure if_unsure, const Excuse *excuse,
             const char *format, ...) G_GNUC_PRINTF(6, 7);

/* Withdraws the doubts of this rule that concern `other`. A `router` of 0 means any. Returns
 * true if there were some. */
bool clear_of_suspicion(Audit *audit, RuleId rule, uint32_t router, uint32_t other);
void review_doubts(Audit *audit);
void doubt_free(void *data);
