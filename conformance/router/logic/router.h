/* The reference router's protocol logic (specs/procedures.md). It does no I/O and reads no clock:
 * the caller hands it frames and the time, and it answers through callbacks. */
#pragma once

#include "analyzer/protocols/rspf/routing/lsdb.h"
#include "conformance/router/logic/config.h"
#include "dissector/link/ethernet.h"

enum {
    REF_LIMIT_NEIGHBOURS = 1024,
    REF_LIMIT_END_NODES = 1024,
    REF_LIMIT_RESTARTS = 8 /* jumps of the sequence number in one update interval */
};

typedef struct RefRouter RefRouter;

typedef enum {
    REF_FRAME_TO_US,
    REF_FRAME_TO_ALL,
    REF_FRAME_TO_OTHER, /* overheard: it counts towards link quality only */
    REF_FRAME_OUTGOING  /* sent by this host, though not by the router: the hello counts it */
} RefFrameKind;

typedef struct {
    guint interface; /* an index into the configuration's interfaces */
    RefFrameKind kind;
    Mac source;
    uint16_t type; /* an Ethertype */
    Bytes payload;
} RefFrame;

typedef struct {
    Prefix prefix;
    uint32_t gateway; /* the next hop's address on the interface */
    guint interface;
    uint32_t cost; /* 0 for a manual route */
} RefRoute;

/* None of these may call the router back. `routes_changed` and `log` may be NULL. */
typedef struct {
    /* Sends an IP datagram in one frame, to everyone if `to` is NULL. False if it did not leave. */
    bool (*send)(void *context, guint interface, const Mac *to, Bytes datagram);
    void (*routes_changed)(void *context, const GArray *routes);
    void (*log)(void *context, const char *message);
    void *context;
} RefCallbacks;

/* The configuration must have its addresses and MTUs filled in. It and the pool must outlive the
 * router. The first hello and update are due at `now`. */
RefRouter *ref_router_new(const RefConfig *config, BulletinPool *pool,
                          const RefCallbacks *callbacks, Time now);
void ref_router_free(RefRouter *router);

/* A frame can bring the next deadline forward, so call ref_router_advance afterwards. */
void ref_router_receive(RefRouter *router, const RefFrame *frame, Time now);

/* Does all that is due by `now`, and returns the next deadline. */
Time ref_router_advance(RefRouter *router, Time now);

/* LsdbEntry, sorted by origin. The router's own list, as last announced, is among them. */
const GArray *ref_router_database(const RefRouter *router);

/* RefRoute, sorted by prefix. Runs SPF if something has changed since it last ran. */
const GArray *ref_router_routes(RefRouter *router);
