/* `path`: each hop by its own table, and the reason where it fails. */
#include "analyzer/tests/air.h"
#include "analyzer/tests/program.h"

#define MULTIPORT "traces/jnos/diamond-multiport/capture.pcap"
#define FAILURE "traces/jnos/failure/capture.pcap"

/* The last octet of each router that a leg passes, and how it ends: "1 2 4 arrived 5". */
static void check_leg(const json_t *document, const char *which, const char *expected)
{
    const json_t *leg = json_object_get(document, which);
    const json_t *hops = json_object_get(leg, "hops");
    REQUIRE(hops);
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < json_array_size(hops); i++) {
        g_string_append_printf(text, "%s ",
                               strrchr(text_at(json_array_get(hops, i), "router"), '.') + 1);
    }
    g_string_append_printf(text, "%s %s", text_at(leg, "end"),
                           strrchr(text_at(leg, "last"), '.') + 1);
    CHECK_TEXT(text->str, expected);
}

static const char *reason_of(const json_t *document)
{
    return text_at(json_object_get(document, "out"), "message");
}

TEST(costs_that_differ_by_direction_make_a_path_asymmetric)
{
    json_auto_t *path = run_json("rspfscope path --json n0aaa N0EEE-1 " MULTIPORT);
    check_leg(path, "out", "1 2 4 arrived 5");
    check_leg(path, "back", "5 4 3 arrived 1");
    CHECK_NUMBER(number_at(json_object_get(path, "out"), "cost"), 10);
    CHECK_NUMBER(number_at(json_object_get(path, "back"), "cost"), 12);
    CHECK(json_is_false(json_object_get(path, "symmetric")));
    g_autoptr(Run) text = run("rspfscope path 44.128.3.1 n0eee " MULTIPORT);
    CHECK_CONTAINS(text->out, "44.128.3.5/32  44.128.3.2     2     10  44.128.3.4 #7.0    229");
    CHECK_CONTAINS(text->out, "Asymmetric");
}

TEST(a_path_ends_at_a_dead_router_until_its_neighbours_give_up)
{
    json_auto_t *before = run_json("rspfscope path --json n0aaa n0eee --at frame:132 " FAILURE);
    check_leg(before, "out", "1 2 4 arrived 5");
    CHECK(json_is_true(json_object_get(before, "symmetric")));
    json_auto_t *dead = run_json("rspfscope path --json n0aaa n0eee --at frame:190 " FAILURE);
    check_leg(dead, "out", "1 dead-hop 2");
    CHECK_CONTAINS(reason_of(dead), "silent since frame 128");
    CHECK(json_is_null(json_object_get(dead, "symmetric")));
    json_auto_t *after = run_json("rspfscope path --json n0aaa n0eee --at frame:288 " FAILURE);
    check_leg(after, "out", "1 3 4 arrived 5");
}

#define LINE                                                                                       \
    "A hello; B hello; C hello; A: A#1 32/5:B; C: C#1 32/5:B,44.1.2.0/24;"                         \
    "B: B#1 32/5:A,C,N,44.1.0.0/16 | A#1 31/5:B | C#1 31/5:B,44.1.2.0/24"

TEST(each_hop_takes_its_longest_match)
{
    g_autoptr(Air) air = air_with(LINE);
    json_auto_t *narrow = run_json("rspfscope path --json n0aaa 44.1.2.3 %s", air_save(air));
    check_leg(narrow, "out", "1 2 3 in-group 3");
    check_leg(narrow, "back", "3 2 arrived 1");
    CHECK_NUMBER(number_at(json_object_get(narrow, "out"), "cost"), 15);
    CHECK(json_is_true(json_object_get(narrow, "symmetric")));
    json_auto_t *wide = run_json("rspfscope path --json n0aaa 44.1.3.3 %s", air_save(air));
    check_leg(wide, "out", "1 2 in-group 2");
}

TEST(an_end_node_is_found_by_its_callsign)
{
    g_autoptr(Air) air = air_with(LINE "; N arp B");
    json_auto_t *path = run_json("rspfscope path --json n0aaa n0aan %s", air_save(air));
    check_leg(path, "out", "1 2 arrived 14");
    check_leg(path, "back", "2 arrived 1");
    CHECK(json_is_true(json_object_get(path, "symmetric")));
}

TEST(an_end_node_is_no_router_and_a_group_is_a_destination)
{
    g_autoptr(Air) air = air_with(LINE "; N arp B");
    g_autoptr(Run) from = run("rspfscope path n0aan n0aaa %s", air_save(air));
    CHECK_CONTAINS(from->err, "n0aan is a station, but no RSPF router");
    json_auto_t *path = run_json("rspfscope path --json n0aaa 44.1.2.0/24 %s", air_save(air));
    check_leg(path, "out", "1 2 3 in-group 3");
}

TEST(a_path_ends_at_a_link_that_works_one_way)
{
    json_auto_t *path =
        run_json("rspfscope path --json n0ddd n0bbb traces/jnos-sampled/one-way/capture.pcap");
    check_leg(path, "out", "4 one-way 1");
    check_leg(path, "back", "2 3 arrived 4");
    CHECK_NUMBER(number_at(json_object_get(path, "out"), "cost"), 6);
}

TEST(in_a_split_network_the_lost_link_is_named)
{
    json_auto_t *path = run_json("rspfscope path --json n0aaa n0eee --at frame:340 "
                                 "traces/jnos-sampled/partition/capture.pcap");
    CHECK_CONTAINS(reason_of(path), "the network is split; ");
    CHECK_CONTAINS(reason_of(path), "(N0BBB-1) lost its link to ");
    CHECK_CONTAINS(reason_of(path), "(N0CCC-1) at frame 2");
}

TEST(a_router_reaches_itself)
{
    json_auto_t *path = run_json("rspfscope path --json n0aaa n0aaa " FAILURE);
    check_leg(path, "out", "arrived 1");
}

TEST(a_missing_route_names_the_bulletin_that_is_missing)
{
    g_autoptr(Air) air = air_with("A hello; B hello; C hello; A: A#1 32/5:B;"
                                  "C: C#1 1/5:B,44.1.2.0/24; B: B#1 32/5:A,C | A#1 31/5:B");
    json_auto_t *path = run_json("rspfscope path --json n0aaa 44.1.2.3 %s", air_save(air));
    check_leg(path, "out", "no-route 1");
    CHECK_CONTAINS(reason_of(path), "44.128.0.3 (N0AAC-1) lists it, but this router holds no "
                                    "bulletin of it (sent with horizon 1)");
    CHECK(json_is_null(json_object_get(path, "back")));
}

TEST(a_missing_route_names_the_copy_that_is_stale)
{
    g_autoptr(Air) air = air_with(LINE "; A: A#2 32/5:B | C#1 30/5:B,44.1.2.0/24;"
                                       "C: C#2 32/5:B,44.2.0.0/16");
    json_auto_t *path = run_json("rspfscope path --json n0aaa 44.2.0.1 %s", air_save(air));
    check_leg(path, "out", "no-route 1");
    CHECK_CONTAINS(reason_of(path), "not in the copy held here: 1.0 of frame 7, against 2.0");
}

/* B has lost C, and turns to A's group. A has not heard, and still turns to B for the host. */
TEST(a_loop_names_the_bulletin_that_its_routers_disagree_on)
{
    g_autoptr(Air) air =
        air_with("A hello; B hello; C hello; D hello; A: A#1 32/5:B,D; D: D#1 32/5:A,44.128.0.0/16;"
                 "B: B#1 32/5:A,C; C: C#1 32/5:B; A: A#1 32/5:B,D | D#1 31/5:A,44.128.0.0/16;"
                 "B>C: B#2 32/5:A");
    json_auto_t *path = run_json("rspfscope path --json n0aaa n0aac %s", air_save(air));
    check_leg(path, "out", "1 2 loop 1");
    CHECK_CONTAINS(reason_of(path), "of 44.128.0.2 (N0AAB-1), 44.128.0.1 holds 1.0 (frame 7) and "
                                    "44.128.0.2 holds another list, 2.0 (frame 10)");
}

TEST(a_router_without_a_bulletin_cannot_be_followed)
{
    g_autoptr(Air) air = air_with("A hello; B hello; A: A#1 32/5:B");
    json_auto_t *path = run_json("rspfscope path --json n0aaa n0aab %s", air_save(air));
    check_leg(path, "out", "1 arrived 2");
    check_leg(path, "back", "unknown 2");
}

TEST(an_unknown_name_lists_the_near_ones)
{
    g_autoptr(Run) from = run("rspfscope path n0aab n0eee " FAILURE);
    CHECK_NUMBER(from->status, 2);
    CHECK_CONTAINS(from->err, "no router is called n0aab; the nearest are N0AAA-1");
    g_autoptr(Run) to = run("rspfscope path n0aaa n0eef " FAILURE);
    CHECK_NUMBER(to->status, 2);
    CHECK_CONTAINS(to->err, "the nearest are N0EEE-1");
    g_autoptr(Run) address = run("rspfscope path n0aaa 44.128.5.55 " FAILURE);
    CHECK_CONTAINS(address->out, "no running router lists that address");
    CHECK_CONTAINS(address->err, "the nearest are 44.128.5.5");
    g_autoptr(Run) few = run("rspfscope path n0aaa " FAILURE);
    CHECK_NUMBER(few->status, 2);
    CHECK_CONTAINS(few->err, "path takes FROM, TO and a capture");
}
