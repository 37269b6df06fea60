/* Routers on one channel, under a virtual clock. Station N has the address host(N). One that runs
 * no router is the test's to play. What router 1 sends is recorded. */
#pragma once

#include "conformance/router/logic/router.h"
#include "conformance/router/tests/notation.h"
#include "dissector/rspf/envelope.h"
#include "dissector/tests/test.h"

enum {
    BENCH_STATIONS = 8,
    EVERYONE = 0
};

typedef struct Bench Bench;

typedef struct {
    Bench *bench;
    unsigned number;
    RefConfig *config;
    RefRouter *router;
    bool answers_pings;
    bool hears[BENCH_STATIONS];
    unsigned route_changes;
} BenchStation;

struct Bench {
    Time now;
    BulletinPool *pool;
    BenchStation stations[BENCH_STATIONS];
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

Bench *bench_new(void);
void bench_free(Bench *bench);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Bench, bench_free)

/* Starts, or restarts, a router with cost 5 and an MTU of 128. `settings` are lines of YAML. */
void bench_start(Bench *bench, unsigned number, const char *settings);
void bench_link(Bench *bench, unsigned a, unsigned b, bool up);
void bench_run(Bench *bench, double seconds);

/* Router 1 alone, with this station as a good neighbour, and nothing in `sent`. */
Bench *bench_with_neighbour(unsigned neighbour, const char *settings);

/* These hand router 1 a frame from a station's link address. */
void bench_frame(Bench *bench, unsigned from, RefFrameKind kind, uint16_t type, Bytes payload);
void bench_rspf(Bench *bench, unsigned from, unsigned source, Bytes packet);
void bench_hello(Bench *bench, unsigned from, uint16_t counter);
void bench_arp(Bench *bench, unsigned from, uint32_t sender, uint32_t target);
void bench_envelope(Bench *bench, unsigned from, const char *bulletins);

/* Splits the envelope into pieces of `room` octets, and sends those named, such as "13". */
void bench_fragments(Bench *bench, unsigned from, const char *bulletins, size_t room,
                     const char *numbers);

RspfSender bench_sender(unsigned source);

/* What router 1 has sent since the last call. */
const char *bench_sent(Bench *bench);

/* "PREFIX>GATEWAY:COST" for each route, with spaces between. */
const char *bench_routes(Bench *bench, unsigned number);

/* The stored bulletin, or "". */
const char *bench_held(Bench *bench, unsigned number, unsigned origin);
