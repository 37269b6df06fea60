/* Which copies the logs keep, and whom they reach. */
#include "analyzer/base/table_limits.h"
#include "analyzer/protocols/rspf/beliefs/believed_routes.h"
#include "analyzer/protocols/rspf/observations/origins.h"
#include "analyzer/protocols/rspf/tests/scripts.h"
#include "analyzer/stations/forget.h"
#include "analyzer/stations/liveness.h"
#include "analyzer/stations/network.h"
#include "analyzer/stations/ports.h"
#include "analyzer/stations/router.h"

TEST(a_unicast_does_not_push_a_broadcast_out_of_the_log)
{
    g_autoptr(Air) air = air_with(LINE "B>A: B#2 32/5:A,C; B>A: B#3 32/5:A,C");
    CHECK_TEXT(air_holding(air, 'C', 'B'), "1.0 inferred A,C");
}

TEST(two_copies_of_one_number_do_not_push_out_the_number_before)
{
    g_autoptr(Air) air =
        air_with(LINE "A: A#2 32/5:B; A: A#3 32/5:B; A: A#3.1 32/5:E; A: A#3 32/5:B; +20;"
                      "B: A#2");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "2.0 inferred B");
}

TEST(repeats_do_not_fill_the_log)
{
    g_autoptr(Air) air = air_with(LINE);
    for (unsigned n = 1; n <= LIMIT_LOGGED_COPIES; n++) {
        air_play(air, "A: A#1.1 32/5:E");
    }
    CHECK_TEXT(air_holding(air, 'A', 'A'), "1.1 proven B,E");
}

TEST(polls_are_the_first_to_leave_a_full_log)
{
    g_autoptr(Air) air = air_with(LINE "B: A#1 31/5:B");
    for (unsigned n = 1; n <= LIMIT_LOGGED_COPIES; n++) {
        air_play(air, "B: A#0; B>A: A#0");
    }
    CHECK_TEXT(air_holding(air, 'B', 'A'), "1.0 proven B");
}

TEST(much_news_does_not_push_out_the_full_bulletin_before_it)
{
    g_autoptr(Air) air = air_with("B: B#1 32/5:C | C#1 31/5:B");
    for (unsigned n = 1; n <= 10; n++) {
        air_play(air, "B: C#1.%u 31/5:D", n);
    }
    CHECK_TEXT(air_holding(air, 'C', 'C'), "1.10 assumed B,D");
}

TEST(a_link_that_ends_leaves_only_what_was_broadcast_while_it_lasted)
{
    g_autoptr(Air) air = air_with("A hello; A: D#1 31/5:A; B: B#1 32/5:C; B: B#2 32/5:A,C;"
                                  "A: A#2 32/5:B; B: B#3 32/5:C; A: A#3 32/5:C");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "2.0 inferred B");
    CHECK_TEXT(air_holding(air, 'B', 'D'), "");
}

TEST(what_was_sent_to_an_address_goes_with_it_to_its_router)
{
    g_autoptr(Air) air = air_with("A hello; A port 1; A source Z; A: Z#1 32/5:C; B port 1;"
                                  "B>A: B#1 32/5:Z; A hello");
    CHECK_TEXT(air_holding(air, 'A', 'B'), "1.0 inferred Z");
}

TEST(an_origins_latest_copy_of_a_number_is_the_best)
{
    g_autoptr(Air) air = air_with("A: A#1 32/5:B; A: A#1 1/5:E 32/5:B; B: A#1 31/5:B");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "1.0 proven B,E");
}

TEST(the_relay_with_the_most_horizon_left_is_the_best)
{
    g_autoptr(Air) air = air_with("B: C#1 29/5:D; A: C#1 1/5:E 31/5:D");
    CHECK_TEXT(air_holding(air, 'C', 'C'), "1.0 assumed D,E");
}

TEST(a_relay_that_differs_still_had_the_links_that_ended_with_it)
{
    g_autoptr(Air) air = air_with("A: A#1 1/5:E 32/5:B,C; B: A#1 31/5:B");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "1.0 proven B,E");
}

TEST(cut_news_is_not_completed_from_another_copy)
{
    g_autoptr(Air) air =
        air_with(LINE "A>C: A#1.1 32/5:" MANY ";" CUT(A) "A: A#1.1 32/5:" MANY ";" GIVE_UP);
    CHECK_TEXT(air_holding(air, 'B', 'A'), "1.0 inferred B,E,F,G");
}

TEST(a_copy_that_is_cut_before_its_links_is_not_completed)
{
    g_autoptr(Air) air =
        air_with(LINE "A>C: A#2 32/5:B,E; A mtu 12; A lose 2; A: A#2 32/5:B,E;" GIVE_UP);
    CHECK_TEXT(air_holding(air, 'A', 'A'), "2.0 proven B,E");
}

TEST(a_cut_copy_with_other_links_is_not_completed)
{
    g_autoptr(Air) air =
        air_with(LINE "A>C: A#2 32/5:B,C;" CUT(A) "A: A#2 32/5:B," MANY ";" GIVE_UP);
    CHECK_TEXT(air_holding(air, 'B', 'A'), "1.0 inferred B,E,F");
}

TEST(a_unicast_that_the_capture_ends_in_has_not_arrived)
{
    g_autoptr(Air) air = air_with(LINE CUT(A) "A>B: A#2 32/5:B,E,F,G; end");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "1.0 inferred B");
}

TEST(a_broadcast_that_the_capture_ends_in_has_not_arrived)
{
    g_autoptr(Air) air = air_with(LINE CUT(A) "A: A#2 32/5:B,E,F,G; end");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "1.0 inferred B");
}

TEST(a_packet_that_is_handed_to_another_router_does_not_arrive)
{
    g_autoptr(Air) air = air_with("B hello; C hello; B source C; A>B: A#1 32/5:B");
    CHECK_TEXT(air_holding(air, 'C', 'A'), "");
}

TEST(a_broadcast_reaches_the_channel_that_it_is_mirrored_on)
{
    g_autoptr(Air) air = air_with("A mirror; A hello; B port 1; B: B#1 32/5:A; A: A#2 32/5:B");
    CHECK_TEXT(air_holding(air, 'B', 'A'), "2.0 inferred B");
}

TEST(a_copy_that_is_logged_late_takes_its_place_by_frame)
{
    BulletinPool *pool = bulletin_pool_new();
    const RspfEntry entry = {air_address('B'), IPV4_HOST_BITS, 5, 32, 0};
    Bulletin *bulletin =
        bulletin_from_entries(pool, &(RspfBulletin){.router = air_address('A')}, &entry, 1);
    size_t octets = 0;
    CopyLog *log = copy_log_new(&octets);
    copy_log_add(&log, &(SentCopy){bulletin, .frame = 9}, &octets);
    copy_log_add(&log, &(SentCopy){bulletin, .frame = 4}, &octets);
    CHECK_NUMBER(copy_log_previous(log, NULL)->frame, 9);
    copy_log_free(log, &octets);
    CHECK_NUMBER(octets, 0);
    bulletin_unref(bulletin);
    bulletin_pool_free(pool);
}

static guint receivers_of_last_envelope(const char *script)
{
    g_autoptr(Air) air = air_with(script);
    return rspf_network(air_analysis(air)->network)->receivers.count;
}

TEST(a_broadcast_has_no_receivers_on_other_channels)
{
    CHECK_NUMBER(receivers_of_last_envelope("C port 1;" LINE "B: B#2 32/5:A,C"), 1);
}

TEST(a_router_that_lists_two_addresses_of_the_sender_receives_once)
{
    CHECK_NUMBER(receivers_of_last_envelope(
                     "A hello; A port 1; A source Z; A hello; B port 1; B: B#1 32/5:A,Z;"
                     "A: Z#1 32/5:B"),
                 1);
}

static bool has_missed_frames_of_a(const char *script)
{
    g_autoptr(Air) air = air_with(script);
    return router_was_missed_since(router_find(air_analysis(air)->network, air_address('A')), 0);
}

TEST(a_fragment_that_was_still_to_come_was_not_missed)
{
    CHECK(has_missed_frames_of_a(CUT(A) "A: A#1 32/5:B,E,F,G;" GIVE_UP));
    CHECK(!has_missed_frames_of_a(CUT(A) "A: A#1 32/5:B,E,F,G; end"));
}

TEST(a_first_counter_that_leaves_frames_out_does_not_show_that_we_heard_all)
{
    CHECK(!has_missed_frames_of_a("A: A#1 32/5:B; A arp B; A arp B; A hello"));
    CHECK(has_missed_frames_of_a("A: A#1 32/5:B; A arp B; A arp B; A counter 1; A hello"));
}

/* B has polled for A's bulletin, and its routes without it are cached. */
static void check_route_returns(const char *pause)
{
    g_autoptr(Air) air = air_with("A counter 500; A hello; B: B#1 32/5:A; A: A#1 32/5:B,E; +58;"
                                  "A: A#2 32/5:B,E; +58; A: A#3 32/5:B,E; +20; B: A#0");
    test_context("%s", pause);
    air_play(air, "%s", pause);
    const Router *router = router_find(air_analysis(air)->network, air_address('B'));
    CHECK_NUMBER(rspf_predict(router, air_address('E')).next_hop, 0);
    air_play(air, "A: A#4 32/5:B,E");
    CHECK_NUMBER(rspf_predict(router, air_address('E')).next_hop, air_address('A'));
}

TEST(the_same_links_are_news_after_a_restart_or_a_long_quiet)
{
    check_route_returns("+130; A reboot; A hello");
    check_route_returns("+600");
}

TEST(what_a_router_was_sent_is_dropped_only_when_it_has_long_since_relayed_more)
{
    g_autoptr(Air) air = air_with("A: A#1 32/5:B; B: B#1 32/5:A; A>B: C#1 31/5:A | D#1 31/5:A;"
                                  "B: C#1 30/5:A | D#1 30/5:A; +4000; B: C#3 30/5:A");
    const Network *network = air_analysis(air)->network;
    const Router *router = router_find(network, air_address('B'));
    CHECK(!inbox_log(router, origin_find(network, air_address('C'))));
    CHECK(inbox_log(router, origin_find(network, air_address('D'))));
}

TEST(frames_that_were_sent_during_an_outage_are_not_losses)
{
    g_autoptr(Air) air = air_with("A hello; +298; A hello; ~A hello; ~A hello; +600");
    Network *network = air_analysis(air)->network;
    network_note_absence(network, network->now + 600 * SECOND);
    air_play(air, "A hello");
    double loss = 1;
    CHECK(port_loss(router_find(network, air_address('A'))->ports->pdata[0], &loss) && loss == 0);
}

TEST(a_new_port_does_not_inherit_the_log_of_a_forgotten_one)
{
    g_autoptr(Air) air = air_with("A: C#1 31/5:B; +90000; B: B#1 32/5:C | C#1 31/5:B");
    Network *network = air_analysis(air)->network;
    network_forget(network, network->now - 3600 * SECOND);
    air_play(air, "D hello");
    CHECK_TEXT(air_holding(air, 'D', 'C'), "");
}

TEST(an_envelope_with_a_horizon_of_zero_is_marked_unusable)
{
    g_autoptr(Air) air = air_with("A hello; A: A#1 32/5:B; A: A#2 0/5:B");
    const Port *port = router_find(air_analysis(air)->network, air_address('A'))->ports->pdata[0];
    CHECK_NUMBER(port->coverage.unusable_frame, 3);
}
