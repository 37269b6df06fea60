/* A datagram's way through each router's own table, out and back. */
#include "analyzer/report/answers.h"
#include "analyzer/stations/router.h"
#include "analyzer/view/diagnosis.h"

typedef struct {
    const Router *from; /* NULL if there is no router to start from */
    uint32_t to;
    Path path;
    char *diagnosis;
} Leg;

typedef struct {
    Atlas *atlas;
    Leg out;
    Leg back;
} Trip;

static Leg trace_leg(const Report *report, Atlas *atlas, const Router *from, uint32_t to)
{
    Leg leg = {.from = from, .to = to};
    if (from) {
        leg.path = atlas_trace(atlas, from, to);
        leg.diagnosis = path_diagnose(atlas, report->snapshot, &leg.path, to);
    }
    return leg;
}

/* An end node's own routes are unknown, so the way back starts at the router that serves it. */
static Trip trip_plan(const Report *report, const Router *from, uint32_t destination)
{
    Trip trip = {.atlas = atlas_new(report->snapshot, report->spf)};
    trip.out = trace_leg(report, trip.atlas, from, destination);
    const GArray *hops = trip.out.path.hops;
    const Router *far = router_find(report->snapshot->network, destination);
    if (!far && hops && path_arrives(&trip.out.path)) {
        far = g_array_index(hops, Hop, hops->len - 1).view->router;
    }
    trip.back = trace_leg(report, trip.atlas, far, from->address);
    return trip;
}

static void trip_clear(Trip *trip)
{
    path_clear(&trip->out.path);
    path_clear(&trip->back.path);
    g_free(trip->out.diagnosis);
    g_free(trip->back.diagnosis);
    atlas_free(trip->atlas);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Trip, trip_clear)

static bool is_round_trip(const Trip *trip)
{
    return trip->back.from && path_arrives(&trip->out.path) && path_arrives(&trip->back.path);
}

static void add_hop(Table *table, const Network *network, const Hop *hop)
{
    const Route *route = hop->route;
    table_add(table, network_name_of(network, hop->view->router->address).text);
    table_add(table, prefix_text(route->prefix).text);
    table_add(table, route->hop_count > 0 ? address_text(route->next_hop).text : "own group");
    table_add_format(table, hop->link_cost > 0 ? "%u" : "-", hop->link_cost);
    table_add_format(table, "%u", route->cost);
    if (hop->bulletin) {
        table_add_format(table, "%s #%u.%u", address_text(route->parent).text,
                         hop->bulletin->bulletin->sequence, hop->bulletin->bulletin->subsequence);
    } else {
        table_add(table, address_text(route->parent).text);
    }
    table_add_format(table, "%u", route->frame);
    table_add_evidence(table, route->evidence);
    table_add_route_remarks(table, hop->view->router, hop->table, route);
}

static void print_leg(const Report *report, const char *title, const Leg *leg)
{
    const Network *network = report->snapshot->network;
    output_line(report->output, STYLE_HEADING, "%s: %s to %s", title,
                network_name_of(network, leg->from->address).text,
                network_name_of(network, leg->to).text);
    Table *table =
        table_new("ROUTER|MATCHES|NEXT HOP|>LINK|>TO GO|BULLETIN|>FRAME|EVIDENCE|REMARK");
    FOR_EACH_VALUE (const Hop, hop, leg->path.hops) {
        add_hop(table, network, hop);
    }
    table_print(table, report->output);
    output_line(report->output,
                path_arrives(&leg->path)        ? STYLE_GOOD
                : leg->path.end == PATH_UNKNOWN ? STYLE_WARNING
                                                : STYLE_BAD,
                "  %s", leg->diagnosis);
}

void path_print(const Report *report, const Router *from, uint32_t destination)
{
    g_auto(Trip) trip = trip_plan(report, from, destination);
    print_leg(report, "Out", &trip.out);
    if (trip.back.from) {
        output_line(report->output, STYLE_PLAIN, "%s", "");
        print_leg(report, "Back", &trip.back);
    }
    if (is_round_trip(&trip)) {
        const bool mirror =
            paths_mirror(report->snapshot->network, &trip.out.path, &trip.back.path);
        output_line(report->output, STYLE_PLAIN, "%s", "");
        output_line(report->output, mirror ? STYLE_PLAIN : STYLE_WARNING, "%s",
                    mirror ? "Symmetric: the way back passes the same routers."
                           : "Asymmetric: the way back passes other routers.");
    }
    losses_print(report);
}

static json_t *hop_json(const Hop *hop)
{
    const Router *router = hop->view->router;
    const Bulletin *bulletin = hop->bulletin ? hop->bulletin->bulletin : NULL;
    json_t *object =
        json_pack("{so so so so so}", "router", json_of_address(router->address), "callsign",
                  json_of_callsign(router->callsign), "link_cost",
                  hop->link_cost > 0 ? json_integer(hop->link_cost) : json_null(), "sequence",
                  bulletin ? json_integer(bulletin->sequence) : json_null(), "subsequence",
                  bulletin ? json_integer(bulletin->subsequence) : json_null());
    json_object_update_new(object, route_json(hop->table, hop->route));
    return object;
}

static json_t *leg_json(const Leg *leg)
{
    static const char *const ends[] = {"arrived",  "in-group", "no-route", "loop",
                                       "dead-hop", "one-way",  "unknown"};
    if (!leg->from) {
        return json_null();
    }
    json_t *hops = json_array();
    FOR_EACH_VALUE (const Hop, hop, leg->path.hops) {
        json_push(hops, hop_json(hop));
    }
    return json_pack("{so so so ss so sI ss}", "from", json_of_address(leg->from->address), "to",
                     json_of_address(leg->to), "hops", hops, "end", ends[leg->path.end], "last",
                     json_of_address(leg->path.last), "cost", (json_int_t)leg->path.cost, "message",
                     leg->diagnosis);
}

void path_print_json(const Report *report, const Router *from, uint32_t destination)
{
    g_auto(Trip) trip = trip_plan(report, from, destination);
    JsonDocument document = json_document_start(report->output);
    json_document_put(&document, "out", leg_json(&trip.out));
    json_document_put(&document, "back", leg_json(&trip.back));
    json_document_put(
        &document, "symmetric",
        is_round_trip(&trip)
            ? json_boolean(paths_mirror(report->snapshot->network, &trip.out.path, &trip.back.path))
            : json_null());
    losses_put_json(report, &document);
    json_document_end(&document);
}
