/* The range of numbers that a router can hold, and how long proof lasts. */
#include "analyzer/protocols/rspf/observations/state.h"
#include "analyzer/protocols/rspf/tests/scripts.h"
#include "analyzer/stations/router.h"
#include "analyzer/tests/program.h"

TEST(a_range_widens_with_the_distance_from_the_monitor)
{
    g_autoptr(Air) air = line_after(2, 9);
    CHECK_TEXT(air_range(air, 'A', 'A'), "9..9");
    CHECK_TEXT(air_range(air, 'B', 'A'), "9..9");
    CHECK_TEXT(air_range(air, 'C', 'A'), "9..9");
    CHECK_TEXT(air_range(air, 'D', 'A'), "8..9");
    CHECK_TEXT(air_range(air, 'B', 'C'), "9..10");
    CHECK_TEXT(air_range(air, 'C', 'C'), "9..10");
    CHECK_TEXT(air_range(air, 'D', 'D'), "8..10");
}

TEST(a_broadcast_that_a_heard_router_has_not_yet_relayed_may_have_been_lost)
{
    g_autoptr(Air) air = line_after(2, 9);
    CHECK_TEXT(air_range(air, 'A', 'B'), "8..9");
}

TEST(an_update_that_is_overdue_opens_the_range_and_ends_the_proof)
{
    g_autoptr(Air) air = line_after(2, 9);
    CHECK_TEXT(air_holding(air, 'B', 'A'), "9.0 proven B");
    air_play(air, "+70; A hello");
    CHECK_TEXT(air_range(air, 'B', 'B'), "9..10");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "9.0 inferred B");
    CHECK_TEXT(air_route(air, 'B', 'A'), "A 5 inferred");
}

TEST(a_counter_that_shows_nothing_missed_keeps_the_proof)
{
    g_autoptr(Air) air = line_after(2, 9);
    air_play(air, "+70; B hello");
    CHECK_TEXT(air_holding(air, 'B', 'B'), "9.0 proven A,C");
}

TEST(proof_that_an_update_does_not_renew_is_old)
{
    g_autoptr(Air) air = line_after(2, 9);
    air_play(air, "+52; A hello; B hello; A: A#10 32/5:B; B: B#10 32/5:A,C | A#10 31/5:B");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "10.0 proven B");
    CHECK_TEXT(air_holding(air, 'B', 'C'), "9.0 inferred B,D");
}

TEST(while_links_change_news_may_come_from_out_of_earshot)
{
    g_autoptr(Air) air = line_after(2, 9);
    air_play(air, "A: A#9.1 32/5:44.1.0.0/16");
    CHECK_TEXT(air_holding(air, 'B', 'C'), "9.0 inferred B,D");
    CHECK_TEXT(air_holding(air, 'B', 'B'), "9.0 proven A,C");
}

TEST(a_router_may_use_a_neighbour_that_lists_it_before_it_says_so)
{
    g_autoptr(Air) air = line_after(2, 9);
    air_play(air, "A: E#1 31/5:B");
    CHECK_TEXT(air_holding(air, 'B', 'B'), "9.0 inferred A,C");
}

TEST(losses_at_the_monitor_or_on_the_way_lower_the_oldest_number)
{
    g_autoptr(Air) missed = line_after(2, 9);
    air_play(missed, "~A hello; ~A hello; A hello");
    CHECK_TEXT(air_range(missed, 'C', 'A'), "8..9");
    g_autoptr(Air) skipped = line_after(8, 9);
    air_play(skipped, "B: C#11 31/5:B,D");
    CHECK_TEXT(air_range(skipped, 'C', 'A'), "8..9");
}

TEST(a_distant_router_whose_timer_is_faster_may_be_further_ahead)
{
    g_autoptr(Air) air = air_with("B nos");
    for (unsigned n = 1; n <= 9; n++) {
        air_play(air, "+56; B hello; B: B#%u 32/5:C | C#%u 31/5:B", n, 6 * n);
    }
    CHECK_TEXT(air_range(air, 'B', 'C'), "54..58");
}

TEST(an_end_that_would_pass_the_wrap_is_open)
{
    g_autoptr(Air) air = line_after(32760, 32767);
    CHECK_TEXT(air_range(air, 'B', 'C'), "32767..");
    g_autoptr(Run) lsdb = run("rspfscope lsdb --router 44.128.0.2 %s", air_save(air));
    CHECK(strstr(lsdb->out, "32767 or newer") && strstr(lsdb->out, "32766 to 32767"));
}

TEST(updates_that_the_monitor_missed_do_not_lengthen_the_period)
{
    g_autoptr(Air) air = air_with("A hello");
    for (unsigned n = 1; n <= 12; n++) {
        air_play(air, "%sA: A#%u 32/5:B; A hello; +56", n % 3 == 0 ? "" : "~", n);
    }
    CHECK_NUMBER(router_find(air_analysis(air)->network, air_address('A'))->update_interval.period,
                 60 * SECOND);
}

TEST(numbers_that_a_heard_origin_skips_are_no_losses)
{
    g_autoptr(Air) air = line_after(8, 9);
    air_play(air, "A: A#12 32/5:B");
    CHECK_TEXT(air_range(air, 'C', 'A'), "9..9");
}

TEST(a_heard_timer_sets_the_pace_whatever_the_numbers_do)
{
    g_autoptr(Air) air = air_with("A hello");
    for (unsigned n = 1; n <= 9; n++) {
        air_play(air, "+56; A hello; A: A#%u 32/5:B", n);
    }
    air_play(air, "A>B: A#40 32/5:B; +200; C hello");
    CHECK_TEXT(air_range(air, 'A', 'A'), "40..43");
}

TEST(a_timer_that_is_on_time_sets_the_pace_from_its_latest_update)
{
    g_autoptr(Air) air = line_after(2, 9);
    air_play(air, "+45; B>A: C#10 31/5:B,D");
    CHECK_TEXT(air_range(air, 'B', 'C'), "10..10");
}

TEST(without_timestamps_there_is_no_pace)
{
    g_autoptr(Air) air = air_with("untimed; A: A#9 32/5:B | B#8 31/5:A");
    CHECK_TEXT(air_range(air, 'B', 'B'), "8..");
}

TEST(what_a_connection_delivered_is_certain)
{
    g_autoptr(Air) air = air_with(LINE "A connected; A>B: A#2 32/5:B");
    CHECK_TEXT(air_range(air, 'B', 'A'), "2..2");
}

TEST(a_number_from_before_a_restart_is_no_lower_limit)
{
    g_autoptr(Air) air = air_with(LINE "A: A#9 32/5:B; B: A#9 31/5:B; +20; A: A#2 32/5:B");
    CHECK_TEXT(air_range(air, 'B', 'A'), "1..9");
    CHECK_TEXT(air_range(air, 'C', 'A'), "..9");
}

TEST(runs_of_losses_raise_the_newest_number)
{
    g_autoptr(Air) air = line_after(2, 9);
    for (unsigned n = 1; n <= 5; n++) {
        air_play(air, "~A hello");
    }
    air_play(air, "A hello");
    CHECK_TEXT(air_range(air, 'C', 'C'), "9..11");
}

TEST(a_followed_router_is_not_held_to_its_neighbours_pace)
{
    g_autoptr(Air) air = air_with(LINE CUT(A) "A: A#2 32/5:B,E,F,G; end");
    CHECK_TEXT(air_range(air, 'B', 'A'), "0..2");
}

TEST(a_followed_router_shows_for_itself_what_came_from_out_of_earshot)
{
    g_autoptr(Air) air = air_with(NOS "A hello; A: A#1 32/5:B; C>A: D#1 31/5:B; B: B#1 32/5:A,D");
    CHECK_TEXT(air_range(air, 'B', 'D'), "..");
}

TEST(a_counter_that_shows_a_loss_ends_the_proof)
{
    g_autoptr(Air) air = line_after(2, 9);
    air_play(air, "+70; ~B hello; B hello");
    CHECK_TEXT(air_holding(air, 'B', 'B'), "9.0 inferred A,C");
}

TEST(the_first_gaps_between_updates_do_not_make_the_next_overdue)
{
    g_autoptr(Air) air =
        air_with("A hello; +298; A hello; +298; A hello; A: A#1 32/5:B; A: A#2 32/5:B;"
                 "+60; C hello");
    CHECK_TEXT(air_holding(air, 'A', 'A'), "2.0 proven B");
}

TEST(updates_over_a_connection_show_the_period)
{
    g_autoptr(Air) air = air_with("A connected");
    for (unsigned n = 1; n <= 5; n++) {
        air_play(air, "+58; A>B: A#%u 32/5:B", n);
    }
    air_play(air, "+200; C hello");
    CHECK_TEXT(air_range(air, 'A', 'A'), "5..8");
}
