/* The monitor's feeds and replay: their frames, their outages, and why one shows no routing. */
#include "analyzer/monitor/state.h"

#include <inttypes.h>

#include "analyzer/capture/files/outage.h"

/* When to explain a quiet source: soon, and after just over two suggested hello intervals. */
static const Time hint_times[] = {30 * SECOND, 35 * 60 * SECOND};
static const Time replay_slice = SECOND / 20;

Time monitor_now(const Monitor *monitor)
{
    return monitor->feeds->len == 0 && monitor->replay
               ? replay_time(monitor->replay, time_since_boot())
               : clock_now(&monitor->clock);
}

/* A feed's frame, with its own copy of all that it points to. */
typedef struct {
    Feed *feed;
    guint order;
    Frame frame;
    Interface interface;
    char name[INTERFACE_NAME_SIZE];
    uint8_t octets[];
} Arrival;

static void add_frame(Monitor *monitor, Frame frame, const PcapngDetails *details, bool sync)
{
    live_analysis_number(monitor->live, &frame);
    if (monitor->recorder) {
        Frame recorded = frame;
        recorded.time += monitor->clock.offset;
        recorder_add(monitor->recorder, &recorded, monitor_now(monitor), sync);
    }
    live_analysis_add(monitor->live, &frame, details);
}

static void on_frame(void *context, Feed *feed, const Frame *frame, Time age)
{
    Monitor *monitor = context;
    Arrival *arrival = g_malloc(sizeof *arrival + frame->bytes.length);
    *arrival = (Arrival){feed, monitor->arrivals->len, *frame, *frame->interface, ""};
    Writer octets = writer_on(arrival->octets, frame->bytes.length);
    write_bytes(&octets, frame->bytes);
    g_strlcpy(arrival->name, frame->interface->name, sizeof arrival->name);
    arrival->interface.name = arrival->name;
    arrival->frame.interface = &arrival->interface;
    arrival->frame.bytes = writer_bytes(&octets);
    arrival->frame.time = MAX(monitor_now(monitor) - age, 0);
    arrival->frame.timed = true;
    g_ptr_array_add(monitor->arrivals, arrival);
}

static gint compare_arrivals(const void *first, const void *second)
{
    const Arrival *a = *(const Arrival *const *)first;
    const Arrival *b = *(const Arrival *const *)second;
    return a->frame.time != b->frame.time ? COMPARE(a->frame.time, b->frame.time)
                                          : COMPARE(a->order, b->order);
}

/* A feed's frames stay in its own order, even where its clock was set back. */
static void keep_order_of_feeds(GPtrArray *arrivals)
{
    for (guint i = arrivals->len; i > 1; i--) {
        Arrival *earlier = arrivals->pdata[i - 2];
        const Arrival *later = arrivals->pdata[i - 1];
        if (earlier->feed == later->feed) {
            earlier->frame.time = MIN(earlier->frame.time, later->frame.time);
        }
    }
}

static void analyse_arrivals(Monitor *monitor)
{
    const Network *network = monitor->live->analysis->network;
    GPtrArray *arrivals = monitor->arrivals;
    keep_order_of_feeds(arrivals);
    g_ptr_array_sort(arrivals, compare_arrivals);
    for (guint i = 0; i < arrivals->len; i++) {
        Arrival *arrival = arrivals->pdata[i];
        if (arrival->feed->source->kind == SOURCE_TRACE &&
            arrival->frame.time < monitor->resumed_until) {
            continue;
        }
        arrival->frame.time = MAX(arrival->frame.time, network->now);
        monitor->reading = arrival->feed;
        add_frame(monitor, arrival->frame, NULL, i + 1 == arrivals->len);
    }
    monitor->reading = NULL;
    g_ptr_array_set_size(arrivals, 0);
}

static void mark_listening(Monitor *monitor, Feed *feed, bool hearing)
{
    feed->in_outage = !hearing;
    network_set_hearing(monitor->live->analysis->network, feed->source->name, hearing);
    if (monitor->recorder) {
        recorder_note(monitor->recorder, outage_comment(feed->source->name, hearing));
    }
}

/* From the latest frame on, or as far as the timers have run, the feed cannot be relied on. */
static void begin_outage(Monitor *monitor, Feed *feed)
{
    if (!feed->in_outage) {
        mark_listening(monitor, feed, false);
    }
}

static void end_outage(Monitor *monitor, Feed *feed)
{
    if (feed->in_outage) {
        live_analysis_advance(monitor->live, monitor_now(monitor));
        mark_listening(monitor, feed, true);
    }
}

void monitor_mark_gap(const Monitor *monitor)
{
    for (int over = 0; over <= 1 && monitor->recorder; over++) {
        FOR_EACH (const Feed, feed, monitor->feeds) {
            if (!feed->in_outage) {
                recorder_note(monitor->recorder, outage_comment(feed->source->name, over));
            }
        }
    }
}

static void on_status(void *context, Feed *feed, FeedEvent event, const char *message)
{
    static const char *const states[] = {"up", "down", "drops", "remark"};
    Monitor *monitor = context;
    const SourceKind kind = feed->source->kind;
    feed->has_lost_frames |= event == FEED_EVENT_DROPS || event == FEED_EVENT_DOWN;
    const bool is_shared_tnc =
        event == FEED_EVENT_UP && !feed->was_up && (kind == SOURCE_KISS || kind == SOURCE_AGWPE);
    monitor_notify(monitor, "source", feed->source->name, states[event], "%s%s", message,
                   is_shared_tnc
                       ? ". This feed lacks the frames that the TNC's other clients send, so a "
                         "router on the same TNC shows only through its neighbours"
                   : event == FEED_EVENT_DOWN && feed->was_up ? "; trying again"
                                                              : "");
}

static bool add_feed(Monitor *monitor, SourceName *source, GError **error)
{
    FOR_EACH (const Feed, other, monitor->feeds) {
        if (g_str_equal(other->source->name, source->name)) {
            source_free(source);
            return FAIL_WITH(error, "%s is named twice", other->source->name);
        }
    }
    const FeedHandlers handlers = {on_frame, on_status, monitor};
    Feed *feed = feed_new(source, monitor->feeds->len, handlers);
    feed->protocols = monitor->live->analysis->network->protocols;
    g_ptr_array_add(monitor->feeds, feed);
    return true;
}

/* A trace is followed, unless the user asks for a replay by giving its speed. */
static SourceName *parse_source(const Monitor *monitor, const char *name, GError **error)
{
    g_autoptr(SourceName) source = source_parse(name, error);
    if (source && source->kind == SOURCE_REPLAY && !monitor->options->monitor.typed.speed &&
        is_followable_trace(name)) {
        g_autofree char *as_trace = g_strconcat("trace:", name, NULL);
        return source_parse(as_trace, error);
    }
    return g_steal_pointer(&source);
}

bool monitor_open_sources(Monitor *monitor, const char *const *names, GError **error)
{
    g_autoptr(GPtrArray) files = g_ptr_array_new();
    monitor->feeds = g_ptr_array_new_with_free_func(feed_free);
    monitor->arrivals = g_ptr_array_new_with_free_func(g_free);
    for (; *names; names++) {
        SourceName *source = parse_source(monitor, *names, error);
        if (source && source->kind == SOURCE_REPLAY) {
            g_ptr_array_add(files, without_const(*names));
            source_free(source);
        } else if (!source || !add_feed(monitor, source, error)) {
            return false;
        }
    }
    if (files->len > 0) {
        g_ptr_array_add(files, NULL);
        Analysis *analysis = monitor->live->analysis;
        analysis->options.keep_timestamps = monitor->feeds->len > 0;
        monitor->replay = replay_open(analysis, (const char *const *)files->pdata,
                                      monitor->options->monitor.speed, error);
    }
    return files->len == 0 || monitor->replay;
}

void monitor_serve_feeds(Monitor *monitor, const struct pollfd *waits, bool late)
{
    for (guint i = 0; i < monitor->feeds->len; i++) {
        Feed *feed = monitor->feeds->pdata[i];
        if (late && !feed_keeps_times(feed)) {
            begin_outage(monitor, feed);
        }
        const bool was_up = feed->state == FEED_UP;
        feed_serve(feed, (late && was_up) || (waits && waits[i].revents != 0), time_since_boot());
    }
    analyse_arrivals(monitor);
    FOR_EACH (Feed, feed, monitor->feeds) {
        if (feed->has_lost_frames) {
            begin_outage(monitor, feed);
        }
        feed->has_lost_frames = false;
    }
    FOR_EACH (Feed, feed, monitor->feeds) {
        if (feed->state == FEED_UP) {
            end_outage(monitor, feed);
        }
    }
}

void monitor_finish_feeds(Monitor *monitor)
{
    monitor_serve_feeds(monitor, NULL, false);
    FOR_EACH (Feed, feed, monitor->feeds) {
        feed_finish(feed);
    }
    analyse_arrivals(monitor);
}

void monitor_serve_replay(Monitor *monitor)
{
    Replay *replay = monitor->replay;
    const Time start = time_since_boot();
    if (!replay->has_next) {
        return;
    }
    for (Time now = start;
         replay->has_next && replay_wait(replay, now) <= 0 && now - start < replay_slice;
         now = time_since_boot()) {
        Frame frame = replay->next.frame;
        if (monitor->feeds->len > 0) { /* beside live sources, it shares their clock */
            frame.time = monitor_now(monitor);
            frame.timed = true;
        } else {
            monitor->clock.offset = replay->next.clock_offset;
            monitor_tell_clock_events(monitor);
        }
        add_frame(monitor, frame, replay->next.details, false);
        replay_advance(replay);
    }
    const GPtrArray *warnings = merge_warnings(replay->analysis->merge);
    for (guint i = 0; !replay->has_next && i < warnings->len; i++) {
        monitor_notify(monitor, "source", NULL, "remark", "%s", (const char *)warnings->pdata[i]);
    }
}

static const char *cause_of_quiet(SourceKind kind)
{
    static const char *const causes[] = {
        [SOURCE_INTERFACE] = "this is not the radio's interface",
        [SOURCE_KISS] = "this is not the KISS port (an AGWPE port stays silent too)",
        [SOURCE_AGWPE] = "this is not the AGWPE port (a KISS port stays silent too)",
        [SOURCE_SERIAL] = "the TNC is not in KISS mode, or needs DTR and RTS (add :handshake)",
        [SOURCE_TRACE] = "JNOS does not trace to this file",
        [SOURCE_AXUDP] = "no peer sends here; without an address, only this host's loopback can"};
    return causes[kind];
}

void monitor_explain_sources(Monitor *monitor, bool final)
{
    const Protocol *protocol = network_main_protocol(monitor->live->analysis->network);
    FOR_EACH (Feed, feed, monitor->feeds) {
        const bool due = feed->hints_given < COUNT_OF(hint_times) && feed->state == FEED_UP &&
                         feed->now - feed->up_since > hint_times[feed->hints_given];
        if (final && feed->drops > 0) {
            monitor_notify(monitor, "source", feed->source->name, "drops",
                           "libpcap dropped %" PRIu64 " frames in all", feed->drops);
        }
        if (feed->routing_packets > 0 || !feed->was_up || !(due || final)) {
            continue;
        }
        feed->hints_given++;
        if (feed->frames == 0) {
            monitor_notify(monitor, "source", feed->source->name, "remark",
                           "no frame has come. The channel is quiet, or %s",
                           cause_of_quiet(feed->source->kind));
        } else {
            monitor_notify(monitor, "source", feed->source->name, "remark",
                           "%" PRIu64 " frame%s, but no %s (%s). Hellos may be 15 minutes "
                           "apart; after twice that, no router is in earshot",
                           feed->frames, plural(feed->frames), protocol->name, protocol->carrier);
        }
    }
}
