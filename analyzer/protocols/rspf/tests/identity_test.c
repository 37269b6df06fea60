/* Which addresses are one router, and which one address is several. */
#include "analyzer/stations/forget.h"
#include "analyzer/stations/router.h"
#include "analyzer/tests/air.h"
#include "analyzer/tests/program.h"

static const Router *router(Air *air, char letter)
{
    const Router *found = router_find(air_analysis(air)->network, air_address(letter));
    REQUIRE(found);
    return found;
}

static guint router_count(Air *air)
{
    return air_analysis(air)->network->routers->len;
}

/* Each finding above a note, as "rule frame". */
static char *warnings_in(const char *capture)
{
    g_autoptr(Run) audit = run("rspfscope audit --json %s", capture);
    json_auto_t *document = json_loads(audit->out, 0, NULL);
    REQUIRE(document);
    GString *text = g_string_new(NULL);
    size_t i;
    json_t *finding;
    json_array_foreach (json_object_get(document, "findings"), i, finding) {
        if (!g_str_equal(text_at(finding, "severity"), "note")) {
            g_string_append_printf(
                text, "%s%s %d", text->len > 0 ? ", " : "", text_at(finding, "rule"),
                (int)json_integer_value(json_array_get(json_object_get(finding, "frames"), 0)));
        }
    }
    return g_string_free(text, false);
}

static void check_warnings(const char *capture, const char *expected)
{
    g_autofree char *warnings = warnings_in(capture);
    CHECK_TEXT(warnings, expected);
}

static size_t routers_in(const char *capture)
{
    json_auto_t *routes = run_json("rspfscope routes --json %s", capture);
    return json_array_size(json_object_get(routes, "routers"));
}

TEST(a_hello_ties_an_interface_address_to_its_router)
{
    g_autoptr(Air) air = air_with("A hello; A port 1; A source 44.9.9.9; A: A#1 32/5:B; A hello");
    CHECK_NUMBER(router_count(air), 1);
    CHECK_NUMBER(router(air, 'A')->addresses->len, 2);
    CHECK_NUMBER(router(air, 'A')->ports->len, 2);
    CHECK_TEXT(air_holding(air, 'A', 'A'), "1.0 proven B");
}

TEST(one_bulletin_under_two_addresses_is_one_router)
{
    g_autoptr(Air) air = air_with("A nos; A: A#4 32/5:B,C; A port 1; A source Z; A: Z#4 32/5:B,C");
    CHECK_NUMBER(router_count(air), 1);
    CHECK(router(air, 'Z') == router(air, 'A'));
}

TEST(two_routers_with_the_same_neighbours_stay_two)
{
    g_autoptr(Air) air = air_with("B port 1; B: B#3 32/5:C,D; A: A#4 32/5:C,D; B: B#4 32/5:C,D; A: "
                                  "A#5 32/5:C,D; B: B#5 32/5:C,D");
    CHECK_NUMBER(router_count(air), 2);
}

TEST(one_wrong_hello_is_one_finding_and_merges_nothing)
{
    check_warnings("traces/reports/wrong-hello/ethernet.pcap", "address-conflict 73");
    check_warnings("traces/reports/wrong-hello/two-channels.pcap", "address-conflict 49");
    CHECK_NUMBER(routers_in("traces/reports/wrong-hello/ethernet.pcap"), 4);
    CHECK_NUMBER(routers_in("traces/reports/wrong-hello/two-channels.pcap"), 4);
}

TEST(a_merger_by_a_first_hello_is_taken_back_by_the_next)
{
    g_autoptr(Air) air = air_with("A hello; A: A#1 32/5:C; B port 1; B router A; B hello");
    CHECK_NUMBER(router_count(air), 1);
    air_play(air, "B router B; B hello; B: B#7 32/5:D");
    CHECK_NUMBER(router_count(air), 2);
    CHECK_TEXT(air_holding(air, 'A', 'A'), "1.0 proven C");
    CHECK_TEXT(air_holding(air, 'B', 'B'), "7.0 proven D");
    CHECK_TEXT(callsign_text(router(air, 'B')->callsign).text, "N0AAB-1");
    check_warnings(air_save(air), "address-conflict 3");
}

TEST(a_merger_by_a_first_hello_is_taken_back_by_a_list_of_its_own)
{
    g_autoptr(Air) air = air_with("A: A#1 32/5:C; B port 1; B router A; B hello; B: B#7 32/5:D");
    CHECK_NUMBER(router_count(air), 2);
    check_warnings(air_save(air), "address-conflict 2");
}

TEST(a_hello_does_not_merge_two_routers_whose_lists_differ)
{
    g_autoptr(Air) air = air_with("A: A#1 32/5:C; B port 1; B: B#7 32/5:D; B router A; B hello");
    CHECK_NUMBER(router_count(air), 2);
}

TEST(an_address_that_only_a_wrong_hello_gave_leaves_no_router_behind)
{
    g_autoptr(Air) air = air_with("B router Z; B hello; B router B; B hello");
    CHECK_NUMBER(router_count(air), 1);
    CHECK_NUMBER(router(air, 'B')->address, air_address('B'));
}

TEST(it_takes_two_hellos_to_overturn_two)
{
    g_autoptr(Air) air = air_with("A hello; B port 1; B hello; B hello; B router A; B hello");
    CHECK_NUMBER(router_count(air), 2);
    air_play(air, "B hello");
    CHECK_NUMBER(router_count(air), 1);
}

#define LOOK_ALIKE "A nos; A: A#4 32/5:B,C; A port 1; A source Z; A: Z#4 32/5:B,C;"
#define ON_PORT_0 "A port 0; A source A;"

TEST(two_addresses_part_again_when_their_lists_and_numbers_do)
{
    g_autoptr(Air) same_number = air_with(LOOK_ALIKE "A: Z#5 32/5:B;" ON_PORT_0 "A: A#5 32/5:B,C");
    CHECK_NUMBER(router_count(same_number), 2);
    CHECK_TEXT(air_holding(same_number, 'Z', 'Z'), "5.0 proven B");
    g_autoptr(Air) behind =
        air_with(LOOK_ALIKE ON_PORT_0 "A: A#9 32/5:B; +60; A port 1; A source Z;"
                                      "A: Z#5 32/5:B,C");
    CHECK_NUMBER(router_count(behind), 2);
}

TEST(a_bulletin_that_a_ports_queue_held_back_parts_nothing)
{
    g_autoptr(Air) air =
        air_with(LOOK_ALIKE ON_PORT_0 "A: A#6 32/5:B; A port 1; A source Z; A: Z#5 32/5:B,C");
    CHECK_NUMBER(router_count(air), 1);
}

TEST(a_router_that_is_met_on_two_ports_is_one_neighbour)
{
    g_autoptr(Air) air = air_with("A hello; A port 1; A source Z; A hello; B: B#1 32/5:A,Z");
    g_autoptr(Run) summary = run("rspfscope --router 44.128.0.2 %s", air_save(air));
    CHECK(strstr(summary->out, " 1 good") != NULL);
}

static const json_t *router_called(const json_t *document, const char *callsign)
{
    const json_t *found = find_by(json_object_get(document, "routers"), "callsign", callsign);
    REQUIRE(found);
    return found;
}

#define SAME_ADDRESS "traces/field/same-address/capture.pcap"

TEST(two_stations_that_use_one_address_each_have_their_real_routes)
{
    json_auto_t *truth = json_load_file("traces/field/same-address/truth.json", 0, NULL);
    json_auto_t *routes = run_json("rspfscope routes --json " SAME_ADDRESS);
    const json_t *states = json_object_get(truth, "states");
    const json_t *stations = json_object_get(json_object_get(truth, "setup"), "stations");
    CHECK_NUMBER(json_array_size(json_object_get(routes, "routers")), 5);
    size_t i;
    json_t *real;
    json_array_foreach (
        json_object_get(json_array_get(states, json_array_size(states) - 1), "routers"), i, real) {
        const char *callsign =
            text_at(json_object_get(stations, text_at(real, "name")), "callsign");
        const json_t *ours = json_object_get(router_called(routes, callsign), "routes");
        CHECK_NUMBER(json_array_size(ours), json_array_size(json_object_get(real, "routes")));
        size_t j;
        json_t *route;
        json_array_foreach (json_object_get(real, "routes"), j, route) {
            CHECK_TEXT(text_at(find_by(ours, "prefix", text_at(route, "prefix")), "next_hop"),
                       text_at(route, "next_hop"));
        }
    }
    check_warnings(SAME_ADDRESS, "address-conflict 14");
}

TEST(the_map_the_events_and_a_path_keep_the_two_apart)
{
    g_autoptr(Run) graph = run("rspfscope graph " SAME_ADDRESS);
    CHECK(strstr(graph->out, "\"44.128.19.54\" -> \"44.128.19.232#2\"") != NULL);
    CHECK(strstr(graph->out, "\"44.128.16.213\" -> \"44.128.19.232\"") != NULL);
    g_autoptr(Run) events = run("rspfscope events --from frame:120 " SAME_ADDRESS);
    CHECK_NUMBER(events->status, 0);
    CHECK(strstr(events->out, " route ") == NULL);
    g_autoptr(Run) path = run("rspfscope path N0CLV-6 44.128.19.232 " SAME_ADDRESS);
    CHECK(strstr(path->out, "Symmetric") != NULL);
}

TEST(a_callsign_that_takes_over_an_address_is_the_same_router)
{
    g_autoptr(Air) air =
        air_with("A hello; +58; A hello; +58; A call N0XYZ; A hello; +58; A hello");
    CHECK_NUMBER(router_count(air), 1);
    CHECK_TEXT(callsign_text(router(air, 'A')->callsign).text, "N0XYZ");
}

TEST(one_packet_under_another_callsign_makes_no_router_and_changes_no_list)
{
    g_autoptr(Air) air = air_with("A: A#1 32/5:B; C source A; C: A#2 32/5:D; A hello");
    CHECK_NUMBER(router_count(air), 1);
    CHECK_TEXT(air_holding(air, 'A', 'A'), "1.0 proven B");
}

TEST(three_stations_at_one_address_are_three_routers_until_they_are_forgotten)
{
    g_autoptr(Air) air = air_with("B source A; B router A; C source A; C router A");
    for (unsigned round = 0; round < 5; round++) {
        air_play(air, "A hello; B hello; C hello; +60");
    }
    CHECK_NUMBER(router_count(air), 3);
    air_play(air, "+9000; C hello");
    Network *network = air_analysis(air)->network;
    network_forget(network, network->now - 60 * SECOND);
    CHECK_NUMBER(router_count(air), 1);
}

TEST(a_restart_near_the_wrap_of_the_counter_is_a_restart)
{
    check_warnings("traces/reports/restart-near-wrap/in.pcap", "");
    g_autoptr(Air) restarted = air_with("A counter 65490; A hello; A reboot; A hello");
    CHECK_NUMBER(router(restarted, 'A')->restarts.count, 1);
    g_autoptr(Air) wrapped = air_with("A counter 65525; A hello; A counter 3; A hello");
    CHECK_NUMBER(router(wrapped, 'A')->restarts.count, 0);
}

#define NAMESAKES "B source A; B router A; A hello; B hello; A hello; B hello;"

TEST(a_relay_does_not_say_which_of_two_stations_wrote_it)
{
    g_autoptr(Air) air = air_with(NAMESAKES "A: A#1 32/5:C; C: A#9 31/5:D");
    CHECK_TEXT(air_holding(air, 'A', 'A'), "1.0 proven C");
    CHECK_TEXT(air_range(air, 'C', 'A'), "..");
}

TEST(having_sent_one_stations_latest_does_not_keep_out_the_others)
{
    g_autoptr(Air) air = air_with(NAMESAKES "A: A#1 32/5:C; C: A#1 31/5:C; B>C: A#5 32/5:C");
    CHECK_TEXT(air_holding(air, 'C', 'A'), "5.0 inferred C");
}

TEST(news_that_differs_between_ports_parts_nothing)
{
    g_autoptr(Air) air = air_with(LOOK_ALIKE "A: Z#4.1 32/5:D;" ON_PORT_0 "A: A#4.1 32/5:E");
    CHECK_NUMBER(router_count(air), 1);
}

TEST(envelope_ids_that_are_far_apart_are_two_counters)
{
    g_autoptr(Air) air = air_with("A nos; A: A#4 32/5:B,C");
    for (unsigned n = 1; n <= 5; n++) {
        air_play(air, "~A>B: A#4 32/5:B,C");
    }
    air_play(air, "A port 1; A source Z; A: Z#4 32/5:B,C");
    CHECK_NUMBER(router_count(air), 2);
}

TEST(addresses_with_different_ssids_must_match_twice)
{
    g_autoptr(Air) air =
        air_with("A: A#4 32/5:B,C; A port 1; A source Z; A call N0AAA-2; A: Z#4 32/5:B,C");
    CHECK_NUMBER(router_count(air), 2);
    air_play(air, ON_PORT_0 "A call N0AAA-1; A: A#5 32/5:B,C; A port 1; A source Z;"
                            "A call N0AAA-2; A: Z#5 32/5:B,C");
    CHECK_NUMBER(router_count(air), 1);
}

TEST(single_packets_of_two_other_callsigns_make_no_router)
{
    g_autoptr(Air) air =
        air_with("C source A; C router A; B source A; B router A; A hello; B hello;"
                 "A hello; C hello");
    CHECK_NUMBER(router_count(air), 1);
}

TEST(a_callsign_that_has_gone_quiet_does_not_hide_the_next_rival)
{
    g_autoptr(Air) air = air_with("C source A; C router A; B source A; B router A; A hello; +58;"
                                  "A hello; B hello; +56; A hello; +58; A hello; C hello; A hello;"
                                  "C hello");
    CHECK_NUMBER(router_count(air), 2);
}

TEST(without_timestamps_a_new_callsign_waits_for_a_number_of_packets)
{
    g_autoptr(Air) air = air_with("untimed; A hello; A call N0XYZ; A: A#1 32/5:B");
    CHECK_TEXT(air_holding(air, 'A', 'A'), "");
    for (unsigned n = 1; n <= 16; n++) {
        air_play(air, "A: A#%u 32/5:B", n);
    }
    CHECK_TEXT(air_holding(air, 'A', 'A'), "16.0 proven B");
}

TEST(a_mirrored_port_does_not_put_two_addresses_on_one_channel)
{
    g_autoptr(Air) air = air_with("A port 1; A: A#4 32/5:B,C; A port 0; A mirror; A source Z;"
                                  "A router Z; A hello; A: Z#4 32/5:B,C");
    CHECK_NUMBER(router_count(air), 1);
}
