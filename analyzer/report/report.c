#include "analyzer/report/report.h"

#include "analyzer/stations/liveness.h"
#include "analyzer/stations/ports.h"

char *report_to_text(Report report, ReportPrinter *print, bool colour)
{
    char *text = NULL;
    size_t length = 0;
    const Output memory = {open_memstream(&text, &length), colour};
    if (memory.stream) {
        report.output = &memory;
        print(&report);
        (void)fclose(memory.stream);
    }
    return text ? text : g_strdup("");
}

guint report_count_findings(const Report *report, Severity severity)
{
    guint count = 0;
    FOR_EACH (const Finding, finding, report->findings) {
        count += finding->severity == severity;
    }
    return count;
}

JsonDocument report_start_json(const Report *report)
{
    JsonDocument document = json_document_start(report->output);
    json_document_put(&document, "clock", clock_events_json(&report->analysis->clock_events));
    return document;
}

void report_print_section(const Report *report, const char *title)
{
    output_line(report->output, STYLE_PLAIN, "%s", "");
    output_line(report->output, STYLE_HEADING, "%s", title);
}

void router_print_heading(const Report *report, const char *subject, const Router *router)
{
    static const char *const remarks[] = {
        [ROUTER_HEARD] = "",
        [ROUTER_SILENT] = "; no longer heard, so this is its last known state",
        [ROUTER_UNHEARD] = "; never heard, known from relayed bulletins",
    };
    const bool named = callsign_is_set(router->callsign);
    output_line(report->output, STYLE_HEADING, "%s %s%s%s (%s%s)", subject,
                address_text(router->address).text, named ? " " : "",
                named ? callsign_text(router->callsign).text : "",
                implementation_of(router).dialect,
                remarks[router_status(report->view->network, router)]);
}

json_t *router_json(const Report *report, const Router *router)
{
    static const char *const sources[] = {"recognised", "assumed", "named"};
    json_t *addresses = json_of_addresses(router->addresses, 0, router->addresses->len);
    return json_pack("{so so ss ss ss so}", "address", json_of_address(router->address), "callsign",
                     json_of_callsign(router->callsign), "dialect",
                     implementation_of(router).dialect, "dialect_source",
                     sources[implementation_of(router).source], "status",
                     router_status_name(report->view->network, router), "addresses", addresses);
}

void table_add_period(Table *table, Time period)
{
    table_add(table, period > 0 ? duration_text(period).text : "-");
}

void table_add_loss(Table *table, const Port *port)
{
    double loss = 0;
    const bool known = port && port_loss(port, &loss);
    table_add_format(table, known ? "%.0f%%" : "-", loss * 100);
}

void json_put_loss(json_t *object, const Port *port)
{
    double loss;
    const bool known = port && port_loss(port, &loss);
    json_put(object, "loss", known ? json_of_share(loss) : json_null());
    json_put_number(object, "frames_sent", port ? port->coverage.frames_sent : 0);
    json_put_number(object, "frames_heard", port ? port->coverage.frames_heard : 0);
}
