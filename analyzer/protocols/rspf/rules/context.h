/* What RSPF's rules share: their state, and their memory of earlier frames. */
#pragma once

#include "analyzer/audit/fault.h"
#include "analyzer/protocols/rspf/beliefs/beliefs.h"
#include "analyzer/protocols/rspf/beliefs/believed_routes.h"
#include "analyzer/protocols/rspf/inference/observer.h"
#include "analyzer/protocols/rspf/rules/catalogue.h"
#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/liveness.h"

/* How long a test of a neighbour may take: NOS tries a ping again only after a minute. */
#define SLOWEST_TEST (90 * SECOND)

/* How long a router that relays at once may take over it. */
#define RELAY_TIME (60 * SECOND)

typedef struct {
    RspfObserver observer;
    GHashTable *records;
    GPtrArray *pending_faults;
} RspfAudit;

static inline RspfAudit *rspf_audit(const Audit *audit)
{
    return audit->states[PROTOCOL_RSPF];
}

/* A fault of the bulletin's sender, in the frame that carried it. */
static inline Fault sender_fault(const Announcement *announcement, RuleId rule, Severity severity)
{
    return fault_event(rspf_rule(rule), severity, announcement->sender->address, 0,
                       announcement->envelope->sent.frame, 0);
}

/* The same, for what the sender's whole dialect does without harm. */
static inline Fault sender_habit(const Announcement *announcement, RuleId rule)
{
    Fault fault = sender_fault(announcement, rule, SEVERITY_NOTE);
    fault.traits.habit = true;
    return fault;
}

/* What a rule remembers. Each kind has one type, which the rule's file defines. */
typedef enum {
    RECORD_LINK,
    RECORD_SILENCE,
    RECORD_AIRTIME,
    RECORD_ORIGIN,
    RECORD_SENDER,
    RECORD_POLLS,
    RECORD_UNKNOWN_POLL,
    RECORD_REQUEST,
    RECORD_REPEATS,
    RECORD_RECEPTION,
    RECORD_CHANNEL_LOSS,
    RECORD_LAG
} RecordKind;

GHashTable *records_new(void);
void records_forget(GHashTable *records, Time before);

/* The record under these two numbers, which is all zero at first. */
#define RECORD(Type, audit, kind, a, b) ((Type *)record_for(audit, kind, a, b, sizeof(Type)))
void *record_for(const Audit *audit, RecordKind kind, uint32_t a, uint32_t b, size_t size);

typedef struct {
    uint32_t count;
    uint32_t frame; /* of the first that is counted */
    Time time;
} EventCount;

/* Counts an event, starting afresh if the first that was counted is older than `window`. */
uint32_t count_within(const Audit *audit, EventCount *events, Time window);

/* Just after a start, numbers from before it are still in the air, and the router jumps past
 * them (2.1 IV.3). */
bool has_just_started(const Audit *audit, const Router *router);

/* "#7" or "#7.1". */
NameText number_of(const Bulletin *bulletin);
