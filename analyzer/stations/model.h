/* What the monitor has learned of the network. Reports and audits read these; only the files in
 * this folder change them. docs/model.md explains the reasoning. */
#pragma once

#include "analyzer/base/index.h"
#include "analyzer/protocols/rspf/decode/message.h"
#include "analyzer/protocols/rspf/routing/flooding.h"
#include "analyzer/protocols/rspf/routing/spf.h"
#include "analyzer/stations/interval.h"
#include "analyzer/stations/name.h"

enum {
    VERSIONS_KEPT = 8
};

/* A router sends on each port behind that port's own queue, so its packets may come out of turn. */
#define PORT_QUEUE_DELAY (15 * SECOND)

typedef struct Router Router;
typedef struct Node Node;
typedef struct NetworkObserver NetworkObserver;

/* A router's presence on one channel, under one IP address. */
typedef struct {
    Router *router;
    const Channel *channel;
    uint32_t address;
    Callsign callsign;
    uint64_t frames;
    Time first_heard;
    uint64_t hellos;
    uint32_t hellos_since_envelope;
    uint64_t rspf_packets;
    uint64_t rspf_octets;
    bool mirrored;      /* it carries copies of what the router sends on another channel */
    uint8_t usual_cost; /* what the router charges for neighbours here; 0 if not known */

    /* From its latest hello */
    uint32_t hello_frame;
    Time hello_time;
    uint32_t hello_destination;
    uint8_t hello_flags;
    GBytes *hello_text;
    Interval hello_interval;

    /* The hello counter against what the monitor heard (2.1 II.4) */
    bool counting;
    uint16_t counter;
    uint32_t heard_since_hello;
    uint64_t frames_sent;
    uint64_t frames_heard;
    uint32_t missed_before_frame; /* the latest hello or fragment that showed frames missing */
    Time missed_before_time;
    uint32_t unusable_frame; /* the latest that we heard, but could make no sense of */
    Time unusable_time;
    Time deaf_until; /* when the monitor's latest outage here ended; TIME_LIMIT while it lasts */
} Port;

/* A callsign heard on a channel, router or not. */
typedef struct {
    const Channel *channel;
    Callsign callsign;
    uint32_t address; /* from RSPF or ARP; 0 if not known */
    Port *port;
    uint64_t frames;
    uint32_t last_frame;
    Time last_heard;
} Station;

/* The states of 2.2 II.3.3. */
typedef enum {
    ADJACENCY_NONE, /* the router has answered this station, and nothing more is known */
    ADJACENCY_TENTATIVE,
    ADJACENCY_GOOD,
    ADJACENCY_SUSPECT,
    ADJACENCY_LOST
} AdjacencyState;

typedef struct {
    Router *router;
    Node *neighbour;
    AdjacencyState state; /* as last shown on the air; adjacency_state() adds the timers */
    uint32_t frame;       /* where that was */
    bool listed;          /* in the router's own bulletin */
    uint8_t cost;
    const Channel *channel; /* NULL if the two were never seen to talk */
    Time confirmed;         /* the latest sign that the router hears this neighbour */
    Time probed;            /* its latest ping or ARP request to the neighbour */
    Time entered;           /* when it became tentative, listed or lost */
} Adjacency;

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

/* An IP address: of a router, or of an end node that a router lists. */
struct Node {
    uint32_t address;
    Router *router;
    Callsign callsign;
    GPtrArray *listeners; /* each Adjacency that names it */
    Version *versions;    /* VERSIONS_KEPT of them, or NULL if it has originated nothing */
    uint32_t version_count;
    Time seen; /* when it was first named, or a bulletin of its was last on the air */
};

/* What one router is believed to hold for one origin. */
typedef struct {
    LsdbEntry held;
    LsdbEntry before; /* to fall back on, should `held` prove not to have arrived */
    Time time;
    uint32_t origin;
    bool delivered;   /* `held` came over a connection, so it did arrive */
    bool rebroadcast; /* `broadcast` was the same as the one before */

    Bulletin *cut;       /* a copy that it was sent after `held`, of which we heard only part */
    Bulletin *broadcast; /* the copy that the router last sent to everyone */
    uint32_t cut_frame;
    uint32_t broadcast_frame;
    Time broadcast_time;
} Belief;

typedef enum {
    DIALECT_RECOGNISED,
    DIALECT_ASSUMED, /* never heard, so taken to be like the router that relays it */
    DIALECT_NAMED    /* by the user */
} DialectSource;

/* A router's latest own bulletin, to recognise it under another address. */
typedef struct {
    Bulletin *bulletin;
    Transmission sent;
    uint16_t envelope_id;
    uint32_t twin; /* the address that last seemed to be the same router */
} Signature;

/* What all routers hold together. */
typedef struct {
    uint32_t beliefs;
    uint32_t adjacencies;
} Totals;

struct Router {
    Totals *totals;
    uint32_t address;
    Callsign callsign;
    GArray *addresses; /* uint32_t, sorted */
    GPtrArray *nodes;
    GPtrArray *ports;
    GPtrArray *beliefs; /* sorted by origin, its own included */
    Index belief_index;
    GHashTable *adjacencies; /* address -> Adjacency */
    Belief *own;             /* the latest under any of its addresses, or NULL */

    const Dialect *dialect;
    DialectSource dialect_source;
    uint8_t version; /* 0 if it has not been heard */
    RspfChecksum checksum_form;
    bool sent_last_flag;

    bool heard;
    Time first_heard;
    Time last_heard;
    uint32_t last_frame;
    uint32_t boot_frame; /* 0 unless we saw it start, and so all that it was sent */
    uint32_t restarts;
    uint32_t restart_frame;
    Time restart_time;

    Time hello_period; /* the shortest of its ports'; 0 if not known */
    Interval update_interval;
    uint16_t update_sequence;
    uint32_t update_frame; /* of its latest periodic broadcast */
    Signature signature;
    uint32_t list_frame; /* where we last learned its whole list of neighbours; 0 if never */
    uint32_t generation; /* rises whenever its routes may have changed */
    uint64_t addressed;  /* the latest envelope that it was counted a receiver of */
    bool has_lost_links;
    Time pruned;
    uint32_t pruned_frame;
    bool lost_a_link; /* so some bulletin of its database may now be unreachable */
};

typedef struct {
    bool for_all;
    RouterName name;
    const Dialect *dialect;
} DialectChoice;

typedef struct {
    BulletinPool *pool;
    Index nodes; /* by address */
    GPtrArray *routers;
    Index stations;
    Index ports;
    Index ports_by_mac;
    GArray *dialect_choices;
    uint64_t envelopes;
    GPtrArray *receivers; /* of the envelope in hand */
    GPtrArray *warnings;  /* a line for each limit that was reached */
    Time overflowed;      /* when that last was; -TIME_LIMIT if never */
    Totals totals;

    uint32_t frame;
    Time now;
    bool timed;
    Time usual_hello_period; /* the latest that any router showed, for those that have shown none */
    Time usual_update_period;

    uint32_t changes; /* how often any router's own list has changed */
    Time changed;
    const NetworkObserver *observer; /* or NULL */
} Network;
