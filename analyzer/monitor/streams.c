/* The monitor's standard output and error, whose readers must not hold it up. */
#include "analyzer/monitor/state.h"

#include <errno.h>
#include <inttypes.h>
#include <sys/stat.h>
#include <unistd.h>

#include "analyzer/monitor/dashboard.h"

static bool lead_to_one_place(int first, int second)
{
    struct stat a;
    struct stat b;
    return fstat(first, &a) == 0 && fstat(second, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

void monitor_open_output(Monitor *monitor, FILE *events)
{
    const int descriptor = fileno(events);
    monitor->events = outlet_new(descriptor);
    monitor->news =
        lead_to_one_place(descriptor, STDERR_FILENO) ? monitor->events : outlet_new(STDERR_FILENO);
    monitor->output = (Output){outlet_open_stream(monitor->events), output_on(events).colour};
    monitor->real_stderr = stderr;
    stderr = outlet_open_stream(monitor->news);
    (void)setvbuf(stderr, NULL, _IONBF, 0);
}

void monitor_close_output(Monitor *monitor)
{
    (void)fflush(monitor->output.stream);
    if (!outlet_drain(monitor->events)) {
        complain("the output's reader has stopped, so the rest of the output is lost");
    } else {
        monitor_flush(monitor);
        (void)outlet_drain(monitor->events);
    }
    (void)outlet_drain(monitor->news);
    (void)fclose(monitor->output.stream);
    (void)fclose(stderr);
    stderr = monitor->real_stderr;
    if (monitor->news != monitor->events) {
        outlet_free(monitor->news);
    }
    outlet_free(monitor->events);
}

bool monitor_open_dashboard(Monitor *monitor, GError **error)
{
    (void)tcgetattr(STDOUT_FILENO, &monitor->terminal);
    monitor->dashboard = dashboard_open(error);
    return monitor->dashboard != NULL;
}

/* Curses would wait for its terminal for ever. It draws again once the last picture is out. */
bool monitor_serve_dashboard(Monitor *monitor)
{
    if (monitor->events->queued > 0) {
        return true;
    }
    const Diversion diversion = outlet_divert(monitor->events);
    const bool goes_on = dashboard_serve(monitor->dashboard, monitor);
    outlet_restore(monitor->events, &diversion);
    return goes_on;
}

/* While it is diverted, curses cannot restore the terminal's modes. */
void monitor_close_dashboard(Monitor *monitor)
{
    if (monitor->dashboard) {
        const Diversion diversion = outlet_divert(monitor->events);
        dashboard_close(g_steal_pointer(&monitor->dashboard));
        outlet_restore(monitor->events, &diversion);
        (void)outlet_drain(monitor->events);
        (void)tcsetattr(STDOUT_FILENO, TCSANOW, &monitor->terminal);
    }
}

static void tell_of_output(Monitor *monitor)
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
static void tell_of_loss(Monitor *monitor, Outlet *outlet, const char *what)
{
    const uint64_t lost = outlet->refused;
    if (lost > 0 && outlet->problem == 0) {
        outlet->refused = 0;
        monitor_tell(monitor, "limit", NULL, "reached",
                     "%s lacks %" PRIu64 " line%s, from when its reader had stopped", what, lost,
                     plural(lost));
    }
}

void monitor_flush(Monitor *monitor)
{
    (void)fflush(monitor->output.stream);
    (void)outlet_flush(monitor->events);
    (void)outlet_flush(monitor->news);
    if (!monitor->output_closed) {
        tell_of_output(monitor);
    }
    tell_of_loss(monitor, monitor->events, "the output");
    tell_of_loss(monitor, monitor->news, "standard error");
}
