/* AX.25 in UDP datagrams, from whoever sends us a copy. */
#include "analyzer/live/feed.h"

#include <errno.h>
#include <netdb.h>
#include <unistd.h>

#include "dissector/link/checksum.h"
#include "dissector/link/tunnels.h"

enum {
    DATAGRAMS_AT_A_TIME = 4096,
    STRAYS_TOLERATED = 3,
    RECEIVE_BUFFER = 1024 * 1024
};

static void open_axudp(Feed *feed)
{
    const int buffer = RECEIVE_BUFFER;
    /* A name with both kinds of address means the IPv4 one: AXUDP peers seldom have another. */
    const struct addrinfo *address = feed->address;
    for (const struct addrinfo *other = address; address->ai_family != AF_INET && other;
         other = other->ai_next) {
        address = other->ai_family == AF_INET ? other : address;
    }
    feed->descriptor = socket(address->ai_family, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (feed->descriptor >= 0 &&
        bind(feed->descriptor, address->ai_addr, address->ai_addrlen) == 0) {
        (void)setsockopt(feed->descriptor, SOL_SOCKET, SO_RCVBUF, &buffer, sizeof buffer);
        feed_up(feed);
    } else if (errno == EADDRINUSE) {
        feed_fail(feed, false,
                  "another program has this port. To overhear its tunnel, monitor the "
                  "network interface instead");
    } else {
        feed_fail(feed, errno == EACCES, "cannot listen: %s%s", g_strerror(errno),
                  errno == EACCES ? ". A port below 1024 needs root, or CAP_NET_BIND_SERVICE" : "");
    }
}

static void serve_axudp(Feed *feed, bool ready)
{
    uint8_t space[KISS_MAXIMUM_FRAME];
    ssize_t length;
    for (int i = 0; ready && i < DATAGRAMS_AT_A_TIME &&
                    (length = read(feed->descriptor, space, sizeof space)) >= 0;
         i++) {
        const Bytes datagram = {space, (size_t)length};
        const Bytes frame = bytes_without_last(axudp_without_header(datagram), FCS_SIZE);
        const bool sound = checksum_fcs_holds(datagram);
        if (sound && frame.length > 0) {
            feed_deliver_ax25(feed, 0, frame);
        } else if (!sound && !bytes_have_prefix(datagram, "Keepalive") &&
                   ++feed->junk == STRAYS_TOLERATED) {
            feed_notify(
                feed, FEED_EVENT_REMARK,
                "datagrams arrive that are not AXUDP, or have a wrong FCS; they are ignored");
        }
    }
}

const FeedKind feed_kind_axudp = {
    .open = open_axudp, .serve = serve_axudp, .socket_type = SOCK_DGRAM};
