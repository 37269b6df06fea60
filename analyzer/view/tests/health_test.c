/* The health of routes, and the next hops that routers were seen to use. */
#include "analyzer/protocols/protocols.h"
#include "analyzer/tests/air.h"
#include "analyzer/tests/program.h"
#include "analyzer/view/health.h"

#define MANUAL_ROUTE "traces/field/manual-route/"
#define FAILURE "traces/jnos/failure/capture.pcap"
#define SILENT_PORT "traces/reports/silent-on-one-port/in.pcap"

/* A square: A reaches D and its node group through B, at less cost than through C. */
#define SQUARE                                                                                     \
    "A hello; B hello; C hello; D hello; A: A#1 32/1:B 32/5:C; D: D#1 32/1:B,C,44.1.0.0/16;"       \
    "B: B#1 32/1:A,D | A#1 31/1:B 31/5:C | D#1 31/1:B,C,44.1.0.0/16;"                              \
    "C: C#1 32/5:A,D | A#1 31/1:B 31/5:C | D#1 31/1:B,C,44.1.0.0/16;"                              \
    "A: B#1 31/1:A,D | C#1 31/5:A,D;"

static const char *last_octet(const char *address)
{
    return strrchr(address, '.') + 1;
}

/* Each route that is not good, or not taken, by last octets: "1>4/32 broken, 2>4/32 good via 3". */
static void check_remarks(const char *options, const char *capture, const char *expected)
{
    json_auto_t *document = run_json("rspfscope routes --json %s %s", options, capture);
    const json_t *routers = json_object_get(document, "routers");
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < json_array_size(routers); i++) {
        const json_t *router = json_array_get(routers, i);
        const json_t *routes = json_object_get(router, "routes");
        for (size_t j = 0; j < json_array_size(routes); j++) {
            const json_t *route = json_array_get(routes, j);
            const char *hop = text_at(route, "observed_next_hop");
            const bool good = g_str_equal(text_at(route, "health"), "good");
            CHECK_TEXT(text_at(route, "protocol"), "rspf");
            CHECK(json_is_null(json_object_get(route, "health_reason")) == good);
            if (!good || *hop) {
                g_string_append_printf(
                    text, "%s%s>%s %s%s%s", text->len > 0 ? ", " : "",
                    last_octet(text_at(router, "address")), last_octet(text_at(route, "prefix")),
                    text_at(route, "health"), *hop ? " via " : "", *hop ? last_octet(hop) : "");
            }
        }
    }
    test_context("%s %s", options, capture);
    CHECK(json_array_size(routers) > 0);
    CHECK_TEXT(text->str, expected);
}

static void check_script(const char *script, const char *options, const char *expected)
{
    g_autoptr(Air) air = air_with(script);
    check_remarks(options, air_save(air), expected);
}

TEST(a_manual_route_breaks_the_routes_that_lead_into_its_loop)
{
    static const char loop[] = "15>111/32 broken, 59>111/32 broken via 15, 33>111/32 broken";
    check_remarks("--at frame:183", MANUAL_ROUTE "capture.pcap", "");
    check_remarks("--at frame:184", MANUAL_ROUTE "capture.pcap", loop);
    check_remarks("", MANUAL_ROUTE "capture.pcap", loop);
    check_remarks("", MANUAL_ROUTE "view-B.pcap", loop);
    g_autoptr(Run) text = run("rspfscope routes --router n0ckr " MANUAL_ROUTE "capture.pcap");
    CHECK_CONTAINS(text->out, "seen to go via 44.128.9.15 in frame 1051; broken: it leads into a "
                              "loop, where 44.128.33.59 (N0CKR-2) sends it back to 44.128.9.15");
}

TEST(a_path_follows_what_was_seen)
{
    json_auto_t *path = run_json("rspfscope path --json n0apw n0elt " MANUAL_ROUTE "capture.pcap");
    const json_t *out = json_object_get(path, "out");
    const json_t *hop = find_by(json_object_get(out, "hops"), "router", "44.128.33.59");
    CHECK_TEXT(text_at(out, "end"), "loop");
    CHECK_TEXT(text_at(out, "health"), "broken");
    CHECK_CONTAINS(text_at(out, "message"), "look for a manual route");
    CHECK_TEXT(text_at(hop, "next_hop"), "44.128.36.234");
    CHECK_TEXT(text_at(hop, "observed_next_hop"), "44.128.9.15");
    CHECK_TEXT(text_at(json_object_get(path, "back"), "health"), "good");
}

TEST(a_path_follows_a_router_that_has_no_predicted_route)
{
    g_autoptr(Air) air = air_with(SQUARE "A forward C 10.0.0.1");
    json_auto_t *path = run_json("rspfscope path --json n0aaa 10.0.0.1 %s", air_save(air));
    const json_t *out = json_object_get(path, "out");
    CHECK_TEXT(text_at(out, "last"), "44.128.0.3");
    CHECK(json_is_null(json_object_get(json_array_get(json_object_get(out, "hops"), 0), "prefix")));
    g_autoptr(Run) text = run("rspfscope path n0aaa 10.0.0.1 %s", air_save(air));
    CHECK_CONTAINS(text->out, "we predict no route; seen to go via 44.128.0.3");
}

TEST(a_sighting_lasts_until_the_router_does_otherwise_or_its_route_changes)
{
    check_script(SQUARE "A forward B D", "", "");
    check_script(SQUARE "A forward C D", "", "1>4/32 good via 3");
    check_script(SQUARE "A forward C 44.1.2.3", "", "1>0/16 good via 3");
    check_script(SQUARE "A forward C D; A forward B D", "", "");
    check_script(SQUARE "A forward C D; A: A#2 32/1:B 32/6:C", "", "1>4/32 good via 3");
    check_script(SQUARE "A forward C D; A: A#2 32/2:B 32/5:C", "", "");
}

TEST(a_what_if_ends_a_sighting_only_if_it_touches_the_route_or_the_hop)
{
    check_script(SQUARE "A forward C D", "--cost n0aad,n0aac=3", "1>4/32 good via 3");
    check_script(SQUARE "A forward C D", "--cost n0aaa,n0aab=2", "");
    check_script(SQUARE "A forward C D", "--cut n0aaa,n0aac", "");
}

TEST(a_route_is_doubtful_while_a_link_is_tested_and_broken_once_the_router_is_dead)
{
    check_remarks("--router n0aaa --at frame:132", FAILURE, "");
    check_remarks("--router n0aaa --at frame:190", FAILURE,
                  "1>2/32 broken, 1>4/32 broken, 1>5/32 broken");
    check_remarks("--router n0aaa --at frame:288", FAILURE, "");
    check_script(SQUARE "+1000; B ping D", "--router n0aaa",
                 "1>0/16 doubtful, 1>3/32 doubtful, 1>4/32 doubtful");
    check_script(SQUARE "+1000; B ping D; D pong B", "--router n0aaa", "");
}

TEST(a_link_that_the_far_end_does_not_list_is_doubtful_while_it_may_be_new)
{
    check_script(SQUARE "B: B#2 32/1:A,C,D", "--router n0aab", "2>3/32 doubtful");
    check_remarks("", "traces/jnos-sampled/one-way/capture.pcap", "4>1/32 broken, 4>2/32 broken");
}

TEST(a_router_that_only_the_monitor_has_lost_is_not_dead)
{
    static const char over_the_link[] = "141>102/32 broken, 56>182/32 broken, 56>102/32 broken";
    check_remarks("", "traces/field/one-way/capture.pcap", over_the_link);
    check_remarks("", "traces/field/one-way/view-A.pcap", over_the_link);
}

TEST(an_arp_request_for_a_neighbour_out_of_earshot_casts_no_doubt)
{
    check_remarks("", "traces/field/large/view-A.pcap", "");
    check_remarks("", "traces/field/large/view-D.pcap", "");
}

TEST(a_last_resort_is_good_if_it_gets_to_the_router_that_offers_it)
{
    g_autoptr(Air) air = air_with("A hello; B hello; A: A#1 32/5:B");
    air_send_raw(air, 'B',
                 hex("16 01 01 01 0000 04 01 0001 2c800002 0007 00 01 20 10 05 01 a0 2c800001"));
    g_autoptr(Run) text = run("rspfscope routes --erp %s", air_save(air));
    CHECK_CONTAINS(text->out, "last resort");
    check_remarks("--erp", air_save(air), "");
}

TEST(a_silent_port_is_found_and_breaks_the_routes_over_it)
{
    check_remarks("", SILENT_PORT,
                  "1>2/32 broken, 1>3/32 broken, 1>4/32 broken, 2>1/32 broken, 3>1/32 broken, "
                  "4>1/32 broken");
    g_autoptr(Run) routes = run("rspfscope routes --router 44.128.0.1 " SILENT_PORT);
    CHECK(!strstr(routes->out, "proven"));
    g_autoptr(Run) audit = run("rspfscope audit " SILENT_PORT);
    CHECK_CONTAINS(audit->out, "warning port-silent: 44.128.0.2");
    CHECK_CONTAINS(audit->out, "0 errors, 1 warning");
    json_auto_t *path = run_json("rspfscope path --json 44.128.0.1 44.128.0.4 " SILENT_PORT);
    CHECK_TEXT(text_at(json_object_get(path, "out"), "end"), "dead-link");
}

/* Returns how many of the routes are not good. */
static unsigned check_against_paths(const Network *network)
{
    g_autoptr(View) view = view_new(network, (SpfOptions){0});
    unsigned amiss = 0;
    FOR_EACH_VALUE (const ViewRouter, router, view->routers) {
        const RouteTable *table = view_routes(router);
        FOR_EACH_VALUE (const Route, route, table->routes) {
            g_auto(Path) path = path_trace_prefix(router, route->prefix);
            const Health walked =
                route->kind == ROUTE_NOT_INSTALLED ? (Health){0} : path_health(&path);
            const Health given = route_status(router, table, route).health;
            CHECK(given.level == walked.level && given.end == walked.end &&
                  given.from == walked.from && given.to == walked.to);
            amiss += walked.level != HEALTH_GOOD;
        }
    }
    return amiss;
}

TEST(the_health_of_all_routes_at_once_is_that_of_each_path_by_itself)
{
    g_auto(GStrv) paths = files_matching("traces/{faults,field/*,jnos*/*,short-horizon}/*.pcap");
    unsigned amiss = 0;
    for (char **path = paths; *path; path++) {
        g_autoptr(Analysis) analysis = analysis_new((AnalysisOptions){0});
        analysis->merge = merge_open((const char *const[]){*path, NULL}, all_protocols, NULL);
        REQUIRE(analysis->merge);
        for (Frame frame; merge_next(analysis->merge, &frame);) {
            analysis_add_frame(analysis, &frame);
            test_context("%s, frame %u", *path, frame.number);
            amiss += frame.number % 7 == 0 ? check_against_paths(analysis->network) : 0;
        }
    }
    CHECK(amiss > 1000);
}

static guint tables_computed(const View *view)
{
    guint count = 0;
    FOR_EACH_VALUE (const ViewRouter, router, view->routers) {
        count += router->routes != NULL;
    }
    return count;
}

/* How many routers' tables are computed for the health of all of A's routes. */
static guint tables_needed(const char *script)
{
    g_autoptr(Air) air = air_with(script);
    g_autoptr(View) view = view_new(air_analysis(air)->network, (SpfOptions){0});
    view->focus = view_router_find(view, air_address('A'));
    const RouteTable *table = view_routes(view->focus);
    FOR_EACH_VALUE (const Route, route, table->routes) {
        (void)route_status(view->focus, table, route);
    }
    return tables_computed(view);
}

TEST(one_routers_health_needs_only_the_tables_on_its_paths)
{
    CHECK_NUMBER(tables_needed(SQUARE), 1);
    CHECK_NUMBER(tables_needed(SQUARE "+1000; B ping D"), 3); /* A, B and D */
}
