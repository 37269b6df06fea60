#include "analyzer/monitor/dashboard.h"

#include <inttypes.h>

#include "analyzer/report/causes.h"
#include "analyzer/report/findings.h"
#include "analyzer/report/map/topology.h"
#include "analyzer/stations/liveness.h"
#include "analyzer/stations/ports.h"
#include "analyzer/stations/router.h"

static void add_age(Table *table, const Network *network, Time time, bool known)
{
    table_add(table, known && network->timed ? duration_text(network->now - time).text : "-");
}

static const Port *lossiest_port(const Router *router)
{
    const Port *worst = NULL;
    double highest = -1;
    FOR_EACH (const Port, port, router->ports) {
        double loss;
        if (port_loss(port, &loss) && loss > highest) {
            highest = loss;
            worst = port;
        }
    }
    return worst;
}

void pane_routers(const Report *report)
{
    const Network *network = report->view->network;
    Table *table = table_new("ROUTER|CALLSIGN|DIALECT|STATUS|>HEARD|>MISSED|NEIGHBOURS");
    FOR_EACH (const ViewRouter, listed, report->routers) {
        const Router *router = listed->router;
        table_add(table, address_text(router->address).text);
        table_add(table, callsign_or_dash(router->callsign).text);
        table_add(table, implementation_of(router).dialect);
        table_add_styled(table, router_fell_silent(network, router) ? STYLE_WARNING : STYLE_PLAIN,
                         router_status_name(network, router));
        add_age(table, network, router->last_heard, router->heard);
        table_add_loss(table, lossiest_port(router));
        table_add_neighbours(table, network, router);
    }
    table_print(table, report->output);
}

void pane_routes(const Report *report)
{
    const Network *network = report->view->network;
    const ViewRouter *router = report->routers->pdata[0];
    g_autoptr(RouteTable) routes = view_compute_routes(router);
    g_autoptr(GString) hops = g_string_new(NULL);
    Table *table = table_new("DESTINATION|CALLSIGN|>COST|EVIDENCE|HEALTH|NEXT HOP");
    FOR_EACH_VALUE (const Route, route, routes->routes) {
        g_string_assign(hops, route->hop_count > 0 ? network_name_of(network, route->next_hop).text
                                                   : "own group");
        for (uint32_t i = 1; i < route->hop_count; i++) {
            g_string_append_printf(hops, " or %s",
                                   address_text(route_next_hop(routes, route, i)).text);
        }
        g_string_append(hops, route_is_installed(route) ? "" : ", not installed");
        const RouteStatus status = route_status(router, routes, route);
        text_append_route_status(hops, report->view, status);
        table_add_destination(table, network, route->prefix);
        table_add_format(table, "%u", route->cost);
        table_add_evidence(table, status.evidence);
        table_add_with_health(table, status.health, health_name(status.health.level));
        table_add(table, hops->str);
    }
    table_print(table, report->output);
}

void pane_database(const Report *report)
{
    g_autoptr(GString) list = g_string_new(NULL);
    Table *table = table_new("ORIGIN|>NUMBER|EVIDENCE|>FRAME|LISTS (AT COST)");
    g_autoptr(GArray) database = view_database(report->routers->pdata[0]);
    FOR_EACH_VALUE (const Advertisement, held, database) {
        g_string_truncate(list, 0);
        FOR_EACH_VALUE (const AdvertisedLink, link, held->links) {
            g_string_append_printf(list, "%s%s (%u)", list->len > 0 ? " " : "",
                                   map_prefix_name(link->prefix).text, link->cost);
        }
        table_add(table, address_text(held->origin).text);
        table_add_format(table, "%u.%u", held->sequence, held->subsequence);
        table_add_evidence(table, held->evidence);
        table_add_format(table, "%u", held->frame);
        table_add(table, list->str);
    }
    table_print(table, report->output);
}

void pane_links(const Report *report)
{
    const ViewRouter *view_router = report->routers->pdata[0];
    (void)adjacencies_print(report, view_router->router);
}

void pane_stations(const Report *report)
{
    g_autoptr(GArray) stations = all_stations(report->view);
    Table *table = table_new("CALLSIGN|ADDRESS|>FRAMES|>HEARD|>MISSED|CHANNEL|HELLO TEXT");
    FOR_EACH_VALUE (const Station, station, stations) {
        table_add(table, callsign_or_dash(station->callsign).text);
        table_add(table, station->address != 0 ? address_text(station->address).text : "-");
        table_add_format(table, "%" PRIu64, station->frames);
        add_age(table, report->view->network, station->last_heard, station->last_heard != 0);
        table_add_loss(table, station->port);
        table_add(table, station->channel->name);
        table_add_hello_text(table, station->port);
    }
    table_print(table, report->output);
}

static GArray *present_causes(const Report *report, Severity least)
{
    GArray *causes = report_causes(report);
    for (guint i = causes->len; i > 0; i--) {
        const Cause *cause = &g_array_index(causes, Cause, i - 1);
        if (!periods_go_on(cause->periods) || cause->severity < least) {
            g_array_remove_index(causes, i - 1);
        }
    }
    return causes;
}

void pane_findings(const Report *report)
{
    const int width = 78;
    g_autoptr(GArray) causes = present_causes(report, SEVERITY_NOTE);
    output_line(report->output, STYLE_FAINT, "  THOSE THAT HOLD NOW, CAUSES FIRST");
    FOR_EACH_VALUE (const Cause, cause, causes) {
        cause_print(report, cause, width);
    }
    FOR_EACH (const Finding, finding, report->findings) {
        if (finding->active && (!finding->traits.habit || report->notes == NOTES_ALL)) {
            finding_print(report, finding, width);
        }
    }
}

/* Each has one row; the worst has those that are left over. */
GStrv causes_in_rows(const Report *report, int columns, int rows)
{
    g_autoptr(GArray) causes = present_causes(report, SEVERITY_WARNING);
    GPtrArray *lines = g_ptr_array_new();
    const int shown = MIN((int)causes->len, rows);
    for (int i = 0; i < shown; i++) {
        const Cause *cause = &g_array_index(causes, Cause, i);
        const char *rest = cause->message->str;
        for (int left = i == 0 ? rows - shown + 1 : 1; left > 0 && *rest; left--) {
            const size_t length =
                left > 1 ? text_fit_line(rest, (size_t)columns - 2) : strlen(rest);
            g_autofree char *piece = g_strdup_printf(" %.*s", (int)length, rest);
            GString *line = g_string_new(NULL);
            text_append_styled(line, &(Output){NULL, true}, severity_style(cause->severity), piece);
            g_ptr_array_add(lines, g_string_free(line, false));
            rest += length + (rest[length] == ' ');
        }
    }
    g_ptr_array_add(lines, NULL);
    return (GStrv)g_ptr_array_free(lines, false);
}
