/* The command that follows a datagram. */
#include "analyzer/cli/commands/commands.h"
#include "analyzer/report/answers.h"
#include "analyzer/stations/router.h"

/* A destination may be any address or prefix, or the callsign of a station that is no router. */
static bool find_destination(const Network *network, const char *text, uint32_t *address)
{
    Prefix prefix;
    const bool is_prefix = prefix_from_text(text, &prefix);
    *address = is_prefix ? prefix.address : end_node_named(network, text);
    if (is_prefix || *address != 0) {
        return true;
    }
    const Router *router = router_named(network, text);
    *address = router ? router->address : 0;
    return router;
}

ExitCode command_path(const Invocation *invocation)
{
    const Options *options = invocation->options;
    g_autoptr(Analysis) analysis = invocation_read(invocation, (AnalysisOptions){0});
    const Router *from = analysis ? router_named(analysis->network, invocation->operands[0]) : NULL;
    uint32_t destination;
    if (!from || !find_destination(analysis->network, invocation->operands[1], &destination)) {
        return EXIT_TROUBLE;
    }
    g_auto(Report) report = report_on(options, analysis, &invocation->output);
    if (!report_apply_what_if(&report, options)) {
        return EXIT_TROUBLE;
    }
    g_auto(Path) path = path_trace(view_router_of(report.view, from), destination);
    (options->json ? path_print_json : path_print)(&report, &path);
    /* It may be a typo, or a host in a node group, so this is no error. */
    if (path.end == PATH_NO_ROUTE && !node_find(analysis->network, destination)) {
        complain_of_unknown_router(analysis->network, address_text(destination).text);
    }
    explain_if_incomplete(analysis);
    return EXIT_DONE;
}
