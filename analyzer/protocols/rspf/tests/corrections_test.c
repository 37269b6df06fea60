/* Which later signs change what a router is believed to hold, and which do not. */
#include "analyzer/protocols/rspf/tests/scripts.h"

TEST(a_poll_that_is_heard_is_no_bulletin)
{
    g_autoptr(Air) air = air_with(LINE "B: A#0");
    CHECK_TEXT(air_holding(air, 'C', 'A'), "");
}

TEST(an_older_relay_may_have_been_queued_first)
{
    g_autoptr(Air) air = air_with(LINE "A: A#2 32/5:B; B: A#1 31/5:B");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "2.0 inferred B");
}

TEST(an_older_relay_that_is_cut_disproves_nothing)
{
    g_autoptr(Air) air =
        air_with(LINE "A: A#2 32/5:B; +20;" CUT(B) "B: A#1 31/5:B," MANY ";" GIVE_UP);
    CHECK_TEXT(air_holding(air, 'B', 'A'), "2.0 inferred B");
}

TEST(a_poll_does_not_disprove_the_part_that_caused_it)
{
    g_autoptr(Air) air = air_with(LINE CUT(A) "A: A#2 32/5:B," MANY "; +200; B: A#0");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "2.0 inferred B,E,F");
}

TEST(a_poll_does_not_disprove_what_a_connection_delivered)
{
    g_autoptr(Air) air = air_with(LINE "A connected; A>B: A#2 32/5:B; +200; B: A#0");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "2.0 inferred B");
}

TEST(an_update_cannot_show_a_bulletin_whose_horizon_is_spent)
{
    g_autoptr(Air) air = line_after(2, 9);
    air_play(air, "A: A#10 32/5:B,E | E#1 1/5:A; +50; B: B#10 32/5:A,C | A#10 31/5:B,E");
    CHECK_TEXT(air_holding(air, 'B', 'E'), "1.0 inferred A");
}

TEST(an_update_cannot_show_what_came_while_it_waited_for_the_channel)
{
    g_autoptr(Air) air = line_after(2, 9);
    air_play(air, "+56; A: A#10 32/5:B; -2; B: B#10 32/5:A,C");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "10.0 inferred B");
}

TEST(the_next_update_settles_an_arrival_whatever_is_missed_later)
{
    g_autoptr(Air) air = line_after(2, 9);
    air_play(air, "+56; A: A#10 32/5:B; B: B#10 32/5:A,C; ~B hello; B hello");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "9.0 inferred B");
}

TEST(an_update_after_one_that_we_missed_settles_nothing)
{
    g_autoptr(Air) air = line_after(2, 9);
    air_play(air, "A: A#10 32/5:B; +56; ~B: B#10 32/5:A,C | A#10 31/5:B; B hello; +56;"
                  "B: B#11 32/5:A,C");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "10.0 inferred B");
}

TEST(a_cut_copy_that_adds_nothing_leaves_the_proof)
{
    g_autoptr(Air) air =
        air_with(LINE "A: A#2 32/5:B," MANY "; B: A#2 31/5:B," MANY
                      "; A>C: A#4 32/5:B;" CUT(A) "A: A#3 32/5:B," MANY ";" GIVE_UP);
    CHECK_TEXT(air_holding(air, 'B', 'A'), "2.0 proven B," MANY);
}

TEST(a_cut_relay_that_adds_nothing_leaves_the_origins_proof)
{
    g_autoptr(Air) air =
        air_with("A: A#1 32/5:B," MANY ";" CUT(B) "B: A#2 31/5:B," MANY ";" GIVE_UP);
    CHECK_TEXT(air_holding(air, 'A', 'A'), "1.0 proven B," MANY);
}

TEST(a_cut_relay_is_merged_under_the_old_number)
{
    g_autoptr(Air) air = air_with(LINE "B: A#1 31/5:B;" CUT(B) "B: A#2 31/5:" MANY ";" GIVE_UP);
    CHECK_TEXT(air_holding(air, 'B', 'A'), "1.0 inferred B,E,F,G");
}

TEST(a_unicast_raises_the_evidence_of_a_router_that_is_not_heard)
{
    g_autoptr(Air) air = air_with("A: A#1 32/5:B | B#1 31/5:A; A: A#2 32/5:B");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "2.0 assumed B");
    air_play(air, "A>B: A#2 32/5:B");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "2.0 inferred B");
}

TEST(nos_has_gone_back_if_it_relays_an_older_number_than_was_delivered)
{
    g_autoptr(Air) air = air_with(NOS LINE "A connected; A>B: A#5 32/5:B; +200; B: A#1 31/5:B");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "1.0 proven B");
}

TEST(nos_has_not_gone_back_if_the_older_relay_was_written_first)
{
    g_autoptr(Air) air = air_with(NOS LINE "A: A#5 32/5:B; -2; B: A#5 31/5:B; -2; B: A#1 31/5:B");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "5.0 proven B");
}

TEST(a_relay_goes_back_with_its_origin)
{
    g_autoptr(Air) air =
        air_with(LINE "A: A#5 32/5:B; B: A#5 31/5:B; +20; A: A#2 32/5:B; B: A#2 31/5:B;"
                      "A: A#3 32/5:B");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "3.0 inferred B");
}

TEST(merged_news_is_the_whole_list)
{
    g_autoptr(Air) air = air_with(NOS "B: B#1 32/5:A; A: A#1 32/5:B,E; B: A#1.1 31/5:B,F");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "1.1 proven B,F");
}

TEST(merged_news_keeps_the_links_that_end_at_the_relay)
{
    g_autoptr(Air) air = air_with(NOS "B: B#1 32/5:A; A: A#1 1/5:E 32/5:B; B: A#1.1 31/5:B,F");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "1.1 proven B,E,F");
}

TEST(merged_news_does_not_show_the_first_hop)
{
    g_autoptr(Air) air = air_with(NOS "A: A#1.1 32/5:C; B: A#1.1 31/5:C; A: A#2 32/5:C");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "1.1 proven C");
}

TEST(the_stored_full_bulletin_broadcast_again_does_not_undo_the_news)
{
    g_autoptr(Air) air = air_with("A: A#1 32/5:B; A: A#1.1 32/5:C; +20; A: A#1 32/5:B");
    CHECK_TEXT(air_holding(air, 'A', 'A'), "1.1 proven B,C");
}

TEST(a_cut_list_withdraws_no_neighbour)
{
    g_autoptr(Air) air = air_with(CUT(B) "B: B#2 32/5:A," MANY "; A: B#1 31/5:A,Z;" GIVE_UP);
    CHECK_TEXT(air_adjacency(air, 'B', 'Z'), "good");
}

TEST(a_lost_neighbour_is_shown_for_a_day)
{
    g_autoptr(Air) air = air_with("A: A#1 32/5:B,C; A: A#2 32/5:B");
    CHECK_TEXT(air_adjacency(air, 'A', 'C'), "lost");
    air_play(air, "+90000; A: A#3 32/5:B,D");
    CHECK_TEXT(air_adjacency(air, 'A', 'C'), "none");
}

TEST(a_router_out_of_earshot_has_only_what_its_heard_neighbour_relayed)
{
    g_autoptr(Air) air = line_after(2, 9);
    air_play(air, "+56; A: A#10 32/5:B");
    CHECK_TEXT(air_holding(air, 'C', 'A'), "9.0 assumed B");
}

TEST(an_original_that_we_missed_reaches_the_origins_other_neighbours)
{
    g_autoptr(Air) air =
        air_with("A: A#1 32/5:B,C; B: C#1 30/5:A; A: A#2 32/5:B,C; ~A: A#3 32/5:B,C;"
                 "B: A#3 31/5:B,C");
    CHECK_TEXT(air_holding(air, 'C', 'A'), "3.0 assumed B,C");
}

TEST(what_a_router_polls_for_is_not_assumed_from_before_the_capture)
{
    g_autoptr(Air) air = air_with("B counter 50; B hello; A: A#1 32/5:B; B: B#1 32/5:A; B: A#0");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "");
}

TEST(an_assumed_copy_gives_way_to_one_with_more_horizon)
{
    g_autoptr(Air) air = line_after(2, 9);
    air_play(air, "A>B: D#8 1/5:E 31/5:C");
    CHECK_TEXT(air_holding(air, 'C', 'D'), "8.0 assumed C,E");
}

TEST(news_alone_gives_way_to_the_whole_list_from_out_of_earshot)
{
    g_autoptr(Air) air =
        air_with("B: A#1 31/5:C,D | C#1 30/5:A; B: A#1.1 31/5:E; B>C: A#1.1 31/5:E");
    CHECK_TEXT(air_holding(air, 'C', 'A'), "1.1 assumed C,D,E");
}
