/* The audit's state as rules see it, and how they report a fault. */
#pragma once

#include "analyzer/audit/finding.h"
#include "analyzer/stations/router.h"
#include "analyzer/view/view.h"

/* Datagrams that a router was seen to send on, and for which we had a prediction. */
typedef struct {
    uint64_t checked;
    uint64_t agreed;
} Forwarding;

/* Called when a finding begins to hold, and when it ends. */
typedef void FindingHandler(void *context, const Finding *finding);

struct Audit {
    Network *network;
    void *states[PROTOCOL_COUNT];
    Findings *findings;
    Forwarding forwarding;
    FindingHandler *watcher; /* or NULL */
    void *watcher_context;
    bool live;            /* a finding that ends becomes inactive */
    Time reports_from;    /* by the timestamps; what was over by then is inactive. 0 for all */
    Time listening_since; /* the start of the capture, or the end of its latest gap */
    Time latest_frame;
    Time settled_at;          /* when the latest change will have reached everyone */
    uint32_t settled_changes; /* the count of changes that this was worked out for */

    /* The review in hand */
    Review reviewing;
    bool final;
    const View *view;  /* from REVIEW_TABLES on */
    const bool *known; /* by place in that: we are sure of the router's routes */

    Time last_review;
    Time last_database_review;
    Time last_route_review;
    uint32_t reviewed_changes; /* the count of changes when the routes were last settled */
};

/* One occurrence of a fault. */
typedef struct {
    const Rule *rule;
    Severity severity;
    uint32_t router;
    uint32_t other;
    uint32_t frames[2]; /* the second may be 0 */
    bool lasting;
    FindingTraits traits;
    EndOfFinding *end_of;
    Time since;                 /* when it began, if that was before now; otherwise 0 */
    const uint32_t *involved;   /* FINDING_INVOLVED of them, or NULL */
    const GArray *destinations; /* Prefix, or NULL */
} Fault;

/* Something that happened. */
static inline Fault fault_event(const Rule *rule, Severity severity, uint32_t router,
                                uint32_t other, uint32_t frame, uint32_t second_frame)
{
    return (Fault){rule, severity, router, other, {frame, second_frame}, .lasting = false};
}

/* A state that each review finds again, and so counts once. */
static inline Fault fault_state(const Rule *rule, Severity severity, uint32_t router,
                                uint32_t other, uint32_t frame, uint32_t second_frame)
{
    return (Fault){rule, severity, router, other, {frame, second_frame}, .lasting = true};
}

void report(Audit *audit, Fault fault, const char *format, ...) G_GNUC_PRINTF(3, 4);

static inline NameText name_of(const Audit *audit, uint32_t address)
{
    return network_name_of(audit->network, address);
}

/* True once the latest change to any router's links has had time to reach everyone. */
bool network_is_settled(Audit *audit);
