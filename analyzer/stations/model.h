/* Who is on the air and who hears whom, whatever the protocol. docs/model.md explains how the
 * monitor learns it. */
#pragma once

#include "analyzer/base/index.h"
#include "analyzer/capture/unwrap/packet.h"
#include "analyzer/stations/interval.h"
#include "analyzer/stations/name.h"

typedef struct Node Node;

typedef struct {
    uint64_t packets;
    uint64_t octets;
} RoutingLoad;

/* A port's latest hello. */
typedef struct {
    uint32_t frame;
    Time time;
    uint32_t destination;
    uint32_t router; /* the address that it gives as its router's */
    GBytes *text;
} Hello;

/* How much of a port's traffic the monitor hears, by the frame counter in its hellos. */
typedef struct {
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
} PortCoverage;

/* How much of a channel the monitor has heard. It stands still while nobody is heard there. */
typedef struct {
    Time time;
    uint32_t hellos;
} ListeningTime;

typedef struct {
    ListeningTime now;
    Time latest_hello;
} ChannelWatch;

/* The router that a port is taken to belong to, by its hellos. */
typedef struct {
    uint32_t router; /* 0 until a hello has been believed */
    uint32_t hellos;
    uint32_t frame; /* of the first */
} RouterClaim;

/* Another callsign that has sent routing packets from a port's address. */
typedef struct {
    Callsign callsign;
    uint32_t packets;
    uint32_t first_frame; /* 0 if there is none */
    Time last_heard;
} Rival;

/* A router's presence on one channel, under one IP address. */
struct Port {
    Router *router;
    const Channel *channel;
    uint32_t address;
    uint32_t number; /* small and unique, for arrays that are kept beside them */
    uint8_t rank;    /* among the ports that use this address on this channel, from 0 */
    Callsign callsign;
    bool mirrored;      /* it carries copies of what the router sends on another channel */
    uint8_t usual_cost; /* what the router charges for neighbours here; 0 if not known */
    Time first_heard;
    Time last_heard;
    uint32_t last_frame;
    ChannelWatch *watch; /* shared by the channel's ports */
    ListeningTime last_heard_at;
    uint64_t frames;
    RoutingLoad load[PROTOCOL_COUNT];
    uint64_t hellos;
    uint32_t hellos_since_update;
    Hello hello;
    RouterClaim claim;
    Rival rival;
    Interval hello_interval;
    PortCoverage coverage;
};

/* A callsign heard on a channel, router or not. */
typedef struct {
    const Channel *channel;
    Callsign callsign;
    uint32_t address; /* from a routing packet or ARP; 0 if not known */
    Port *port;
    uint64_t frames;
    uint32_t last_frame;
    Time last_heard;
} Station;

/* The states of RSPF 2.2 II.3.3. */
typedef enum {
    ADJACENCY_NONE, /* the router has answered this station, and nothing more is known */
    ADJACENCY_TENTATIVE,
    ADJACENCY_GOOD,
    ADJACENCY_SUSPECT,
    ADJACENCY_LOST
} AdjacencyState;

#define NOT_RECEIVING UINT32_MAX

struct Adjacency {
    uint32_t address; /* the neighbour's */
    Router *router;
    Node *neighbour;
    AdjacencyState state; /* as last shown on the air; adjacency_state() adds the timers */
    uint32_t frame;       /* where that was */
    bool listed;          /* the router advertises the link */
    uint32_t cost;
    uint32_t receiving_since; /* it has had the neighbour's broadcasts after this frame */
    const Channel *channel;   /* NULL if the two were never seen to talk */
    Time confirmed;           /* the latest sign that the router hears this neighbour */
    uint32_t tests;           /* pings and ARP requests straight to it, while it was listed */
    Time probed;              /* its latest ping or ARP request to the neighbour */
    Time doubted;             /* the first of those that made it suspect */
    Time answered;            /* when the monitor last heard the neighbour answer one; or 0 */
    uint8_t answers;          /* how many of them it has answered in a row */
    Time entered;             /* when it became tentative, listed or lost */
};

/* An IP address: of a router, or of an end node that a router lists. */
struct Node {
    uint32_t address;
    Router *router;
    Callsign callsign;
    GPtrArray *listeners; /* each Adjacency that names it */
    Time seen;            /* when it was first named, or its routing information was last sent */
    Time contested_until; /* a second callsign has used it, and may be another router */
    Node *namesake;       /* of the next router that uses this address too; no index has that one */
    void *states[PROTOCOL_COUNT];
};

typedef struct {
    uint32_t count;
    uint32_t frame; /* of the latest */
    Time time;
    uint32_t last_old_frame; /* all that it knew up to here is lost */
    uint32_t boot_frame;     /* 0 unless we saw it start, and so all that it was sent */
} Restarts;

struct Router {
    Network *network;
    const Protocol *protocol; /* the one that made it known */
    void *states[PROTOCOL_COUNT];
    uint32_t address;
    uint8_t rank; /* among the routers that use this address, from 0 */
    Callsign callsign;
    GArray *addresses; /* uint32_t, sorted */
    GPtrArray *nodes;
    GPtrArray *ports;
    GPtrArray *adjacencies; /* sorted by address */
    uint32_t generation;    /* rises whenever its routes may have changed */
    uint32_t listed_frame;  /* where we last knew its whole list of neighbours; 0 if never */
    Time listed_time;       /* when we last learned of a new list */
    bool has_lost_links;
    GArray *sightings;             /* Sighting, oldest first; NULL if there is none */
    uint32_t sightings_generation; /* when they were last compared with its routes */

    bool heard;
    Time first_heard;
    Time heard_since; /* when it last came into earshot */
    Time last_heard;
    uint32_t last_frame;
    Time hello_period; /* the shortest of its ports'; 0 if not known */
    Interval update_interval;
    Restarts restarts;
};

struct Network {
    const Protocol *const *protocols;
    void *states[PROTOCOL_COUNT];
    GArray *dialect_choices;
    GPtrArray *routers;
    Index nodes; /* by address */
    Index stations;
    Index ports;
    Index ports_by_mac;
    Index channel_watches;      /* by the channel's id */
    GPtrArray *sighted_routers; /* those that have sightings */
    struct Traces *traces;      /* NULL until a datagram has been followed, like `deliveries` */
    GHashTable *deliveries;
    GArray *spare_port_numbers; /* uint32_t */
    bool has_namesakes;
    uint32_t adjacency_count; /* of all routers together */
    GPtrArray *warnings;      /* a line for each limit that was reached */
    Time overflowed;          /* when that last was; -TIME_LIMIT if never */

    /* The monitor's clock */
    uint32_t frame;
    Time now;
    bool timed;
    Time clock_offset; /* its steps so far, which `now` leaves out; add it to a time to show it */
    Time absent_until; /* when its latest outage on all interfaces ended */

    Time usual_hello_period; /* the latest that any router showed, for those that have shown none */
    Time usual_update_period;
    uint32_t changes; /* how often any router's advertised links have changed */
    Time changed;
};

/* The protocol that a message names where it has no router to go by: the first. */
static inline const Protocol *network_main_protocol(const Network *network)
{
    return network->protocols[0];
}
