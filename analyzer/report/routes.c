/* Each router's predicted routes. */
#include "analyzer/report/answers.h"
#include "analyzer/report/diagnosis.h"
#include "analyzer/report/events.h"
#include "analyzer/stations/router.h"

static const char *separator_after(const GString *text)
{
    return text->len == 0 ? "" : "; ";
}

void text_append_route_status(GString *text, const View *view, RouteStatus status)
{
    if (status.sighting) {
        g_string_append_printf(text, "%sseen to go via %s in frame %u", separator_after(text),
                               address_text(status.sighting->next_hop).text,
                               status.sighting->frame);
    }
    g_autofree char *reason = health_reason(view, status.health);
    if (reason) {
        g_string_append_printf(text, "%s%s: %s", separator_after(text),
                               health_name(status.health.level), reason);
    }
}

void text_append_route_remarks(GString *text, const RouteTable *routes, const Route *route)
{
    static const char *const kinds[] = {
        [ROUTE_LAST_RESORT] = "last resort, by ERP factor",
        [ROUTE_STATIC] = "a manual route takes its place",
        [ROUTE_NOT_INSTALLED] = "not installed by this dialect",
    };
    g_string_assign(text, kinds[route->kind] ? kinds[route->kind] : "");
    for (uint32_t i = 1; i < route->hop_count; i++) {
        const char *lead = routes->first_hop_wins ? "ties with" : "or via";
        g_string_append_printf(text, "%s%s %s", text->len == 0 ? "" : ", ", i == 1 ? lead : "or",
                               address_text(route_next_hop(routes, route, i)).text);
    }
    if (route->shortest_cost < route->cost) {
        g_string_append_printf(text, "%sa detour would cost %u", separator_after(text),
                               route->shortest_cost);
    }
}

void table_add_with_health(Table *table, Health health, const char *text)
{
    table_add_styled(table, health.level == HEALTH_GOOD ? STYLE_PLAIN : health_style(health.level),
                     text);
}

void table_add_destination(Table *table, const Network *network, Prefix prefix)
{
    const Callsign callsign = network_callsign_of(network, prefix.address);
    table_add(table, prefix_text(prefix).text);
    table_add(table, prefix.bits == IPV4_HOST_BITS ? callsign_or_dash(callsign).text : "-");
}

static void add_route(Table *table, const ViewRouter *router, const RouteTable *routes,
                      const Route *route)
{
    const Network *network = router->view->network;
    const RouteStatus status = route_status(router, routes, route);
    const bool direct = route->hop_count == 0;
    table_add_destination(table, network, route->prefix);
    table_add(table, direct ? "own group" : address_text(route->next_hop).text);
    table_add(table,
              direct ? "-" : callsign_or_dash(network_callsign_of(network, route->next_hop)).text);
    table_add_format(table, "%u", route->cost);
    table_add(table, address_text(route->parent).text);
    table_add_evidence(table, status.evidence);
    g_autoptr(GString) remarks = g_string_new(NULL);
    text_append_route_remarks(remarks, routes, route);
    text_append_route_status(remarks, router->view, status);
    table_add_with_health(table, status.health, remarks->str);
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
            add_route(table, view_router, routes, route);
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

void json_put_health(json_t *object, const View *view, Health health)
{
    g_autofree char *reason = health_reason(view, health);
    json_put(object, "health", json_string(health_name(health.level)));
    json_put(object, "health_reason", reason ? json_string(reason) : json_null());
}

/* Where a router was seen to forward without a route, the keys of the route itself are null. */
static json_t *missing_route_json(void)
{
    return json_pack("{sn sn s[] sn sn sn sn sn sn}", "prefix", "next_hop", "next_hops", "cost",
                     "evidence", "parent", "frame", "kind", "shortest_cost");
}

static json_t *computed_route_json(const RouteTable *routes, const Route *route, Evidence evidence)
{
    static const char *const kinds[] = {"learned", "own-group", "last-resort", "static",
                                        "not-installed"};
    json_t *object = json_pack("{so}", "prefix", json_of_prefix(route->prefix));
    json_object_update_new(object,
                           route_choice_json((RouteChoice){.table = routes, .route = route}));
    json_put(object, "evidence", json_string(evidence_name(evidence)));
    json_put(object, "parent", json_of_address(route->parent));
    json_put_number(object, "frame", route->frame);
    json_put(object, "kind", json_string(kinds[route->kind]));
    json_put_number(object, "shortest_cost", route->shortest_cost);
    return object;
}

json_t *route_json(const ViewRouter *router, const RouteTable *routes, const Route *route,
                   RouteStatus status)
{
    json_t *object =
        route ? computed_route_json(routes, route, status.evidence) : missing_route_json();
    json_put(object, "protocol", route ? json_string(router->router->protocol->key) : json_null());
    json_put_health(object, router->view, status.health);
    json_put(object, "observed_next_hop",
             json_of_known_address(status.sighting ? status.sighting->next_hop : 0));
    return object;
}

void routes_put_json(const ViewRouter *view_router, json_t *router)
{
    g_autoptr(RouteTable) routes = view_compute_routes(view_router);
    json_t *installed = json_array();
    json_t *withheld = json_array();
    FOR_EACH_VALUE (const Route, route, routes->routes) {
        json_push(route_is_installed(route) ? installed : withheld,
                  route_json(view_router, routes, route, route_status(view_router, routes, route)));
    }
    json_put(router, "routes", installed);
    json_put(router, "withheld", withheld);
}

void routes_print_json(const Report *report)
{
    JsonDocument document = report_start_json(report);
    json_document_start_list(&document, "routers");
    FOR_EACH (const ViewRouter, view_router, report->routers) {
        json_t *router = router_json(report, view_router->router);
        routes_put_json(view_router, router);
        json_document_push(&document, router);
    }
    losses_put_json(report, &document);
    json_document_end(&document);
}
