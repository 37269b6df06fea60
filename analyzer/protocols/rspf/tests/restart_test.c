/* The signs of a restart, and their look-alikes. */
#include "analyzer/protocols/rspf/tests/scripts.h"
#include "analyzer/stations/network.h"
#include "analyzer/stations/router.h"

static unsigned restarts_of(Air *air, char letter)
{
    const Router *router = router_find(air_analysis(air)->network, air_address(letter));
    REQUIRE(router);
    return router->restarts.count;
}

TEST(a_restart_voids_the_list_that_others_relayed)
{
    g_autoptr(Air) air = air_with("A counter 500; A hello; B: A#9 31/5:B; A reboot; A hello");
    CHECK_TEXT(air_holding(air, 'A', 'A'), "");
}

TEST(a_first_hello_on_a_new_port_after_silence_is_a_restart)
{
    g_autoptr(Air) air =
        air_with("A counter 500; A hello; A: A#9 32/5:B; +6000; A port 1; A hello");
    CHECK_NUMBER(restarts_of(air, 'A'), 1);
}

TEST(a_boot_number_that_was_overtaken_is_no_restart)
{
    g_autoptr(Air) air = air_with("A nos; A: A#0 32/5:B; A>B: A#32769 32/5:B");
    CHECK_NUMBER(restarts_of(air, 'A'), 0);
}

TEST(a_boot_number_that_began_before_the_present_list_is_no_restart)
{
    g_autoptr(Air) air = air_with("A nos; A: A#5 32/5:B;" CUT(A) "A: A#32769 32/5:B," MANY
                                                                 "; B: A#6 31/5:B;" GIVE_UP);
    CHECK_NUMBER(restarts_of(air, 'A'), 0);
}

TEST(a_relay_that_gives_up_a_number_shows_a_distant_restart)
{
    g_autoptr(Air) air = air_with("B nos; B: C#9 31/5:B; +20; B: C#2 31/5:B");
    CHECK_NUMBER(restarts_of(air, 'C'), 1);
    CHECK_TEXT(air_holding(air, 'C', 'C'), "2.0 assumed B");
}

TEST(a_lower_number_after_a_long_quiet_shows_a_distant_restart)
{
    g_autoptr(Air) air = air_with("B: C#9 31/5:B; +6000; B: C#2 31/5:B");
    CHECK_NUMBER(restarts_of(air, 'C'), 1);
    CHECK_TEXT(air_holding(air, 'B', 'C'), "2.0 proven B");
}

TEST(an_old_number_that_a_relay_still_holds_is_no_restart)
{
    g_autoptr(Air) air = air_with("A: C#1 31/5:A");
    for (unsigned n = 1; n <= 11; n++) {
        air_play(air, "B: C#1%u 31/5:B", n);
    }
    air_play(air, "+6000; A: C#1 31/5:A");
    CHECK_NUMBER(restarts_of(air, 'C'), 0);
}

TEST(a_lower_number_after_an_outage_of_the_monitor_is_a_restart)
{
    g_autoptr(Air) air = air_with("A: A#9 32/5:B; +600");
    Network *network = air_analysis(air)->network;
    network_note_absence(network, network->now + 600 * SECOND);
    air_play(air, "A: A#3 32/5:B");
    CHECK_NUMBER(restarts_of(air, 'A'), 1);
}
