/* A router that asks by ARP before it sends RSPF is first taken for an end node. */
#include "conformance/router/tests/lan.h"
#include "dissector/tests/wire.h"

#define QUIET "timers: {update: 100000, suspect: 100, ping: 10, end_node: 500}\n"

/* Router 1, its neighbour 2, and station 3 as an end node that answers pings. */
static Lan *with_end_node(const char *settings)
{
    Lan *lan = lan_with_neighbour(2, settings);
    lan_link(lan, 1, 3, true);
    lan->stations[3].answers_pings = true;
    lan_arp(lan, 3, host(3), host(1));
    CHECK_CONTAINS(lan_sent(lan), "to all: 1#2.1 3:5:");
    return lan;
}

static void hello_as(Lan *lan, unsigned from, unsigned address)
{
    const RspfSender sender = lan_sender(from);
    lan_rspf(lan, from, from, wire_hello(&sender, (RspfHello){.router = host(address)}));
}

TEST(its_first_envelope_makes_it_a_neighbour_without_bad_news)
{
    g_autoptr(Lan) lan = with_end_node(QUIET "version: 21");
    lan_envelope(lan, 3, "3#1.0 30:1:1");
    CHECK_TEXT(lan_sent(lan), "to all: 1#3.0 2:5:32 3:5:32\nto 3: 1#3.0 2:5:32 3:5:32\n");
    CHECK_TEXT(lan_routes(lan, 1), "2>2:5 3>3:5 30>3:6");
    lan_hello(lan, 3, 1);
    CHECK_TEXT(lan_sent(lan), "");
}

TEST(version_22_tests_it_and_keeps_its_route_meanwhile)
{
    g_autoptr(Lan) lan = with_end_node(QUIET "horizons: {portable: 7}");
    const unsigned changes = lan->stations[1].route_changes;
    lan->stations[3].answers_pings = false;
    lan_hello(lan, 3, 1);
    CHECK_TEXT(lan_sent(lan), "to 3: ping\n");
    lan->stations[3].answers_pings = true;
    lan_run(lan, 10);
    CHECK_TEXT(lan_sent(lan), "to 3: ping\n"
                              "to all: 1#2.2 3:5:32; 1#3.0 2:5:32 3:5:32\n"
                              "to 3: 1#3.0 2:5:32 3:5:32\n");
    CHECK_NUMBER(lan->stations[1].route_changes, changes);
}

TEST(it_is_lost_if_it_fails_the_test_however_well_it_is_heard)
{
    g_autoptr(Lan) lan = with_end_node(QUIET);
    lan->stations[3].answers_pings = false;
    lan_hello(lan, 3, 1);
    lan_run(lan, 29.999);
    lan_hello(lan, 3, 2);
    CHECK_TEXT(lan_sent(lan), "to 3: ping\nto 3: ping\nto 3: ping\n");
    lan_run(lan, 0.001);
    lan_arp(lan, 3, host(3), host(1));
    CHECK_TEXT(lan_sent(lan), "to all: 1#2.2 3:255:32\n");
    CHECK_TEXT(lan_routes(lan, 1), "2>2:5");
}

TEST(its_bulletin_from_another_router_is_proof_too)
{
    g_autoptr(Lan) lan = with_end_node(QUIET);
    lan_envelope(lan, 2, "3#1.0 30:1:1");
    CHECK_TEXT(lan_sent(lan),
               "to 3: ping\nto all: 1#3.0 2:5:32 3:5:32\nto 3: 1#3.0 2:5:32 3:5:32\n");
    CHECK_TEXT(lan_routes(lan, 1), "2>2:5 3>3:5 30>3:6");
}

TEST(the_address_in_its_hello_takes_over_by_a_full_bulletin)
{
    g_autoptr(Lan) lan = with_end_node(QUIET "version: 21");
    lan_envelope(lan, 3, "200#1.0 30:1:1");
    (void)lan_sent(lan);
    hello_as(lan, 3, 200);
    CHECK_TEXT(lan_sent(lan), "to all: 1#4.0 2:5:32 200:5:32\n");
    CHECK_TEXT(lan_routes(lan, 1), "2>2:5 30>3:6 200>3:5");
    lan_arp(lan, 4, host(4), host(1));
    CHECK_TEXT(lan_sent(lan), "to all: 1#4.1 4:5:32\n");
}

TEST(two_end_nodes_at_its_link_address_become_one_neighbour)
{
    g_autoptr(Lan) lan = with_end_node(QUIET);
    lan_arp(lan, 3, host(200), host(1));
    hello_as(lan, 3, 200);
    CHECK(!strstr(lan_sent(lan), ":255:"));
    CHECK_TEXT(lan_held(lan, 1, 1), "1#3.0 2:5:32 200:5:32");
    CHECK_TEXT(lan_routes(lan, 1), "2>2:5 200>3:5");
}

TEST(its_first_hello_is_no_sample_of_quality)
{
    g_autoptr(Lan) lan =
        with_end_node(QUIET "version: 21\nquality: {threshold: 80, cost_factor: 2}");
    lan_hello(lan, 3, 500);
    CHECK_TEXT(lan_routes(lan, 1), "2>2:5 3>3:5");
}

TEST(from_then_on_it_has_a_routers_timers)
{
    g_autoptr(Lan) lan = with_end_node(QUIET "version: 21");
    lan_envelope(lan, 3, "3#1.0 30:1:1");
    lan_link(lan, 1, 3, false);
    lan_run(lan, 100 + 3 * 10 + 60);
    CHECK_CONTAINS(lan_sent(lan), "to all: 1#3.1 3:255:32\n");
}
