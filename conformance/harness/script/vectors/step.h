/* One step of a vector, with its names resolved. docs/vectors.md has the format. */
#pragma once

#include "conformance/harness/script/vectors/message.h"
#include "conformance/harness/script/vectors/pattern.h"

/* In the order of their keys. */
typedef enum {
    STEP_SEND,
    STEP_STATION,
    STEP_SILENCE,
    STEP_EXPECT,
    STEP_EXPECT_NOTHING,
    STEP_ROUTE,
    STEP_WAIT
} StepKind;

typedef enum {
    SINCE_PREVIOUS, /* the moment of the step before: when it sent, matched or ended */
    SINCE_STIMULUS, /* the latest send, station or silence */
    SINCE_START
} Since;

typedef enum {
    CALLS_ACCEPTED,
    CALLS_REFUSED,
    CALLS_IGNORED
} CallPolicy;

/* Each int32_t may be NOT_GIVEN, which leaves the station as it was. */
typedef struct {
    uint8_t station;
    int32_t hellos;
    int32_t answers_ping;
    int32_t answers_arp;
    int32_t sends_pings;
    int32_t calls; /* a CallPolicy */
    int32_t loss_percent;
    int32_t counter;
    Message *hello; /* its periodic hello from now on, if `hellos` is 1 */
} StationChange;

typedef struct {
    const char *name;
    Field field;
} CapturedField;

typedef struct {
    StepKind kind;
    const YamlNode *node;

    Message *message;
    GArray *changes; /* StationChange */

    GPtrArray *patterns; /* any one of them will do */
    GArray *captures;
    Since since;
    uint32_t count; /* the matches that are needed, or that are allowed */
    Time within;    /* the device's reaction time included */
    Time not_before;
    Time duration;

    uint32_t destination;
    uint8_t from;
    uint32_t via; /* a bit for each station that may get it; 0 if none may */
    bool waits_for_route;
} Step;

/* A mistake is recorded in the node's document. */
Step *step_read(Scope *scope, const Profile *profile, const YamlNode *node);
void step_free(Step *step);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Step, step_free)

/* A twin is the control of a test, so its failure breaks no requirement. */
static inline bool step_is_twin(const YamlNode *node)
{
    return node_flag(node_get(node, "twin"), false);
}
