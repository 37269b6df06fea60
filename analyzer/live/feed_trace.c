/* A file that JNOS is tracing to, followed by its name as `tail -F` does. Its times are in JNOS's
 * zone, so only their differences are used: the last of them is when the file was last written. */
#include "analyzer/live/feed.h"

#include <fcntl.h>
#include <sys/stat.h>

#include "analyzer/base/descriptor.h"
#include "analyzer/base/time_text.h"
#include "analyzer/capture/files/text/jnos_trace.h"
#include "analyzer/capture/files/text/log_kind.h"
#include "analyzer/live/clock.h"

enum {
    LONGEST_BACKLOG = 8 * 1024 * 1024,
    HEAD_SIZE = 65536,
    MARK_SIZE = 64
};

/* How long the file must have stood still for its last frame to count as ended. */
static const Time rest_if_whole = SECOND / 2;
static const Time longest_rest = 10 * SECOND;

typedef struct FollowedTrace {
    int file; /* never the feed's descriptor, since a file is always ready to be read */
    uint64_t offset;
    uint8_t mark[MARK_SIZE]; /* the octets before that, which change if the file is begun anew */
    size_t mark_length;
    PastedLines lines;
    LogTally tally;
    JnosTrace *parser;
    bool skipping; /* up to the first heading, after a start in the middle */
    Time newest;   /* the latest time in the file */
    Time written;  /* when that was, since boot */
} FollowedTrace;

static GByteArray *read_part(int file, uint64_t offset, size_t length)
{
    GByteArray *part = g_byte_array_set_size(g_byte_array_new(), (guint)length);
    const ssize_t got = length > 0 ? pread(file, part->data, length, (off_t)offset) : 0;
    return g_byte_array_set_size(part, (guint)MAX(got, 0));
}

/* A trace starts empty, so there the name must do. */
bool is_followable_trace(const char *path)
{
    g_auto(Descriptor) file = open(path, O_RDONLY | O_CLOEXEC);
    g_autoptr(GByteArray) head = read_part(file, 0, HEAD_SIZE);
    if (head->len == 0) {
        return file >= 0 && !g_regex_match_simple("\\.(p?cap|kiss|kss)[^/]*$", path, 0, 0);
    }
    return log_kind_of((Bytes){head->data, head->len}, true) == LOG_JNOS_TRACE;
}

static void deliver(Feed *feed, const Frame *frame)
{
    const FollowedTrace *trace = feed->trace;
    const Time before_newest = frame->timed ? MAX(trace->newest - frame->time, 0) : 0;
    feed_deliver(feed, frame, time_since_boot() - trace->written + before_newest);
}

static void end_frame(Feed *feed)
{
    Frame frame;
    if (jnos_trace_add(feed->trace->parser, NULL, &frame)) {
        deliver(feed, &frame);
    }
}

static void find_newest(FollowedTrace *trace, Bytes text)
{
    g_auto(PastedLines) lines = pasted_lines_start(text);
    lines.encoding = trace->lines.encoding;
    g_string_append(lines.raw, trace->lines.raw->str);
    for (PastedLine line; pasted_lines_next(&lines, &text, false, &line);) {
        TraceHeading heading;
        if (trace_heading_parse(line.text, &heading) && heading.timed) {
            trace->newest = heading.time;
        }
    }
}

static void take_text(Feed *feed, Bytes text)
{
    FollowedTrace *trace = feed->trace;
    find_newest(trace, text);
    for (PastedLine line; pasted_lines_next(&trace->lines, &text, false, &line);) {
        TraceHeading heading;
        Frame frame;
        trace->skipping = trace->skipping && !trace_heading_parse(line.text, &heading);
        if (!trace->skipping && jnos_trace_add(trace->parser, &line, &frame)) {
            deliver(feed, &frame);
        }
    }
}

static void skip_backlog(Feed *feed, uint64_t size)
{
    FollowedTrace *trace = feed->trace;
    end_frame(feed);
    trace->offset = (size - LONGEST_BACKLOG) / sizeof(uint32_t) * sizeof(uint32_t);
    trace->skipping = true;
    feed_notify(feed, FEED_EVENT_REMARK,
                "only its last %d MiB are read; the other commands read all of it",
                LONGEST_BACKLOG >> 20);
}

static void read_growth(Feed *feed)
{
    FollowedTrace *trace = feed->trace;
    struct stat status;
    if (fstat(trace->file, &status) != 0 || (uint64_t)status.st_size <= trace->offset) {
        return;
    }
    const uint64_t size = (uint64_t)status.st_size;
    if (trace->offset == 0) {
        g_autoptr(GByteArray) head = read_part(trace->file, 0, sizeof(uint32_t));
        trace->lines.encoding = text_encoding_of((Bytes){head->data, head->len});
    }
    if (size - trace->offset > LONGEST_BACKLOG) {
        skip_backlog(feed, size);
    }
    g_autoptr(GByteArray) text =
        read_part(trace->file, trace->offset, (size_t)(size - trace->offset));
    const Time modified =
        time_of((uint64_t)status.st_mtim.tv_sec, (uint64_t)status.st_mtim.tv_nsec);
    trace->written = time_since_boot() - MAX(wall_time() - modified, 0);
    trace->offset += text->len;
    if (text->len > 0) {
        trace->mark_length = MIN(text->len, sizeof trace->mark);
        memcpy(trace->mark, text->data + text->len - trace->mark_length, trace->mark_length);
        feed->heard_at = feed->now;
        take_text(feed, (Bytes){text->data, text->len});
    }
}

static bool was_rewritten(const FollowedTrace *trace)
{
    g_autoptr(GByteArray) now =
        read_part(trace->file, trace->offset - trace->mark_length, trace->mark_length);
    return !bytes_equal((Bytes){now->data, now->len}, (Bytes){trace->mark, trace->mark_length});
}

int open_trace_file(const char *path)
{
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode)) {
        errno = ESPIPE;
        return -1;
    }
    return open(path, O_RDONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
}

static int open_named_file(const Feed *feed)
{
    return feed->privsep ? privsep_open(feed->privsep, feed->interface.id)
                         : open_trace_file(feed->source->place);
}

/* JNOS goes on writing to a file that was renamed, so that is followed until the new one has text.
 */
static int open_successor(const Feed *feed)
{
    int named = open_named_file(feed);
    struct stat ours;
    struct stat theirs;
    if (named < 0 || fstat(feed->trace->file, &ours) != 0 || fstat(named, &theirs) != 0 ||
        theirs.st_size == 0 || (theirs.st_ino == ours.st_ino && theirs.st_dev == ours.st_dev)) {
        close_descriptor(&named);
    }
    return named;
}

static void start_over(Feed *feed, const char *why)
{
    FollowedTrace *trace = feed->trace;
    end_frame(feed);
    trace->offset = trace->mark_length = 0;
    g_string_truncate(trace->lines.raw, 0);
    feed_notify(feed, FEED_EVENT_REMARK, "the file was %s; reading it from its start", why);
}

static void serve_trace(Feed *feed, bool ready)
{
    (void)ready;
    FollowedTrace *trace = feed->trace;
    if (was_rewritten(trace)) {
        start_over(feed, "truncated");
    }
    const int successor = open_successor(feed);
    read_growth(feed);
    if (successor >= 0) {
        close_descriptor(&trace->file);
        trace->file = successor;
        start_over(feed, "replaced");
        read_growth(feed);
    }
    const Time rest = feed->now - feed->heard_at;
    if (rest > longest_rest || (rest > rest_if_whole && trace->lines.raw->len == 0 &&
                                jnos_trace_looks_whole(trace->parser))) {
        end_frame(feed);
    }
}

/* JNOS may have stopped tracing when it last wrote, so the time since then shows no silence. */
static void account_for_age(Feed *feed)
{
    const Time age = time_since_boot() - feed->trace->written;
    if (age > longest_rest) {
        end_frame(feed);
        feed->has_lost_frames = true;
        feed_notify(feed, FEED_EVENT_REMARK,
                    "it was last written %s ago, and is followed from here; to replay it instead, "
                    "give --speed",
                    duration_text(age).text);
    }
}

static void open_trace(Feed *feed)
{
    const int file = open_named_file(feed);
    if (file < 0) {
        feed_fail(feed, errno != ENOENT, "cannot follow %s: %s", feed->source->place,
                  errno == ESPIPE ? "it is no regular file" : g_strerror(errno));
        return;
    }
    FollowedTrace *trace = feed->trace = g_new0(FollowedTrace, 1);
    trace->file = file;
    trace->lines = pasted_lines_start((Bytes){0});
    trace->parser = jnos_trace_new(feed->protocols, &trace->tally);
    feed_up(feed);
    read_growth(feed);
    if (trace->offset > 0) {
        account_for_age(feed);
    }
}

static void finish_trace(Feed *feed)
{
    if (!feed->trace) {
        return;
    }
    end_frame(feed);
    g_autofree char *text = log_tally_text(&feed->trace->tally);
    if (text) {
        feed_notify(feed, FEED_EVENT_REMARK, "%s", text);
    }
}

static void close_trace(Feed *feed)
{
    FollowedTrace *trace = g_steal_pointer(&feed->trace);
    if (trace) {
        close_descriptor(&trace->file);
        pasted_lines_clear(&trace->lines);
        jnos_trace_free(trace->parser);
        g_free(trace);
    }
}

const FeedKind feed_kind_trace = {.open = open_trace,
                                  .serve = serve_trace,
                                  .finish = finish_trace,
                                  .close = close_trace,
                                  .keeps_times = true};
