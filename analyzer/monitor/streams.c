/* The monitor's standard output and error, whose readers must not hold it up. */
#include "analyzer/monitor/state.h"

#include <errno.h>
#include <inttypes.h>
#include <sys/stat.h>
#include <unistd.h>

#include "analyzer/monitor/dashboard.h"

static bool is_same_file(int first, int second)
{
    struct stat a;
    struct stat b;
    return fstat(first, &a) == 0 && fstat(second, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

void monitor_open_output(Monitor *monitor, FILE *events)
{
    const int descriptor = fileno(events);
    monitor->events = write_queue_new(descriptor);
    monitor->errors =
        is_same_file(descriptor, STDERR_FILENO) ? monitor->events : write_queue_new(STDERR_FILENO);
    monitor->output = (Output){write_queue_open_stream(monitor->events), output_on(events).colour};
    monitor->real_stderr = stderr;
    stderr = write_queue_open_stream(monitor->errors);
    (void)setvbuf(stderr, NULL, _IONBF, 0);
}

void monitor_close_output(Monitor *monitor)
{
    (void)fflush(monitor->output.stream);
    if (!write_queue_drain(monitor->events)) {
        complain("the output's reader has stopped, so the rest of the output is lost");
    } else {
        monitor_flush(monitor);
        (void)write_queue_drain(monitor->events);
    }
    (void)write_queue_drain(monitor->errors);
    (void)fclose(monitor->output.stream);
    (void)fclose(stderr);
    stderr = monitor->real_stderr;
    if (monitor->errors != monitor->events) {
        write_queue_free(monitor->errors);
    }
    write_queue_free(monitor->events);
}

bool monitor_open_dashboard(Monitor *monitor, GError **error)
{
    (void)tcgetattr(STDOUT_FILENO, &monitor->terminal);
    monitor->dashboard = dashboard_open(error);
    return monitor->dashboard != NULL;
}

/* Curses would block on a stopped terminal, so it draws only once the last screen is written. */
bool monitor_serve_dashboard(Monitor *monitor)
{
    if (monitor->events->queued > 0) {
        return true;
    }
    Diversion diversion = write_queue_divert(monitor->events);
    const bool goes_on = dashboard_serve(monitor->dashboard, monitor);
    write_queue_restore(monitor->events, &diversion);
    return goes_on;
}

/* While it is diverted, curses cannot restore the terminal's modes. */
void monitor_close_dashboard(Monitor *monitor)
{
    if (monitor->dashboard) {
        Diversion diversion = write_queue_divert(monitor->events);
        dashboard_close(g_steal_pointer(&monitor->dashboard));
        write_queue_restore(monitor->events, &diversion);
        (void)write_queue_drain(monitor->events);
        (void)tcsetattr(STDOUT_FILENO, TCSANOW, &monitor->terminal);
    }
}

static void report_output_state(Monitor *monitor)
{
    const int cause = monitor->events->problem;
    const bool failed = cause != 0;
    monitor->output_closed = cause == EPIPE || cause == EIO;
    if (monitor->output_closed) {
        complain("the output was closed%s", monitor->recorder ? "; the recording goes on"
                                                              : ", so there is nothing left to do");
    } else if (failed != monitor->output_failing) {
        complain(failed ? "cannot write the output: %s. Events are lost until it can"
                        : "the output can be written again%.0s",
                 cause == EAGAIN ? "its reader has stopped" : g_strerror(cause));
    }
    monitor->output_failing = failed;
}

/* As an event, so that a program which reads only those learns of the gap. */
static void report_lost_lines(Monitor *monitor, WriteQueue *queue, const char *what)
{
    const uint64_t lost = queue->refused;
    if (lost > 0 && queue->problem == 0) {
        queue->refused = 0;
        monitor_notify(monitor, "limit", NULL, "reached",
                       "%s lacks %" PRIu64 " line%s, from when its reader had stopped", what, lost,
                       plural(lost));
    }
}

void monitor_flush(Monitor *monitor)
{
    (void)fflush(monitor->output.stream);
    (void)write_queue_flush(monitor->events);
    (void)write_queue_flush(monitor->errors);
    if (!monitor->output_closed) {
        report_output_state(monitor);
    }
    report_lost_lines(monitor, monitor->events, "the output");
    report_lost_lines(monitor, monitor->errors, "standard error");
}
