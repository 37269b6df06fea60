/* Each router's adjacency table and link-state database. */
#include "analyzer/report/report.h"
#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/router.h"

static Callsign callsign_of(const Network *network, const Adjacency *adjacency)
{
    const Port *port = adjacency_neighbour_port(adjacency);
    return port ? port->callsign : network_callsign_of(network, adjacency->address);
}

guint adjacencies_print(const Report *report, const Router *router)
{
    static const Style styles[] = {STYLE_PLAIN, STYLE_WARNING, STYLE_GOOD, STYLE_WARNING,
                                   STYLE_BAD};
    const Network *network = report->view->network;
    g_autoptr(GPtrArray) adjacencies = adjacencies_in_table(network, router);
    Table *table = table_new("NEIGHBOUR|CALLSIGN|CHANNEL|STATE|>COST|>LOSS AT MONITOR|>FRAME");
    FOR_EACH (const Adjacency, adjacency, adjacencies) {
        const AdjacencyState state = adjacency_state(network, adjacency);
        const Channel *channel = adjacency_channel(adjacency);
        table_add(table, address_text(adjacency->address).text);
        table_add(table, callsign_or_dash(callsign_of(network, adjacency)).text);
        table_add(table, channel ? channel->name : "-");
        table_add_styled(table, styles[state], adjacency_state_name(state));
        table_add_format(table, adjacency->listed ? "%u" : "-", adjacency->cost);
        table_add_loss(table, adjacency_neighbour_port(adjacency));
        table_add_format(table, "%u", adjacency->frame);
    }
    table_print(table, report->output);
    return adjacencies->len;
}

static void print_routers(const Report *report, bool with_database)
{
    FOR_EACH (const ViewRouter, view_router, report->routers) {
        const Router *router = view_router->router;
        if (view_router != report->routers->pdata[0]) {
            output_line(report->output, STYLE_PLAIN, "%s", "");
        }
        router_print_heading(report, with_database ? "Database of" : "Neighbours of", router);
        const guint neighbours = adjacencies_print(report, router);
        if (neighbours == 0 && !with_database) {
            output_line(report->output, STYLE_PLAIN, "  None known.");
        } else if (neighbours > 0 && with_database) {
            output_line(report->output, STYLE_PLAIN, "%s", "");
        }
        if (with_database) {
            router->protocol->view->print_database(report->output, view_router);
        }
    }
}

void neighbours_print(const Report *report)
{
    print_routers(report, false);
}

void lsdb_print(const Report *report)
{
    print_routers(report, true);
}

json_t *adjacencies_json(const Report *report, const Router *router)
{
    const Network *network = report->view->network;
    g_autoptr(GPtrArray) adjacencies = adjacencies_in_table(network, router);
    json_t *list = json_array();
    FOR_EACH (const Adjacency, adjacency, adjacencies) {
        const Channel *channel = adjacency_channel(adjacency);
        json_t *object =
            json_pack("{so so ss? ss so}", "address", json_of_address(adjacency->address),
                      "callsign", json_of_callsign(callsign_of(network, adjacency)), "channel",
                      channel ? channel->name : NULL, "state",
                      adjacency_state_name(adjacency_state(network, adjacency)), "cost",
                      adjacency->listed ? json_integer(adjacency->cost) : json_null());
        json_put_loss(object, adjacency_neighbour_port(adjacency));
        json_put_number(object, "frame", adjacency->frame);
        json_push(list, object);
    }
    return list;
}

static void print_routers_json(const Report *report, bool with_database)
{
    JsonDocument document = report_start_json(report);
    json_document_start_list(&document, "routers");
    FOR_EACH (const ViewRouter, view_router, report->routers) {
        json_t *router = router_json(report, view_router->router);
        json_put(router, "adjacencies", adjacencies_json(report, view_router->router));
        if (with_database) {
            view_router->router->protocol->view->put_database_json(router, view_router);
        }
        json_document_push(&document, router);
    }
    json_document_end(&document);
}

void neighbours_print_json(const Report *report)
{
    print_routers_json(report, false);
}

void lsdb_print_json(const Report *report)
{
    print_routers_json(report, true);
}
