/* The commands that report findings: audit, and annotate. */
#include <unistd.h>

#include "analyzer/capture/write/annotate.h"
#include "analyzer/capture/write/destination.h"
#include "analyzer/cli/commands/commands.h"
#include "analyzer/report/causes.h"
#include "analyzer/report/findings.h"

static ExitCode explain(const Invocation *invocation)
{
    const Options *options = invocation->options;
    const bool all = !options->explained;
    if (options->json) {
        JsonDocument document = json_document_start(&invocation->output);
        json_document_start_list(&document, "rules");
        FOR_EACH (const Rule, rule, options->rules) {
            if (all || rule == options->explained) {
                json_document_push(&document, rule_json(rule));
            }
        }
        json_document_end(&document);
    } else if (all) {
        rules_print(&invocation->output, options->rules);
    } else {
        rule_print(&invocation->output, options->explained);
    }
    return EXIT_DONE;
}

ExitCode command_audit(const Invocation *invocation)
{
    const Options *options = invocation->options;
    if (options->typed.explained) {
        return explain(invocation);
    }
    g_autoptr(Analysis) analysis =
        invocation_read_network(invocation, (AnalysisOptions){.audit = true});
    if (!analysis) {
        return EXIT_TROUBLE;
    }
    g_autoptr(GPtrArray) findings = choose_findings(options, analysis);
    const Report report = {.output = &invocation->output,
                           .analysis = analysis,
                           .findings = findings,
                           .shows_habits = options->verbose};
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

static gint compare_comments(const void *a, const void *b)
{
    return COMPARE(((const FrameComment *)a)->frame, ((const FrameComment *)b)->frame);
}

static void clear_comment(void *comment)
{
    g_free(((FrameComment *)comment)->text);
}

/* A finding's message describes its first occurrence, so the later frames point back to that. */
static GArray *comments_for(const Network *network, const GPtrArray *findings)
{
    GArray *comments = g_array_new(false, false, sizeof(FrameComment));
    g_array_set_clear_func(comments, clear_comment);
    FOR_EACH (const Finding, finding, findings) {
        g_autofree char *line = finding_line(network, finding);
        for (uint32_t i = 0; i < finding->frame_count; i++) {
            GString *text = g_string_new(NULL);
            g_string_printf(text, ANNOTATE_PREFIX "%s.", line);
            if (finding->count > 1) {
                g_string_append_printf(text, " Seen %u times; that describes frame %u.",
                                       finding->count, finding->frames[0]);
            }
            g_string_append_printf(text, " %s. [%s]", finding->rule->advice,
                                   finding->rule->requirement);
            const FrameComment comment = {finding->frames[i], g_string_free(text, false)};
            g_array_append_val(comments, comment);
        }
    }
    g_array_sort(comments, compare_comments);
    return comments;
}

ExitCode command_annotate(const Invocation *invocation)
{
    const Options *options = invocation->options;
    if (!options->output || (strcmp(options->output, "-") == 0 && isatty(STDOUT_FILENO))) {
        return TROUBLE("annotate needs -o OUT.pcapng, or -o - into a pipe");
    }
    g_autoptr(GError) error = NULL;
    Invocation on_copies;
    g_autoptr(Rereadable) input = invocation_make_rereadable(invocation, &on_copies);
    g_autoptr(Analysis) analysis =
        input ? invocation_read_network(&on_copies, (AnalysisOptions){.audit = true}) : NULL;
    if (!analysis) {
        return EXIT_TROUBLE;
    }
    g_autoptr(GPtrArray) findings = choose_findings(options, analysis);
    g_autoptr(GArray) comments = comments_for(analysis->network, findings);
    if (!annotate_write(analysis->alignment->inputs, comments, options->output, &error)) {
        return TROUBLE("%s", error->message);
    }
    complain("wrote %u comment%s for %u finding%s to %s", comments->len, plural(comments->len),
             findings->len, plural(findings->len), destination_name(options->output));
    return exit_code_for(options, findings, false);
}
