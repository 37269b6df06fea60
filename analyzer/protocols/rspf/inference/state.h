/* What is inferred of RSPF in the network, in each router and for each origin. Rules and reports
 * read it; only the files in this folder change it. docs/model.md explains the reasoning. */
#pragma once

#include "analyzer/protocols/rspf/decode/message.h"
#include "analyzer/protocols/rspf/routing/flooding.h"
#include "analyzer/stations/model.h"

enum {
    VERSIONS_KEPT = 8
};

/* A router sends on each port behind that port's own queue, so its packets may come out of turn. */
#define PORT_QUEUE_DELAY (15 * SECOND)

/* One number of one origin's bulletin, as seen on the air. */
typedef struct {
    Bulletin *best; /* the copy with the most horizon left; NULL in an unused slot */
    bool whole;
    bool from_origin;
    bool revived;   /* it had dropped out of our memory, but not out of a router's */
    uint32_t frame; /* of `best` */
    uint32_t first_frame;
    Time first_time;
} Version;

/* The latest versions of the bulletin that is sent under one address. */
typedef struct {
    Version versions[VERSIONS_KEPT];
    uint32_t count; /* of all that were ever seen */
} VersionHistory;

/* What one router is believed to hold for one origin. */
typedef struct {
    uint32_t origin;
    bool delivered;   /* `held` came over a connection, so it did arrive */
    bool rebroadcast; /* `broadcast` was the same as the one before */
    LsdbEntry held;
    LsdbEntry before; /* to fall back on, should `held` prove not to have arrived */
    Time time;

    Bulletin *cut;       /* a copy that it was sent after `held`, of which we heard only part */
    Bulletin *broadcast; /* the copy that the router last sent to everyone */
    uint32_t cut_frame;
    uint32_t broadcast_frame;
    Time broadcast_time;
} Belief;

/* A router's latest own bulletin, to recognise it under another address. */
typedef struct {
    Bulletin *bulletin;
    Transmission sent;
    uint16_t envelope_id;
    uint32_t alias; /* the address that last seemed to be the same router */
} OwnBulletin;

/* A NOS router drops the bulletins of routers that it cannot reach. */
typedef struct {
    bool due; /* a link was lost since */
    Time time;
    uint32_t frame;
} Pruning;

typedef struct {
    uint32_t generation;
    guint addresses;
    RouteTable *table;
} CachedRoutes;

typedef struct {
    const Dialect *dialect;
    uint64_t addressed; /* the latest envelope that it was counted a receiver of */
    Index belief_index;
    GPtrArray *beliefs;  /* sorted by origin, its own included */
    Belief *own;         /* the latest under any of its addresses, or NULL */
    uint32_t list_frame; /* where we last learned its whole list of neighbours; 0 if never */
    Pruning pruning;
    CachedRoutes routes; /* private to believed_routes */

    DialectSource dialect_source;
    uint8_t version; /* 0 if it has not been heard */
    RspfChecksum checksum_form;
    bool sent_last_flag;
    uint16_t update_sequence;
    uint32_t update_frame; /* of its latest periodic broadcast */
    OwnBulletin last_own;
} RspfRouter;

typedef struct RspfObserver RspfObserver;

typedef struct {
    BulletinPool *pool;
    uint32_t belief_count; /* of all routers together */
    uint64_t envelopes;
    GPtrArray *receivers;         /* of the envelope in hand */
    const RspfObserver *observer; /* or NULL */
} RspfNetwork;

/* One bulletin, as one router sent it. */
typedef struct {
    const Envelope *envelope;
    Router *sender;
    bool broadcast;

    Bulletin *copy;
    bool whole;
    Node *origin;     /* not set for a poll */
    Version *version; /* not set for a poll */
    bool first_sighting;
    Version earlier; /* the version as it was known before this copy; no `best` at first sighting */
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
    return rspf_of(router)->dialect;
}

static inline Belief *own_belief(const Router *router)
{
    return rspf_of(router)->own;
}
