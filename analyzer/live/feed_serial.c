/* A KISS TNC on a serial port or pty. It is opened for reading only, and left as it was found. */
#include "analyzer/live/feed.h"

#include "analyzer/base/descriptor.h"
#include "analyzer/live/serial.h"
#include "analyzer/live/serial_lock.h"

static void fail_to_open(Feed *feed, int cause)
{
    const char *path = feed->source->place;
    if (cause == EACCES || cause == EPERM) {
        feed_fail(feed, true, "may not open %s. Join the group that owns it, usually dialout",
                  path);
    } else if (cause == ENOTTY) {
        feed_fail(feed, true,
                  "%s is not a serial port. To replay a log, name it without serial:", path);
    } else if (cause == EBUSY) {
        g_autofree char *holder = serial_holder(path);
        feed_fail(feed, true,
                  "%s is in use by %s, which would lose frames to us. Monitor that router's "
                  "trace or network interface instead",
                  path, holder);
    } else {
        feed_fail(feed, cause == ENOTSUP, "cannot open %s: %s", path, serial_strerror(cause));
    }
}

static void open_serial(Feed *feed)
{
    const SourceName *source = feed->source;
    feed->descriptor = feed->privsep ? privsep_open(feed->privsep, feed->interface.id)
                                     : serial_claim(source->place, source->handshake);
    if (feed->descriptor >= 0 &&
        serial_set_up(feed->descriptor, source->baud, &feed->settings_found)) {
        feed_up(feed);
    } else {
        fail_to_open(feed, errno);
    }
}

static void close_serial(Feed *feed)
{
    if (feed->state == FEED_UP) {
        (void)tcsetattr(feed->descriptor, TCSANOW, &feed->settings_found);
    }
}

const FeedKind feed_kind_serial = {
    .open = open_serial, .serve = feed_serve_stream, .close = close_serial};
