/* Life among NOS routers (specs/dialects.md, "Talking to NOS"). */
#include "conformance/router/tests/lan.h"
#include "dissector/tests/wire.h"

#define QUIET "timers: {update: 1000, suspect: 100000}\n"
#define NOS QUIET "dialect: nos\n"
#define HINT "set 'dialect: nos'"

static const char *answer_to(Lan *lan, const char *bulletins)
{
    (void)lan_sent(lan);
    lan_envelope(lan, 2, bulletins);
    return lan_sent(lan);
}

TEST(the_first_full_bulletin_of_nos_follows_its_boot_number)
{
    g_autoptr(Lan) lan = lan_with_neighbour(2, NOS);
    CHECK_TEXT(answer_to(lan, "2#32769.1 1:5:9"), "to all: 2#32769.1 1:5:8\n");
    CHECK_TEXT(answer_to(lan, "2#0.0 1:5:9 44.9.0.0/16:3:9"),
               "to all: 2#0.0 44.9.0.0/16:3:8 1:5:8\n");
    CHECK_TEXT(lan_routes(lan, 1), "44.9.0.0/16>2:8 2>2:5");
    CHECK(!strstr(lan->log->str, HINT));
}

TEST(the_newest_copy_in_an_envelope_is_found_by_the_same_order)
{
    g_autoptr(Lan) lan = lan_with_neighbour(2, NOS);
    CHECK_TEXT(answer_to(lan, "9#32769.1 20:1:1; 9#0.0 21:1:2"), "to all: 9#0.0 21:1:1\n");
}

TEST(a_restarted_nos_router_is_told_its_old_number)
{
    g_autoptr(Lan) lan = lan_with_neighbour(2, NOS);
    lan_envelope(lan, 2, "2#17.0 9:1:9");
    CHECK_TEXT(answer_to(lan, "2#32769.1 1:5:9"), "to 2: 2#17.0 9:1:8\n");
    CHECK_TEXT(answer_to(lan, "2#18.0 1:5:9"), "to all: 2#18.0 1:5:8\n");
}

TEST(numbers_circle_below_32768)
{
    g_autoptr(Lan) lan = lan_with_neighbour(2, NOS);
    lan_envelope(lan, 2, "9#32766.0 20:1:9");
    CHECK_TEXT(answer_to(lan, "9#0.0 21:1:9"), "to all: 9#0.0 21:1:8\n");
    CHECK_TEXT(answer_to(lan, "9#32766.0"), "to 2: 9#0.0 21:1:8\n");
    CHECK_TEXT(answer_to(lan, "1#16000.0 2:5:9"), "to all: 1#16001.0 2:5:32\n");
    CHECK_TEXT(answer_to(lan, "1#32000.0 2:5:9"), "to all: 1#32001.0 2:5:32\n");
    CHECK_TEXT(answer_to(lan, "1#32767.0 2:5:9"), "to all: 1#0.0 2:5:32\n");
    CHECK_TEXT(answer_to(lan, "1#40000.0 2:5:9"), "to 2: 1#0.0 2:5:32\n");
}

TEST(the_routers_own_number_gives_way_to_the_one_opposite)
{
    g_autoptr(Lan) lan = lan_with_neighbour(2, NOS);
    CHECK_TEXT(answer_to(lan, "1#16385.0"), "to all: 1#16386.0 2:5:32\n");
}

TEST(gains_and_losses_go_out_as_full_bulletins)
{
    g_autoptr(Lan) lan = lan_with_neighbour(2, "dialect: nos\ntimers: {end_node: 100}");
    lan_hello(lan, 3, 1);
    CHECK_TEXT(lan_sent(lan), "to all: 1#3.0 2:5:32 3:5:32\nto 3: 1#3.0 2:5:32 3:5:32\n");
    lan_arp(lan, 4, host(4), host(1));
    lan_run(lan, 100);
    CHECK_TEXT(lan_sent(lan), "to all: 1#4.0 2:5:32 3:5:32 4:5:32\nto all: 1#5.0 2:5:32 3:5:32\n");
}

TEST(news_without_its_full_bulletin_is_passed_on_as_the_whole_list)
{
    g_autoptr(Lan) lan = lan_with_neighbour(2, NOS);
    lan_envelope(lan, 2, "9#5.0 20:1:3 21:1:3");
    CHECK_TEXT(answer_to(lan, "9#5.1 21:255:3"), "to all: 9#5.1 21:255:2\n");
    CHECK_TEXT(answer_to(lan, "9#6.1 22:1:3"), "to all: 9#6.1 20:1:2 22:1:2\n");
    CHECK_TEXT(answer_to(lan, "9#6.1 22:1:4"), "to all: 9#6.1 20:1:2 22:1:3\n");
    CHECK_TEXT(answer_to(lan, "9#6.2 20:255:3"), "to all: 9#6.2 20:255:2\n");
}

TEST(each_bulletin_is_sent_after_one_that_lists_its_origin)
{
    g_autoptr(Lan) lan = lan_with_neighbour(7, NOS);
    lan_envelope(lan, 7, "3#1.0 4:1:9; 4#1.0 6:1:9; 5#1.0 9:1:9; 6#1.0 4:1:9; 7#1.0 1:1:9 6:1:9");
    (void)lan_sent(lan);
    lan_run(lan, 1000);
    CHECK_TEXT(lan_sent(lan), "to all: 1#3.0 7:5:32; 7#1.0 1:1:8 6:1:8; 6#1.0 4:1:8; 4#1.0 6:1:8; "
                              "3#1.0 4:1:8; 5#1.0 9:1:8\n");
}

TEST(bulletins_are_repeated_when_a_relayed_link_brings_their_origins_within_reach)
{
    g_autoptr(Lan) lan = lan_with_neighbour(2, NOS);
    CHECK_TEXT(answer_to(lan, "8#1.0 7:1:9; 2#1.0 8:1:9"), "to all: 2#1.0 8:1:8; 8#1.0 7:1:8\n");
    CHECK_TEXT(answer_to(lan, "7#1.0 8:1:9"), "to all: 7#1.0 8:1:8\n");
    CHECK_TEXT(answer_to(lan, "2#2.0 1:1:9"), "to all: 2#2.0 1:1:8\n");
    CHECK_TEXT(answer_to(lan, "2#2.1 8:1:9"), "to all: 2#2.1 8:1:8; 8#1.0 7:1:8; 7#1.0 8:1:8\n");
    CHECK_TEXT(answer_to(lan, "2#3.0 8:1:9"), "to all: 2#3.0 8:1:8\n");
}

TEST(and_when_the_routers_own_new_link_does)
{
    g_autoptr(Lan) lan = lan_with_neighbour(2, NOS);
    lan_envelope(lan, 4, "4#1.0 3:1:9; 3#1.0 4:1:9");
    (void)lan_sent(lan);
    lan_hello(lan, 4, 1);
    CHECK_TEXT(lan_sent(lan), "to all: 1#3.0 2:5:32 4:5:32\n"
                              "to 4: 1#3.0 2:5:32 4:5:32; 4#1.0 3:1:8; 3#1.0 4:1:8\n"
                              "to all: 4#1.0 3:1:8; 3#1.0 4:1:8\n");
}

TEST(a_bulletin_without_links_ends_its_envelope)
{
    g_autoptr(Lan) lan = lan_with_neighbour(2, NOS);
    lan_envelope(lan, 2, "2#50.0 9:1:1; 8#5.0 20:1:3; 9#5.0 20:1:3");
    CHECK_TEXT(answer_to(lan, "8#4.0; 2#0.0 9:1:1; 9#4.0"),
               "to 2: 8#5.0 20:1:2; 2#50.0\nto 2: 9#5.0 20:1:2\n");
}

/* Router 1 as it is on its second interface, where its address is not its first. */
static Lan *known_elsewhere_as_100(const char *settings)
{
    Lan *lan = lan_new();
    lan_start_as(lan, 1, host(100), settings);
    lan_run(lan, 0);
    lan_hello(lan, 2, 1);
    return lan;
}

TEST(hellos_and_bulletins_give_the_interfaces_address)
{
    g_autoptr(Lan) lan = known_elsewhere_as_100(NOS);
    CHECK_NUMBER(lan_latest_hello(lan).hello.router, host(1));
    CHECK_TEXT(lan_sent(lan), "to all: 1#1.0\nto all: 1#2.0 2:5:32\nto 2: 1#2.0 2:5:32\n");
    CHECK_TEXT(answer_to(lan, "1#2.0 2:5:31; 100#2.0 2:5:30"), "");
    CHECK_TEXT(answer_to(lan, "1#17.0 9:5:31"), "to all: 1#18.0 2:5:32\n");
    CHECK_TEXT(answer_to(lan, "100#30.0 9:5:31"), "to all: 1#31.0 2:5:32\n");
    CHECK_TEXT(lan_held(lan, 1, 1), "");
}

TEST(a_configured_address_is_used_everywhere)
{
    g_autoptr(Lan) lan = known_elsewhere_as_100(NOS "address: 44.128.0.100");
    CHECK_NUMBER(lan_latest_hello(lan).hello.router, host(100));
    CHECK_CONTAINS(lan_sent(lan), "to all: 100#2.0 2:5:32\n");
    CHECK(!strstr(lan->log->str, "outside the subnet"));
    lan_start_as(lan, 1, 0x2C090001, NOS "address: 44.9.0.1");
    CHECK_CONTAINS(lan->log->str, "44.9.0.1 is outside the subnet of air");
}

TEST(a_router_that_nos_could_not_hear_says_so_once)
{
    static const struct {
        const char *settings;
        guint hints;
    } cases[] = {{"", 1}, {"version: 21\nchecksum: plain", 1}, {"version: 21", 0}, {NOS, 0}};
    RspfSender nos = lan_sender(3);
    nos.version = 21;
    const Bytes hello = wire_hello(&nos, (RspfHello){.router = host(3)});
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        test_context("%s", cases[i].settings);
        g_autoptr(Lan) lan = lan_with_neighbour(2, cases[i].settings);
        lan_rspf(lan, 3, 3, hello);
        lan_rspf(lan, 3, 3, hello);
        g_auto(GStrv) parts = g_strsplit(lan->log->str, "44.128.0.3 sends version 21", -1);
        CHECK_NUMBER(g_strv_length(parts) - 1, cases[i].hints);
        CHECK(!strstr(lan->log->str, "44.128.0.2 sends"));
    }
}

TEST(routes_still_follow_the_text)
{
    g_autoptr(Lan) lan = lan_with_neighbour(2, NOS);
    lan_envelope(lan, 2, "2#1.0 0.0.0.0/0:1:9 8:127:9; 8#1.0 9:127:9");
    CHECK_TEXT(lan_routes(lan, 1), "0.0.0.0/0>2:6 2>2:5 8>2:132 9>2:259");
}

TEST(by_default_the_text_orders_the_boot_number_and_the_log_says_so_once)
{
    g_autoptr(Lan) lan = lan_with_neighbour(2, QUIET);
    lan_envelope(lan, 2, "2#32769.1 1:5:9; 8#32770.0 9:1:9; 8#1.0 9:1:9; 2#32768.0 1:5:9");
    CHECK(!strstr(lan->log->str, HINT));
    g_string_truncate(lan->log, 0);
    lan_envelope(lan, 2, "2#0.0 1:5:9 20:1:9");
    lan_envelope(lan, 2, "2#1.0 1:5:9 20:1:9");
    CHECK_TEXT(lan_held(lan, 1, 2), "2#32769.1 1:5:9");
    CHECK_TEXT(lan->log->str, "44.128.0.2 began at sequence 32769, as NOS does, so its bulletins "
                              "from 0 on look older and are refused; " HINT " to work with NOS\n");
}
