/* The seam: all that the rest of the analyzer knows of a routing protocol. Each protocol fills in
 * one Protocol, and protocols/protocols.c lists them. */
#pragma once

#include "analyzer/base/json.h"

typedef struct Frame Frame;
typedef struct Packet Packet;
typedef struct Network Network;
typedef struct Router Router;
typedef struct Port Port;
typedef struct Adjacency Adjacency;
typedef struct Advertisement Advertisement;
typedef struct View View;
typedef struct ViewRouter ViewRouter;
typedef struct RouteTable RouteTable;
typedef struct Path Path;
typedef struct Audit Audit;
typedef struct TraceLines TraceLines;

/* A protocol's place in the list, and in each array that holds something for every protocol. */
typedef enum {
    PROTOCOL_RSPF,
    PROTOCOL_COUNT
} ProtocolId;

/* Takes a message that spans several packets, and was given up with some of them missing. */
typedef void IncompleteHandler(void *context, ProtocolId protocol, const void *message);

/* One router's routing information, as a packet carries it. */
typedef struct {
    uint32_t origin;
    uint16_t sequence;
    bool periodic; /* no request or news, so its number rises as time passes */
} CarriedUpdate;

/* From packets to messages, and those to text. This needs no model of the network. */
typedef struct {
    bool (*claims)(const Packet *packet);
    void *(*start)(IncompleteHandler *on_incomplete, void *context);
    void (*stop)(void *decoder);
    /* Sets the packet's `message` and `completes_update`. False if routers would drop it. */
    bool (*decode)(void *decoder, Packet *packet);
    /* Gives up what has waited too long by this frame; with NULL, all that still waits. */
    void (*expire)(void *decoder, const Frame *frame);

    void (*describe)(GString *line, const Packet *packet);
    void (*describe_problems)(GString *line, const Output *output, const Packet *packet);
    json_t *(*json)(const Packet *packet);
    /* Appends a CarriedUpdate for each. */
    void (*list_updates)(const Packet *packet, GArray *updates);
    /* False unless it is a hello that says how many frames its port has sent. */
    bool (*hello_counter)(const Packet *packet, uint16_t *counter);

    /* False unless the datagram is the protocol's. Otherwise it writes the payload from the lines
     * of a NOS trace, as far as those show it. The writer has room for exactly the whole. */
    bool (*rebuild)(TraceLines *lines, const Ipv4 *header, Writer *payload);
    /* A hash of the fields that tell a packet from its sender's others, and that a trace shows. */
    uint64_t (*outline)(const Packet *packet);
} ProtocolDecoder;

/* The route that a router is believed to hold for one address. */
typedef struct {
    uint64_t route_hash; /* changes with the route's prefix, next hops or cost; 0 without a route */
    uint32_t next_hop;   /* 0 if it has none */
} Prediction;

/* From messages to what each router believes. The protocol keeps that in the `states` of the
 * network and of its routers. */
typedef struct {
    void (*start)(Network *network);
    void (*stop)(Network *network);
    void (*add_router)(Router *router);
    void (*remove_router)(Router *router);

    /* Takes every packet. `transmitter` sent the frame, and `source` the protocol's own sound
     * message in it. Either may be NULL. */
    void (*receive)(Network *network, const Packet *packet, Port *transmitter, Port *source);
    void (*receive_incomplete)(Network *network, const void *message);
    Prediction (*predict)(const Router *router, uint32_t destination);
    /* These routers, a set of pointers, are about to be removed. NULL stands for all. */
    void (*forget)(Network *network, GHashTable *routers);
} ProtocolModel;

typedef enum {
    DIALECT_RECOGNISED,
    DIALECT_ASSUMED, /* never heard, so taken to be like the router that relays it */
    DIALECT_NAMED    /* by the user */
} DialectSource;

typedef struct {
    const char *dialect;
    DialectSource source;
    uint8_t version; /* 0 if it has not been heard */
} Implementation;

/* From beliefs to links and routes. */
typedef struct {
    Implementation (*implementation)(const Router *router);
    /* The links that the router itself last advertised. */
    Advertisement (*advertisement)(const Router *router);
    /* True if the router holds this advertisement, or a later one of the same origin. */
    bool (*has_received)(const Router *router, const Advertisement *advertisement);

    /* Makes the view's `states`, for each router's database over its link graph. */
    void (*start)(View *view);
    void (*stop)(View *view);
    /* True if all routers are known to hold the same links. */
    bool (*databases_agree)(const View *view);
    /* The caller frees both results. A database is an array of Advertisement, by origin. */
    RouteTable *(*routes)(const ViewRouter *router);
    GArray *(*database)(const ViewRouter *router);

    void (*print_database)(const Output *output, const ViewRouter *router);
    void (*put_database_json)(json_t *object, const ViewRouter *router);
    /* Appends why a path loops; or why it ends, though `advertiser` is connected and offers its
     * destination. */
    void (*explain_path)(GString *text, const Path *path, const ViewRouter *advertiser);
} ProtocolView;

/* How many of a neighbour's routing updates could be judged, and how many of those a router lost.
 */
typedef struct {
    uint32_t sent;
    uint32_t lost;
} LinkLoss;

/* The protocol's own rules. Loops, black holes and partitions are found in the view. */
typedef struct {
    void (*list)(GPtrArray *rules);
    void (*start)(Audit *audit);
    void (*stop)(Audit *audit);
    /* Runs the rules of the review that `audit->reviewing` names. */
    void (*review)(Audit *audit);
    void (*forget)(Audit *audit, Time before);
    /* How long a change may take to reach every router. */
    Time (*settling_time)(const Network *network);
    /* True if we have heard enough to blame the router for the routes that we predict. */
    bool (*knows_routes)(const Audit *audit, const Router *router);
    LinkLoss (*link_loss)(const Audit *audit, const Adjacency *adjacency);
} ProtocolRules;

typedef struct {
    ProtocolId id;
    const char *key;     /* in JSON */
    const char *name;    /* for people */
    const char *carrier; /* how its packets are told from others, in words */
    const ProtocolDecoder *decoder;
    const ProtocolModel *model;
    const ProtocolView *view;
    const ProtocolRules *rules;
} Protocol;

/* Every protocol, by its id. */
typedef const Protocol *const Protocols[PROTOCOL_COUNT];

#define FOR_EACH_PROTOCOL(id) for (ProtocolId id = 0; (id) < PROTOCOL_COUNT; (id)++)
