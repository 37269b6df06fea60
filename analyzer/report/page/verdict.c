#include "analyzer/report/page/verdict.h"

#include "analyzer/audit/cause.h"
#include "analyzer/base/markup.h"
#include "analyzer/report/periods.h"
#include "analyzer/stations/router.h"

enum {
    CAUSES_IN_VIEW = 3, /* the others are folded away, like the findings */
    FINDINGS_IN_VIEW = 5,
    MOST_FINDINGS = 1000
};

static void append_headline(GString *html, const Report *report, const GArray *causes)
{
    const guint errors = report_count_findings(report, SEVERITY_ERROR);
    const guint warnings = report_count_findings(report, SEVERITY_WARNING);
    if (errors + warnings > 0) {
        markup_add(html, "<h1 class=\"%s\">%u cause%s of %u error%s and %u warning%s</h1>\n",
                   errors > 0 ? "error" : "warning", causes->len, plural(causes->len), errors,
                   plural(errors), warnings, plural(warnings));
    } else if (report->view->routers->len == 0) {
        markup_add(html, "<h1 class=\"warning\">No %s routers found</h1>\n",
                   report_protocol(report)->name);
    } else {
        markup_add(html, "<h1 class=\"good\">No errors or warnings</h1>\n");
    }
}

static void append_routers(GString *html, const Report *report)
{
    const guint count = report->view->routers->len;
    guint down = 0;
    FOR_EACH_VALUE (const ViewRouter, router, report->view->routers) {
        down += router->down;
    }
    markup_add(html, "%u router%s", count, plural(count));
    if (down > 0) {
        markup_add(html, ", <strong class=\"error\">%u down at the end</strong>", down);
    }
    markup_add(html, "%s. ",
               report->chosen ? "; findings and tables for the chosen ones only" : "");
}

static void append_periods(GString *html, const Network *network, const GArray *periods)
{
    g_autoptr(GString) text = g_string_new(NULL);
    periods_append(text, network, periods);
    markup_add(html, "%s", text->str);
}

/* Advice puts settings and commands between backquotes. */
static void append_advice(GString *html, const Rule *rule)
{
    g_auto(GStrv) pieces = g_strsplit(rule->advice, "`", -1);
    for (size_t i = 0; pieces[i]; i++) {
        markup_add(html, i % 2 == 1 ? "<code>%s</code>" : "%s", pieces[i]);
    }
}

static void append_cause(GString *html, const Network *network, const Cause *cause)
{
    markup_add(html,
               "<div class=\"cause\"><p><a class=\"%s\" href=\"#network\" data-router=\"%s\" "
               "data-frame=\"%u\">%s</a><span class=\"faint\">",
               severity_name(cause->severity), address_text(cause_first_router(cause)).text,
               periods_latest(cause->periods)->frame, cause->rule->name);
    append_periods(html, network, cause->periods);
    markup_add(html, "</span></p>\n<p>%s</p>\n<p class=\"faint\">", cause->message->str);
    append_advice(html, cause->rule);
    markup_add(html, ".</p></div>\n");
}

static void append_causes(GString *html, const Network *network, const GArray *causes)
{
    for (guint i = 0; i < causes->len; i++) {
        if (i == CAUSES_IN_VIEW) {
            markup_add(html, "<details><summary>%u more</summary>\n", causes->len - i);
        }
        append_cause(html, network, &g_array_index(causes, Cause, i));
    }
    if (causes->len > CAUSES_IN_VIEW) {
        markup_add(html, "</details>\n");
    }
}

void verdict_append(GString *html, const Report *report, const GArray *causes)
{
    const FrameCounts *counts = unwrapper_counts(report->analysis->unwrapper);
    g_autofree char *frames = summary_of_frames(report->analysis);
    append_headline(html, report, causes);
    append_causes(html, report->analysis->network, causes);
    markup_add(html, "<p class=\"faint\">");
    append_routers(html, report);
    if (counts->timed) {
        markup_add(
            html, "%s from %s. ", duration_text(counts->last_time - counts->first_time).text,
            zoned_time_text(counts->first_time + report->analysis->network->clock_offset).text);
    }
    markup_add(html, "%s.</p>\n", frames);
    FOR_EACH (const char, warning, report->analysis->warnings) {
        markup_add(html, "<p class=\"warning\">Warning: %s.</p>\n", warning);
    }
}

/* The script turns each data-frame into a link to that router at that moment. */
static void append_finding(GString *html, const Network *network, const Finding *finding)
{
    const Rule *rule = finding->rule;
    const char *severity = severity_name(finding->severity);
    markup_add(html, "<li class=\"finding\"><p><strong class=\"%s\">%s</strong> <b>%s</b>: %s",
               severity, severity, rule->name, network_name_of(network, finding->router).text);
    if (finding->count > 1) {
        markup_add(html, ", %u times", finding->count);
    }
    append_periods(html, network, finding->periods);
    markup_add(html, ", frame%s", plural(finding->frame_count));
    for (uint32_t i = 0; i < finding->frame_count; i++) {
        markup_add(html, " <a href=\"#network\" data-router=\"%s\" data-frame=\"%u\">%u</a>",
                   address_text(finding->router).text, finding->frames[i], finding->frames[i]);
    }
    markup_add(html, "</p>\n<p class=\"message\">%s.</p>\n<p class=\"faint\">", finding->message);
    append_advice(html, rule);
    markup_add(html, ". [%s]</p></li>\n", rule->requirement);
}

static void append_list(GString *html, const Report *report, guint first, guint end)
{
    const guint listed_end = MIN(end, first + MOST_FINDINGS);
    markup_add(html, "<ul>\n");
    for (guint i = first; i < listed_end; i++) {
        append_finding(html, report->analysis->network, report->findings->pdata[i]);
    }
    if (listed_end < end) {
        markup_add(html, "<li>and %u more, which <code>rspfscope audit</code> lists</li>\n",
                   end - listed_end);
    }
    markup_add(html, "</ul>\n");
}

static void append_folded(GString *html, const Report *report, guint first, guint end,
                          const char *noun)
{
    if (first < end) {
        markup_add(html, "<details><summary>%u %s%s</summary>\n", end - first, noun,
                   plural(end - first));
        append_list(html, report, first, end);
        markup_add(html, "</details>\n");
    }
}

void verdict_append_findings(GString *html, const Report *report)
{
    const guint count = report->findings->len;
    const guint faults = count - report_count_findings(report, SEVERITY_NOTE);
    const guint in_view = MIN(faults, FINDINGS_IN_VIEW);
    if (count == 0) {
        markup_add(html, "<p>None.</p>\n");
    }
    if (in_view > 0) {
        append_list(html, report, 0, in_view);
    }
    append_folded(html, report, in_view, faults, "more finding");
    append_folded(html, report, faults, count, "note");
}
