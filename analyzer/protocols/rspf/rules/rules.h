/* Private to the audit: its state, what rules use to report, and the rules' entry points. */
#pragma once

#include "analyzer/audit/audit.h"
#include "analyzer/protocols/rspf/inference/announcements.h"
#include "analyzer/protocols/rspf/inference/beliefs.h"
#include "analyzer/protocols/rspf/inference/observer.h"
#include "analyzer/protocols/rspf/inference/snapshot.h"
#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/liveness.h"
#include "analyzer/stations/router.h"

/* How long a test of a neighbour may take: NOS tries a ping again only after a minute. */
#define SLOWEST_TEST (90 * SECOND)

/* How long a router that relays at once may take over it. */
#define RELAY_TIME (60 * SECOND)

struct Audit {
    Network *network;
    RspfObserver observer;
    Findings *findings;
    GHashTable *tallies;
    GPtrArray *doubts;
    GHashTable *route_cache;
    Forwarding forwarding;

    FindingHandler *watcher; /* or NULL */
    void *watcher_context;
    Review reviewing;

    Time listening_since; /* the start of the capture, or the end of its latest gap */
    Time latest_frame;
    Time settled_at;          /* when the latest change will have reached everyone */
    uint32_t settled_changes; /* the count of changes that this was worked out for */
    Time last_review;
    Time last_database_review;
    Time last_route_review;
    uint32_t
        reviewed_changes; /* the network's count of changes when its routes were last settled */
};

/* One occurrence of a fault. */
typedef struct {
    RuleId rule;
    Severity severity;
    uint32_t router;
    uint32_t other;
    uint32_t frames[2]; /* the second may be 0 */
    bool lasting;       /* a state that each review finds again, and so counts once */
} Fault;

/* A fault of the statement's sender, in the frame that carried it. */
static inline Fault sender_fault(const Announcement *announcement, RuleId rule, Severity severity)
{
    return (Fault){
        rule, severity, announcement->sender->address, 0, {announcement->envelope->sent.frame},
        false};
}

void report(Audit *audit, Fault fault, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* What a rule remembers about one router, or a pair. All zero at first. */
typedef struct {
    uint32_t count;
    uint32_t frame;
    Time time;
    uint64_t value;
} Tally;

Tally *tally_for(Audit *audit, RuleId rule, uint32_t router, uint32_t other);

/* Counts an event, starting afresh if the first that was counted is older than `window`. */
uint32_t tally_within(const Audit *audit, Tally *tally, Time window);

NameText name_of(const Audit *audit, uint32_t address);

/* "#7" or "#7.1". */
NameText number_of(const Bulletin *bulletin);

/* witness.c. A fault that rests on a frame's absence is only as good as our own reception. Hello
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
void review_doubts(Audit *audit, bool final);
void doubt_free(void *data);

/* clearing.c. Call after a review, for the findings that it could have found again. */
void clear_findings(Audit *audit, Review review);

/* The rules, by the file that holds them. */

/* packet_rules.c */
void check_problems(Audit *audit, const RspfProblems *problems, uint32_t source,
                    const Envelope *envelope, uint32_t frame);

/* relay_rules.c */
void check_relay(Audit *audit, const Announcement *announcement);

/* origin_rules.c */
void check_own_bulletin(Audit *audit, const Announcement *announcement);
void check_restart(Audit *audit, const Router *router);

/* Just after a start, numbers of two lives are in the air, and the router jumps to catch up. */
bool has_just_started(const Audit *audit, const Router *router);

/* flooding_rules.c */
void check_fragmented(Audit *audit, const Port *port, const Envelope *envelope);
void check_poll(Audit *audit, const Announcement *announcement);
void check_flooding(Audit *audit, const Announcement *announcement);
void review_databases(Audit *audit);

/* adjacency_rules.c */
void check_link(Audit *audit, const Adjacency *adjacency, uint8_t cost, uint32_t frame);
void check_listed_neighbours(Audit *audit, const Announcement *announcement);
void review_adjacencies(Audit *audit);

/* channel_rules.c */
void check_sender(Audit *audit, const Packet *packet, const Port *port);
void check_receivers(Audit *audit, const Port *port, const Envelope *envelope,
                     const GPtrArray *receivers);
void review_channels(Audit *audit);

/* route_rules.c. `settled` means that flooding has had time to finish. */
void review_routes(Audit *audit, bool settled);

/* forwarding_rules.c */
void check_forwarding(Audit *audit, const Packet *packet, const Port *transmitter);

/* The router's routes from what the frames showed, kept until its database changes. */
const RouteTable *cached_routes(Audit *audit, const Router *router);
void cached_routes_free(void *data);

/* True once the latest change to any router's list has had time to reach everyone. */
bool network_is_settled(Audit *audit);
