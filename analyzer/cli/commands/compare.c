/* routes --compare: the prediction against a table pasted from the router. */
#include "analyzer/base/text_file.h"
#include "analyzer/cli/commands/commands.h"
#include "analyzer/report/answers.h"
#include "analyzer/view/compare/comparison.h"

static GArray *read_table(const Invocation *invocation)
{
    const char *path = invocation->options->compare;
    if (g_str_equal(path, "-") && g_strv_contains(invocation->captures, "-")) {
        complain("standard input can be read only once");
        return NULL;
    }
    g_autoptr(GError) error = NULL;
    g_autofree char *text = text_file_read(path, LIMIT_PASTED_OCTETS, STRAY_REPLACED, &error);
    GArray *pasted = text ? pasted_routes_parse(path, text, &error) : NULL;
    if (!pasted) {
        complain("%s", error->message);
    }
    return pasted;
}

static guint differences_at(const Report *report, const ViewRouter *view_router,
                            const GArray *pasted)
{
    g_autoptr(RouteTable) predicted = view_compute_routes(view_router);
    g_autoptr(GArray) compared = routes_compare(report->view->network, predicted, pasted);
    return comparison_differences(compared);
}

/* A table does not say whose it is. Without --router, it is that of the one router it fits best. */
static const ViewRouter *find_owner(const Report *report, const GArray *pasted)
{
    const ViewRouter *best = NULL;
    guint fewest = G_MAXUINT;
    FOR_EACH (const ViewRouter, view_router, report->routers) {
        const guint differences = differences_at(report, view_router, pasted);
        best = differences < fewest ? view_router : differences == fewest ? NULL : best;
        fewest = MIN(fewest, differences);
    }
    if (!best) {
        complain("cannot tell whose table this is; name one router with --router");
    } else if (report->routers->len > 1) {
        complain("taking this for the table of %s, which it fits best; --router names another",
                 address_text(best->router->address).text);
    }
    return best;
}

ExitCode command_compare(const Invocation *invocation)
{
    const Options *options = invocation->options;
    g_autoptr(GArray) pasted = read_table(invocation);
    g_autoptr(Analysis) analysis =
        pasted ? invocation_read_network(invocation, (AnalysisOptions){0}) : NULL;
    if (!analysis) {
        return EXIT_TROUBLE;
    }
    g_auto(Report) report = report_on(options, analysis, &invocation->output);
    const ViewRouter *view_router =
        report_apply_what_if(&report, options) ? find_owner(&report, pasted) : NULL;
    if (!view_router) {
        return EXIT_TROUBLE;
    }
    g_autoptr(RouteTable) predicted = view_compute_routes(view_router);
    g_autoptr(GArray) compared = routes_compare(analysis->network, predicted, pasted);
    (options->json ? comparison_print_json : comparison_print)(&report, view_router->router,
                                                               compared);
    return comparison_differences(compared) > 0 ? EXIT_FINDINGS : EXIT_DONE;
}
