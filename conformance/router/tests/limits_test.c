#include "analyzer/base/table_limits.h"
#include "conformance/router/tests/lan.h"
#include "dissector/rspf/reassembly.h"
#include "dissector/tests/wire.h"

static unsigned occurrences(const char *text, const char *part)
{
    unsigned count = 0;
    for (; *text; text++) {
        count += *text == *part && strncmp(text, part, strlen(part)) == 0;
    }
    return count;
}

static void send_listing(Lan *lan, const char *header, unsigned first, unsigned count)
{
    g_autoptr(GString) text = g_string_new(header);
    for (unsigned i = 0; i < count; i++) {
        g_string_append_printf(text, " %u:1:9", first + i);
    }
    lan_envelope(lan, 2, text->str);
}

TEST(neighbours_are_limited_but_forgotten_ones_give_way)
{
    g_autoptr(Lan) lan = lan_with_neighbour(2, "");
    for (unsigned i = 0; i < REF_LIMIT_NEIGHBOURS + 5; i++) {
        lan_hello(lan, 10 + i, 1);
    }
    CHECK_NUMBER(occurrences(lan_sent(lan), "ping"), REF_LIMIT_NEIGHBOURS - 1);
    CHECK_NUMBER(occurrences(lan->log->str, "too many neighbours"), 1);
    lan_run(lan, 100);
    (void)lan_sent(lan);
    lan_hello(lan, 3, 1);
    CHECK_TEXT(lan_sent(lan), "to 3: ping\n");
}

TEST(end_nodes_are_limited)
{
    g_autoptr(Lan) lan = lan_with_neighbour(2, "");
    for (unsigned i = 0; i < REF_LIMIT_END_NODES + 5; i++) {
        lan_arp(lan, 10 + i, host(10 + i), host(1));
    }
    CHECK_NUMBER(ref_router_routes(lan->stations[1].router)->len, REF_LIMIT_END_NODES + 1);
    CHECK_NUMBER(occurrences(lan->log->str, "too many end nodes"), 1);
}

TEST(origins_are_limited_and_fill_several_envelopes)
{
    g_autoptr(Lan) lan = lan_with_neighbour(2, "");
    for (unsigned i = 0; i < LIMIT_ROUTERS + 5; i++) {
        g_autofree char *header = g_strdup_printf("%u#1.0", 10 + i);
        send_listing(lan, header, 3, 1);
    }
    CHECK_NUMBER(ref_router_database(lan->stations[1].router)->len, LIMIT_ROUTERS);
    CHECK_NUMBER(occurrences(lan->log->str, "too many routers"), 1);
    (void)lan_sent(lan);
    lan_run(lan, 1800);
    const char *update = lan_sent(lan);
    CHECK_NUMBER(occurrences(update, "#"), LIMIT_ROUTERS);
    CHECK_NUMBER(occurrences(update, "to all"), LIMIT_ROUTERS / 255 + 1);
}

TEST(adjacencies_are_limited_and_long_bulletins_get_an_envelope_each)
{
    g_autoptr(Lan) lan = lan_with_neighbour(2, "");
    send_listing(lan, "7#1.0", 10, LIMIT_ADJACENCIES + 1);
    CHECK_TEXT(lan_held(lan, 1, 7), "");
    CHECK_CONTAINS(lan->log->str, "too many adjacencies");
    send_listing(lan, "8#1.0", 10, LIMIT_ADJACENCIES);
    send_listing(lan, "9#1.0", 10, LIMIT_ADJACENCIES);
    (void)lan_sent(lan);
    lan_run(lan, 1800);
    const char *update = lan_sent(lan);
    CHECK_NUMBER(occurrences(update, "to all"), 2);
    CHECK_NUMBER(occurrences(update, ":1:8"), 2 * LIMIT_ADJACENCIES);
}

TEST(endless_news_is_not_kept_for_ever)
{
    g_autoptr(Lan) lan = lan_with_neighbour(2, "");
    for (unsigned i = 1; i <= 600; i++) {
        g_autofree char *header = g_strdup_printf("9#%u.1", i);
        send_listing(lan, header, 10, 1);
    }
    (void)lan_sent(lan);
    lan_envelope(lan, 2, "9#1.0");
    CHECK_NUMBER(occurrences(lan_sent(lan), "#"), 256);
}

TEST(the_oldest_incomplete_envelope_gives_way)
{
    g_autoptr(Lan) lan = lan_with_neighbour(2, "");
    for (unsigned i = 0; i < RSPF_LIMIT_REASSEMBLIES + 2; i++) {
        lan_fragments(lan, 10 + i, "9#6.0 20:1:9 21:1:9", 17, "1");
    }
    CHECK_TEXT(lan_sent(lan), "to 10: 9#5.0\nto 11: 9#5.0\n");
    CHECK_NUMBER(occurrences(lan->log->str, "too many incomplete"), 1);
}

TEST(a_rival_for_the_address_is_not_outbid_for_ever)
{
    g_autoptr(Lan) lan = lan_with_neighbour(2, "");
    for (unsigned i = 1; i <= 2 * REF_LIMIT_RESTARTS; i++) {
        g_autofree char *header = g_strdup_printf("1#%u.0", 10 * i);
        send_listing(lan, header, 10, 1);
    }
    CHECK_NUMBER(occurrences(lan_sent(lan), "to all"), REF_LIMIT_RESTARTS);
    lan_run(lan, 1800);
    send_listing(lan, "1#1000.0", 10, 1);
    CHECK_CONTAINS(lan_sent(lan), "1#1001.0");
}

/* The damage gets a good checksum, so that it reaches the tables. The LAN checks all that is
 * sent in return. */
TEST(damaged_envelopes_do_no_lasting_harm)
{
    g_autoptr(Lan) lan = lan_with_neighbour(2, "");
    const RspfSender sender = lan_sender(2);
    const Bytes body = notation_parse("9#6.0 20:1:9 21:2:9; 1#1.0 2:5:9; 2#3.1 9:1:9 8:255:9");
    Random random = {1};
    for (unsigned i = 0; i < 5000; i++) {
        const RspfFragment fragment = {.number = (uint8_t)random_between(&random, 0, 2),
                                       .total = (uint8_t)random_between(&random, 1, 3),
                                       .sync = (uint8_t)random_between(&random, 0, 40),
                                       .node_count = 3,
                                       .envelope_id = (uint16_t)random_between(&random, 0, 1),
                                       .body = wire_mutated(&random, body)};
        lan_rspf(lan, 2, 2, wire_fragment(&sender, fragment));
        lan_frame(lan, 2, REF_FRAME_TO_US, i % 2 ? ETHERTYPE_ARP : ETHERTYPE_IPV4,
                  wire_random(&random, 0, 60));
        lan_run(lan, 1);
    }
    CHECK(ref_router_database(lan->stations[1].router)->len > 10);
    CHECK_CONTAINS(lan_routes(lan, 1), "2>2:5");
}
