/* The command that says what is wrong. */
#include "analyzer/cli/commands/commands.h"
#include "analyzer/report/causes.h"
#include "analyzer/report/findings.h"

ExitCode command_audit(const Invocation *invocation)
{
    const Options *options = invocation->options;
    g_autoptr(Analysis) analysis = invocation_read_network(
        invocation, (AnalysisOptions){.audit = true, .from = options->from});
    if (!analysis) {
        return EXIT_TROUBLE;
    }
    g_autoptr(GPtrArray) findings = choose_findings(options, analysis);
    const Report report = {.output = &invocation->output,
                           .analysis = analysis,
                           .findings = findings,
                           .notes = options->verbose ? NOTES_ALL : NOTES_BUT_HABITS};
    if (options->json) {
        JsonDocument document = report_start_json(&report);
        causes_put_json(&report, &document);
        findings_put_json(&report, &document);
        json_document_end(&document);
    } else {
        causes_print(&report);
        findings_print(&report);
    }
    return exit_code_for(options, findings, true);
}
