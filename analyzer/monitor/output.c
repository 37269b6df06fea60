/* What the monitor prints. */
#include "analyzer/monitor/state.h"

#include "analyzer/monitor/dashboard.h"
#include "analyzer/report/events.h"

static Stamp stamp_now(const Monitor *monitor)
{
    const Network *network = monitor->live->analysis->network;
    const bool replays_untimed = monitor->feeds->len == 0 && !network->timed;
    const Time time = network->frame > 0 && network->timed ? network->now : monitor_now(monitor);
    return (Stamp){network->frame, time + monitor->clock.offset, !replays_untimed};
}

static bool prints_json(const Monitor *monitor)
{
    return monitor->options->json && !monitor->output_closed;
}

static GString *start_line(const Monitor *monitor)
{
    GString *line = g_string_new(NULL);
    const Stamp stamp = stamp_now(monitor);
    if (!monitor->dashboard) {
        stamp_append(line, stamp);
    } else if (stamp.timed) {
        g_string_printf(line, "%.8s ", time_of_day_text(stamp.time).text);
    }
    return line;
}

static void finish_line(const Monitor *monitor, GString *line)
{
    if (monitor->dashboard) {
        dashboard_add_event(monitor->dashboard, line->str);
    } else if (!monitor->output_closed) {
        output_write(&monitor->output, g_string_append_c(line, '\n'));
    }
    g_string_free(line, true);
}

static const Output *line_style(const Monitor *monitor)
{
    static const Output coloured = {NULL, true};
    return monitor->dashboard ? &coloured : &monitor->output;
}

void monitor_on_change(void *context, const Network *network, const Change *change)
{
    const Monitor *monitor = context;
    if (monitor->muted || !options_want_change(monitor->options, network, change)) {
        return;
    }
    if (prints_json(monitor)) {
        json_print_line(&monitor->output, change_json(change, stamp_now(monitor)));
        return;
    }
    GString *line = start_line(monitor);
    change_append(line, line_style(monitor), network, change);
    finish_line(monitor, line);
}

void monitor_on_finding(void *context, const Finding *finding)
{
    Monitor *monitor = context;
    const Options *options = monitor->options;
    const Network *network = monitor->live->analysis->network;
    if (monitor->muted || !options_want_kind(options, EVENT_KIND_FINDING) ||
        !options_want_finding(options, network, finding)) {
        return;
    }
    if (prints_json(monitor)) {
        json_print_line(&monitor->output, finding_event_json(network, finding, stamp_now(monitor)));
    } else if (!finding->traits.habit || options->verbose) {
        GString *line = start_line(monitor);
        finding_append(line, line_style(monitor), network, finding);
        finish_line(monitor, line);
    } else if (!monitor->told_of_habits) {
        monitor->told_of_habits = true;
        finish_line(
            monitor,
            g_string_append(
                start_line(monitor),
                "finding   note: the routers' harmless habits are left out; -v shows them"));
    }
}

void monitor_on_cause(void *context, const Cause *cause, CauseState state)
{
    const Monitor *monitor = context;
    if (monitor->muted || !options_want_kind(monitor->options, EVENT_KIND_CAUSE)) {
        return;
    }
    if (prints_json(monitor)) {
        json_print_line(&monitor->output, cause_event_json(monitor->live->analysis->network, cause,
                                                           state, stamp_now(monitor)));
        return;
    }
    GString *line = start_line(monitor);
    cause_append(line, line_style(monitor), cause, state);
    finish_line(monitor, line);
}

GPtrArray *monitor_choose_findings(void *context)
{
    const Monitor *monitor = context;
    return choose_findings(monitor->options, monitor->live->analysis);
}

void monitor_notify(Monitor *monitor, const char *event, const char *subject, const char *state,
                    const char *format, ...)
{
    g_autofree char *message = FORMATTED(format);
    g_autofree char *whole =
        subject ? g_strconcat(subject, ": ", message, NULL) : g_strdup(message);
    if (prints_json(monitor)) {
        Stamp stamp = stamp_now(monitor);
        stamp.time = monitor_now(monitor) + monitor->clock.offset;
        json_t *object = event_json(event, stamp);
        json_put(object, "subject", subject ? json_of_text(bytes_of_string(subject)) : json_null());
        json_put(object, "state", json_string(state));
        json_put(object, "message", json_of_text(bytes_of_string(message)));
        json_print_line(&monitor->output, object);
    }
    if (monitor->dashboard) {
        GString *line = start_line(monitor);
        text_append_escaped(line, bytes_of_string(whole));
        finish_line(monitor, line);
    } else {
        monitor_flush(monitor);
        complain("%s", whole);
    }
}

/* The reports write documents of many lines, and a stream of events needs one. */
static json_t *document_of(Report report, ReportPrinter *print)
{
    g_autofree char *text = report_to_text(report, print, false);
    return json_loads(text, 0, NULL);
}

void monitor_tell_clock_events(Monitor *monitor)
{
    static const char *const states[] = {"offset", "stepped", "gap", "silence"};
    const GArray *events = monitor->live->analysis->clock_events.kept;
    while (monitor->clock_events_told < events->len) {
        const ClockEvent *event = &g_array_index(events, ClockEvent, monitor->clock_events_told++);
        g_autofree char *message = clock_event_message(event);
        monitor_notify(monitor, "clock", event->name, states[event->kind], "%s", message);
    }
}

ExitCode monitor_print_summary(Monitor *monitor)
{
    (void)write_queue_drain(monitor->events); /* or it might still be refusing */
    monitor->events->blocking = true;
    monitor_flush(monitor);
    g_auto(Report) report = report_on(monitor->options, monitor->live->analysis, &monitor->output);
    if (prints_json(monitor)) {
        json_t *object = event_json("summary", stamp_now(monitor));
        json_auto_t *databases = document_of(report, lsdb_print_json);
        json_object_update_new(object, document_of(report, summary_print_json));
        json_object_set(object, "databases", json_object_get(databases, "routers"));
        json_print_line(&monitor->output, object);
    } else if (!monitor->output_closed) {
        output_line(&monitor->output, STYLE_PLAIN, "%s", "");
        summary_print(&report);
    }
    monitor_flush(monitor);
    return exit_code_for(monitor->options, report.findings, false);
}
