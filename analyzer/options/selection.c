#include "analyzer/options/selection.h"

#include "analyzer/stations/router.h"

static bool options_want_router(const Options *options, const Router *router)
{
    FOR_EACH_VALUE (const RouterName, name, options->router_names) {
        if (router_has_name(router, name)) {
            return true;
        }
    }
    return options->router_names->len == 0;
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
    return !g_ptr_array_find(options->ignored, finding->rule, NULL) &&
           wants_either(options, network, finding->router, finding->other);
}

bool options_want_kind(const Options *options, unsigned kind)
{
    return options->kinds == 0 || (options->kinds >> kind & 1);
}

bool options_want_change(const Options *options, const Network *network, const Change *change)
{
    const bool is_link = change->kind == CHANGE_ADJACENCY || change->kind == CHANGE_COST;
    return options_want_kind(options, change->kind) &&
           wants_either(options, network, change->router, is_link ? change->prefix.address : 0);
}

GPtrArray *choose_findings(const Options *options, const Analysis *analysis)
{
    g_autoptr(GPtrArray) all = findings_sorted(analysis->audit->findings);
    GPtrArray *chosen = g_ptr_array_new();
    FOR_EACH (Finding, finding, all) {
        /* What a live audit has cleared still belongs in its summary. */
        if ((finding->active || analysis->audit->live) &&
            options_want_finding(options, analysis->network, finding)) {
            g_ptr_array_add(chosen, finding);
        }
    }
    return chosen;
}

ExitCode exit_code_for(const Options *options, const GPtrArray *findings, bool by_default)
{
    const Finding *worst = findings && findings->len > 0 ? findings->pdata[0] : NULL;
    return worst && (by_default || options->typed.fail_on) &&
                   (int)worst->severity >= options->fail_on
               ? EXIT_FINDINGS
               : EXIT_DONE;
}

Report report_on(const Options *options, const Analysis *analysis, const Output *output)
{
    Report report = {.output = output,
                     .analysis = analysis,
                     .view = view_new(analysis->network, options->spf),
                     .routers = g_ptr_array_new(),
                     .chosen = options->router_names->len > 0,
                     .findings = analysis->audit ? choose_findings(options, analysis) : NULL,
                     .notes = options->verbose ? NOTES_ALL : NOTES_BRIEF,
                     .baud = options->baud};
    report_choose_routers(&report, options);
    return report;
}

void report_choose_routers(Report *report, const Options *options)
{
    g_ptr_array_set_size(report->routers, 0);
    FOR_EACH_VALUE (ViewRouter, view_router, report->view->routers) {
        if (!view_router->gone && options_want_router(options, view_router->router)) {
            g_ptr_array_add(report->routers, view_router);
        }
    }
    report->view->focus = report->routers->len == 1 ? report->routers->pdata[0] : NULL;
}

void report_clear(Report *report)
{
    g_clear_pointer(&report->findings, g_ptr_array_unref);
    g_ptr_array_unref(report->routers);
    view_free(report->view);
    g_clear_pointer(&report->actual, view_free);
    g_clear_pointer(&report->losses, g_array_unref);
}
