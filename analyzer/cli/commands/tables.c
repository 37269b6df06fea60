/* The commands that read everything and then print the state of the network. */
#include "analyzer/cli/commands/commands.h"
#include "analyzer/report/answers.h"

static ExitCode print_state(const Invocation *invocation, ReportPrinter *as_text,
                            ReportPrinter *as_json)
{
    const Options *options = invocation->options;
    const bool is_summary = as_text == summary_print;
    g_autoptr(Analysis) analysis = invocation_read(
        invocation, (AnalysisOptions){.audit = is_summary || as_text == stats_print});
    if (!analysis || !check_router_names(options, analysis->network)) {
        return EXIT_TROUBLE;
    }
    g_auto(Report) report = report_on(options, analysis, &invocation->output);
    if (!report_apply_what_if(&report, options)) {
        return EXIT_TROUBLE;
    }
    (options->json ? as_json : as_text)(&report);
    if (!is_summary) {
        explain_if_incomplete(analysis); /* the summary says this itself */
    }
    return is_summary ? exit_code_for(options, report.findings, false) : EXIT_DONE;
}

ExitCode command_stats(const Invocation *invocation)
{
    return print_state(invocation, stats_print, stats_print_json);
}

ExitCode command_summary(const Invocation *invocation)
{
    return print_state(invocation, summary_print, summary_print_json);
}

ExitCode command_lsdb(const Invocation *invocation)
{
    return print_state(invocation, lsdb_print, lsdb_print_json);
}

ExitCode command_neighbours(const Invocation *invocation)
{
    return print_state(invocation, neighbours_print, neighbours_print_json);
}

ExitCode command_routes(const Invocation *invocation)
{
    return invocation->options->compare ? command_compare(invocation)
                                        : print_state(invocation, routes_print, routes_print_json);
}
