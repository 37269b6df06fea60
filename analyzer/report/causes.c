#include "analyzer/report/causes.h"

#include "analyzer/report/findings.h"
#include "analyzer/report/periods.h"

void cause_print(const Report *report, const Cause *cause, int width)
{
    const Output *output = report->output;
    g_autoptr(GString) line = g_string_new("  ");
    text_append_styled(line, output, severity_style(cause->severity),
                       severity_name(cause->severity));
    g_string_append_printf(line, " %s", cause->rule->name);
    periods_append(line, report->analysis->network, cause->periods);
    g_string_append_printf(line, ", explains %u finding%s\n", cause->findings->len,
                           plural(cause->findings->len));
    output_write(output, line);
    print_wrapped(output, STYLE_PLAIN, INDENT, width, cause->message->str);
    g_string_printf(line, "%s.", cause->rule->advice);
    print_wrapped(output, STYLE_FAINT, INDENT, width, line->str);
}

void causes_print(const Report *report)
{
    g_autoptr(GArray) causes = report_causes(report);
    if (causes->len == 0) {
        return;
    }
    output_line(report->output, STYLE_HEADING, "Causes");
    FOR_EACH_VALUE (const Cause, cause, causes) {
        cause_print(report, cause, PAGE_WIDTH);
    }
    output_line(report->output, STYLE_PLAIN, "%s", "");
}

json_t *cause_json(const Network *network, const Cause *cause)
{
    json_t *object = json_pack("{ss ss so}", "rule", cause->rule->name, "severity",
                               severity_name(cause->severity), "routers",
                               json_of_addresses(cause->routers, 0, cause->routers->len));
    periods_put_json(object, network, cause->periods);
    json_put(object, "message", json_string(cause->message->str));
    json_put(object, "advice", json_string(cause->rule->advice));
    return object;
}

/* The cause has its findings in the order of the list. */
static json_t *places_json(const Cause *cause, const GPtrArray *list)
{
    json_t *places = json_array();
    for (guint place = 0; place < list->len && json_array_size(places) < cause->findings->len;
         place++) {
        if (list->pdata[place] == cause->findings->pdata[json_array_size(places)]) {
            json_push(places, json_integer(place));
        }
    }
    return places;
}

void causes_put_json(const Report *report, JsonDocument *document)
{
    g_autoptr(GArray) causes = report_causes(report);
    json_document_start_list(document, "causes");
    FOR_EACH_VALUE (const Cause, cause, causes) {
        json_t *object = cause_json(report->analysis->network, cause);
        json_put(object, "findings", places_json(cause, report->findings));
        json_document_push(document, object);
    }
}
