#include "analyzer/report/causes.h"

#include "analyzer/report/findings.h"

void cause_print(const Report *report, const Cause *cause, int width)
{
    const Output *output = report->output;
    g_autoptr(GString) line = g_string_new("  ");
    text_append_styled(line, output, severity_style(cause->severity),
                       severity_name(cause->severity));
    g_string_append_printf(line, " %s", cause->rule->name);
    append_period(line, report->analysis->network, cause->began, cause->ended);
    g_string_append_printf(line, ", behind %u finding%s\n", cause->findings->len,
                           plural(cause->findings->len));
    output_write(output, line);
    print_wrapped(output, STYLE_PLAIN, INDENT, width, cause->message->str);
    g_string_printf(line, "%s.", cause->rule->advice);
    print_wrapped(output, STYLE_FAINT, INDENT, width, line->str);
}

void causes_print(const Report *report)
{
    g_autoptr(GArray) causes = causes_of(report->analysis->network, report->findings);
    if (causes->len == 0) {
        return;
    }
    output_line(report->output, STYLE_HEADING, "Causes");
    FOR_EACH_VALUE (const Cause, cause, causes) {
        cause_print(report, cause, PAGE_WIDTH);
    }
    output_line(report->output, STYLE_PLAIN, "%s", "");
}

static json_t *cause_json(const Network *network, const Cause *cause)
{
    json_t *routers = json_array();
    FOR_EACH_VALUE (const uint32_t, address, cause->routers) {
        json_push(routers, json_of_address(*address));
    }
    json_t *findings = json_array();
    FOR_EACH_VALUE (const guint, place, cause->findings) {
        json_push(findings, json_integer(*place));
    }
    return json_pack("{ss ss so so so ss ss so}", "rule", cause->rule->name, "severity",
                     severity_name(cause->severity), "routers", routers, "began",
                     json_of_moment(network, cause->began), "ended",
                     json_of_moment(network, cause->ended), "message", cause->message->str,
                     "advice", cause->rule->advice, "findings", findings);
}

void causes_put_json(const Report *report, JsonDocument *document)
{
    const Network *network = report->analysis->network;
    g_autoptr(GArray) causes = causes_of(network, report->findings);
    json_document_start_list(document, "causes");
    FOR_EACH_VALUE (const Cause, cause, causes) {
        json_document_push(document, cause_json(network, cause));
    }
}
