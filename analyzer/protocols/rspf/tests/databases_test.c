/* What each router is believed to hold, and on what evidence. */
#include "analyzer/protocols/rspf/observations/state.h"
#include "analyzer/protocols/rspf/tests/scripts.h"
#include "analyzer/stations/liveness.h"
#include "analyzer/stations/router.h"

TEST(a_broadcast_reaches_only_those_who_hear_its_sender)
{
    g_autoptr(Air) air = air_with(LINE "A: A#2 32/5:B");
    CHECK_TEXT(air_holding(air, 'A', 'A'), "2.0 proven B");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "2.0 inferred B");
    CHECK_TEXT(air_holding(air, 'C', 'A'), "");
    air_play(air, "B: A#2 31/5:B");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "2.0 proven B");
    CHECK_TEXT(air_holding(air, 'C', 'A'), "2.0 inferred B");
    CHECK_TEXT(air_route(air, 'C', 'A'), "B 10 inferred");
}

TEST(a_broadcast_counts_once_the_hearer_is_known_even_if_that_is_later)
{
    g_autoptr(Air) air = air_with(LINE);
    CHECK_TEXT(air_holding(air, 'B', 'A'), "1.0 inferred B");
}

TEST(a_unicast_reaches_its_addressee_alone)
{
    g_autoptr(Air) air = air_with(LINE "B>A: B#2 32/5:A,C");
    CHECK_TEXT(air_holding(air, 'A', 'B'), "2.0 inferred A,C");
    CHECK_TEXT(air_holding(air, 'C', 'B'), "1.0 inferred A,C");
}

TEST(a_broadcast_stays_on_its_channel)
{
    g_autoptr(Air) air = air_with("C port 1;" LINE "B port 1; B hello; B: B#2 32/5:A,C");
    CHECK_TEXT(air_holding(air, 'A', 'B'), "1.0 inferred A,C");
    CHECK_TEXT(air_holding(air, 'C', 'B'), "2.0 inferred A,C");
}

TEST(a_relay_keeps_the_links_that_it_does_not_pass_on)
{
    g_autoptr(Air) air = air_with("C hello; C: C#1 32/5:B; A: A#1 1/10:E 32/5:B; B: A#1 31/5:B");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "1.0 proven B,E");
    CHECK_TEXT(air_holding(air, 'C', 'A'), "1.0 inferred B");
}

TEST(news_is_merged_and_a_full_bulletin_replaces)
{
    g_autoptr(Air) air = air_with(LINE "A: A#1.1 32/7:E");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "1.1 inferred B,E");
    air_play(air, "A: A#1.2 32/255:B; B: A#1.1 31/7:E; B: A#1.2 31/255:B");
    CHECK_TEXT(air_holding(air, 'A', 'A'), "1.2 proven E");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "1.2 proven E");
    air_play(air, "A: A#2 32/5:B; B: A#2 31/5:B");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "2.0 proven B");
}

TEST(a_router_may_announce_that_it_has_no_links_left)
{
    g_autoptr(Air) air = air_with(LINE "A: A#2; B: A#2");
    CHECK_TEXT(air_holding(air, 'A', 'A'), "2.0 proven");
    CHECK_TEXT(air_holding(air, 'C', 'A'), "2.0 inferred");
}

TEST(a_poll_replaces_nothing)
{
    g_autoptr(Air) air =
        air_with(LINE "A: A#5 32/5:B; B: A#5 31/5:B; B>A: A#4; B>C: A#4 31/9:E; B>A: Z#9");
    CHECK_TEXT(air_holding(air, 'A', 'A'), "5.0 proven B");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "5.0 proven B");
    CHECK_TEXT(air_holding(air, 'C', 'A'), "5.0 inferred B");
    CHECK(!router_find(air_analysis(air)->network, air_address('Z')));
}

TEST(a_poll_shows_that_a_bulletin_did_not_arrive)
{
    g_autoptr(Air) air = air_with(NOS LINE "A: A#2 32/5:B,E; +30; B>A: A#1");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "1.0 inferred B");
}

TEST(a_stale_relay_corrects_what_was_inferred)
{
    g_autoptr(Air) air = air_with(NOS LINE "A: A#2 32/5:B,E; +5; B>C: A#1 31/5:B");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "1.0 proven B");
}

TEST(what_a_periodic_update_leaves_out_did_not_arrive)
{
    g_autoptr(Air) air = air_with(
        NOS LINE
        "+30; B: B#2 32/5:A,C | A#1 31/5:B | C#1 31/5:B; +10; A: A#2 32/5:B; C: C#2 32/5:B");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "2.0 inferred B");
    air_play(air, "+16; B: B#3 32/5:A,C | C#2 31/5:B");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "1.0 proven B");
    CHECK_TEXT(air_holding(air, 'B', 'C'), "2.0 proven B");
}

TEST(sequence_numbers_wrap_by_each_dialects_rule)
{
    g_autoptr(Air) spec = air_with("B: B#1 32/5:A; A: A#65535 32/5:B; A: A#0 32/5:B,E");
    CHECK_TEXT(air_holding(spec, 'B', 'A'), "0.0 inferred B,E");
    g_autoptr(Air) nos = air_with(NOS "B: B#1 32/5:A; A: A#13 32/5:B; A: A#20000 32/5:B,E");
    CHECK_TEXT(air_holding(nos, 'B', 'A'), "13.0 inferred B");
}

TEST(a_bulletin_heard_in_part_merges_and_keeps_the_old_number)
{
    g_autoptr(Air) air = air_with(
        LINE "A: A#2 32/5:B,E; A mtu 24; A lose 2; A: A#3 32/5:F,G,H,B | Y#9 31/5:A; +31; C hello");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "2.0 inferred B,E,F,G");
    CHECK_TEXT(air_holding(air, 'A', 'A'), "2.0 proven B,E,F,G");
    air_play(air, "B: A#3 31/5:F,G,H,B");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "3.0 proven B,F,G,H");
    CHECK_TEXT(air_holding(air, 'A', 'A'), "3.0 inferred B,F,G,H");
}

TEST(reading_resumes_at_the_sync_byte_after_a_gap)
{
    g_autoptr(Air) air =
        air_with(LINE "B mtu 24; B lose 1; B: B#2 32/5:A,C,E | A#1 31/5:B; +31; A hello");
    CHECK_TEXT(air_holding(air, 'C', 'A'), "1.0 inferred B");
    CHECK_TEXT(air_holding(air, 'C', 'B'), "1.0 inferred A,C");
}

TEST(a_router_out_of_earshot_is_known_from_relays_and_its_database_is_assumed)
{
    g_autoptr(Air) air = air_with("A hello; B hello; A: A#1 3/5:B; B: B#1 32/5:A,C | A#1 2/5:B | "
                                  "C#1 31/5:B,D | D#1 30/5:C,E | E#1 29/5:D");
    CHECK_NUMBER(router_status(air_analysis(air)->network,
                               router_find(air_analysis(air)->network, air_address('D'))),
                 ROUTER_UNHEARD);
    CHECK_TEXT(air_holding(air, 'D', 'A'), "1.0 assumed B");
    CHECK_TEXT(air_holding(air, 'E', 'A'), ""); /* horizon 3 reaches three hops */
    CHECK_TEXT(air_holding(air, 'C', 'E'), "1.0 assumed D");
    CHECK_TEXT(air_route(air, 'E', 'A'), "D 20 assumed");
}

TEST(a_distant_origins_horizon_is_worked_back_from_its_distance)
{
    g_autoptr(Air) air = air_with("A hello; A: A#1 32/5:B | B#1 31/5:A,C | C#1 1/5:B,D | D#1 "
                                  "29/5:C,E | E#1 28/5:D,F | F#1 27/5:E,G | G#1 26/5:F");
    CHECK_TEXT(air_holding(air, 'F', 'C'), "1.0 assumed B,D");
    CHECK_TEXT(air_holding(air, 'G', 'C'), "");
}

TEST(a_relay_that_the_monitor_is_shown_to_have_missed_is_assumed)
{
    g_autoptr(Air) air = air_with(LINE "B hello; A: A#2 2/5:B; ~B: A#2 1/5:B");
    CHECK_TEXT(air_holding(air, 'C', 'A'), "");
    air_play(air, "B hello");
    CHECK_TEXT(air_holding(air, 'C', 'A'), "2.0 assumed B");
}

TEST(nos_ignores_other_versions_and_plain_checksums)
{
    g_autoptr(Air) other_version = air_with("B nos;" LINE "A: A#2 32/5:B");
    CHECK_TEXT(air_holding(other_version, 'B', 'A'), "");
    CHECK_TEXT(air_holding(other_version, 'A', 'B'), "1.0 inferred A,C");
    g_autoptr(Air) plain = air_with(NOS "A plain;" LINE);
    CHECK_TEXT(air_holding(plain, 'B', 'A'), "");
}

TEST(only_nos_drops_the_bulletin_of_a_router_that_it_cannot_reach)
{
    const char *script = LINE "B: C#1 31/5:B; B: B#2 32/5:A";
    g_autoptr(Air) spec = air_with(script);
    CHECK_TEXT(air_holding(spec, 'A', 'C'), "1.0 inferred B");
    g_autoptr(Air) nos = air_with(NOS);
    air_play(nos, "%s", script);
    CHECK_TEXT(air_holding(nos, 'A', 'C'), "");
    CHECK_TEXT(air_route(nos, 'A', 'C'), "");
}

TEST(a_gap_in_our_knowledge_is_not_taken_for_a_gap_in_the_network)
{
    g_autoptr(Air) air =
        air_with(NOS "A counter 900; A hello; A: A#7 32/5:B | D#7 29/5:C; B counter 900; B hello");
    CHECK_TEXT(air_holding(air, 'A', 'D'), "7.0 proven C");
}

TEST(a_restart_empties_the_database_but_not_the_neighbours)
{
    g_autoptr(Air) air = air_with(LINE "B: B#9 32/5:A,C; B hello; +60; B reboot; B hello");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "");
    CHECK_TEXT(air_adjacency(air, 'B', 'A'), "none");
    air_play(air, "A>B: B#9 31/5:A,C");
    CHECK_TEXT(air_holding(air, 'B', 'B'), "");
    air_play(air, "B: B#1 32/5:A");
    CHECK_TEXT(air_holding(air, 'B', 'B'), "1.0 proven A");
    CHECK_TEXT(air_holding(air, 'A', 'B'), "9.0 proven A,C");
}

TEST(the_boot_number_shows_a_restart_whose_hello_we_missed)
{
    g_autoptr(Air) air = air_with(NOS LINE "+60; B reboot; ~B hello; B: B#32769.1 32/5:A");
    CHECK_NUMBER(router_find(air_analysis(air)->network, air_address('B'))->restarts.count, 1);
    CHECK_TEXT(air_holding(air, 'B', 'B'), "32769.1 proven A");
}

TEST(a_counter_that_wraps_is_no_restart)
{
    g_autoptr(Air) air = air_with("B counter 65533;" LINE "B: B#2 32/5:A,C; B hello");
    CHECK_NUMBER(router_find(air_analysis(air)->network, air_address('B'))->restarts.count, 0);
    CHECK_TEXT(air_holding(air, 'B', 'A'), "1.0 inferred B");
}

TEST(a_bad_packet_changes_no_table)
{
    static const char *const packets[] = {
        "16 01 01 01 0000 04 01 0009  2c800001 0002 00 01  20 00 05 02  a0 2c800005", /* short */
        "16 01 01 01 0000 04 02 0009  2c800001 0002 00 01  20 00 05 01  a0 2c800005", /* count */
        "16 01 01 01 0000 04 01 0009  2c800001 0002 00 01  20 00 05 01  a8 2c800005", /* /40 */
        "1e 01 01 01 0000 04 01 0009  2c800001 0002 00 01  20 00 05 01  a0 2c800005", /* v30 */
        "16 01 01 01 0001 04 01 0009  2c800001 0002 00 01  20 00 05 01  a0 2c800005", /* sum */
    };
    g_autoptr(Air) air = air_with(LINE);
    for (size_t i = 0; i < COUNT_OF(packets); i++) {
        air_send_raw(air, 'A', hex(packets[i]));
        CHECK_TEXT(air_holding(air, 'B', 'A'), "1.0 inferred B");
    }
    CHECK_NUMBER(unwrapper_counts(air_analysis(air)->unwrapper)->by_traffic[TRAFFIC_BAD_ROUTING],
                 COUNT_OF(packets));
    air_send_raw(air, 'A',
                 hex("16 01 01 01 0000 04 01 0009  2c800001 0002 00 01  20 00 05 01  a0 2c800005"));
    CHECK_TEXT(air_holding(air, 'B', 'A'), "2.0 inferred E");
}

TEST(memory_follows_the_network_and_not_the_length_of_the_capture)
{
    g_autoptr(Air) air = air_with(LINE);
    size_t sizes[2] = {0};
    for (unsigned round = 2; round <= 400; round++) {
        air_play(air, "A: A#%u 32/5:B; B: A#%u 31/5:B; C: A#%u 30/5:B; A hello", round, round,
                 round);
        sizes[round > 40] = bulletin_pool_size(rspf_network(air_analysis(air)->network)->pool);
    }
    CHECK(sizes[0] > 0 && sizes[0] < 40);
    CHECK_NUMBER(sizes[1], sizes[0]);
}

TEST(a_new_link_is_not_credited_with_older_broadcasts)
{
    g_autoptr(Air) air = air_with(LINE "C: C#2 1/5:B,E; +100; A: A#1.1 32/5:C");
    CHECK_TEXT(air_holding(air, 'A', 'C'), "");
    air_play(air, "C: C#3 1/5:A,B,E");
    CHECK_TEXT(air_holding(air, 'A', 'C'), "3.0 inferred A,B,E");
}

TEST(bad_news_does_not_cross_the_link_that_it_reports)
{
    g_autoptr(Air) air = air_with(LINE "B: B#1.1 32/255:A; B: B#2 32/5:C");
    CHECK_TEXT(air_holding(air, 'A', 'B'), "1.0 inferred A,C");
    CHECK_TEXT(air_holding(air, 'C', 'B'), "2.0 inferred C");
}

TEST(a_copy_heard_whole_later_stands_for_one_that_only_we_heard_in_part)
{
    g_autoptr(Air) air = air_with(
        LINE
        "B mtu 24; B lose 2; B: B#2 32/5:A,C,E,F; +31; A hello; B mtu 99; B>A: B#2 32/5:A,C,E,F");
    CHECK_TEXT(air_holding(air, 'C', 'B'), "2.0 inferred A,C,E,F");
}

TEST(a_restart_that_is_noticed_late_keeps_the_neighbours_listed_since)
{
    g_autoptr(Air) air =
        air_with(LINE "B counter 500; B hello; B reboot; ~B hello; B: B#2 32/5:A,C; B hello");
    CHECK_TEXT(air_adjacency(air, 'B', 'A'), "good");
}

TEST(a_full_bulletin_heard_after_its_news_does_not_undo_the_news)
{
    g_autoptr(Air) air =
        air_with("A hello; A: A#7.1 32/5:C; A: A#7.2 32/5:D; +60; A>B: A#7 32/5:B");
    CHECK_TEXT(air_holding(air, 'A', 'A'), "7.2 proven B,C,D");
    air_play(air, "A: A#8.1 32/5:E; +60; A: A#8 32/5:B,E");
    CHECK_TEXT(air_holding(air, 'A', 'A'), "8.0 proven B,E");
}

TEST(a_unicast_that_was_overtaken_does_not_bring_back_the_old_list)
{
    g_autoptr(Air) air = air_with(LINE "A: A#2 32/5:B,E; A>B: A#1 32/5:B");
    CHECK_TEXT(air_holding(air, 'A', 'A'), "2.0 proven B,E");
}
