/* The commands that draw the network: graph, and report. */
#include <unistd.h>

#include "analyzer/capture/files/input.h"
#include "analyzer/capture/write/destination.h"
#include "analyzer/cli/commands/commands.h"
#include "analyzer/report/map/dot.h"
#include "analyzer/report/map/graphviz.h"
#include "analyzer/report/page/page.h"

static bool save(const GString *text, const char *path, GError **error)
{
    g_autoptr(Destination) destination = destination_open(path, error);
    return destination &&
           destination_write(destination, (Bytes){(const uint8_t *)text->str, text->len}, error) &&
           destination_finish(destination, error);
}

ExitCode command_graph(const Invocation *invocation)
{
    const Options *options = invocation->options;
    const char *path = options->output ? options->output : "-";
    g_autoptr(GError) error = NULL;
    g_autoptr(Analysis) analysis = invocation_read_network(invocation, (AnalysisOptions){0});
    if (!analysis || !check_output(analysis, path)) {
        return EXIT_TROUBLE;
    }
    g_auto(Report) report = report_on(options, analysis, &invocation->output);
    if (!report_apply_what_if(&report, options)) {
        return EXIT_TROUBLE;
    }
    g_autoptr(Topology) topology = topology_new(report.view, report.chosen ? report.routers : NULL);
    g_autoptr(GString) dot = dot_of(topology, report_protocol(&report), report.losses);
    const char *format = options->svg ? "svg" : graphviz_format_for(path);
    g_autoptr(GString) picture = format ? graphviz_render(dot, format, &error) : NULL;
    if (error) {
        return TROUBLE("%s; a picture needs it, but DOT does not", error->message);
    }
    return save(picture ? picture : dot, path, &error) ? EXIT_DONE : TROUBLE("%s", error->message);
}

/* The page is for others to read, so it names the files without their folders. */
static char *title_of(const char *const *names)
{
    g_autofree char *first = g_path_get_basename(input_name(names[0]));
    const guint others = g_strv_length(without_const(names)) - 1;
    return others == 0 ? g_steal_pointer(&first) : g_strdup_printf("%s and %u more", first, others);
}

/* A copy of the warning, which may have the path of a capture, or of a folder or archive of them.
 */
static char *without_folder(const char *const *paths, const char *warning)
{
    GString *text = g_string_new(warning);
    for (; *paths; paths++) {
        g_autofree char *name = g_path_get_basename(*paths);
        g_autofree char *as_shown =
            g_strconcat(name, g_str_has_suffix(*paths, "/") ? "/" : "", NULL);
        g_string_replace(text, *paths, as_shown, 1);
    }
    return g_string_free(text, false);
}

typedef struct {
    const Options *options;
    const Network *network;
    PageSteps *steps;
} PageFollower;

static void follow_packet(void *context, const Network *network, const Packet *packet)
{
    (void)network;
    page_steps_follow(((const PageFollower *)context)->steps, packet);
}

static void follow_finding(void *context, const Finding *finding)
{
    const PageFollower *follower = context;
    if (finding->severity > SEVERITY_NOTE &&
        options_want_finding(follower->options, follower->network, finding)) {
        page_steps_note_finding(follower->steps, finding);
    }
}

static ExitCode save_page(const Invocation *invocation, const Analysis *analysis, PageSteps *steps)
{
    const Options *options = invocation->options;
    g_auto(Report) report = report_on(options, analysis, &invocation->output);
    page_steps_finish(steps, &report);
    g_autofree char *title = title_of(invocation->captures);
    g_autoptr(GError) error = NULL;
    g_autoptr(GError) no_layout = NULL;
    g_autoptr(GString) page = page_of(&report, steps, title, &no_layout);
    if (no_layout) {
        complain("warning: %s; the map is a plain ring", no_layout->message);
    }
    if (!save(page, options->output, &error)) {
        return TROUBLE("%s", error->message);
    }
    const guint count = page_steps_count(steps);
    complain("wrote %u step%s, %zu kB, to %s", count, plural(count), page->len / 1000,
             destination_name(options->output));
    return exit_code_for(options, report.findings, false);
}

static ExitCode write_page(const Invocation *invocation)
{
    const Options *options = invocation->options;
    PageFollower follower = {.options = options};
    g_autoptr(Analysis) analysis = invocation_prepare(
        invocation,
        (AnalysisOptions){.audit = true, .on_packet = follow_packet, .context = &follower});
    g_autoptr(PageSteps) steps = follower.steps =
        page_steps_new(analysis->network, options->spf, options->router_names);
    follower.network = analysis->network;
    audit_watch(analysis->audit, follow_finding, &follower);
    if (!invocation_read_until(invocation, analysis, options->at) ||
        !check_router_names(options, analysis->network) ||
        !check_output(analysis, options->output)) {
        return EXIT_TROUBLE;
    }
    explain_if_incomplete(analysis);
    for (guint i = 0; i < analysis->warnings->len; i++) {
        g_autofree char *warning = analysis->warnings->pdata[i];
        analysis->warnings->pdata[i] = without_folder(invocation->captures, warning);
    }
    return save_page(invocation, analysis, steps);
}

ExitCode command_report(const Invocation *invocation)
{
    const char *path = invocation->options->output;
    if (!path || (strcmp(path, "-") == 0 && isatty(STDOUT_FILENO))) {
        return TROUBLE("report needs -o FILE.html, or -o - into a pipe");
    }
    return write_page(invocation);
}
