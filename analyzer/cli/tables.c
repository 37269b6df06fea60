/* The commands that read everything and then print the state of the network. */
#include "analyzer/cli/command.h"

typedef void Printer(const Report *report);

static GPtrArray *choose_views(const Options *options, const Snapshot *snapshot)
{
    GPtrArray *views = g_ptr_array_new();
    FOR_EACH_VALUE (RouterView, view, snapshot->views) {
        if (options_want_router(options, view->router)) {
            g_ptr_array_add(views, view);
        }
    }
    return views;
}

static ExitCode print_state(const Invocation *invocation, Printer *as_text, Printer *as_json)
{
    const Options *options = invocation->options;
    g_autoptr(Analysis) analysis = invocation_read(invocation, (AnalysisOptions){0});
    if (!analysis || !check_router_names(options, analysis->network)) {
        return EXIT_TROUBLE;
    }
    g_autoptr(Snapshot) snapshot = snapshot_take(analysis->network);
    g_autoptr(GPtrArray) views = choose_views(options, snapshot);

    const Report report = {
        &invocation->output, analysis, snapshot, views, options->router_names->len > 0,
        options->spf};
    (options->json ? as_json : as_text)(&report);

    /* The summary says this itself. */
    const uint32_t *counts = unwrapper_counts(analysis->unwrapper)->by_traffic;
    const bool lost_packets =
        counts[TRAFFIC_BAD_RSPF] + counts[TRAFFIC_TRUNCATED] + counts[TRAFFIC_MALFORMED] > 0;
    if (as_text != summary_print && (views->len == 0 || lost_packets)) {
        g_autofree char *frames = summary_of_frames(analysis);
        complain("%s: %s", views->len == 0 ? "no routers" : "warning", frames);
    }
    return EXIT_DONE;
}

ExitCode command_summary(const Invocation *invocation)
{
    return print_state(invocation, summary_print, summary_print_json);
}

ExitCode command_lsdb(const Invocation *invocation)
{
    return print_state(invocation, lsdb_print, lsdb_print_json);
}

ExitCode command_routes(const Invocation *invocation)
{
    return print_state(invocation, routes_print, routes_print_json);
}
