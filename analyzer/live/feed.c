#include "analyzer/live/feed.h"

#include <netdb.h>

#include "analyzer/base/descriptor.h"

enum {
    KISS_PORTS = 16,
    READ_SIZE = 16384,
    READS_AT_A_TIME = 64,
    JUNK_TOLERATED = 16
};

static const Time shortest_delay = SECOND / 4;
static const Time longest_delay = 30 * SECOND;

/* The backoff is reset only after this long, in case a server accepts and then closes at once. */
static const Time proven_after = 10 * SECOND;

static const FeedKind *kind_of(const Feed *feed)
{
    static const FeedKind *const kinds[] = {&feed_kind_interface, &feed_kind_tcp,
                                            &feed_kind_tcp,       &feed_kind_serial,
                                            &feed_kind_axudp,     &feed_kind_trace};
    return kinds[feed->source->kind];
}

Feed *feed_new(SourceName *source, uint32_t id, FeedHandlers handlers)
{
    Feed *feed = g_new0(Feed, 1);
    feed->source = source;
    feed->handlers = handlers;
    feed->interface = (Interface){LINK_KISS, id, source->name, 0, id};
    feed->descriptor = -1;
    feed->delay = shortest_delay;
    return feed;
}

static void close_source(Feed *feed)
{
    if (kind_of(feed)->close) {
        kind_of(feed)->close(feed);
    }
    close_descriptor(&feed->descriptor);
    g_clear_pointer(&feed->lookup, lookup_free);
    g_clear_pointer(&feed->addresses, freeaddrinfo);
}

void feed_free(void *data)
{
    Feed *feed = data;
    close_source(feed);
    source_free(feed->source);
    g_free(feed->problem);
    g_free(feed);
}

void feed_finish(Feed *feed)
{
    if (kind_of(feed)->finish) {
        kind_of(feed)->finish(feed);
    }
}

bool feed_keeps_times(const Feed *feed)
{
    return kind_of(feed)->keeps_times;
}

struct pollfd feed_wait(const Feed *feed)
{
    return (struct pollfd){feed->lookup ? lookup_descriptor(feed->lookup) : feed->descriptor,
                           feed->state == FEED_CONNECTING ? POLLOUT : POLLIN, 0};
}

static void serve_lookup(Feed *feed)
{
    if (!lookup_is_over(feed->lookup)) {
        return;
    }
    const char *problem;
    feed->address = feed->addresses = lookup_take(feed->lookup, &problem);
    g_clear_pointer(&feed->lookup, lookup_free);
    if (feed->addresses) {
        kind_of(feed)->open(feed);
    } else {
        feed_fail(feed, false, "cannot find the host %s: %s", feed->source->place, problem);
    }
}

static void reopen(Feed *feed)
{
    const FeedKind *kind = kind_of(feed);
    if (kind->socket_type == 0) {
        kind->open(feed);
        return;
    }
    feed->state = FEED_RESOLVING;
    feed->lookup = lookup_start(feed->source->place, feed->source->port, kind->socket_type);
    serve_lookup(feed);
}

void feed_serve(Feed *feed, bool ready, Time now)
{
    feed->served_before = feed->now;
    feed->now = now;
    if (feed->state == FEED_RESOLVING) {
        serve_lookup(feed);
    } else if (feed->state != FEED_DOWN) {
        kind_of(feed)->serve(feed, ready);
    } else if (now >= feed->retry_at) {
        reopen(feed);
    }
}

void feed_notify(Feed *feed, FeedEvent event, const char *format, ...)
{
    g_autofree char *message = FORMATTED(format);
    feed->handlers.on_status(feed->handlers.context, feed, event, message);
}

/* Half a frame from the old connection must not be joined to the new one's first. */
void feed_up(Feed *feed)
{
    feed->state = FEED_UP;
    feed->up_since = feed->now;
    feed->kiss = (KissDeframer){0};
    feed->agwpe = (AgwpeDeframer){0};
    g_clear_pointer(&feed->problem, g_free);
    feed_notify(feed, FEED_EVENT_UP, feed->was_up ? "listening again" : "listening");
    feed->was_up = true;
}

void feed_fail(Feed *feed, bool forbidden, const char *format, ...)
{
    g_autofree char *earlier = feed->problem;
    feed->problem = FORMATTED(format);
    if (feed->state == FEED_UP && feed->now - feed->up_since >= proven_after) {
        feed->delay = shortest_delay;
    }
    close_source(feed);
    feed->state = FEED_DOWN;
    feed->forbidden = forbidden;
    feed->retry_at = feed->now + feed->delay;
    feed->delay = MIN(2 * feed->delay, longest_delay);
    if (g_strcmp0(earlier, feed->problem) != 0) {
        feed_notify(feed, FEED_EVENT_DOWN, "%s", feed->problem);
    }
}

void feed_deliver(Feed *feed, const Frame *frame, Time age)
{
    feed->frames++;
    feed->delay = shortest_delay;
    feed->handlers.on_frame(feed->handlers.context, feed, frame, age);
}

static void deliver_kiss(Feed *feed, Bytes bytes, size_t original_length)
{
    const Frame frame = {.interface = &feed->interface,
                         .bytes = bytes,
                         .original_length = (uint32_t)original_length};
    feed_deliver(feed, &frame, 0);
}

void feed_deliver_ax25(Feed *feed, uint8_t port, Bytes frame)
{
    uint8_t space[KISS_MAXIMUM_FRAME + 1];
    Writer writer = writer_on(space, sizeof space);
    write_u8(&writer, (uint8_t)(port << 4));
    write_bytes(&writer, bytes_first(frame, KISS_MAXIMUM_FRAME));
    deliver_kiss(feed, writer_bytes(&writer), frame.length + 1);
}

static void take_agwpe(Feed *feed, Bytes bytes)
{
    const size_t skipped = feed->agwpe.skipped;
    for (AgwpeMessage message; agwpe_deframe(&feed->agwpe, &bytes, &message);) {
        const Bytes frame = agwpe_raw_frame(&message);
        if (frame.length > 0 && message.port < KISS_PORTS) {
            feed_deliver_ax25(feed, message.port, frame);
        }
    }
    feed->junk += feed->agwpe.skipped - skipped;
}

static void take_kiss(Feed *feed, Bytes bytes)
{
    feed->junk += bytes.length;
    for (Bytes frame; kiss_deframe(&feed->kiss, &bytes, &frame);) {
        if (kiss_parse(frame).kind != KISS_NOISE) {
            deliver_kiss(feed, frame, frame.length);
        }
    }
}

/* A short banner is tolerated. More junk without any frame means the wrong protocol. */
static void warn_of_wrong_protocol(Feed *feed)
{
    static const char *const advice[] = {
        [SOURCE_KISS] =
            "it sends something other than KISS; is this the right port? Dire Wolf's is 8001",
        [SOURCE_AGWPE] =
            "it sends something other than AGWPE; is this the right port? Dire Wolf's is 8000",
        [SOURCE_SERIAL] = "it sends something other than KISS; check the speed, and that the TNC "
                          "is in KISS mode"};
    if (feed->frames == 0 && feed->junk > JUNK_TOLERATED && !feed->junk_reported) {
        feed->junk_reported = true;
        feed_notify(feed, FEED_EVENT_REMARK, "%s", advice[feed->source->kind]);
    }
}

/* Returns true if there was something to read. */
static bool read_stream(Feed *feed)
{
    uint8_t space[READ_SIZE];
    const ssize_t length = read(feed->descriptor, space, sizeof space);
    if (length > 0) {
        (feed->source->kind == SOURCE_AGWPE ? take_agwpe
                                            : take_kiss)(feed, (Bytes){space, (size_t)length});
        feed->heard_at = feed->now;
    } else if (length == 0 || (errno != EAGAIN && errno != EINTR)) {
        const char *cause = length == 0 ? "the other end closed it" : g_strerror(errno);
        warn_of_wrong_protocol(feed);
        feed_fail(feed, false, "lost: %s", cause);
    }
    return length > 0;
}

void feed_serve_stream(Feed *feed, bool ready)
{
    for (int i = 0; ready && i < READS_AT_A_TIME; i++) {
        ready = read_stream(feed);
    }
    if (feed->state == FEED_UP && (feed->now - feed->heard_at > SECOND || feed->junk > READ_SIZE)) {
        warn_of_wrong_protocol(feed);
    }
}
