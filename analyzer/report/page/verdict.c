#include "analyzer/report/page/verdict.h"

#include "analyzer/audit/causes.h"
#include "analyzer/base/markup.h"
#include "analyzer/stations/router.h"

enum {
    CAUSES_IN_VIEW = 5,
    FINDINGS_IN_VIEW = 5, /* the others are folded away, so that the map stays near the top */
    MOST_FINDINGS = 1000
};

static void append_headline(GString *html, const Report *report)
{
    const guint errors = report_count_findings(report, SEVERITY_ERROR);
    const guint warnings = report_count_findings(report, SEVERITY_WARNING);
    if (errors > 0) {
        markup_add(html, "<h1 class=\"error\">%u error%s, %u warning%s</h1>\n", errors,
                   plural(errors), warnings, plural(warnings));
    } else if (warnings > 0) {
        markup_add(html, "<h1 class=\"warning\">No errors, %u warning%s</h1>\n", warnings,
                   plural(warnings));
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

static void append_causes(GString *html, const Report *report)
{
    g_autoptr(GArray) causes = causes_of(report->analysis->network, report->findings);
    for (guint i = 0; i < MIN(causes->len, (guint)CAUSES_IN_VIEW); i++) {
        const Cause *cause = &g_array_index(causes, Cause, i);
        const char *severity = severity_name(cause->severity);
        markup_add(html, "<p class=\"cause\"><strong class=\"%s\">%s</strong> %s", severity,
                   cause->rule->name, cause->message->str);
        markup_add(html, " <span class=\"faint\">%s.</span></p>\n", cause->rule->advice);
    }
    if (causes->len > CAUSES_IN_VIEW) {
        markup_add(html, "<p>and %u more, which <code>rspfscope audit</code> lists.</p>\n",
                   causes->len - CAUSES_IN_VIEW);
    }
}

void verdict_append(GString *html, const Report *report)
{
    const FrameCounts *counts = unwrapper_counts(report->analysis->unwrapper);
    g_autofree char *frames = summary_of_frames(report->analysis);
    append_headline(html, report);
    append_causes(html, report);
    markup_add(html, "<p>");
    append_routers(html, report);
    if (counts->timed) {
        markup_add(html, "%s from %s UTC. ",
                   duration_text(counts->last_time - counts->first_time).text,
                   time_text(counts->first_time + report->analysis->network->clock_offset).text);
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
    markup_add(html, ", frame%s", plural(finding->frame_count));
    for (uint32_t i = 0; i < finding->frame_count; i++) {
        markup_add(html, " <a href=\"#network\" data-router=\"%s\" data-frame=\"%u\">%u</a>",
                   address_text(finding->router).text, finding->frames[i], finding->frames[i]);
    }
    markup_add(html, "</p>\n<p class=\"message\">%s.</p>\n<p class=\"faint\">%s. [%s]</p></li>\n",
               finding->message, rule->advice, rule->requirement);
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
