#include "conformance/router/tests/lan.h"
#include "dissector/tests/wire.h"

/* No periodic update falls within a test that uses these. */
#define QUIET "timers: {update: 100000, suspect: 100, ping: 10, hold: 60, end_node: 500}\n"

static Lan *alone(const char *settings)
{
    Lan *lan = lan_new();
    lan_start(lan, 1, settings);
    lan_run(lan, 0);
    (void)lan_sent(lan);
    return lan;
}

static void other_frames(Lan *lan, unsigned from, RefFrameKind kind, unsigned count)
{
    for (unsigned i = 0; i < count; i++) {
        lan_frame(lan, from, kind, ETHERTYPE_IPV6, hex("60"));
    }
}

TEST(hellos_are_punctual_and_count_every_frame)
{
    g_autoptr(Lan) lan = alone("version: 21\nchecksum: plain\ntext: hi\n");
    const RspfPacket first = lan_latest_hello(lan);
    CHECK_NUMBER(first.version, 21);
    CHECK_NUMBER(first.hello.router, host(1));
    CHECK_NUMBER(first.hello.flags, RSPF_HELLO_CONNECTIONLESS);
    CHECK_BYTES(first.hello.text, bytes_of_string("hi"));
    other_frames(lan, 1, REF_FRAME_OUTGOING, 5);
    lan_run(lan, 899.999);
    CHECK_NUMBER(lan_latest_hello(lan).hello.counter, 1);
    lan_run(lan, 0.001);
    CHECK_NUMBER(lan_latest_hello(lan).hello.counter, 8); /* two hellos, an update, and the five */
}

TEST(a_hello_text_is_cut_to_the_mtu)
{
    g_autofree char *text = g_strnfill(200, 'x');
    g_autofree char *settings = g_strconcat("text: ", text, NULL);
    g_autoptr(Lan) lan = alone(settings);
    CHECK_NUMBER(lan_latest_hello(lan).hello.text.length, 128 - IPV4_HEADER_SIZE - RSPF_HELLO_SIZE);
}

TEST(a_tested_neighbour_is_announced_and_given_the_database)
{
    g_autoptr(Lan) lan = lan_with_neighbour(2, QUIET);
    lan_envelope(lan, 2, "2#7.0 1:5:9");
    (void)lan_sent(lan);
    lan_link(lan, 1, 3, true);
    lan->stations[3].answers_pings = true;
    lan_hello(lan, 3, 1);
    CHECK_TEXT(lan_sent(lan), "to 3: ping\n"
                              "to all: 1#2.1 3:5:32; 1#3.0 2:5:32 3:5:32\n"
                              "to 3: 1#3.0 2:5:32 3:5:32; 2#7.0 1:5:8\n");
    CHECK_TEXT(lan_routes(lan, 1), "2>2:5 3>3:5");
}

TEST(a_neighbour_that_fails_its_test_leaves_no_trace)
{
    g_autoptr(Lan) lan = alone(QUIET);
    lan_hello(lan, 2, 1);
    lan_arp(lan, 2, host(2), host(1));
    lan_run(lan, 19.999);
    CHECK_TEXT(lan_sent(lan), "to 2: ping\nto 2: ping\n");
    lan_hello(lan, 2, 2);
    lan_run(lan, 100);
    lan_arp(lan, 2, host(2), host(1));
    CHECK_TEXT(lan_sent(lan), "to 2: ping\n");
    CHECK_TEXT(lan_routes(lan, 1), "");
}

TEST(version_21_needs_no_test_but_a_sound_hello)
{
    g_autoptr(Lan) lan = alone(QUIET "version: 21");
    const uint8_t versions[] = {0, 1, 2, 19, 20, 29, 30};
    for (unsigned i = 0; i < COUNT_OF(versions); i++) {
        RspfSender sender = lan_sender(100 + versions[i]);
        sender.version = versions[i];
        const RspfHello hello = {.router = sender.source, .flags = 0xFF};
        lan_rspf(lan, 100 + versions[i], 100 + versions[i], wire_hello(&sender, hello));
    }
    const RspfSender sender = lan_sender(2);
    const Bytes hello = wire_hello(&sender, (RspfHello){.router = host(2)});
    lan_rspf(lan, 2, 2, wire_with(hello, RSPF_HELLO_AT_FLAGS, 1));
    lan_rspf(lan, 2, 2, wire_hello(&sender, (RspfHello){.router = host(1)}));
    CHECK_TEXT(lan_routes(lan, 1), "101>101:5 120>120:5 129>129:5");
    CHECK(!strstr(lan_sent(lan), "ping"));
}

TEST(the_hello_names_the_adjacency_and_its_source_the_gateway)
{
    g_autoptr(Lan) lan = alone(QUIET "version: 21");
    const RspfSender sender = lan_sender(2);
    lan_rspf(lan, 2, 2, wire_hello(&sender, (RspfHello){.router = host(200)}));
    CHECK_TEXT(lan_routes(lan, 1), "200>2:5");
    CHECK_TEXT(lan_held(lan, 1, 1), "1#2.0 200:5:32");
}

TEST(a_forwarded_hello_makes_no_adjacency_but_a_renumbering_does)
{
    g_autoptr(Lan) lan = lan_with_neighbour(2, QUIET "version: 21");
    const RspfSender sender = lan_sender(9);
    const Bytes hello = wire_hello(&sender, (RspfHello){.router = host(9)});
    lan_run(lan, 60);
    lan_rspf(lan, 2, 9, hello);
    CHECK_TEXT(lan_routes(lan, 1), "2>2:5");
    lan_run(lan, 60);
    lan_rspf(lan, 2, 9, hello);
    CHECK_TEXT(lan_routes(lan, 1), "9>9:5");
}

TEST(a_neighbour_may_change_its_link_address)
{
    g_autoptr(Lan) lan = lan_with_neighbour(2, QUIET);
    const RspfSender sender = lan_sender(2);
    lan_rspf(lan, 7, 2, wire_hello(&sender, (RspfHello){.router = host(2), .counter = 2}));
    lan_run(lan, 100);
    CHECK_TEXT(lan_sent(lan), "to 7: ping\n");
}

TEST(any_frame_or_an_answer_keeps_a_neighbour)
{
    g_autoptr(Lan) lan = lan_with_neighbour(2, QUIET);
    lan_run(lan, 99);
    other_frames(lan, 2, REF_FRAME_TO_US, 1);
    lan_run(lan, 99);
    other_frames(lan, 2, REF_FRAME_TO_OTHER, 1);
    CHECK_TEXT(lan_sent(lan), "");
    lan_run(lan, 100);
    CHECK_TEXT(lan_sent(lan), "to 2: ping\n");
    CHECK_TEXT(lan_routes(lan, 1), "2>2:5");
}

TEST(a_loss_changes_routes_at_once_and_bulletins_after_the_hold)
{
    g_autoptr(Lan) lan =
        lan_with_neighbour(2, "timers: {update: 150, suspect: 100, ping: 10, hold: 60}");
    lan_link(lan, 1, 2, false);
    lan_run(lan, 129.999);
    CHECK_TEXT(lan_sent(lan), "to 2: ping\nto 2: ping\nto 2: ping\n");
    CHECK_TEXT(lan_routes(lan, 1), "2>2:5");
    lan_run(lan, 0.001);
    CHECK_TEXT(lan_routes(lan, 1), "");
    lan_run(lan, 59.999);
    CHECK_TEXT(lan_sent(lan), "to all: 1#3.0 2:5:32\n");
    lan_run(lan, 0.001);
    CHECK_TEXT(lan_sent(lan), "to all: 1#3.1 2:255:32\n");
    lan_run(lan, 110);
    CHECK_TEXT(lan_sent(lan), "to all: 1#4.0\n");
}

TEST(bad_news_is_discarded_if_the_neighbour_returns)
{
    g_autoptr(Lan) lan = lan_with_neighbour(2, QUIET);
    lan_link(lan, 1, 2, false);
    lan_run(lan, 150);
    CHECK_TEXT(lan_routes(lan, 1), "");
    (void)lan_sent(lan);
    lan_hello(lan, 2, 9);
    lan_run(lan, 90);
    CHECK_TEXT(lan_sent(lan), "");
    CHECK_TEXT(lan_routes(lan, 1), "2>2:5");
}

TEST(poor_quality_raises_the_cost_until_a_good_sample)
{
    g_autoptr(Lan) lan = lan_with_neighbour(2, QUIET "quality: {threshold: 80, cost_factor: 1.5}");
    lan_hello(lan, 2, 65533);
    CHECK_TEXT(lan_sent(lan), "to 2: ping\nto all: 1#2.1 2:8:32\n");
    CHECK_TEXT(lan_routes(lan, 1), "2>2:8");
    /* With the ping's answer and the hello, that is 8 frames of 10, across the wrap. */
    other_frames(lan, 2, REF_FRAME_TO_OTHER, 6);
    lan_hello(lan, 2, 7);
    CHECK_TEXT(lan_sent(lan), "to all: 1#2.2 2:5:32\n");
    other_frames(lan, 2, REF_FRAME_TO_OTHER, 6);
    lan->stations[2].answers_pings = false;
    lan_hello(lan, 2, 17);
    lan_run(lan, 30);
    CHECK_CONTAINS(lan->log->str, "heard 7 of 10 frames");
    CHECK_TEXT(lan_routes(lan, 1), "");
}

TEST(a_restart_of_the_neighbour_is_not_taken_for_loss)
{
    g_autoptr(Lan) lan = lan_with_neighbour(2, QUIET "quality: {threshold: 80, cost_factor: 1.5}");
    other_frames(lan, 2, REF_FRAME_TO_OTHER, 10);
    lan_hello(lan, 2, 12);
    lan_hello(lan, 2, 1);
    CHECK_TEXT(lan_sent(lan), "");
}

TEST(end_nodes_come_by_arp_and_go_by_silence)
{
    g_autoptr(Lan) lan =
        alone(QUIET "groups: [{prefix: 44.128.0.65/26}]\nhorizons: {local: 2, portable: 7}");
    lan_arp(lan, 3, host(3), host(2));
    lan_arp(lan, 4, 0, host(1));
    lan_arp(lan, 70, host(70), host(1));
    lan_arp(lan, 5, host(5), host(1));
    CHECK_TEXT(lan_sent(lan), "to all: 1#1.1 70:5:2\nto all: 1#1.2 5:5:7\n");
    CHECK_TEXT(lan_routes(lan, 1), "5>5:5 70>70:5");
    lan_run(lan, 499);
    other_frames(lan, 70, REF_FRAME_TO_US, 1);
    lan_run(lan, 1);
    CHECK_TEXT(lan_sent(lan), "to all: 1#1.3 5:255:7\n");
    CHECK_TEXT(lan_held(lan, 1, 1), "1#1.3 44.128.0.65/26:5:32 70:5:2");
}

TEST(a_full_bulletin_follows_subsequence_255)
{
    g_autoptr(Lan) lan = alone(QUIET);
    for (unsigned i = 1; i <= 255; i++) {
        lan_arp(lan, 10 + i, host(10 + i), host(1));
    }
    CHECK_CONTAINS(lan_sent(lan), "to all: 1#1.255 265:5:32\n");
    lan_arp(lan, 9, host(9), host(1));
    CHECK_CONTAINS(lan_sent(lan), "to all: 1#2.0 9:5:32 11:5:32 ");
}
