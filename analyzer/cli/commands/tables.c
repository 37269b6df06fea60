/* The commands that read everything and then print the state of the network. */
#include "analyzer/cli/commands/commands.h"
#include "analyzer/report/answers.h"

typedef struct {
    ReportPrinter *as_text;
    ReportPrinter *as_json;
    bool needs_audit;
    bool is_summary; /* it has the findings, and says itself what could not be read */
} StateReport;

static ExitCode print_state(const Invocation *invocation, StateReport kind)
{
    const Options *options = invocation->options;
    g_autoptr(Analysis) analysis =
        invocation_read(invocation, (AnalysisOptions){.audit = kind.needs_audit});
    if (!analysis || !check_router_names(options, analysis->network)) {
        return EXIT_TROUBLE;
    }
    g_auto(Report) report = report_on(options, analysis, &invocation->output);
    if (!report_apply_what_if(&report, options)) {
        return EXIT_TROUBLE;
    }
    (options->json ? kind.as_json : kind.as_text)(&report);
    if (kind.is_summary) {
        return exit_code_for(options, report.findings, false);
    }
    explain_if_incomplete(analysis);
    return EXIT_DONE;
}

ExitCode command_stats(const Invocation *invocation)
{
    return print_state(
        invocation,
        (StateReport){.as_text = stats_print, .as_json = stats_print_json, .needs_audit = true});
}

ExitCode command_summary(const Invocation *invocation)
{
    return print_state(invocation, (StateReport){.as_text = summary_print,
                                                 .as_json = summary_print_json,
                                                 .needs_audit = true,
                                                 .is_summary = true});
}

ExitCode command_lsdb(const Invocation *invocation)
{
    return print_state(invocation,
                       (StateReport){.as_text = lsdb_print, .as_json = lsdb_print_json});
}

ExitCode command_neighbours(const Invocation *invocation)
{
    return print_state(
        invocation, (StateReport){.as_text = neighbours_print, .as_json = neighbours_print_json});
}

ExitCode command_routes(const Invocation *invocation)
{
    return invocation->options->compare
               ? command_compare(invocation)
               : print_state(invocation,
                             (StateReport){.as_text = routes_print, .as_json = routes_print_json});
}
