#include "analyzer/cli/commands/command.h"

#include <unistd.h>

#include "analyzer/base/nearest.h"
#include "analyzer/cli/commands/progress.h"
#include "analyzer/stations/ports.h"
#include "analyzer/stations/router.h"

enum {
    NAMES_OFFERED = 5
};

static bool names_a_router(const Network *network, const RouterName *name)
{
    FOR_EACH (const Router, router, network->routers) {
        if (router_has_name(router, name)) {
            return true;
        }
    }
    return false;
}

static void warn_of_idle_dialect_choices(const Network *network)
{
    FOR_EACH_VALUE (const DialectChoice, choice, network->dialect_choices) {
        const RouterName *name = &choice->name;
        if (!choice->for_all && !names_a_router(network, name)) {
            complain("warning: --dialect names %s, which is not a router in this capture",
                     callsign_is_set(name->callsign) ? callsign_text(name->callsign).text
                                                     : address_text(name->address).text);
        }
    }
}

static void complain_of_input(const Invocation *invocation, const char *lead, const char *message)
{
    for (size_t i = 0; invocation->names && invocation->captures[i]; i++) {
        const size_t length = strlen(invocation->captures[i]);
        if (strncmp(message, invocation->captures[i], length) == 0 && message[length] == ':') {
            complain("%s%s%s", lead, invocation->names[i], message + length);
            return;
        }
    }
    complain("%s%s", lead, message);
}

Analysis *invocation_prepare(const Invocation *invocation, AnalysisOptions options)
{
    options.dialect_choices = invocation->options->dialect_choices;
    /* A command that prints as it reads shows its progress that way. */
    const bool prints_here = options.on_packet && isatty(STDOUT_FILENO);
    if (isatty(STDERR_FILENO) && !prints_here && g_strcmp0(g_getenv("TERM"), "dumb") != 0) {
        options.on_progress = progress_show;
    }
    return analysis_new(options);
}

bool invocation_read_until(const Invocation *invocation, Analysis *analysis, Moment until)
{
    g_autoptr(GError) error = NULL;
    if (!analysis_read(analysis, invocation->captures, until, &error)) {
        complain_of_input(invocation, "", error->message);
        return false;
    }
    FOR_EACH (const char, warning, analysis->warnings) {
        if (!invocation->said || !g_ptr_array_find_with_equal_func(without_const(invocation->said),
                                                                   warning, g_str_equal, NULL)) {
            complain_of_input(invocation, "warning: ", warning);
        }
    }
    if (!analysis->options.skip_model && !invocation->said) {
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

Rereadable *invocation_make_rereadable(const Invocation *invocation, Invocation *on_copies)
{
    g_autoptr(GError) error = NULL;
    Rereadable *input = rereadable_new(invocation->captures, &error);
    if (!input) {
        complain("%s", error->message);
        return NULL;
    }
    *on_copies = *invocation;
    on_copies->captures = (const char *const *)input->paths;
    on_copies->names = (const char *const *)input->names;
    return input;
}

uint32_t end_node_named(const Network *network, const char *text)
{
    RouterName name;
    if (!name_from_text(text, &name) || names_a_router(network, &name)) {
        return 0;
    }
    g_autoptr(GPtrArray) stations = stations_sorted(network);
    FOR_EACH (const Station, station, stations) {
        if (station->address != 0 && name_matches(&name, station->address, station->callsign)) {
            return station->address;
        }
    }
    return 0;
}

void complain_of_unknown_router(const Network *network, const char *name)
{
    if (end_node_named(network, name) != 0) {
        complain("%s is a station, but no RSPF router", name);
        return;
    }
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    uint32_t address;
    const bool is_address = address_from_text(name, &address);
    FOR_EACH (const Router, router, network->routers) {
        const bool by_callsign = !is_address && callsign_is_set(router->callsign);
        g_ptr_array_add(names, g_strdup(by_callsign ? callsign_text(router->callsign).text
                                                    : address_text(router->address).text));
    }
    if (names->len == 0) {
        complain("no router is called %s: the capture shows no routers", name);
        return;
    }
    g_autofree char *nearest = nearest_names(name, names, NAMES_OFFERED);
    complain("no router is called %s; the nearest are %s", name, nearest);
}

bool options_want_router(const Options *options, const Router *router)
{
    FOR_EACH_VALUE (const RouterName, name, options->router_names) {
        if (router_has_name(router, name)) {
            return true;
        }
    }
    return options->router_names->len == 0;
}

bool check_router_names(const Options *options, const Network *network)
{
    for (guint i = 0; i < options->router_names->len; i++) {
        if (!names_a_router(network, &g_array_index(options->router_names, RouterName, i))) {
            complain_of_unknown_router(network, options->routers[i]);
            return false;
        }
    }
    return true;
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

static bool wants_either(const Options *options, const Network *network, uint32_t first,
                         uint32_t second)
{
    const Router *a = router_find(network, first);
    const Router *b = router_find(network, second);
    return options->router_names->len == 0 || (a && options_want_router(options, a)) ||
           (b && options_want_router(options, b));
}

bool options_want_finding(const Options *options, const Network *network, const Finding *finding)
{
    return !options->ignored[finding->rule] &&
           wants_either(options, network, finding->router, finding->other);
}

bool options_want_change(const Options *options, const Network *network, const Change *change)
{
    const bool is_link = change->kind == CHANGE_ADJACENCY || change->kind == CHANGE_COST;
    return wants_either(options, network, change->router, is_link ? change->prefix.address : 0);
}

GPtrArray *choose_findings(const Options *options, const Analysis *analysis)
{
    g_autoptr(GPtrArray) all = findings_sorted(audit_findings(analysis->audit));
    GPtrArray *chosen = g_ptr_array_new();
    FOR_EACH (Finding, finding, all) {
        if (options_want_finding(options, analysis->network, finding)) {
            g_ptr_array_add(chosen, finding);
        }
    }
    return chosen;
}

ExitCode exit_code_for(const Options *options, const GPtrArray *findings, bool by_default)
{
    const Finding *worst = findings && findings->len > 0 ? findings->pdata[0] : NULL;
    return worst && (by_default || options->has_fail_on) && (int)worst->severity >= options->fail_on
               ? EXIT_FINDINGS
               : EXIT_DONE;
}

Report report_on(const Options *options, const Analysis *analysis, const Output *output)
{
    Report report = {.output = output,
                     .analysis = analysis,
                     .snapshot = snapshot_take(analysis->network),
                     .views = g_ptr_array_new(),
                     .chosen = options->router_names->len > 0,
                     .spf = options->spf,
                     .findings = analysis->audit ? choose_findings(options, analysis) : NULL,
                     .brief_notes = true,
                     .baud = options->questions.baud};
    report_choose_views(&report, options);
    return report;
}

void report_choose_views(Report *report, const Options *options)
{
    g_ptr_array_set_size(report->views, 0);
    FOR_EACH_VALUE (RouterView, view, report->snapshot->views) {
        if (options_want_router(options, view->router)) {
            g_ptr_array_add(report->views, view);
        }
    }
}

void report_clear(Report *report)
{
    g_clear_pointer(&report->findings, g_ptr_array_unref);
    g_ptr_array_unref(report->views);
    snapshot_free(report->snapshot);
    g_clear_pointer(&report->actual, snapshot_free);
    g_clear_pointer(&report->losses, g_array_unref);
}
