/* The monitor's life: start, the loop, and the end. */
#include "analyzer/monitor/monitor.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/signalfd.h>

#include "analyzer/base/descriptor.h"
#include "analyzer/base/signals.h"
#include "analyzer/live/serial.h"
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
    WAIT_NEWS,
    WAIT_RECORDING,
    WAIT_COUNT
};

/* A TNC that starts with us may need a moment. A typing mistake should not need more. */
static const Time opening_patience = 4 * SECOND;

/* The machine was suspended, or the process stopped. */
static const Time longest_pause = 30 * SECOND;

typedef struct {
    Monitor *monitor;
    int endings; /* never read: the signal stays pending, for the outlets to see */
    int resizes;
    bool stopped;
    Time turned;     /* when the loop last came round */
    Time routes_due; /* both are times since boot */
} Loop;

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
    monitor_tell(monitor, "limit", NULL, "reached", "%s", text);
}

static void on_recording_news(void *context, bool working, const char *message)
{
    if (!working) {
        monitor_mark_gap(context);
    }
    Monitor *monitor = context;
    monitor_tell(monitor, "recording", monitor->recording.path, working ? "up" : "down", "%s",
                 message);
}

/* The loop polls for signals, so that each one takes effect between two frames. */
static int open_signalfd(sigset_t set)
{
    (void)sigprocmask(SIG_BLOCK, &set, NULL);
    return signalfd(-1, &set, SFD_NONBLOCK | SFD_CLOEXEC);
}

/* The loop looks for these, so that each one ends it between two frames. */

static void follow_clocks(Loop *loop)
{
    Monitor *monitor = loop->monitor;
    const Time pause = time_since_boot() - loop->turned;
    loop->turned += pause;
    if (monitor->feeds->len == 0) {
        return;
    }
    const Time step = clock_follow_wall(&monitor->clock);
    monitor->watch->analysis->clock_offset = monitor->clock.offset;
    if (step != 0) {
        monitor_tell(monitor, "clock", NULL, "stepped",
                     "the clock was set %s by %s; the routers' timers are not affected",
                     step > 0 ? "forward" : "back", duration_text(step).text);
    }
    if (pause > longest_pause) {
        watch_note_absence(monitor->watch, monitor_now(monitor));
        monitor_mark_gap(monitor);
        monitor_tell(monitor, "clock", NULL, "paused", "the monitor did not run for %s",
                     duration_text(pause).text);
    }
}

static void read_signals(Loop *loop)
{
    loop->stopped |= ending_is_pending();
    for (struct signalfd_siginfo info; read(loop->resizes, &info, sizeof info) > 0;) {
        if (loop->monitor->dashboard) {
            dashboard_resize(loop->monitor->dashboard);
        }
    }
}

static struct pollfd *list_waits(const Loop *loop)
{
    const Monitor *monitor = loop->monitor;
    struct pollfd *waits = g_new(struct pollfd, monitor->feeds->len + WAIT_COUNT);
    for (guint i = 0; i < monitor->feeds->len; i++) {
        waits[i] = feed_wait(monitor->feeds->pdata[i]);
    }
    struct pollfd *others = waits + monitor->feeds->len;
    others[WAIT_ENDING] = (struct pollfd){loop->endings, POLLIN, 0};
    others[WAIT_RESIZE] = (struct pollfd){loop->resizes, POLLIN, 0};
    others[WAIT_KEYS] = (struct pollfd){monitor->dashboard ? STDIN_FILENO : -1,
                                        monitor->events->queued == 0 ? POLLIN : 0, 0};
    others[WAIT_EVENTS] = outlet_wait(monitor->events);
    others[WAIT_NEWS] = outlet_wait(monitor->news);
    others[WAIT_RECORDING] = recorder_wait(monitor->recorder);
    return waits;
}

static void turn(Loop *loop, bool opening)
{
    Monitor *monitor = loop->monitor;
    const guint count = monitor->feeds->len;
    const Replay *replay = opening ? NULL : monitor->replay;
    g_autofree struct pollfd *waits = list_waits(loop);
    const Time until_replay =
        replay && replay->has_next ? replay_wait(replay, time_since_boot()) : SECOND;
    (void)poll(waits, count + WAIT_COUNT,
               (int)MIN((until_replay + MILLISECOND - 1) / MILLISECOND, TICK_MILLISECONDS));
    follow_clocks(loop);
    monitor_serve_feeds(monitor, waits);
    if (replay) {
        monitor_serve_replay(monitor);
    }
    if (monitor->recorder) {
        recorder_sync(monitor->recorder);
    }
    watch_advance(monitor->watch, monitor_now(monitor));
    const Time before = time_since_boot();
    if (before >= loop->routes_due) {
        timeline_catch_up(monitor->watch->timeline);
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

static bool await_sources(Loop *loop, GError **error)
{
    const Time start = loop->turned = time_since_boot();
    monitor_serve_feeds(loop->monitor, NULL);
    for (const Feed *feed; !loop->stopped && (feed = unopened_feed(loop->monitor));
         turn(loop, true)) {
        if (feed->forbidden ||
            (feed->state == FEED_DOWN && loop->turned - start > opening_patience)) {
            return FAIL_WITH(error, "giving up on %s%s", feed->source->name,
                             feed->forbidden ? "" : "; --wait would keep trying");
        }
    }
    return true;
}

/* Runs in the keeper. The sources go by their numbers, and the recording comes after them. */
/* Runs in the privileged process. */
static int open_for_monitor(void *context, uint32_t what)
{
    const Monitor *monitor = context;
    const Feed *feed = what < monitor->feeds->len ? monitor->feeds->pdata[what] : NULL;
    if (feed && feed->source->kind == SOURCE_SERIAL) {
        return serial_open(feed->source->place, O_RDONLY, feed->source->baud);
    }
    errno = EINVAL;
    return what == KEEPER_RECORDING && recorder_rotates(&monitor->recording)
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
    if (has_source(monitor, SOURCE_SERIAL) || recorder_rotates(&monitor->recording)) {
        monitor->keeper = keeper_start(open_for_monitor, monitor, error);
        if (!monitor->keeper) {
            return false;
        }
    }
    FOR_EACH (Feed, feed, monitor->feeds) {
        feed->keeper = monitor->keeper;
    }
    monitor->recording.keeper = monitor->keeper;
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
    Watch *watch = monitor->watch;
    monitor->muted = true;
    if (!resume_from(watch, (const char *const *)monitor->options->monitor.resume, warnings,
                     error)) {
        return false;
    }
    timeline_finish(watch->timeline);
    clock_pass(&monitor->clock, watch->analysis->network->now);
    watch_note_absence(watch, monitor_now(monitor));
    monitor->muted = false;
    FOR_EACH (const char, warning, warnings) {
        monitor_tell(monitor, "resume", NULL, "remark", "%s", warning);
    }
    const guint routers = watch->analysis->network->routers->len;
    monitor_tell(monitor, "resume", NULL, "done",
                 "earlier recordings gave %u frame%s and %u router%s", watch->frames,
                 plural(watch->frames), routers, plural(routers));
    g_autoptr(GPtrArray) findings = findings_sorted(watch->analysis->audit->findings);
    FOR_EACH (const Finding, finding, findings) {
        if (finding->active) {
            monitor_on_finding(monitor, finding);
        }
    }
    return true;
}

static bool start(Loop *loop, const char *const *sources, GError **error)
{
    Monitor *monitor = loop->monitor;
    const MonitorOptions *options = &monitor->options->monitor;
    if (!monitor_open_sources(monitor, sources, error) ||
        (options->dashboard && !dashboard_check_terminal(error))) {
        return false;
    }
    /* A replay alone can wait for its readers, and so loses nothing. */
    monitor->recording.patient = monitor->events->patient = monitor->news->patient =
        monitor->feeds->len == 0;
    if (monitor->replay) {
        monitor->replay->started = time_since_boot();
    }
    if ((options->resume && !resume(monitor, error)) ||
        (options->write && !(monitor->recorder = recorder_new(&monitor->recording, error)))) {
        return false;
    }
    /* No sooner, or nothing could end a long resume, or the wait for a named pipe's reader. */
    loop->endings = open_signalfd(ending_signals());
    loop->resizes = open_signalfd(one_signal(SIGWINCH));
    monitor_mark_gap(monitor); /* should this recording be read after an earlier one */
    if (!await_sources(loop, error) || !give_up_root(monitor, error)) {
        return false;
    }
    return !options->dashboard || monitor_open_dashboard(monitor, error);
}

static ExitCode run(Loop *loop)
{
    Monitor *monitor = loop->monitor;
    while (!loop->stopped && has_work(monitor)) {
        turn(loop, false);
    }
    monitor_close_dashboard(monitor);
    if (monitor->recorder) {
        recorder_finish(monitor->recorder);
    }
    watch_finish(monitor->watch);
    monitor_explain_sources(monitor, true);
    monitor_flush(monitor);
    (void)check_router_names(monitor->options, monitor->watch->analysis->network);
    return monitor_print_summary(monitor);
}

ExitCode monitor_run(const Options *options, const char *const *sources, FILE *output)
{
    const bool records_to_output = g_strcmp0(options->monitor.write, "-") == 0;
    Monitor monitor = {
        .options = options,
        .clock = clock_start(),
        .recording = {options->monitor.write, options->monitor.rotate_size,
                      options->monitor.rotate_time, on_recording_news, &monitor, false, NULL},
    };
    monitor.watch = watch_new((WatchSettings){options->dialect_choices, options->spf,
                                              options->monitor.forget, monitor_on_change,
                                              monitor_on_finding, on_packet, on_warning, &monitor});
    Loop loop = {.monitor = &monitor, .endings = -1, .resizes = -1};
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    monitor_open_output(&monitor, records_to_output ? stderr : output);
    g_autoptr(GError) error = NULL;
    const ExitCode code = start(&loop, sources, &error) ? run(&loop) : EXIT_TROUBLE;
    if (error) {
        complain("%s", error->message);
    }
    if (error && monitor.recorder) {
        recorder_abandon(monitor.recorder);
    }
    g_clear_pointer(&monitor.recorder, recorder_free);
    monitor_close_output(&monitor);
    g_clear_pointer(&monitor.keeper, keeper_stop);
    g_clear_pointer(&monitor.feeds, g_ptr_array_unref);
    g_clear_pointer(&monitor.replay, replay_close);
    watch_free(monitor.watch);
    close_if_open(loop.endings);
    close_if_open(loop.resizes);
    return code;
}
