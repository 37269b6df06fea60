/* A datagram's way through each router's own table, out and back. */
#include "analyzer/report/answers.h"
#include "analyzer/report/deliveries.h"
#include "analyzer/report/diagnosis.h"
#include "analyzer/stations/router.h"

/* An end node's own routes are unknown, so the way back starts at the router that serves it.
 * Without any router to start from, the result has no `from`. */
static Path trace_back(const Path *out)
{
    const ViewRouter *far = out->end == PATH_ARRIVED
                                ? out->last_router
                                : view_router_find(out->from->view, out->destination);
    if (!far && path_arrives(out)) {
        far = path_hop_from_end(out, 0)->from;
    }
    return far ? path_trace(far, out->from->address) : (Path){0};
}

static bool is_round_trip(const Path *out, const Path *back)
{
    return back->from && path_arrives(out) && path_arrives(back);
}

/* The advertisement that the hop's route rests on, as that router holds it. */
static Advertisement advertisement_behind(const Hop *hop)
{
    g_autoptr(GArray) database = view_database(hop->from);
    const Advertisement *found =
        hop->route ? advertisement_find(database, hop->route->parent) : NULL;
    return found ? *found : (Advertisement){0};
}

/* The cells from TO GO to FRAME. */
static void add_route_source(Table *table, const Hop *hop)
{
    const Route *route = hop->route;
    const Advertisement source = advertisement_behind(hop);
    table_add_format(table, "%u", route->cost);
    if (source.links) {
        table_add_format(table, "%s #%u.%u", address_text(route->parent).text, source.sequence,
                         source.subsequence);
    } else {
        table_add(table, address_text(route->parent).text);
    }
    table_add_format(table, "%u", route->frame);
}

static void add_hop(Table *table, const Path *path, const Hop *hop)
{
    const Route *route = hop->route;
    g_autoptr(GString) remarks = g_string_new(route ? "" : "we predict no route");
    table_add(table, network_name_of(path->from->view->network, hop->from->address).text);
    table_add(table, route ? prefix_text(route->prefix).text : "-");
    table_add(table, hop->next_hop != 0 ? address_text(hop->next_hop).text : "own group");
    table_add_format(table, hop_cost(hop) > 0 ? "%u" : "-", hop_cost(hop));
    if (route) {
        add_route_source(table, hop);
        table_add_evidence(table, hop_status(path, hop).evidence);
        text_append_route_remarks(remarks, view_routes(hop->from), route);
    } else {
        table_add_blanks(table, 4);
    }
    /* The line below the table gives the health. */
    text_append_route_status(remarks, path->from->view, (RouteStatus){.sighting = hop->sighting});
    table_add(table, remarks->str);
}

static void print_leg(const Report *report, const char *title, const Path *path)
{
    const Network *network = report->view->network;
    output_line(report->output, STYLE_HEADING, "%s: %s to %s", title,
                network_name_of(network, path->from->address).text,
                network_name_of(network, path->destination).text);
    Table *table =
        table_new("ROUTER|MATCHES|NEXT HOP|>LINK|>TO GO|BULLETIN|>FRAME|EVIDENCE|REMARK");
    FOR_EACH_VALUE (const Hop, hop, path->hops) {
        add_hop(table, path, hop);
    }
    table_print(table, report->output);
    g_autofree char *diagnosis = path_diagnose(path);
    output_line(report->output,
                path->end == PATH_UNKNOWN ? STYLE_WARNING : health_style(path_health(path).level),
                "  %s", diagnosis);
    deliveries_print(report->output, path);
}

void path_print(const Report *report, const Path *out)
{
    g_auto(Path) back = trace_back(out);
    print_leg(report, "Out", out);
    if (back.from) {
        output_line(report->output, STYLE_PLAIN, "%s", "");
        print_leg(report, "Back", &back);
    }
    if (is_round_trip(out, &back)) {
        const bool mirror = paths_mirror(out, &back);
        output_line(report->output, STYLE_PLAIN, "%s", "");
        output_line(report->output, mirror ? STYLE_PLAIN : STYLE_WARNING, "%s",
                    mirror ? "Symmetric: the way back passes the same routers."
                           : "Asymmetric: the way back passes other routers.");
    }
    losses_print(report);
}

static json_t *hop_json(const Path *path, const Hop *hop)
{
    const Router *router = hop->from->router;
    const Advertisement source = advertisement_behind(hop);
    json_t *object =
        json_pack("{so so so so so}", "router", json_of_address(router->address), "callsign",
                  json_of_callsign(router->callsign), "link_cost", json_of_cost(hop_cost(hop)),
                  "sequence", source.links ? json_integer(source.sequence) : json_null(),
                  "subsequence", source.links ? json_integer(source.subsequence) : json_null());
    json_object_update_new(
        object, route_json(hop->from, view_routes(hop->from), hop->route, hop_status(path, hop)));
    return object;
}

static json_t *leg_json(const Path *path)
{
    static const char *const ends[] = {"arrived",  "in-group",  "no-route", "loop",
                                       "dead-hop", "dead-link", "one-way",  "unknown"};
    if (!path->from) {
        return json_null();
    }
    g_autofree char *diagnosis = path_diagnose(path);
    json_t *hops = json_array();
    FOR_EACH_VALUE (const Hop, hop, path->hops) {
        json_push(hops, hop_json(path, hop));
    }
    json_t *leg = json_pack("{so so so ss so sI ss}", "from", json_of_address(path->from->address),
                            "to", json_of_address(path->destination), "hops", hops, "end",
                            ends[path->end], "last", json_of_address(path->last), "cost",
                            (json_int_t)path_cost(path), "message", diagnosis);
    json_put_health(leg, path->from->view, path_health(path));
    deliveries_put_json(leg, path);
    return leg;
}

void path_print_json(const Report *report, const Path *out)
{
    g_auto(Path) back = trace_back(out);
    JsonDocument document = report_start_json(report);
    json_document_put(&document, "out", leg_json(out));
    json_document_put(&document, "back", leg_json(&back));
    json_document_put(&document, "symmetric",
                      is_round_trip(out, &back) ? json_boolean(paths_mirror(out, &back))
                                                : json_null());
    losses_put_json(report, &document);
    json_document_end(&document);
}
