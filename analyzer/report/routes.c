/* Each router's predicted routes. */
#include "analyzer/report/answers.h"
#include "analyzer/report/events.h"
#include "analyzer/stations/router.h"

void table_add_route_remarks(Table *table, const RouteTable *routes, const Route *route)
{
    static const char *const kinds[] = {
        [ROUTE_LAST_RESORT] = "last resort, by ERP factor",
        [ROUTE_STATIC] = "a manual route takes its place",
        [ROUTE_NOT_INSTALLED] = "not installed by this dialect",
    };
    g_autoptr(GString) text = g_string_new(kinds[route->kind]);
    for (uint32_t i = 1; i < route->hop_count; i++) {
        const char *lead = routes->first_hop_wins ? "ties with" : "or via";
        g_string_append_printf(text, "%s%s %s", text->len == 0 ? "" : ", ", i == 1 ? lead : "or",
                               address_text(route_next_hop(routes, route, i)).text);
    }
    if (route->shortest_cost < route->cost) {
        g_string_append_printf(text, "%sa detour would cost %u", text->len == 0 ? "" : "; ",
                               route->shortest_cost);
    }
    table_add(table, text->str);
}

void table_add_destination(Table *table, const Network *network, Prefix prefix)
{
    const Callsign callsign = network_callsign_of(network, prefix.address);
    table_add(table, prefix_text(prefix).text);
    table_add(table, prefix.bits == IPV4_HOST_BITS ? callsign_or_dash(callsign).text : "-");
}

static void add_route(Table *table, const Network *network, const Route *route)
{
    const bool direct = route->hop_count == 0;
    table_add_destination(table, network, route->prefix);
    table_add(table, direct ? "own group" : address_text(route->next_hop).text);
    table_add(table,
              direct ? "-" : callsign_or_dash(network_callsign_of(network, route->next_hop)).text);
    table_add_format(table, "%u", route->cost);
    table_add(table, address_text(route->parent).text);
    table_add_evidence(table, route->evidence);
}

void routes_print(const Report *report)
{
    FOR_EACH (const ViewRouter, view_router, report->routers) {
        if (view_router != report->routers->pdata[0]) {
            output_line(report->output, STYLE_PLAIN, "%s", "");
        }
        router_print_heading(report, "Routes of", view_router->router);
        g_autoptr(RouteTable) routes = view_compute_routes(view_router);
        Table *table =
            table_new("DESTINATION|CALLSIGN|NEXT HOP|CALLSIGN|>COST|PARENT|EVIDENCE|REMARK");
        FOR_EACH_VALUE (const Route, route, routes->routes) {
            add_route(table, report->view->network, route);
            table_add_route_remarks(table, routes, route);
        }
        table_print(table, report->output);
        if (routes->routes->len == 0) {
            output_line(report->output, STYLE_PLAIN, "  %s",
                        view_router->own.links
                            ? "None: its own bulletin lists no usable link."
                            : "None known: no bulletin of its own has been heard.");
        }
    }
    losses_print(report);
}

json_t *route_json(const RouteTable *routes, const Route *route)
{
    static const char *const kinds[] = {"learned", "own-group", "last-resort", "static",
                                        "not-installed"};
    json_t *object = json_pack("{so}", "prefix", json_of_prefix(route->prefix));
    json_object_update_new(object,
                           route_choice_json((RouteChoice){.table = routes, .route = route}));
    json_put(object, "evidence", json_string(evidence_name(route->evidence)));
    json_put(object, "parent", json_of_address(route->parent));
    json_put_number(object, "frame", route->frame);
    json_put(object, "kind", json_string(kinds[route->kind]));
    json_put_number(object, "shortest_cost", route->shortest_cost);
    return object;
}

void routes_put_json(const ViewRouter *view_router, json_t *router)
{
    g_autoptr(RouteTable) routes = view_compute_routes(view_router);
    json_t *installed = json_array();
    json_t *withheld = json_array();
    FOR_EACH_VALUE (const Route, route, routes->routes) {
        json_push(route_is_installed(route) ? installed : withheld, route_json(routes, route));
    }
    json_put(router, "routes", installed);
    json_put(router, "withheld", withheld);
}

void routes_print_json(const Report *report)
{
    JsonDocument document = json_document_start(report->output);
    json_document_start_list(&document, "routers");
    FOR_EACH (const ViewRouter, view_router, report->routers) {
        json_t *router = router_json(report, view_router->router);
        routes_put_json(view_router, router);
        json_document_push(&document, router);
    }
    losses_put_json(report, &document);
    json_document_end(&document);
}
