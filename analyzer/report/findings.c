#include "analyzer/report/findings.h"

#include <inttypes.h>

#include "analyzer/report/periods.h"
#include "analyzer/stations/router.h"

void finding_append_heading(GString *text, const Network *network, const Finding *finding)
{
    g_string_append_printf(text, "%s %s: %s: ", severity_name(finding->severity),
                           finding->rule->name, network_name_of(network, finding->router).text);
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
    periods_append(line, report->analysis->network, finding->periods);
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
            count += finding->rule == rule && finding->severity == SEVERITY_NOTE &&
                     !finding->traits.habit;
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
                report->notes == NOTES_BRIEF && notes > 0 ? " -v shows the notes in full." : "");
}

static void print_habits(const Report *report)
{
    g_autoptr(GArray) routers = g_array_new(false, false, sizeof(uint32_t));
    FOR_EACH (const Finding, finding, report->findings) {
        g_array_append_vals(routers, &finding->router, finding->traits.habit);
    }
    array_sort_unique(routers, compare_addresses);
    if (routers->len > 0) {
        output_line(report->output, STYLE_PLAIN,
                    "  note: the harmless habits of %u router%s are left out; -v shows them.",
                    routers->len, plural(routers->len));
    }
}

static bool is_shown_in_full(const Report *report, const Finding *finding)
{
    return finding->severity > SEVERITY_NOTE || report->notes == NOTES_ALL ||
           (report->notes == NOTES_BUT_HABITS && !finding->traits.habit);
}

void findings_print(const Report *report)
{
    output_line(report->output, STYLE_HEADING, "Findings");
    FOR_EACH (const Finding, finding, report->findings) {
        if (is_shown_in_full(report, finding)) {
            finding_print(report, finding, PAGE_WIDTH);
        }
    }
    if (report->notes == NOTES_BRIEF) {
        print_notes_briefly(report);
    }
    if (report->notes != NOTES_ALL) {
        print_habits(report);
    }
    print_totals(report);
}

json_t *finding_json(const Network *network, const Finding *finding)
{
    const Rule *rule = finding->rule;
    json_t *frames = json_array();
    for (uint32_t i = 0; i < finding->frame_count; i++) {
        json_push(frames, json_integer(finding->frames[i]));
    }
    json_t *object =
        json_pack("{ss ss so so so sI so}", "rule", rule->name, "severity",
                  severity_name(finding->severity), "router", json_of_address(finding->router),
                  "callsign", json_of_callsign(network_callsign_of(network, finding->router)),
                  "other", json_of_known_address(finding->other), "count",
                  (json_int_t)finding->count, "frames", frames);
    periods_put_json(object, network, finding->periods);
    json_put(object, "requirement", json_string(rule->requirement));
    json_put(object, "message", json_string(finding->message));
    json_put(object, "advice", json_string(rule->advice));
    return object;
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
