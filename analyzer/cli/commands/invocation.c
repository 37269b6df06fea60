#include "analyzer/cli/commands/invocation.h"

#include <unistd.h>

#include "analyzer/capture/write/annotate.h"
#include "analyzer/cli/commands/progress.h"

Analysis *invocation_prepare(const Invocation *invocation, AnalysisOptions options)
{
    options.dialect_choices = invocation->options->dialect_choices;
    /* A command that prints as it reads shows its progress that way. Findings come last. */
    const bool prints_here = options.on_packet && !options.audit && isatty(STDOUT_FILENO);
    if (isatty(STDERR_FILENO) && !prints_here && g_strcmp0(g_getenv("TERM"), "dumb") != 0) {
        options.on_progress = progress_show;
    }
    return analysis_new(options);
}

bool invocation_read_until(const Invocation *invocation, Analysis *analysis, Moment until)
{
    g_autoptr(GError) error = NULL;
    if (!analysis_read(analysis, invocation->captures, until, &error)) {
        complain("%s", error->message);
        return false;
    }
    FOR_EACH (const char, warning, analysis->warnings) {
        if (!invocation->earlier_warnings ||
            !g_ptr_array_find_with_equal_func(without_const(invocation->earlier_warnings), warning,
                                              g_str_equal, NULL)) {
            complain("warning: %s", warning);
        }
    }
    if (!analysis->options.skip_model && !invocation->earlier_warnings) {
        warn_of_idle_dialect_choices(analysis->network);
    }
    return true;
}

Analysis *invocation_read(const Invocation *invocation, AnalysisOptions options)
{
    g_autoptr(Analysis) analysis = invocation_prepare(invocation, options);
    return invocation_read_until(invocation, analysis, invocation->options->at)
               ? g_steal_pointer(&analysis)
               : NULL;
}

Analysis *invocation_read_network(const Invocation *invocation, AnalysisOptions options)
{
    g_autoptr(Analysis) analysis = invocation_read(invocation, options);
    if (!analysis || !check_router_names(invocation->options, analysis->network)) {
        return NULL;
    }
    explain_if_incomplete(analysis);
    return g_steal_pointer(&analysis);
}

bool check_output(const Analysis *analysis, const char *path)
{
    g_autoptr(GError) error = NULL;
    if (!check_not_an_input(analysis->alignment->list, path, &error)) {
        complain("%s", error->message);
    }
    return !error;
}

void explain_if_incomplete(const Analysis *analysis)
{
    const uint32_t *counts = unwrapper_counts(analysis->unwrapper)->by_traffic;
    const bool empty = analysis->network->routers->len == 0;
    if (empty ||
        counts[TRAFFIC_BAD_ROUTING] + counts[TRAFFIC_TRUNCATED] + counts[TRAFFIC_MALFORMED] > 0) {
        g_autofree char *frames = summary_of_frames(analysis);
        complain("%s: %s", empty ? "no routers" : "warning", frames);
    }
}
