/* Routers on one channel, under a virtual clock. Station N has the address host(N). One that runs
 * no router is the test's to play. What router 1 sends is recorded. */
#pragma once

#include "conformance/router/logic/router.h"
#include "conformance/router/tests/notation.h"
#include "dissector/rspf/envelope.h"
#include "dissector/tests/test.h"

enum {
    LAN_STATIONS = 8,
    EVERYONE = 0
};

typedef struct Lan Lan;

typedef struct {
    Lan *lan;
    unsigned number;
    RefConfig *config;
    RefRouter *router;
    bool answers_pings;
    bool hears[LAN_STATIONS];
    unsigned route_changes;
} LanStation;

struct Lan {
    Time now;
    BulletinPool *pool;
    LanStation stations[LAN_STATIONS];
    GQueue *in_flight;
    unsigned loss_percent;
    Random random;
    unsigned frames; /* that routers have sent */
    uint16_t envelope_id;

    GString *sent;      /* "to 2: ping\n", "to all: BULLETINS\n"; hellos are not in it */
    GString *log;       /* router 1's */
    Bytes hello;        /* its latest */
    GByteArray *body;   /* of the envelope that it is sending */
    GStringChunk *kept; /* the texts handed out */
};

Lan *lan_new(void);
void lan_free(Lan *lan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Lan, lan_free)

/* Starts, or restarts, a router with cost 5 and an MTU of 128. `settings` are lines of YAML. */
void lan_start(Lan *lan, unsigned number, const char *settings);

/* The same, with a router address that is not the interface's. */
void lan_start_as(Lan *lan, unsigned number, uint32_t address, const char *settings);

void lan_link(Lan *lan, unsigned a, unsigned b, bool up);
void lan_run(Lan *lan, double seconds);

/* Router 1 alone, with this station as a good neighbour, and nothing in `sent`. */
Lan *lan_with_neighbour(unsigned neighbour, const char *settings);

/* These hand router 1 a frame from a station's link address. */
void lan_frame(Lan *lan, unsigned from, RefFrameKind kind, uint16_t type, Bytes payload);
void lan_rspf(Lan *lan, unsigned from, unsigned source, Bytes packet);
void lan_hello(Lan *lan, unsigned from, uint16_t counter);
void lan_arp(Lan *lan, unsigned from, uint32_t sender, uint32_t target);
void lan_envelope(Lan *lan, unsigned from, const char *bulletins);

/* Splits the envelope into pieces of `max_length` octets, and sends those named, such as "13". */
void lan_fragments(Lan *lan, unsigned from, const char *bulletins, size_t max_length,
                   const char *numbers);

RspfSender lan_sender(unsigned source);

RspfPacket lan_latest_hello(const Lan *lan);

/* What router 1 has sent since the last call. */
const char *lan_sent(Lan *lan);

/* "PREFIX>GATEWAY:COST" for each route, with spaces between. */
const char *lan_routes(Lan *lan, unsigned number);

/* The stored bulletin, or "". */
const char *lan_held(Lan *lan, unsigned number, unsigned origin);
