/* The commands that draw the network: graph, and report. */
#include <unistd.h>

#include "analyzer/capture/write/annotate.h"
#include "analyzer/capture/write/destination.h"
#include "analyzer/cli/commands/commands.h"
#include "analyzer/report/map/dot.h"
#include "analyzer/report/map/graphviz.h"
#include "analyzer/report/page/page.h"

static bool check_output(const Invocation *invocation, const char *path, GError **error)
{
    return invocation->options->json
               ? FAIL_WITH(error, "a drawing has no --json; lsdb and routes have")
               : check_not_an_input(invocation->captures, path, error);
}

static bool save(const GString *text, const char *path, GError **error)
{
    g_autoptr(Destination) destination = destination_open(path, error);
    return destination &&
           destination_write(destination, (Bytes){(const uint8_t *)text->str, text->len}, error) &&
           destination_finish(destination, error);
}

static bool names_svg(const char *path)
{
    const char *suffix = strrchr(path, '.');
    return suffix && g_ascii_strcasecmp(suffix, ".svg") == 0;
}

ExitCode command_graph(const Invocation *invocation)
{
    const Options *options = invocation->options;
    const char *path = options->output ? options->output : "-";
    g_autoptr(GError) error = NULL;
    if (!check_output(invocation, path, &error)) {
        return TROUBLE("%s", error->message);
    }
    g_autoptr(Analysis) analysis = invocation_read_network(invocation, (AnalysisOptions){0});
    if (!analysis) {
        return EXIT_TROUBLE;
    }
    g_auto(Report) report = report_on(options, analysis, &invocation->output);
    if (!report_apply_what_if(&report, options)) {
        return EXIT_TROUBLE;
    }
    g_autoptr(Topology) topology = topology_new(report.view, report.chosen ? report.routers : NULL);
    g_autoptr(GString) dot = dot_of(topology, report_protocol(&report), report.losses);
    g_autoptr(GString) svg =
        options->svg || names_svg(path) ? graphviz_render(dot, "svg", &error) : NULL;
    if (error) {
        return TROUBLE("%s; SVG needs it, but DOT does not", error->message);
    }
    return save(svg ? svg : dot, path, &error) ? EXIT_DONE : TROUBLE("%s", error->message);
}

/* The page is for others to read, so it names the files without their folders. */
static char *title_of(const char *const *names)
{
    g_autofree char *first = g_path_get_basename(names[0]);
    const guint others = g_strv_length(without_const(names)) - 1;
    return others == 0 ? g_steal_pointer(&first) : g_strdup_printf("%s and %u more", first, others);
}

static ExitCode write_page(const Invocation *invocation)
{
    const Options *options = invocation->options;
    g_autoptr(Analysis) analysis =
        invocation_read_network(invocation, (AnalysisOptions){.audit = true});
    if (!analysis) {
        return EXIT_TROUBLE;
    }
    /* A warning starts with the path that was read, which may be a temporary copy. */
    for (guint i = 0; i < analysis->warnings->len; i++) {
        g_autofree char *warning = analysis->warnings->pdata[i];
        analysis->warnings->pdata[i] = invocation_name_input(invocation, warning, true);
    }
    g_auto(Report) report = report_on(options, analysis, &invocation->output);
    g_auto(PageSteps) steps = {0};
    g_autoptr(GError) error = NULL;
    if (!page_steps_record(&steps, &report, invocation->captures, &error)) {
        return TROUBLE("%s", error->message);
    }
    g_autofree char *title = title_of(invocation->names);
    g_autoptr(GError) no_layout = NULL;
    g_autoptr(GString) page = page_of(&report, &steps, title, &no_layout);
    if (no_layout) {
        complain("warning: %s; the map is a plain ring", no_layout->message);
    }
    if (!save(page, options->output, &error)) {
        return TROUBLE("%s", error->message);
    }
    complain("wrote %u step%s, %zu kB, to %s", steps.count, plural(steps.count), page->len / 1000,
             destination_name(options->output));
    return exit_code_for(options, report.findings, false);
}

ExitCode command_report(const Invocation *invocation)
{
    const char *path = invocation->options->output;
    if (!path || (strcmp(path, "-") == 0 && isatty(STDOUT_FILENO))) {
        return TROUBLE("report needs -o FILE.html, or -o - into a pipe");
    }
    g_autoptr(GError) error = NULL;
    if (!check_output(invocation, path, &error)) {
        return TROUBLE("%s", error->message);
    }
    Invocation on_copies;
    g_autoptr(Rereadable) input = invocation_make_rereadable(invocation, &on_copies);
    return input ? write_page(&on_copies) : EXIT_TROUBLE;
}
