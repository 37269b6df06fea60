/* The command that writes causes and findings into a capture, for Wireshark. */
#include "analyzer/capture/write/annotate.h"

#include <unistd.h>

#include "analyzer/capture/write/destination.h"
#include "analyzer/cli/commands/commands.h"
#include "analyzer/report/comments.h"

static void drop_notes(GPtrArray *findings)
{
    while (findings->len > 0 &&
           ((const Finding *)findings->pdata[findings->len - 1])->severity == SEVERITY_NOTE) {
        g_ptr_array_remove_index(findings, findings->len - 1);
    }
}

ExitCode command_annotate(const Invocation *invocation)
{
    const Options *options = invocation->options;
    if (!options->output || (strcmp(options->output, "-") == 0 && isatty(STDOUT_FILENO))) {
        return TROUBLE("annotate needs -o OUT.pcapng, or -o - into a pipe");
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(Analysis) analysis =
        invocation_read_network(invocation, (AnalysisOptions){.audit = true, .reread = true});
    if (!analysis || !check_output(analysis, options->output)) {
        return EXIT_TROUBLE;
    }
    g_autoptr(GPtrArray) findings = choose_findings(options, analysis);
    const ExitCode code = exit_code_for(options, findings, false);
    const guint with_notes = findings->len;
    if (!options->verbose) {
        drop_notes(findings);
    }
    g_autoptr(GArray) comments = comments_for(analysis->audit, findings);
    if (!annotate_write(analysis->alignment->inputs, comments, options->output, &error)) {
        return TROUBLE("%s", error->message);
    }
    complain("wrote %u comment%s for %u finding%s to %s%s", comments->len, plural(comments->len),
             findings->len, plural(findings->len), destination_name(options->output),
             with_notes > findings->len ? "; -v adds the notes" : "");
    return code;
}
