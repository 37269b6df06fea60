#include "analyzer/report/findings.h"

#include <inttypes.h>

#include "analyzer/stations/router.h"

void print_wrapped(const Output *output, Style style, int indent, int width, const char *text)
{
    const size_t most = (size_t)(width - indent);
    while (*text) {
        size_t length = strlen(text);
        if (length > most) {
            const char *space = memrchr(text, ' ', most + 1);
            length = space ? (size_t)(space - text) : most;
        }
        output_line(output, style, "%*s%.*s", indent, "", (int)length, text);
        text += length + (text[length] == ' ');
    }
}

char *finding_line(const Network *network, const Finding *finding)
{
    const NameText router = network_name_of(network, finding->router);
    return g_strdup_printf("%s %s: %s: %s", severity_name(finding->severity), finding->rule->name,
                           router.text, finding->message);
}

Style severity_style(Severity severity)
{
    static const Style styles[] = {STYLE_PLAIN, STYLE_WARNING, STYLE_BAD};
    return styles[severity];
}

void finding_print(const Report *report, const Finding *finding, int width)
{
    const Output *output = report->output;
    const Rule *rule = finding->rule;
    const NameText router = network_name_of(report->analysis->network, finding->router);
    g_autoptr(GString) line = g_string_new("  ");
    text_append_styled(line, output, severity_style(finding->severity),
                       severity_name(finding->severity));
    g_string_append_printf(line, " %s: %s", rule->name, router.text);
    if (finding->count > 1) {
        g_string_append_printf(line, ", %u times", finding->count);
    }
    append_period(line, report->analysis->network, finding->began, finding->ended);
    g_string_append_printf(line, ", frame%s", plural(finding->frame_count));
    for (uint32_t i = 0; i < finding->frame_count; i++) {
        g_string_append_printf(line, " %u", finding->frames[i]);
    }
    output_write(output, g_string_append(line, finding->count > finding->frame_count &&
                                                       finding->frame_count == FINDING_FRAMES
                                                   ? " ...\n"
                                                   : "\n"));
    g_string_printf(line, "%s.", finding->message);
    line->str[0] = g_ascii_toupper(line->str[0]);
    print_wrapped(output, STYLE_PLAIN, INDENT, width, line->str);
    g_string_printf(line, "%s. [%s]", rule->advice, rule->requirement);
    print_wrapped(output, STYLE_FAINT, INDENT, width, line->str);
}

/* Notes are many and harmless, so the summary gives each rule one line. */
static void print_notes_briefly(const Report *report)
{
    g_autoptr(GPtrArray) rules = rules_all(report->analysis->network->protocols);
    FOR_EACH (const Rule, rule, rules) {
        unsigned count = 0;
        FOR_EACH (const Finding, finding, report->findings) {
            count += finding->rule == rule && finding->severity == SEVERITY_NOTE;
        }
        if (count > 0) {
            output_line(report->output, STYLE_PLAIN, "  note %s (%u): %s.", rule->name, count,
                        rule->summary);
        }
    }
}

static void print_totals(const Report *report)
{
    const guint errors = report_count_findings(report, SEVERITY_ERROR);
    const guint warnings = report_count_findings(report, SEVERITY_WARNING);
    const guint notes = report_count_findings(report, SEVERITY_NOTE);
    const Forwarding forwarding = report->analysis->audit->forwarding;
    if (forwarding.checked > 0) {
        output_line(report->output, STYLE_PLAIN,
                    "  Next hop as predicted for %" PRIu64 " of %" PRIu64 " datagram%s.",
                    forwarding.agreed, forwarding.checked, plural(forwarding.checked));
    }
    output_line(report->output, STYLE_PLAIN, "  %u error%s, %u warning%s, %u note%s.%s", errors,
                plural(errors), warnings, plural(warnings), notes, plural(notes),
                report->brief_notes && notes > 0 ? " `rspfscope audit -v` shows the notes in full."
                                                 : "");
}

/* What every router of a dialect does, and nobody is the worse for. */
static bool is_habit(const Finding *finding)
{
    static const char *const habits[] = {"last-flag-missing", "news-out-of-step", NULL};
    return finding->severity == SEVERITY_NOTE && g_strv_contains(habits, finding->rule->name);
}

static void print_habits(const Report *report)
{
    g_autoptr(GArray) routers = g_array_new(false, false, sizeof(uint32_t));
    FOR_EACH (const Finding, finding, report->findings) {
        g_array_append_vals(routers, &finding->router, is_habit(finding));
    }
    array_sort_unique(routers, compare_addresses);
    if (routers->len > 0) {
        output_line(report->output, STYLE_PLAIN,
                    "  note: the harmless habits of %u router%s are left out; -v shows them.",
                    routers->len, plural(routers->len));
    }
}

void findings_print(const Report *report)
{
    output_line(report->output, STYLE_HEADING, "Findings");
    FOR_EACH (const Finding, finding, report->findings) {
        if (finding->severity > SEVERITY_NOTE ||
            (!report->brief_notes && (report->shows_habits || !is_habit(finding)))) {
            finding_print(report, finding, PAGE_WIDTH);
        }
    }
    if (report->brief_notes) {
        print_notes_briefly(report);
    } else if (!report->shows_habits) {
        print_habits(report);
    }
    print_totals(report);
}

json_t *json_of_moment(const Network *network, Time time)
{
    return network->timed && time != STILL_HOLDS ? json_of_time(time) : json_null();
}

void append_period(GString *line, const Network *network, Time began, Time ended)
{
    if (!network->timed) {
        return;
    }
    g_string_append_printf(line, ", %s %s",
                           ended == STILL_HOLDS ? "since"
                           : ended == began     ? "at"
                                                : "from",
                           time_text(began).text);
    if (ended != STILL_HOLDS && ended != began) {
        g_string_append_printf(line, " for %s", duration_text(ended - began).text);
    }
}

json_t *finding_json(const Network *network, const Finding *finding)
{
    const Rule *rule = finding->rule;
    json_t *frames = json_array();
    for (uint32_t i = 0; i < finding->frame_count; i++) {
        json_push(frames, json_integer(finding->frames[i]));
    }
    return json_pack("{ss ss so so so sI so so so ss ss ss}", "rule", rule->name, "severity",
                     severity_name(finding->severity), "router", json_of_address(finding->router),
                     "callsign", json_of_callsign(network_callsign_of(network, finding->router)),
                     "other", json_of_known_address(finding->other), "count",
                     (json_int_t)finding->count, "frames", frames, "began",
                     json_of_moment(network, finding->began), "ended",
                     json_of_moment(network, finding->ended), "requirement", rule->requirement,
                     "message", finding->message, "advice", rule->advice);
}

void findings_put_json(const Report *report, JsonDocument *document)
{
    const Forwarding forwarding = report->analysis->audit->forwarding;
    json_document_start_list(document, "findings");
    FOR_EACH (const Finding, finding, report->findings) {
        json_document_push(document, finding_json(report->analysis->network, finding));
    }
    json_document_put(document, "forwarding",
                      json_pack("{sI sI}", "checked", (json_int_t)forwarding.checked, "agreed",
                                (json_int_t)forwarding.agreed));
}

void rule_print(const Output *output, const Rule *rule)
{
    g_autofree char *about = g_strdup_printf("%s. %s", rule->summary, rule->details);
    g_autofree char *advice = g_strdup_printf("- Advice: %s.", rule->advice);
    output_line(output, STYLE_HEADING, "### %s\n", rule->name);
    print_wrapped(output, STYLE_PLAIN, 0, PAGE_WIDTH, about);
    output_line(output, STYLE_PLAIN, "\n- Highest severity: %s", severity_name(rule->severity));
    output_line(output, STYLE_PLAIN, "- Requirement: `%s`", rule->requirement);
    if (rule->known) {
        output_line(output, STYLE_PLAIN, "- Known cases: %s", rule->known);
    }
    print_wrapped(output, STYLE_PLAIN, 0, PAGE_WIDTH, advice);
}

json_t *rule_json(const Rule *rule)
{
    return json_pack("{ss ss ss ss ss ss? ss ss}", "rule", rule->name, "group", rule->group,
                     "severity", severity_name(rule->severity), "summary", rule->summary,
                     "requirement", rule->requirement, "known", rule->known, "advice", rule->advice,
                     "details", rule->details);
}

void rules_print(const Output *output, const GPtrArray *rules)
{
    output_line(output, STYLE_HEADING, "# Audit rules\n");
    print_wrapped(output, STYLE_PLAIN, 0, PAGE_WIDTH,
                  "This page is the output of `rspfscope audit --explain all`. Requirements are "
                  "ids in [specs/requirements.yaml](../specs/requirements.yaml). "
                  "Known cases are the faults of real routers and the operators' complaints in "
                  "[specs/dialects.md](../specs/dialects.md). "
                  "A router is fully heard if its hello counters show that the monitor missed none "
                  "of its frames.");
    const char *group = "";
    FOR_EACH (const Rule, rule, rules) {
        if (strcmp(rule->group, group) != 0) {
            group = rule->group;
            output_line(output, STYLE_HEADING, "\n## %s", group);
        }
        output_line(output, STYLE_PLAIN, "%s", "");
        rule_print(output, rule);
    }
}
