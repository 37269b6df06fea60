/* The monitor's start-up, event loop and shutdown. */
#include "analyzer/monitor/monitor.h"

#include "analyzer/base/auto_new.h"
#include "analyzer/base/descriptor.h"
#include "analyzer/base/signals.h"
#include "analyzer/live/serial_lock.h"
#include "analyzer/monitor/dashboard.h"
#include "analyzer/monitor/resume.h"
#include "analyzer/options/names.h"

enum {
    TICK_MILLISECONDS = 200,
    ROUTES_SHARE = 10 /* working out all routes may take a tenth of the time */
};

/* What the loop waits for, after the feeds. */
enum {
    WAIT_ENDING,
    WAIT_RESIZE,
    WAIT_KEYS,
    WAIT_EVENTS,
    WAIT_ERRORS,
    WAIT_RECORDING,
    WAIT_COUNT
};

/* Long enough for a TNC that starts with us, and short enough to report a mistyped source soon. */
static const Time open_timeout = 4 * SECOND;

/* The process was held up, so that frames have waited; or for so long that it is worth telling. */
static const Time longest_delay = 2 * SECOND;
static const Time longest_pause = 30 * SECOND;

typedef struct {
    Monitor *monitor;
    int endings; /* never read: the signal stays pending, for the write queues to see */
    int resizes;
    bool stopped;
    Time suspended;  /* how long the machine had been, by then */
    Time last_run;   /* when the loop last ran */
    Time routes_due; /* both are times since boot */
} EventLoop;

static void on_packet(void *context, const Packet *packet)
{
    Monitor *monitor = context;
    if (monitor->reading) {
        monitor->reading->routing_packets += packet->protocol != NULL;
    }
    if (monitor->dashboard) {
        dashboard_add_frame(monitor->dashboard, packet, monitor->clock.offset);
    }
}

static void on_warning(void *monitor, const char *text)
{
    monitor_notify(monitor, "limit", NULL, "reached", "%s", text);
}

static void on_recording_status(void *context, bool working, const char *message)
{
    Monitor *monitor = context;
    if (!working) {
        monitor_mark_gap(monitor);
    }
    monitor_notify(monitor, "recording", monitor->recording.path, working ? "up" : "down", "%s",
                   message);
}

static void keep_clock_event(const Monitor *monitor, ClockEventKind kind, Time size)
{
    clock_events_add(&monitor->live->analysis->clock_events,
                     (ClockEvent){.kind = kind,
                                  .size = size,
                                  .frame = monitor->live->frames + 1,
                                  .time = monitor_now(monitor) + monitor->clock.offset});
}

static bool some_feed_keeps_times(const Monitor *monitor)
{
    FOR_EACH (const Feed, feed, monitor->feeds) {
        if (feed_keeps_times(feed)) {
            return true;
        }
    }
    return false;
}

/* Returns how long the loop has not run. While only the process stands still, the kernel goes on
 * capturing, and JNOS on tracing. */
static Time follow_clocks(EventLoop *loop)
{
    Monitor *monitor = loop->monitor;
    const Time pause = time_since_boot() - loop->last_run;
    const Time asleep = time_suspended() - loop->suspended;
    loop->last_run += pause;
    loop->suspended += asleep;
    if (monitor->feeds->len == 0) {
        return pause;
    }
    const Time step = clock_follow_wall(&monitor->clock);
    monitor->live->analysis->network->clock_offset = monitor->clock.offset;
    if (step != 0) {
        keep_clock_event(monitor, CLOCK_STEP, step);
        monitor_notify(monitor, "clock", NULL, "stepped",
                       "the clock was set %s by %s; the routers' timers are not affected",
                       step > 0 ? "forward" : "back", duration_text(step).text);
    }
    if (asleep > longest_delay || (pause > longest_pause && !some_feed_keeps_times(monitor))) {
        keep_clock_event(monitor, CLOCK_GAP, pause);
        network_note_absence(monitor->live->analysis->network, monitor_now(monitor));
        monitor_mark_gap(monitor);
        monitor_notify(monitor, "clock", NULL, "paused", "the monitor did not run for %s",
                       duration_text(pause).text);
    }
    return pause;
}

static void read_signals(EventLoop *loop)
{
    loop->stopped |= ending_is_pending();
    for (struct signalfd_siginfo info; read(loop->resizes, &info, sizeof info) > 0;) {
        if (loop->monitor->dashboard) {
            dashboard_resize(loop->monitor->dashboard);
        }
    }
}

static struct pollfd *list_waits(const EventLoop *loop)
{
    const Monitor *monitor = loop->monitor;
    struct pollfd *waits = AUTO_NEW(struct pollfd, monitor->feeds->len + WAIT_COUNT);
    for (guint i = 0; i < monitor->feeds->len; i++) {
        waits[i] = feed_wait(monitor->feeds->pdata[i]);
    }
    struct pollfd *others = waits + monitor->feeds->len;
    others[WAIT_ENDING] = (struct pollfd){loop->endings, POLLIN, 0};
    others[WAIT_RESIZE] = (struct pollfd){loop->resizes, POLLIN, 0};
    others[WAIT_KEYS] = (struct pollfd){monitor->dashboard ? STDIN_FILENO : -1,
                                        monitor->events->queued == 0 ? POLLIN : 0, 0};
    others[WAIT_EVENTS] = write_queue_wait(monitor->events);
    others[WAIT_ERRORS] = write_queue_wait(monitor->errors);
    others[WAIT_RECORDING] = recorder_wait(monitor->recorder);
    return waits;
}

static void run_once(EventLoop *loop, bool opening)
{
    Monitor *monitor = loop->monitor;
    const guint count = monitor->feeds->len;
    const Replay *replay = opening ? NULL : monitor->replay;
    g_autofree struct pollfd *waits = list_waits(loop);
    const Time until_replay =
        replay && replay->has_next ? replay_wait(replay, time_since_boot()) : SECOND;
    (void)poll(waits, count + WAIT_COUNT,
               (int)MIN((until_replay + MILLISECOND - 1) / MILLISECOND, TICK_MILLISECONDS));
    const Time pause = follow_clocks(loop);
    /* Timers run only up to here: what has come since is still in the feeds. */
    const Time drained = monitor_now(monitor);
    monitor_serve_feeds(monitor, waits, pause > longest_delay);
    if (replay) {
        monitor_serve_replay(monitor);
    }
    if (monitor->recorder) {
        recorder_sync(monitor->recorder);
    }
    live_analysis_advance(monitor->live, count > 0 ? drained : monitor_now(monitor));
    const Time before = time_since_boot();
    if (before >= loop->routes_due) {
        timeline_catch_up(monitor->live->timeline);
        loop->routes_due = before + ROUTES_SHARE * (time_since_boot() - before);
    }
    monitor_explain_sources(monitor, false);
    monitor_flush(monitor);
    read_signals(loop);
    if (monitor->dashboard) {
        loop->stopped |=
            (waits[count + WAIT_KEYS].revents & POLLHUP) || !monitor_serve_dashboard(monitor);
    }
}

static bool has_work(const Monitor *monitor)
{
    const bool has_input = monitor->feeds->len > 0 || monitor->replay->has_next;
    return monitor->dashboard || (has_input && (!monitor->output_closed || monitor->recorder));
}

/* A low port needs root, so a listener gets its first try before that is given up. */
static bool is_about_to_bind(const Feed *feed)
{
    return feed->source->kind == SOURCE_AXUDP && feed->state == FEED_RESOLVING && !feed->problem;
}

/* The first source that has never opened, or NULL. With --wait, only one that never will. */
static const Feed *unopened_feed(const Monitor *monitor)
{
    FOR_EACH (const Feed, feed, monitor->feeds) {
        if (!feed->was_up &&
            (feed->forbidden || is_about_to_bind(feed) || !monitor->options->monitor.wait)) {
            return feed;
        }
    }
    return NULL;
}

static bool await_sources(EventLoop *loop, GError **error)
{
    const Time start = loop->last_run = time_since_boot();
    loop->suspended = time_suspended();
    monitor_serve_feeds(loop->monitor, NULL, false);
    for (const Feed *feed; !loop->stopped && (feed = unopened_feed(loop->monitor));
         run_once(loop, true)) {
        if (feed->forbidden ||
            (feed->state == FEED_DOWN && loop->last_run - start > open_timeout)) {
            return FAIL_WITH(error, "giving up on %s%s", feed->source->name,
                             feed->forbidden ? "" : "; --wait would keep trying");
        }
    }
    return true;
}

/* Runs in the privileged process. */
static int open_for_monitor(void *context, uint32_t request)
{
    const Monitor *monitor = context;
    const Feed *feed = request < monitor->feeds->len ? monitor->feeds->pdata[request] : NULL;
    if (feed && feed->source->kind == SOURCE_SERIAL) {
        return serial_claim(feed->source->place, feed->source->handshake);
    }
    if (feed && feed->source->kind == SOURCE_TRACE) {
        return open_trace_file(feed->source->place);
    }
    errno = EINVAL;
    return request == PRIVSEP_RECORDING && recorder_rotates(&monitor->recording)
               ? recorder_create_next(&monitor->recording)
               : -1;
}

static bool has_source(const Monitor *monitor, SourceKind kind)
{
    FOR_EACH (const Feed, feed, monitor->feeds) {
        if (feed->source->kind == kind) {
            return true;
        }
    }
    return false;
}

static bool give_up_root(Monitor *monitor, GError **error)
{
    const char *named = monitor->options->monitor.user;
    if ((geteuid() != 0 && !named) || g_strcmp0(named, "root") == 0) {
        return true;
    }
    if (has_source(monitor, SOURCE_SERIAL) || has_source(monitor, SOURCE_TRACE) ||
        recorder_rotates(&monitor->recording)) {
        monitor->privsep = privsep_start(open_for_monitor, monitor, error);
        if (!monitor->privsep) {
            return false;
        }
    }
    FOR_EACH (Feed, feed, monitor->feeds) {
        feed->privsep = monitor->privsep;
    }
    monitor->recording.privsep = monitor->privsep;
    /* In a user namespace with one user, root is no privilege, and there is nobody else to be. */
    g_autoptr(GError) cause = NULL;
    if (!become_user(user_to_become(named), has_source(monitor, SOURCE_INTERFACE),
                     named ? error : &cause) &&
        !named) {
        complain("warning: %s; staying root", cause->message);
    }
    return !*error;
}

static bool resume(Monitor *monitor, GError **error)
{
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    LiveAnalysis *live = monitor->live;
    monitor->muted = true;
    if (!resume_from(live, (const char *const *)monitor->options->monitor.resume, warnings,
                     error)) {
        return false;
    }
    timeline_finish(live->timeline);
    monitor->resumed_until = live->analysis->network->now + SECOND;
    clock_resume(&monitor->clock, live->analysis->network->now,
                 live->analysis->network->clock_offset);
    network_note_absence(live->analysis->network, monitor_now(monitor));
    monitor->muted = false;
    monitor_tell_clock_events(monitor);
    FOR_EACH (const char, warning, warnings) {
        monitor_notify(monitor, "resume", NULL, "remark", "%s", warning);
    }
    const guint routers = live->analysis->network->routers->len;
    monitor_notify(monitor, "resume", NULL, "done",
                   "earlier recordings gave %u frame%s and %u router%s", live->frames,
                   plural(live->frames), routers, plural(routers));
    cause_watch_retell(live->causes);
    return true;
}

static bool start(EventLoop *loop, const char *const *sources, GError **error)
{
    Monitor *monitor = loop->monitor;
    const MonitorOptions *options = &monitor->options->monitor;
    if (!monitor_open_sources(monitor, sources, error) ||
        (options->dashboard && !dashboard_check_terminal(error))) {
        return false;
    }
    /* A replay alone can wait for its readers, and so loses nothing. */
    monitor->recording.blocking = monitor->events->blocking = monitor->errors->blocking =
        monitor->feeds->len == 0;
    if (monitor->replay) {
        monitor->replay->started = time_since_boot();
    }
    if ((options->resume && !resume(monitor, error)) ||
        (options->write && !(monitor->recorder = recorder_new(&monitor->recording, error)))) {
        return false;
    }
    /* Signals are blocked only now, so that they can still end a long resume, or the wait for a
     * named pipe's reader. */
    loop->endings = open_signalfd(ending_signals());
    loop->resizes = open_signalfd(one_signal(SIGWINCH));
    monitor_mark_gap(monitor); /* in case this recording is read after an earlier one */
    return await_sources(loop, error) && give_up_root(monitor, error) &&
           (!options->dashboard || monitor_open_dashboard(monitor, error));
}

static ExitCode run(EventLoop *loop)
{
    Monitor *monitor = loop->monitor;
    while (!loop->stopped && has_work(monitor)) {
        run_once(loop, false);
    }
    monitor_close_dashboard(monitor);
    monitor_finish_feeds(monitor);
    if (monitor->recorder) {
        recorder_finish(monitor->recorder);
    }
    live_analysis_finish(monitor->live);
    monitor_explain_sources(monitor, true);
    monitor_flush(monitor);
    (void)check_router_names(monitor->options, monitor->live->analysis->network);
    return monitor_print_summary(monitor);
}

static bool has_opened_a_source(const Monitor *monitor)
{
    FOR_EACH (const Feed, feed, monitor->feeds) {
        if (feed->was_up) {
            return true;
        }
    }
    return monitor->replay != NULL;
}

ExitCode monitor_run(const Options *options, const char *const *sources, FILE *output)
{
    const bool records_to_output = g_strcmp0(options->monitor.write, "-") == 0;
    Monitor monitor = {
        .options = options,
        .clock = clock_start(),
        .recording = {options->monitor.write, options->monitor.rotate_size,
                      options->monitor.rotate_time, on_recording_status, &monitor, false, NULL},
    };
    monitor.live = live_analysis_new(
        (LiveSettings){options->dialect_choices, options->spf, options->monitor.forget,
                       monitor_on_change, monitor_on_finding, on_packet, on_warning, &monitor,
                       monitor_on_cause, monitor_choose_findings});
    EventLoop loop = {.monitor = &monitor, .endings = -1, .resizes = -1};
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    monitor_open_output(&monitor, records_to_output ? stderr : output);
    g_autoptr(GError) error = NULL;
    const ExitCode code = start(&loop, sources, &error) ? run(&loop) : EXIT_TROUBLE;
    if (error) {
        complain("%s", error->message);
    }
    if (monitor.recorder && (error || !has_opened_a_source(&monitor))) {
        recorder_abandon(monitor.recorder);
    }
    g_clear_pointer(&monitor.recorder, recorder_free);
    monitor_close_output(&monitor);
    g_clear_pointer(&monitor.privsep, privsep_stop);
    g_clear_pointer(&monitor.feeds, g_ptr_array_unref);
    g_clear_pointer(&monitor.arrivals, g_ptr_array_unref);
    g_free(monitor.replay);
    live_analysis_free(monitor.live);
    close_descriptor(&loop.endings);
    close_descriptor(&loop.resizes);
    return code;
}
