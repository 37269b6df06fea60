/* The bulletins that NOS drops for want of a route. */
#include "analyzer/protocols/rspf/tests/scripts.h"

TEST(nos_drops_a_bulletin_whose_links_pass_its_highest_cost)
{
    g_autoptr(Air) air = air_with(NOS "A: A#1 32/200:B; B: B#1 32/200:A");
    CHECK_TEXT(air_holding(air, 'A', 'B'), "");
}

TEST(nos_drops_the_bulletin_of_a_neighbour_that_it_reports_lost)
{
    g_autoptr(Air) air =
        air_with(NOS "A: A#1 32/5:B,C; B: B#1 32/5:A,C; C: C#1 32/5:A,B; A: A#1.1 32/255:B");
    CHECK_TEXT(air_holding(air, 'A', 'B'), "");
}

TEST(a_bulletin_is_dropped_if_it_comes_before_the_one_that_leads_to_it)
{
    g_autoptr(Air) air =
        air_with(NOS "A hello; A: A#1 32/5:B; B: B#1 32/5:A; B: C#1 31/5:B; B: B#2 32/5:A,C");
    CHECK_TEXT(air_holding(air, 'A', 'C'), "");
}

TEST(a_router_that_we_did_not_see_start_may_know_the_way_already)
{
    g_autoptr(Air) air =
        air_with(NOS "A counter 50; A hello; A: A#1 32/5:B; B: B#1 32/5:A; B: C#1 31/5:B;"
                     "B: B#2 32/5:A,C");
    CHECK_TEXT(air_holding(air, 'A', 'C'), "1.0 inferred B");
}

TEST(a_bulletin_that_renews_one_is_not_early)
{
    g_autoptr(Air) air = air_with(NOS "A hello; A: A#1 32/5:B; B: B#1 32/5:A,C | C#1 31/5:B;"
                                      "B: B#2 32/5:A | C#2 31/5:B; B: B#3 32/5:A,C");
    CHECK_TEXT(air_holding(air, 'A', 'C'), "2.0 inferred B");
}

TEST(a_bulletin_from_a_router_that_is_not_yet_a_neighbour_is_not_early)
{
    g_autoptr(Air) air = air_with(NOS "A hello; A: A#1 32/5:B; C>A: D#1 31/5:B; B: B#1 32/5:A,D");
    CHECK_TEXT(air_holding(air, 'A', 'D'), "1.0 inferred B");
}

TEST(watching_for_some_rounds_shows_a_gap_to_be_the_networks)
{
    g_autoptr(Air) air =
        air_with(NOS "A counter 50; A hello; C hello; B>A: D#1 31/5:E; A: A#1 32/5:B,C");
    CHECK_TEXT(air_holding(air, 'A', 'D'), "1.0 inferred E");
    air_play(air, "+8000; A hello");
    CHECK_TEXT(air_holding(air, 'A', 'D'), "");
}

TEST(seeing_a_router_start_shows_a_gap_to_be_the_networks)
{
    g_autoptr(Air) air = air_with(NOS "A hello; C hello; B>A: D#1 31/5:E; A: A#1 32/5:B,C");
    CHECK_TEXT(air_holding(air, 'A', 'D'), "");
}

TEST(a_list_that_is_known_in_part_may_lead_anywhere)
{
    g_autoptr(Air) air = air_with(NOS "A: A#1 32/5:B; B: B#1.1 32/5:A; C>A: J#1 31/5:B");
    CHECK_TEXT(air_holding(air, 'A', 'J'), "1.0 inferred B");
}

TEST(a_dropped_bulletin_does_not_return_with_the_link)
{
    g_autoptr(Air) air = air_with(NOS "A hello; A: A#1 32/5:B; B: B#1 32/5:A,D | D#1 31/5:B");
    CHECK_TEXT(air_holding(air, 'A', 'D'), "1.0 inferred B");
    air_play(air, "+500; B: B#2 32/5:A; B: B#3 32/5:A,D");
    CHECK_TEXT(air_holding(air, 'A', 'D'), "");
}
