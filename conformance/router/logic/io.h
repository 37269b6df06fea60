/* What passes between the router's logic and its host: frames in, datagrams and routes out. */
#pragma once

#include "analyzer/base/common.h"
#include "dissector/link/ethernet.h"
#include "dissector/link/ipv4.h"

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
