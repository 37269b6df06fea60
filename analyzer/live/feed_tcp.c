/* KISS and AGWPE over TCP. */
#include "analyzer/live/feed.h"

#include <netdb.h>
#include <netinet/tcp.h>

#include "analyzer/base/descriptor.h"

static const Time connect_timeout = 10 * SECOND;

static void give_up(Feed *feed, int cause)
{
    const char *advice =
        feed->source->kind == SOURCE_KISS
            ? ". Is the TNC running, with KISS on this port? Dire Wolf's KISSPORT is usually 8001"
            : ". Is the server running, with AGWPE on this port? Dire Wolf's AGWPORT is usually "
              "8000";
    feed_fail(feed, false, "cannot connect: %s%s", g_strerror(cause),
              cause == ECONNREFUSED ? advice : "");
}

/* "localhost" has two addresses, and many servers listen on only one. */
static void try_addresses(Feed *feed, int cause)
{
    for (; feed->address; feed->address = feed->address->ai_next) {
        close_descriptor(&feed->descriptor);
        feed->descriptor =
            socket(feed->address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
        if (feed->descriptor >= 0 &&
            (connect(feed->descriptor, feed->address->ai_addr, feed->address->ai_addrlen) == 0 ||
             errno == EINPROGRESS)) {
            feed->state = FEED_CONNECTING;
            feed->retry_at = feed->now + connect_timeout;
            return;
        }
        cause = errno == EAFNOSUPPORT && cause != 0 ? cause : errno;
    }
    give_up(feed, cause);
}

static void open_tcp(Feed *feed)
{
    try_addresses(feed, 0);
}

/* We never write, so without these a server that loses power would look connected for ever. */
static void enable_keepalive(int descriptor)
{
    static const int options[][3] = {{SOL_SOCKET, SO_KEEPALIVE, 1},
                                     {IPPROTO_TCP, TCP_KEEPIDLE, 30},
                                     {IPPROTO_TCP, TCP_KEEPINTVL, 10},
                                     {IPPROTO_TCP, TCP_KEEPCNT, 3}};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        (void)setsockopt(descriptor, options[i][0], options[i][1], &options[i][2],
                         sizeof options[i][2]);
    }
}

static bool request_raw_frames(int descriptor)
{
    uint8_t request[AGWPE_HEADER_SIZE];
    Writer writer = writer_on(request, sizeof request);
    agwpe_write(&writer, &(AgwpeMessage){.kind = AGWPE_REQUEST_RAW_FRAMES});
    return write(descriptor, request, sizeof request) == (ssize_t)sizeof request;
}

static void serve_tcp(Feed *feed, bool ready)
{
    int cause = ETIMEDOUT;
    socklen_t size = sizeof cause;
    if (feed->state == FEED_UP) {
        feed_serve_stream(feed, ready);
        return;
    }
    if (ready) {
        (void)getsockopt(feed->descriptor, SOL_SOCKET, SO_ERROR, &cause, &size);
    } else if (feed->now < feed->retry_at) {
        return;
    }
    if (cause != 0) {
        feed->address = feed->address->ai_next;
        try_addresses(feed, cause);
    } else if (feed->source->kind == SOURCE_AGWPE && !request_raw_frames(feed->descriptor)) {
        give_up(feed, errno);
    } else {
        enable_keepalive(feed->descriptor);
        feed_up(feed);
    }
}

const FeedKind feed_kind_tcp = {.open = open_tcp, .serve = serve_tcp, .socket_type = SOCK_STREAM};
