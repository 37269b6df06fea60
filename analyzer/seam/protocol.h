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

/* A protocol's place in the list, and in each array that holds something for every protocol. */
typedef enum {
    PROTOCOL_RSPF,
    PROTOCOL_COUNT
} ProtocolId;

/* Takes a message that spans several packets, and was given up with some of them missing. */
typedef void IncompleteHandler(void *context, ProtocolId protocol, const void *message);

/* From packets to messages, and those to text. This needs no model of the network. */
typedef struct {
    bool (*claims)(const Packet *packet);
    void *(*start)(IncompleteHandler *on_incomplete, void *context);
    void (*stop)(void *decoder);
    /* Sets the packet's `message`. Returns false if routers would drop it. */
    bool (*decode)(void *decoder, Packet *packet);
    /* Gives up what has waited too long by this frame; with NULL, all that still waits. */
    void (*expire)(void *decoder, const Frame *frame);

    void (*describe)(GString *line, const Packet *packet);
    void (*describe_problems)(GString *line, const Output *output, const Packet *packet);
    json_t *(*json)(const Packet *packet);
    /* Appends the address of each router whose routing information the packet carries. */
    void (*list_origins)(const Packet *packet, GArray *addresses);
} ProtocolDecoder;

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
    /* The router turns out to hear this neighbour: since that frame, or with 0 for some time. */
    void (*neighbour_heard)(const Adjacency *adjacency, uint32_t since_frame);
    /* These routers, a set of pointers, are about to be removed after a long absence. */
    void (*forget)(Network *network, GHashTable *routers);
} ProtocolModel;

typedef struct {
    ProtocolId id;
    const char *key;  /* in JSON */
    const char *name; /* for people */
    const ProtocolDecoder *decoder;
    const ProtocolModel *model;
} Protocol;

/* Every protocol, by its id. */
typedef const Protocol *const Protocols[PROTOCOL_COUNT];

#define FOR_EACH_PROTOCOL(id) for (ProtocolId id = 0; (id) < PROTOCOL_COUNT; (id)++)
