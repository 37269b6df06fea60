/* The commands that show what changed: as it happened, or between two moments. */
#include "analyzer/cli/commands/commands.h"
#include "analyzer/report/answers.h"
#include "analyzer/report/events.h"
#include "analyzer/view/history/timeline.h"

enum {
    USUAL_LINE = 160
};

typedef struct {
    const Invocation *invocation;
    Timeline *timeline;
    const Analysis *analysis;
} EventPrinter;

static void print_change(void *context, const Network *network, const Change *change)
{
    const EventPrinter *printer = context;
    const Options *options = printer->invocation->options;
    const Output *output = &printer->invocation->output;
    const Time clock_offset =
        network->clock_offset -
        clock_events_steps_after(&printer->analysis->clock_events, change->frame);
    const Stamp stamp = {change->frame, MAX(change->time + clock_offset, 0), network->timed};
    if (printer->analysis->before_from || !options_want_change(options, network, change)) {
        return;
    }
    if (options->json) {
        json_print_line(output, change_json(change, stamp));
        return;
    }
    g_autoptr(GString) line = g_string_sized_new(USUAL_LINE);
    stamp_append(line, stamp);
    change_append(line, output, network, change);
    output_write(output, g_string_append_c(line, '\n'));
}

static void follow_packet(void *context, const Network *network, const Packet *packet)
{
    (void)network;
    timeline_follow(((const EventPrinter *)context)->timeline, packet);
}

ExitCode command_events(const Invocation *invocation)
{
    const Options *options = invocation->options;
    if (options->kinds >> CHANGE_KIND_COUNT != 0) {
        return TROUBLE("only monitor has events of that kind; audit shows causes and findings");
    }
    EventPrinter printer = {.invocation = invocation};
    g_autoptr(Analysis) analysis = invocation_prepare(
        invocation,
        (AnalysisOptions){.from = options->from, .on_packet = follow_packet, .context = &printer});
    g_autoptr(Timeline) timeline =
        timeline_new(analysis->network, options->spf, print_change, &printer);
    printer.timeline = timeline;
    printer.analysis = analysis;
    if (!invocation_read_until(invocation, analysis, options->at) ||
        !check_router_names(options, analysis->network)) {
        return EXIT_TROUBLE;
    }
    timeline_finish(timeline);
    explain_if_incomplete(analysis);
    return EXIT_DONE;
}

static ExitCode print_difference(const Invocation *invocation, const Analysis *earlier,
                                 const Analysis *later)
{
    const Options *options = invocation->options;
    const Network *then = earlier->network;
    if (then->frame > later->network->frame) {
        return TROUBLE("--from (frame %u) lies after --to (frame %u)", then->frame,
                       later->network->frame);
    }
    g_auto(Report) old = report_on(options, earlier, &invocation->output);
    g_auto(Report) new = report_on(options, later, &invocation->output);
    (options->json ? difference_print_json : difference_print)(&old, &new);
    explain_if_incomplete(later);
    return EXIT_DONE;
}

/* Reading twice makes each side exactly what --at shows. */
ExitCode command_diff(const Invocation *invocation)
{
    const Options *options = invocation->options;
    if (!options->typed.from) {
        return TROUBLE("diff needs --from WHEN; without --to, it compares with the end");
    }
    g_autoptr(Analysis) later = invocation_prepare(invocation, (AnalysisOptions){.reread = true});
    if (!invocation_read_until(invocation, later, options->at) ||
        !check_router_names(options, later->network)) {
        return EXIT_TROUBLE;
    }
    Invocation again = *invocation;
    again.earlier_warnings = later->warnings;
    g_autoptr(Analysis) earlier =
        invocation_prepare(&again, (AnalysisOptions){.list = later->alignment->list});
    return invocation_read_until(&again, earlier, options->from)
               ? print_difference(invocation, earlier, later)
               : EXIT_TROUBLE;
}
