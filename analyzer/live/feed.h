/* A live source, kept open: it reconnects by itself, and says what goes wrong. Feeds only read.
 * The one write in all of them is AGWPE's request for raw frames, in feed_tcp.c. */
#pragma once

#include <poll.h>
#include <termios.h>

#include "analyzer/capture/frame.h"
#include "analyzer/live/lookup.h"
#include "analyzer/live/privsep.h"
#include "analyzer/live/source.h"
#include "analyzer/seam/protocol.h"
#include "dissector/link/agwpe.h"
#include "dissector/link/kiss.h"

typedef struct Feed Feed;

typedef enum {
    FEED_DOWN,
    FEED_RESOLVING,
    FEED_CONNECTING,
    FEED_UP
} FeedState;

typedef enum {
    FEED_EVENT_UP,
    FEED_EVENT_DOWN,
    FEED_EVENT_DROPS,
    FEED_EVENT_REMARK
} FeedEvent;

typedef struct {
    /* The frame has no time yet. It was heard `age` ago, as far as the source can tell. */
    void (*on_frame)(void *context, Feed *feed, const Frame *frame, Time age);
    void (*on_status)(void *context, Feed *feed, FeedEvent event, const char *message);
    void *context;
} FeedHandlers;

struct Feed {
    SourceName *source;
    FeedHandlers handlers;
    Privsep *privsep;                 /* opens the device once root is given up; or NULL */
    const Protocol *const *protocols; /* for a trace */
    Interface interface;

    FeedState state;
    int descriptor;
    bool was_up;
    bool forbidden;     /* the latest failure is permanent: retrying will not help */
    char *problem;      /* why it is down */
    Time now;           /* since boot */
    Time served_before; /* `now` of the call before */
    Time retry_at;
    Time delay;
    Time up_since;
    Time heard_at;

    uint64_t frames;
    uint64_t drops;
    uint64_t junk; /* octets or datagrams that were not of the expected protocol */
    bool junk_reported;

    /* Kept by the monitor */
    bool in_outage;
    bool has_lost_frames; /* since it was last served */
    uint64_t routing_packets;
    uint8_t hints_given;

    /* Each kind's own */
    KissDeframer kiss;
    AgwpeDeframer agwpe;
    Lookup *lookup;
    struct addrinfo *addresses;
    const struct addrinfo *address; /* the one being tried */
    struct pcap *pcap;
    uint32_t pcap_drops;
    struct termios settings_found;
    struct FollowedTrace *trace;
};

/* Takes over the source, which is opened when the feed is first served. */
Feed *feed_new(SourceName *source, uint32_t id, FeedHandlers handlers);
void feed_free(void *data);

struct pollfd feed_wait(const Feed *feed);

/* Call at least a few times a second, with what poll found. It reads all that is waiting. */
void feed_serve(Feed *feed, bool ready, Time now);

/* At the end: delivers what the feed still holds. */
void feed_finish(Feed *feed);

/* True if frames that waited to be read still get the times at which they were heard. */
bool feed_keeps_times(const Feed *feed);

/* For the kinds of feed. Each `open` ends in feed_up or feed_fail, or leaves it connecting. */

typedef struct {
    void (*open)(Feed *feed);
    void (*serve)(Feed *feed, bool ready);
    void (*finish)(Feed *feed); /* or NULL */
    void (*close)(Feed *feed);  /* or NULL; it may be called at any time */
    bool keeps_times;
    int socket_type; /* unless 0, the host is looked up first, into `addresses` and `address` */
} FeedKind;

extern const FeedKind feed_kind_interface;
extern const FeedKind feed_kind_tcp;
extern const FeedKind feed_kind_serial;
extern const FeedKind feed_kind_axudp;
extern const FeedKind feed_kind_trace;

/* True if the file is one that JNOS may still be tracing to. */
bool is_followable_trace(const char *path);

/* Returns a descriptor, or -1 with errno. */
int open_trace_file(const char *path);

void feed_up(Feed *feed);
void feed_fail(Feed *feed, bool forbidden, const char *format, ...) G_GNUC_PRINTF(3, 4);
void feed_notify(Feed *feed, FeedEvent event, const char *format, ...) G_GNUC_PRINTF(3, 4);
void feed_deliver(Feed *feed, const Frame *frame, Time age);

/* Delivers an AX.25 frame behind a KISS type octet for this port. */
void feed_deliver_ax25(Feed *feed, uint8_t port, Bytes frame);

/* Reads what a KISS or AGWPE stream has. */
void feed_serve_stream(Feed *feed, bool ready);
