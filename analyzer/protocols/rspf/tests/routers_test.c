/* Routers: their dialects, adjacencies and link loss. */
#include "analyzer/base/table_limits.h"
#include "analyzer/protocols/rspf/observations/state.h"
#include "analyzer/stations/ports.h"
#include "analyzer/stations/router.h"
#include "analyzer/tests/air.h"

#define PAIR                                                                                       \
    "A hello; B hello; A: A#1 32/5:B; B: B#1 32/5:A; +12; A hello; B hello; +16; A hello; B "      \
    "hello;"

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

TEST(the_dialect_is_recognised_by_version_and_last_flag)
{
    g_autoptr(Air) air = air_with(
        "A nos; B version 21; C version 1; A: A#1 32/5:B | D#1 31/5:A; B: B#1 32/5:A; C hello");
    CHECK_TEXT(dialect_of(router(air, 'A'))->name, "nos");
    CHECK_TEXT(dialect_of(router(air, 'B'))->name, "spec");
    CHECK_TEXT(dialect_of(router(air, 'C'))->name, "spec");
    CHECK_TEXT(dialect_of(router(air, 'D'))->name, "nos");
    CHECK_NUMBER(rspf_of(router(air, 'D'))->dialect_source, DIALECT_ASSUMED);
}

TEST(an_adjacency_goes_through_the_states_of_the_text)
{
    g_autoptr(Air) air = air_with("A hello; B hello; +16; A hello; B hello");
    CHECK_TEXT(air_adjacency(air, 'A', 'B'), "none");
    air_play(air, "A ping B");
    CHECK_TEXT(air_adjacency(air, 'A', 'B'), "tentative");
    air_play(air, "B pong A");
    CHECK_TEXT(air_adjacency(air, 'A', 'B'), "good");
    air_play(air, "A: A#1 32/5:B; +30; B hello; A ping B");
    CHECK_TEXT(air_adjacency(air, 'A', 'B'), "suspect");
    air_play(air, "B pong A");
    CHECK_TEXT(air_adjacency(air, 'A', 'B'), "good");
    air_play(air, "A: A#1.1 32/255:B");
    CHECK_TEXT(air_adjacency(air, 'A', 'B'), "lost");
}

TEST(a_silent_neighbour_is_suspect_after_just_over_two_of_its_intervals)
{
    g_autoptr(Air) air = air_with(PAIR "+38; A hello");
    CHECK_NUMBER(router(air, 'B')->hello_period, 20 * SECOND);
    CHECK_TEXT(air_adjacency(air, 'A', 'B'), "good");
    air_play(air, "+8; A hello");
    CHECK_TEXT(air_adjacency(air, 'A', 'B'), "suspect");
}

TEST(a_neighbour_whose_bulletins_are_still_relayed_is_not_suspect)
{
    g_autoptr(Air) air = air_with(PAIR "+60; ~B: B#2 32/5:A; A: B#2 31/5:A");
    CHECK_TEXT(air_adjacency(air, 'A', 'B'), "good");
}

TEST(a_router_that_tests_a_neighbour_in_vain_does_not_hear_it)
{
    g_autoptr(Air) air = air_with(PAIR "A ping B; B: B#2 32/5:A");
    CHECK_TEXT(air_holding(air, 'A', 'B'), "1.0 inferred A");
    air_play(air, "B pong A");
    CHECK_TEXT(air_holding(air, 'A', 'B'), "2.0 inferred A");
}

TEST(a_ping_by_way_of_another_router_is_no_test)
{
    g_autoptr(Air) air = air_with(PAIR "C hello; A forward B C");
    CHECK_TEXT(air_adjacency(air, 'A', 'C'), "none");
}

TEST(only_nos_routes_to_a_tentative_neighbour_and_only_while_it_tests_it)
{
    g_autoptr(Air) spec = air_with(PAIR "C hello; A arp C");
    CHECK_TEXT(air_route(spec, 'A', 'C'), "");
    g_autoptr(Air) nos = air_with("A nos; B nos; C nos;" PAIR "C hello; A arp C");
    CHECK_TEXT(air_route(nos, 'A', 'C'), "C 5 inferred");
    air_play(nos, "+200; A hello");
    CHECK_TEXT(air_route(nos, 'A', 'C'), "");
}

TEST(loss_is_the_counter_against_all_the_frames_heard)
{
    g_autoptr(Air) air = air_with("A counter 65530; A hello");
    const Port *port = router(air, 'A')->ports->pdata[0];
    double loss = 0;
    CHECK(!port_loss(port, &loss));
    air_play(air,
             "A arp B; ~A ping B; ~A hello; A: A#1 32/5:B; A ping B; A ping B; A ping B; A hello");
    CHECK_NUMBER(port->coverage.frames_sent, 8);
    CHECK_NUMBER(port->coverage.frames_heard, 6);
    CHECK(port_loss(port, &loss) && loss == 0.25);
}

TEST(forged_routers_fill_the_table_and_no_more)
{
    g_autoptr(Air) air = air_with(PAIR);
    for (unsigned i = 0; i < LIMIT_ROUTERS + 10; i++) {
        air_play(air, "A: 10.0.%u.%u#1 31/5:Z", i / 256, i % 256);
    }
    air_play(air, "B: B#2 32/5:A");
    CHECK_NUMBER(router_count(air), LIMIT_ROUTERS);
    CHECK_NUMBER(air_analysis(air)->network->warnings->len, 1);
    CHECK_NUMBER(own_belief(router(air, 'B'))->held.bulletin->sequence, 2);
}
