/* The range of numbers that a router can hold, and how long proof lasts. */
#include "analyzer/protocols/rspf/observations/state.h"
#include "analyzer/stations/router.h"
#include "analyzer/tests/air.h"
#include "analyzer/tests/program.h"

/* NOS routers in a line A-B-C-D, of which only A and B are heard. A round takes 60 s. B relays
 * C's number of the same round, and D's of the round before. */
static Air *line_after(unsigned first, unsigned last)
{
    Air *air = air_with("A nos; B nos");
    for (unsigned n = first; n <= last; n++) {
        air_play(air,
                 "%sA hello; B hello; A: A#%u 32/5:B | B#%u 31/5:A,C;"
                 "B: B#%u 32/5:A,C | A#%u 31/5:B | C#%u 31/5:B,D | D#%u 30/5:C",
                 n > first ? "+52;" : "", n, n - 1, n, n, n, n - 1);
    }
    return air;
}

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
