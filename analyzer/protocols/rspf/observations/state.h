/* What was seen of RSPF in the network, of each router and of each origin. What the routers hold
 * is derived from this on demand. docs/model.md explains the reasoning. */
#pragma once

#include "analyzer/base/table_limits.h"
#include "analyzer/protocols/rspf/decode/message.h"
#include "analyzer/protocols/rspf/observations/copy_log.h"
#include "analyzer/protocols/rspf/routing/flooding.h"
#include "analyzer/stations/model.h"

/* A router sends on each port behind that port's own queue, so its packets may come out of turn. */
#define PORT_QUEUE_DELAY (15 * SECOND)

/* One number of one origin's bulletin, as seen on the air. */
typedef struct {
    Bulletin *best; /* the copy with the most horizon left */
    bool whole;
    bool from_origin;
    uint32_t frame;       /* of `best` */
    uint32_t first_frame; /* 0 if that was too long ago to remember */
    Time first_time;
} Version;

/* An address under which bulletins are sent. */
typedef struct {
    uint32_t address;
    Node *node;
    GArray *versions; /* the latest ones, in the order in which they were first seen */
    CopyLog **sent;   /* by the number of the port that sent them; NULL where it sent none */
    uint32_t port_count;
} Origin;

/* What one router is believed to hold for one origin. It keeps a reference to each bulletin. */
typedef struct {
    LsdbEntry held;
    LsdbEntry before; /* what `held` replaced; of a router's own list, the last full bulletin */
    Time time;        /* when it came to hold this */
    bool delivered;   /* over a connection, so it did arrive */
    bool observed;    /* something was seen to pass between the two, even if it is not held */
} Belief;

static inline void belief_clear(Belief *belief)
{
    lsdb_entry_clear(&belief->held);
    lsdb_entry_clear(&belief->before);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Belief, belief_clear)

/* 2.1 IV.5: a cut copy that adds nothing leaves the evidence as it was. */
static inline void belief_apply(Belief *belief, FloodVerdict verdict, const SentCopy *copy,
                                Evidence evidence)
{
    LsdbEntry *held = &belief->held;
    g_autoptr(Bulletin) old = bulletin_ref(held->bulletin);
    flooding_apply(held, verdict, copy->bulletin, copy->whole);
    if (verdict != FLOOD_MERGE_PART || held->bulletin != old) {
        held->evidence = (uint8_t)evidence;
        held->frame = copy->frame;
        belief->time = copy->time;
        belief->delivered = copy->connected;
    }
}

/* A router's latest own bulletin, to recognise it under another address. */
typedef struct {
    Bulletin *bulletin;
    Transmission sent;
    uint16_t envelope_id;
    uint32_t alias; /* the address that last seemed to be the same router */
} OwnBulletin;

/* When we last looked for the bulletins that a router drops as unreachable. */
typedef struct {
    uint32_t frame;
    Time time;
} Pruning;

/* A router's latest periodic broadcast. */
typedef struct {
    uint16_t sequence;
    uint32_t frame;
    uint32_t whole_frame; /* the first frame of the latest that we heard whole, or 0 */
    Time whole_time;
} PeriodicUpdate;

typedef struct {
    uint32_t generation;
    guint addresses;
    RouteTable *table; /* NULL until it is first asked for */
} CachedRoutes;

/* What a router's own packets show of how it behaves. A score rises with each sign for a behaviour,
 * and falls with each against it. */
typedef struct {
    int8_t relays_at_once;
    int8_t relays_merged_news;
    bool shows_order;
    SequenceOrder order;
    uint32_t refused_origin; /* the latest number that it should have taken, and did not */
    uint16_t refused_sequence;
} Conduct;

typedef struct {
    const Dialect *prior;
    Conduct conduct;
    Dialect dialect; /* the prior, as far as its conduct does not overrule that */
    Belief own;      /* its own list, derived anew whenever there is news of it */
    Time changed;    /* when other links than before were last sent by it or to it */
    /* By origin, a CopyLog of its unicasts, and of the broadcasts that it had from neighbours that
     * it no longer hears. */
    Index inbox;
    Time inbox_swept;
    Pruning pruning;
    CachedRoutes routes;
    PeriodicUpdate update;

    DialectSource dialect_source;
    uint8_t version; /* 0 if it has not been heard */
    RspfChecksum checksum_form;
    bool sent_last_flag;
    OwnBulletin last_own;
} RspfRouter;

/* The routers that take in one envelope. */
typedef struct {
    guint count;
    Router *routers[LIMIT_ROUTERS];
} Receivers;

typedef struct RspfObserver RspfObserver;

typedef struct {
    BulletinPool *pool;
    GPtrArray *origins; /* by address */
    size_t log_octets;
    const RspfObserver *observer; /* or NULL */
    Receivers receivers;          /* of the envelope in hand */
} RspfNetwork;

/* One bulletin, as one router sent it. */
typedef struct {
    const Envelope *envelope;
    const Port *port;
    Router *sender;
    bool broadcast;
    bool follows_own; /* its envelope begins with its sender's own bulletin */

    Bulletin *copy;
    bool whole;
    Origin *origin;   /* NULL for a poll about an unknown router */
    Version *version; /* not set for a poll */
    bool own;         /* its sender is its origin */
    bool first_sighting;
    const SentCopy *port_before; /* the port's last whole broadcast of this origin's, or NULL */
    Version earlier;             /* the version as it was known before this copy, or all zero */
} Announcement;

static inline RspfNetwork *rspf_network(const Network *network)
{
    return network->states[PROTOCOL_RSPF];
}

static inline RspfRouter *rspf_of(const Router *router)
{
    return router->states[PROTOCOL_RSPF];
}

static inline const Dialect *dialect_of(const Router *router)
{
    return &rspf_of(router)->dialect;
}

/* NULL until a bulletin of its own has been seen. */
static inline const Belief *own_belief(const Router *router)
{
    return rspf_of(router)->own.held.bulletin ? &rspf_of(router)->own : NULL;
}
