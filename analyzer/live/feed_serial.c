/* A KISS TNC on a serial port or pty. It is opened for reading only. */
#include "analyzer/live/feed.h"

#include <errno.h>
#include <fcntl.h>

#include "analyzer/live/serial.h"

static void open_serial(Feed *feed)
{
    const SourceName *source = feed->source;
    feed->descriptor = feed->privsep ? privsep_open(feed->privsep, feed->interface.id)
                                     : serial_open(source->place, O_RDONLY, source->baud);
    if (feed->descriptor >= 0) {
        feed_up(feed);
    } else if (errno == EACCES || errno == EPERM) {
        feed_fail(feed, true, "may not open %s. Join the group that owns it, usually dialout",
                  source->place);
    } else if (errno == ENOTTY) {
        feed_fail(feed, true, "%s is not a serial port. To replay a log, name it without serial:",
                  source->place);
    } else {
        feed_fail(feed, errno == ENOTSUP, "cannot open %s: %s", source->place,
                  serial_strerror(errno));
    }
}

const FeedKind feed_kind_serial = {open_serial, feed_serve_stream, 0};
