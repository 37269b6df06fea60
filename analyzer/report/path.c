/* A datagram's way through each router's own table, out and back. */
#include "analyzer/report/answers.h"
#include "analyzer/report/diagnosis.h"
#include "analyzer/stations/router.h"

/* An end node's own routes are unknown, so the way back starts at the router that serves it.
 * Without any router to start from, the result has no `from`. */
static Path trace_back(const Path *out)
{
    const ViewRouter *far = view_router_find(out->from->view, out->destination);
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
    const Advertisement *found = advertisement_find(database, hop->route->parent);
    return found ? *found : (Advertisement){0};
}

static void add_hop(Table *table, const Network *network, const Hop *hop)
{
    const Route *route = hop->route;
    const Advertisement source = advertisement_behind(hop);
    table_add(table, network_name_of(network, hop->from->address).text);
    table_add(table, prefix_text(route->prefix).text);
    table_add(table, route->hop_count > 0 ? address_text(route->next_hop).text : "own group");
    table_add_format(table, hop_cost(hop) > 0 ? "%u" : "-", hop_cost(hop));
    table_add_format(table, "%u", route->cost);
    if (source.links) {
        table_add_format(table, "%s #%u.%u", address_text(route->parent).text, source.sequence,
                         source.subsequence);
    } else {
        table_add(table, address_text(route->parent).text);
    }
    table_add_format(table, "%u", route->frame);
    table_add_evidence(table, route->evidence);
    table_add_route_remarks(table, view_routes(hop->from), route);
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
        add_hop(table, network, hop);
    }
    table_print(table, report->output);
    g_autofree char *diagnosis = path_diagnose(path);
    output_line(report->output,
                path_arrives(path)          ? STYLE_GOOD
                : path->end == PATH_UNKNOWN ? STYLE_WARNING
                                            : STYLE_BAD,
                "  %s", diagnosis);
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

static json_t *hop_json(const Hop *hop)
{
    const Router *router = hop->from->router;
    const Advertisement source = advertisement_behind(hop);
    json_t *object =
        json_pack("{so so so so so}", "router", json_of_address(router->address), "callsign",
                  json_of_callsign(router->callsign), "link_cost", json_of_cost(hop_cost(hop)),
                  "sequence", source.links ? json_integer(source.sequence) : json_null(),
                  "subsequence", source.links ? json_integer(source.subsequence) : json_null());
    json_object_update_new(object, route_json(view_routes(hop->from), hop->route));
    return object;
}

static json_t *leg_json(const Path *path)
{
    static const char *const ends[] = {"arrived",  "in-group", "no-route", "loop",
                                       "dead-hop", "one-way",  "unknown"};
    if (!path->from) {
        return json_null();
    }
    g_autofree char *diagnosis = path_diagnose(path);
    json_t *hops = json_array();
    FOR_EACH_VALUE (const Hop, hop, path->hops) {
        json_push(hops, hop_json(hop));
    }
    return json_pack("{so so so ss so sI ss}", "from", json_of_address(path->from->address), "to",
                     json_of_address(path->destination), "hops", hops, "end", ends[path->end],
                     "last", json_of_address(path->last), "cost", (json_int_t)path_cost(path),
                     "message", diagnosis);
}

void path_print_json(const Report *report, const Path *out)
{
    g_auto(Path) back = trace_back(out);
    JsonDocument document = json_document_start(report->output);
    json_document_put(&document, "out", leg_json(out));
    json_document_put(&document, "back", leg_json(&back));
    json_document_put(&document, "symmetric",
                      is_round_trip(out, &back) ? json_boolean(paths_mirror(out, &back))
                                                : json_null());
    losses_put_json(report, &document);
    json_document_end(&document);
}
