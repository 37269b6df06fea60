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
} PacketFinding;

typedef struct {
    const Vector *vector;
    Verdict verdict;
    char *reason;      /* for any verdict but a pass */
    const char *known; /* the profile's reason, if it lists the vector as a known failure */

    const char *ruling; /* of ours, on which a failure rests, or NULL; it is never freed */

    /* Of the step that did not hold. `file` is NULL if there was none. */
    char *file;
    uint32_t line;
    char *expected;
    char *seen;
    GPtrArray *frames;

    /* A bit for each of the vector's requirements. */
    uint32_t broken;
    uint32_t shown; /* every step that tests it held */

    GArray *findings;
    char *capture;
    double seconds;
    bool stalled; /* the machine was too busy for the verdict to be trusted */
} Result;

Result *result_new(const Vector *vector);
void result_free(Result *result);

void result_conclude(Result *result, Verdict verdict, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Concludes that these requirements are broken: a failure if any is a MUST, else a warning.
 * `ruling` is NULL if the text is clear. */
void result_set_broken(Result *result, uint32_t requirements, const char *reason,
                       const char *ruling);

/* The verdict as it bears on the vector's requirement at this position. */
Verdict result_verdict_on(const Result *result, guint position);

/* True if it makes the exit status 1. */
bool result_is_bad(const Result *result);

/* An element of the JSON report, which is also how a result leaves the process that ran it. */
json_t *result_to_json(const Result *result);
bool result_from_json(Result *result, json_t *object);

/* "this verdict rests on our ruling ...", for the caller to free. */
char *ruling_caveat(const char *ruling);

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
