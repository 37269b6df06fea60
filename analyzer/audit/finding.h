/* What the audit has found. Repeats fold into one finding. */
#pragma once

#include "analyzer/audit/period.h"
#include "analyzer/audit/rule.h"

enum {
    FINDING_FRAMES = 10,
    FINDING_INVOLVED = 8
};

/* The reviews that find lasting states. */
typedef enum {
    REVIEW_NONE, /* the finding is of something that happened */
    REVIEW_LINKS,
    REVIEW_DATABASES,
    REVIEW_TABLES,
    REVIEW_PATHS
} Review;

/* What a rule knows of a fault beyond its severity, for grouping and showing it. */
typedef struct {
    bool habit;        /* all routers of that dialect do it, and nobody is the worse for it */
    bool intermittent; /* of a link: both ends do hear each other at times */
    bool other_silent; /* the monitor does not hear the other router either */
} FindingTraits;

typedef struct Finding Finding;

/* For a finding that reports the moment of a loss, and holds until that is made good: when that
 * was, on the steady clock, or STILL_HOLDS. */
typedef Time EndOfFinding(const Router *router, const Finding *finding);

struct Finding {
    const Rule *rule;
    uint32_t router; /* the address of the router at fault */
    uint32_t other;  /* the neighbour or destination concerned, or 0 */
    Severity severity;
    uint32_t count;
    uint32_t frames[FINDING_FRAMES]; /* the first ones, in rising order */
    uint32_t frame_count;
    char *message; /* what was seen and expected the first time; printable ASCII */
    uint32_t involved[FINDING_INVOLVED]; /* where more than two routers take part; ends with 0 */
    GArray *periods;                     /* at least one */
    GArray *destinations; /* each Prefix whose traffic it loses, if the rule knows; sorted */
    FindingTraits traits;

    bool active; /* false once a live audit has cleared it, or if it was over before --from */
    Review review;
    Time latest;
    EndOfFinding *end_of; /* or NULL */
};

typedef struct Findings Findings;

Findings *findings_new(Protocols protocols);
void findings_free(Findings *findings);

/* Counts one occurrence. The caller makes the result active if it is not. Occurrences fold
 * if rule, routers and severity agree. Returns NULL once the table is full. */
Finding *findings_count(Findings *findings, const Rule *rule, Severity severity, uint32_t router,
                        uint32_t other);
void finding_add_frame(Finding *finding, uint32_t frame);

/* Drops those that are not active, and were last found before that time. */
void findings_forget(Findings *findings, Time before);

bool findings_overflowed(const Findings *findings);

/* Calls the function for each, in no order. */
void findings_visit(const Findings *findings, GHFunc visit, void *context);

/* The most severe first, then by first frame. */
void findings_sort(const Findings *findings, GPtrArray *some);

/* All of them in that order. The caller frees the array. */
GPtrArray *findings_sorted(const Findings *findings);
