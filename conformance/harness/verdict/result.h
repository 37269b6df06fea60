/* The result of running one vector. */
#pragma once

#include <jansson.h>

#include "analyzer/protocols/rspf/rules/catalogue.h"
#include "conformance/harness/script/vectors/vector.h"

#define VERDICT_NAMES "not-applicable pass inconclusive error warn fail"

/* In rising order of severity. A requirement takes the highest of its vectors' verdicts. */
typedef enum {
    VERDICT_NOT_APPLICABLE,
    VERDICT_PASS,
    VERDICT_INCONCLUSIVE,
    VERDICT_ERROR,
    VERDICT_WARN,
    VERDICT_FAIL,
    VERDICT_COUNT
} Verdict;

/* A finding of the audit's checks on single packets and envelopes, in the device's frames. */
typedef struct {
    const Rule *rule;
    Severity severity;
    uint32_t frame; /* the first */
    uint32_t count;
    char *message;
    char *line;         /* the monitor line of `frame` */
    const char *ruling; /* on which the check rests, or NULL */
} PacketFinding;

/* What one run asks of the machine, on our clock. A start ends with the first RSPF packet. */
typedef struct {
    Time start_work; /* processor time */
    Time later_work;
    double share; /* of one processor, after the start */
} DeviceCost;

/* For the probe. No report has it. */
typedef struct {
    WireForm form;
    DeviceCost cost;
} Observed;

typedef struct {
    Verdict verdict;
    bool stalled;
    bool alone;
    char *reason;
    char *capture;
} RunSummary;

typedef struct {
    const Vector *vector;
    Verdict verdict;
    char *reason;      /* for any verdict but a steady pass */
    const char *known; /* the profile's reason, if it lists the vector as a known failure */

    const char *ruling; /* of ours, on which a failure rests, or NULL; it is never freed */

    /* Of the step that did not hold. `file` is NULL if there was none. */
    char *file;
    uint32_t line;
    char *expected;
    char *seen;
    GPtrArray *frames;
    bool in_packets; /* every step held, and a check on the packets failed it */

    /* A bit for each of the vector's requirements. */
    uint32_t broken;
    uint32_t shown; /* every step that tests it held */

    GArray *findings;
    char *capture;
    double seconds;
    bool stalled; /* the machine was too busy for the verdict to be trusted */
    bool alone;   /* no other vector ran at the same time */
    Observed observed;

    /* The members above are those of one run, but for the verdict and its reason. */
    GArray *runs; /* RunSummary */
    bool varied;  /* it passed in some runs, and not in others */
} Result;

Result *result_new(const Vector *vector);
void result_free(Result *result);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Result, result_free)

void result_conclude(Result *result, Verdict verdict, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Concludes that these requirements are broken: a failure if any is a MUST, else a warning.
 * `ruling` is NULL if the text is clear. */
void result_set_broken(Result *result, uint32_t requirements, const char *reason,
                       const char *ruling);

/* The verdict as it bears on the vector's requirement at this position. */
Verdict result_verdict_on(const Result *result, guint position);

/* The numbers (uint32_t) of the frames that `reason` and `seen` name. */
GArray *result_cited_frames(const Result *result);

/* A key that is the same for all results with one cause, for the caller to free. NULL for a result
 * that stands by itself. */
char *result_cause(const Result *result);

/* True if it makes the exit status 1. */
bool result_is_bad(const Result *result);

/* An element of the JSON report, which is also how a result leaves the process that ran it. */
json_t *result_to_json(const Result *result);
bool result_from_json(Result *result, json_t *object);

/* "; this verdict rests on our ruling ...", or "" for NULL. The caller frees it. */
char *ruling_suffix(const char *ruling);

const char *verdict_name(Verdict verdict);

/* True if it says something of the device. */
static inline bool result_is_judged(const Result *result)
{
    return result->verdict == VERDICT_PASS || result->verdict >= VERDICT_WARN;
}

static inline Verdict verdict_for_breaking(const Requirement *requirement)
{
    return requirement->level == LEVEL_MUST ? VERDICT_FAIL : VERDICT_WARN;
}
