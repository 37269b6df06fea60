#include "conformance/router/tests/lan.h"
#include "dissector/tests/wire.h"

#define QUIET "timers: {update: 1000, suspect: 100000}\n"

/* At this length, the three fragments hold 9's hosts 20 and 21; 22 to 25; and all of 8. */
#define TWO_BULLETINS "9#6.0 20:1:9 21:1:9 22:1:9 23:1:9 24:1:9 25:1:9; 8#1.0 30:1:9"
enum {
    MAX_LENGTH = 22
};

/* Router 1, its neighbour 2, and 9 behind that. */
static Lan *chain(const char *settings)
{
    Lan *lan = lan_with_neighbour(2, settings);
    lan_envelope(lan, 2, "2#1.0 9:1:1");
    CHECK_TEXT(lan_sent(lan), "");
    return lan;
}

static const char *answer_to(Lan *lan, const char *bulletins)
{
    (void)lan_sent(lan);
    lan_envelope(lan, 2, bulletins);
    return lan_sent(lan);
}

TEST(only_what_is_accepted_is_relayed)
{
    g_autoptr(Lan) lan = chain(QUIET);
    CHECK_TEXT(answer_to(lan, "9#5.0 20:1:3 21:2:1; 8#1.0"), "to all: 9#5.0 20:1:2\n");
    CHECK_TEXT(answer_to(lan, "9#5.0 20:1:3 21:2:1; 7#1.0 9:1:2"), "to all: 7#1.0 9:1:1\n");
    CHECK_TEXT(answer_to(lan, "9#5.0 20:1:4 21:2:2"), "to all: 9#5.0 20:1:3 21:2:1\n");
    CHECK_TEXT(answer_to(lan, "9#5.1 20:255:4 22:1:4"), "to all: 9#5.1 20:255:3 22:1:3\n");
    CHECK_TEXT(lan_routes(lan, 1), "2>2:5 9>2:6 21>2:8 22>2:7");
    CHECK_TEXT(lan_held(lan, 1, 8), "");
}

TEST(stale_bulletins_and_polls_are_corrected)
{
    g_autoptr(Lan) lan = chain(QUIET);
    lan_envelope(lan, 2, "9#65500.0 20:1:3");
    CHECK_TEXT(answer_to(lan, "9#3.0 21:1:3"), "to all: 9#3.0 21:1:2\n");
    CHECK_TEXT(answer_to(lan, "9#65500.0 20:1:3"), "to 2: 9#3.0 21:1:2\n");
    CHECK_TEXT(answer_to(lan, "9#2.0"), "to 2: 9#3.0 21:1:2\n");
    CHECK_TEXT(answer_to(lan, "9#3.0"), "");
    CHECK_TEXT(answer_to(lan, "1#1.0"), "to 2: 1#2.0 2:5:32\n");
    CHECK_TEXT(lan_held(lan, 1, 9), "9#3.0 21:1:3");
}

TEST(news_is_repeated_behind_its_full_bulletin)
{
    g_autoptr(Lan) lan = chain(QUIET);
    lan_envelope(lan, 2, "9#5.0 20:1:3 21:1:3; 9#5.1 20:255:3; 8#4.2 30:1:3");
    CHECK_TEXT(answer_to(lan, "9#5.0"), "to 2: 9#5.0 20:1:2 21:1:2; 9#5.1 20:255:2\n");
    CHECK_TEXT(answer_to(lan, "9#5.0 20:1:3 21:1:3; 9#5.1 20:255:3"), "");
    lan_run(lan, 1000);
    CHECK_TEXT(lan_sent(lan),
               "to all: 1#3.0 2:5:32; 8#4.2 30:1:2; 9#5.0 20:1:2 21:1:2; 9#5.1 20:255:2\n");
    lan_envelope(lan, 2, "9#6.0 21:1:3");
    CHECK_TEXT(answer_to(lan, "9#5.1"), "to 2: 9#6.0 21:1:2\n");
}

TEST(a_full_bulletin_overtaken_by_its_news_revives_no_link)
{
    g_autoptr(Lan) lan = chain(QUIET);
    lan_envelope(lan, 2, "9#4.0 19:1:3; 9#5.1 20:255:3");
    lan_envelope(lan, 2, "9#5.0");
    CHECK_TEXT(lan_held(lan, 1, 9), "9#5.1 19:1:3");
    lan_envelope(lan, 2, "9#5.0 20:1:3 21:1:3");
    CHECK_TEXT(lan_held(lan, 1, 9), "9#5.1 21:1:3");
}

TEST(no_correction_is_sent_that_would_be_stale_itself)
{
    g_autoptr(Lan) lan = chain(QUIET);
    lan_envelope(lan, 2, "9#5.0 20:1:3; 9#5.1 21:1:1");
    CHECK_TEXT(answer_to(lan, "9#5.0 20:1:3"), "");
}

TEST(a_restarted_origin_gets_its_number_back_whatever_the_horizon)
{
    g_autoptr(Lan) lan = chain(QUIET);
    lan_envelope(lan, 2, "2#50.0 9:1:1");
    CHECK_TEXT(answer_to(lan, "2#1.0 9:1:1"), "to 2: 2#50.0\n");
}

TEST(the_router_continues_after_its_own_newer_number)
{
    g_autoptr(Lan) lan = chain(QUIET);
    CHECK_TEXT(answer_to(lan, "1#40000.0 77:1:9"), "to all: 1#40001.0 2:5:32\n");
    CHECK_TEXT(answer_to(lan, "1#65535.3 77:1:9"), "to all: 1#0.0 2:5:32\n");
    CHECK_TEXT(answer_to(lan, "1#0.0 77:1:9"), "");
    CHECK_TEXT(lan_routes(lan, 1), "2>2:5 9>2:6");
}

TEST(a_poll_after_own_news_draws_a_full_bulletin_for_everyone)
{
    g_autoptr(Lan) lan = chain(QUIET);
    lan_arp(lan, 5, host(5), host(1));
    CHECK_TEXT(answer_to(lan, "1#2.0"), "to 2: 1#3.0 2:5:32 5:5:32\nto all: 1#3.0 2:5:32 5:5:32\n");
}

TEST(fragments_are_joined_in_order_of_number)
{
    g_autoptr(Lan) lan = chain(QUIET);
    lan_fragments(lan, 2, TWO_BULLETINS, MAX_LENGTH, "2113");
    CHECK_TEXT(lan_sent(lan),
               "to all: 9#6.0 20:1:8 21:1:8 22:1:8 23:1:8 24:1:8 25:1:8; 8#1.0 30:1:8\n");
}

TEST(a_cut_bulletin_is_merged_and_polled_for)
{
    g_autoptr(Lan) lan = chain(QUIET);
    (void)answer_to(lan, "9#5.0 19:1:9");
    lan_fragments(lan, 2, TWO_BULLETINS, MAX_LENGTH, "13");
    CHECK_TEXT(lan_sent(lan), "to 2: 9#5.0\nto all: 8#1.0 30:1:8\n");
    CHECK_TEXT(lan_held(lan, 1, 9), "9#5.0 19:1:9 20:1:9 21:1:9");
    CHECK_TEXT(answer_to(lan, "9#4.0"), "to 2: 9#5.0 19:1:8\n");
    CHECK_TEXT(answer_to(lan, "9#6.0 20:1:9"), "to all: 9#6.0 20:1:8\n");
}

TEST(a_cut_bulletin_of_an_unknown_origin_is_used_but_never_repeated)
{
    g_autoptr(Lan) lan = chain(QUIET);
    lan_fragments(lan, 2, TWO_BULLETINS, MAX_LENGTH, "1");
    lan_run(lan, 29.999);
    CHECK_TEXT(lan_sent(lan), "");
    lan_run(lan, 0.001);
    CHECK_TEXT(lan_sent(lan), "to 2: 9#5.0\n");
    CHECK_TEXT(lan_routes(lan, 1), "2>2:5 9>2:6 20>2:7 21>2:7");
    lan_run(lan, 970);
    CHECK_TEXT(lan_sent(lan), "to all: 1#3.0 2:5:32\n");
    CHECK_TEXT(answer_to(lan, "9#6.0 20:1:9"), "to all: 9#6.0 20:1:8\n");
}

TEST(fragments_of_two_envelopes_are_not_joined)
{
    g_autoptr(Lan) lan = chain(QUIET);
    lan_fragments(lan, 2, TWO_BULLETINS, MAX_LENGTH, "1");
    lan_fragments(lan, 2, TWO_BULLETINS, MAX_LENGTH, "23");
    CHECK_TEXT(lan_routes(lan, 1), "2>2:5 9>2:6 20>2:7 21>2:7");
    CHECK_TEXT(lan_held(lan, 1, 8), "8#1.0 30:1:9");
}

TEST(a_stranger_fills_the_database_but_carries_no_route)
{
    g_autoptr(Lan) lan = chain(QUIET);
    lan_envelope(lan, 3, "3#1.0 1:1:9 30:1:9");
    CHECK_TEXT(lan_held(lan, 1, 3), "3#1.0 1:1:9 30:1:9");
    CHECK_TEXT(lan_routes(lan, 1), "2>2:5 9>2:6");
}

TEST(manual_routes_yield_and_maximum_cost_limits)
{
    g_autoptr(Lan) lan = chain(QUIET "maximum_cost: 8\n"
                                     "manual_routes: [{prefix: 44.9.0.0/16, via: 44.128.0.7}]");
    CHECK_TEXT(lan_routes(lan, 1), "44.9.0.0/16>7:0 2>2:5 9>2:6");
    lan_envelope(lan, 2, "9#1.0 44.9.0.1/16:2:9 20:3:9");
    CHECK_TEXT(lan_routes(lan, 1), "44.9.0.0/16>2:8 2>2:5 9>2:6");
    const unsigned changes = lan->stations[1].route_changes;
    lan_envelope(lan, 2, "9#2.0 44.9.0.1/16:2:9 21:3:9");
    CHECK_NUMBER(lan->stations[1].route_changes, changes);
    lan_envelope(lan, 2, "9#2.1 44.9.0.1/16:255:9");
    CHECK_NUMBER(lan->stations[1].route_changes, changes + 1);
    CHECK_TEXT(lan_routes(lan, 1), "44.9.0.0/16>7:0 2>2:5 9>2:6");
}

TEST(a_newer_bulletin_without_links_is_an_empty_list)
{
    g_autoptr(Lan) lan = chain(QUIET);
    lan_envelope(lan, 2, "2#2.0; 8#1.0");
    CHECK_TEXT(lan_routes(lan, 1), "2>2:5");
    CHECK_TEXT(lan_held(lan, 1, 8), "");
    lan_envelope(lan, 8, "8#1.0");
    CHECK_TEXT(lan_held(lan, 1, 8), "8#1.0");
}

TEST(from_nos_a_bulletin_without_links_is_a_poll_whatever_its_number)
{
    g_autoptr(Lan) lan = chain(QUIET);
    RspfSender nos = lan_sender(3);
    nos.version = 21;
    const RspfFragment poll = {1, 1, RSPF_SYNC_AT_START, 1, 1, notation_parse("2#2.0")};
    lan_rspf(lan, 3, 3, wire_fragment(&nos, poll));
    CHECK_TEXT(lan_held(lan, 1, 2), "2#1.0 9:1:1");
}
