/* Ethernet, BPQ, ARP, NET/ROM, IPv4 and what IPv4 carries. */
#include "dissector/link/arp.h"
#include "dissector/link/checksum.h"
#include "dissector/link/netrom.h"
#include "dissector/link/transport.h"
#include "dissector/tests/wire.h"

enum {
    ROUNDS = 500
};

/* traces/jnos/pair, frames 1 and 3. */
#define JNOS_IP_HEADER "45000037 00000000 01495fff 2c800001 2cffffff"
#define JNOS_ARP "0003 00cc 07 04 0001 9c608282824062 2c800001 00000000000000 2c800002"

static Mac random_mac(Random *random)
{
    Mac mac;
    memcpy(mac.octets, wire_random(random, MAC_SIZE, MAC_SIZE).data, MAC_SIZE);
    return mac;
}

static bool same_mac(Mac a, Mac b)
{
    return memcmp(a.octets, b.octets, MAC_SIZE) == 0;
}

TEST(ethernet_reads_back_with_or_without_a_vlan)
{
    Random random = {1};
    for (int i = 0; i < ROUNDS; i++) {
        Ethernet sent = {.destination = random_mac(&random)};
        sent.source = random_mac(&random);
        sent.vlan = (uint16_t)(i % 2 ? random_between(&random, 1, 4095) : 0);
        sent.type = (uint16_t)random_between(&random, 0x0600, 0x80FF);
        sent.payload = wire_random(&random, 0, 80);
        Writer writer = wire_start();
        ethernet_write(&writer, &sent);
        Ethernet seen;
        REQUIRE(ethernet_parse(wire_finish(&writer), &seen));
        CHECK(same_mac(seen.source, sent.source) && same_mac(seen.destination, sent.destination));
        CHECK(seen.vlan == sent.vlan && seen.type == sent.type);
        CHECK_NUMBER(seen.to_group, sent.destination.octets[0] & 1);
        CHECK_BYTES(seen.payload, sent.payload);
    }
}

TEST(of_stacked_vlan_tags_the_innermost_counts_without_its_priority)
{
    Ethernet frame;
    REQUIRE(ethernet_parse(hex("ffffffffffff 020000000001 88a8 0005 8100 e007 0800 45"), &frame));
    CHECK(frame.vlan == 7 && frame.type == ETHERTYPE_IPV4);
}

TEST(both_cooked_headers_give_the_sender_and_the_kind_of_destination)
{
    const Mac sender = {{2, 0, 0, 0, 0, 9}};
    Ethernet frame;
    REQUIRE(cooked_v1_parse(hex("0001 0001 0006 0200000000090000 0800 45"), &frame));
    CHECK(frame.to_group && same_mac(frame.source, sender) && frame.type == ETHERTYPE_IPV4);
    REQUIRE(cooked_v2_parse(hex("0806 0000 00000005 0001 04 06 0200000000090000 00"), &frame));
    CHECK(!frame.to_group && same_mac(frame.source, sender) && frame.type == ETHERTYPE_ARP);
    CHECK_NUMBER(frame.interface_index, 5);
}

TEST(bpq_reads_back_without_its_padding)
{
    Random random = {2};
    for (int i = 0; i < ROUNDS; i++) {
        const Bytes sent = wire_random(&random, 0, 400);
        const Bytes padding = wire_random(&random, 0, 30);
        Writer writer = wire_start();
        bpq_write(&writer, sent);
        Bytes seen;
        REQUIRE(bpq_parse(wire_join(wire_finish(&writer), padding), &seen));
        CHECK_BYTES(seen, sent);
    }
}

TEST(a_bpq_length_is_five_more_than_the_frame)
{
    Bytes frame;
    REQUIRE(bpq_parse(hex("0700 aa bb cc"), &frame));
    CHECK_BYTES(frame, hex("aa bb"));
    CHECK(!bpq_parse(hex("0400 aa"), &frame));
}

static ArpParty random_party(Random *random, bool ax25)
{
    ArpParty party = {.address = random_next(random)};
    if (ax25) {
        party.callsign = wire_random_callsign(random);
    } else {
        party.mac = random_mac(random);
    }
    return party;
}

static bool same_party(const ArpParty *a, const ArpParty *b)
{
    return a->address == b->address && callsign_equal(a->callsign, b->callsign) &&
           same_mac(a->mac, b->mac);
}

TEST(arp_reads_back_on_either_hardware)
{
    Random random = {3};
    for (int i = 0; i < ROUNDS; i++) {
        Arp sent = {.hardware = i % 2 ? HARDWARE_AX25 : HARDWARE_ETHERNET,
                    .operation = i % 3 ? ARP_REQUEST : ARP_REPLY};
        sent.sender = random_party(&random, i % 2);
        sent.target = random_party(&random, i % 2);
        Writer writer = wire_start();
        arp_write(&writer, &sent);
        Arp seen;
        REQUIRE(arp_parse(wire_finish(&writer), &seen));
        CHECK(seen.hardware == sent.hardware && seen.operation == sent.operation);
        CHECK(same_party(&seen.sender, &sent.sender) && same_party(&seen.target, &sent.target));
    }
}

TEST(a_jnos_arp_request_names_its_sender_and_no_target_callsign)
{
    Arp arp;
    REQUIRE(arp_parse(hex(JNOS_ARP), &arp));
    CHECK_TEXT(callsign_text(arp.sender.callsign).text, "N0AAA-1");
    CHECK(arp.sender.address == WIRE_SOURCE && arp.target.address == WIRE_PEER);
    CHECK(arp.operation == ARP_REQUEST && !callsign_is_set(arp.target.callsign));
}

TEST(arp_on_ax25_may_name_ip_by_its_ethernet_type_but_nothing_else)
{
    Arp arp;
    CHECK(arp_parse(wire_join(hex("0003 0800"), bytes_after(hex(JNOS_ARP), 4)), &arp));
    CHECK(!arp_parse(wire_with(hex(JNOS_ARP), 3, 0xCF), &arp));
    CHECK(!arp_parse(wire_cut(hex(JNOS_ARP), 29), &arp));
}

TEST(ip_over_netrom_reads_back_and_other_opcodes_are_not_ip)
{
    Random random = {4};
    for (int i = 0; i < ROUNDS; i++) {
        NetromIp sent = {.origin = wire_random_callsign(&random), .ttl = (uint8_t)i};
        sent.destination = wire_random_callsign(&random);
        sent.datagram = wire_random(&random, 0, 80);
        Writer writer = wire_start();
        netrom_write_ip(&writer, &sent);
        const Bytes bytes = wire_finish(&writer);
        CHECK_BYTES(bytes_after(bytes_first(bytes, NETROM_HEADER_SIZE), 15), hex("0c0c 0000 00"));
        NetromIp seen;
        REQUIRE(netrom_parse_ip(bytes, &seen));
        CHECK(callsign_equal(seen.origin, sent.origin) &&
              callsign_equal(seen.destination, sent.destination) && seen.ttl == sent.ttl);
        CHECK_BYTES(seen.datagram, sent.datagram);
        CHECK(!netrom_parse_ip(wire_with(bytes, 19, 5), &seen));
    }
}

static Ipv4 random_datagram(Random *random)
{
    Reader fields = reader_on(wire_random(random, 16, 16));
    Ipv4 datagram = {.source = read_be32(&fields)};
    datagram.destination = read_be32(&fields);
    datagram.id = read_be16(&fields);
    datagram.fragment_offset = read_be16(&fields) & 0xFFF8;
    datagram.protocol = read_u8(&fields);
    datagram.ttl = read_u8(&fields);
    datagram.tos = read_u8(&fields);
    datagram.more_fragments = read_u8(&fields) & 1;
    const uint32_t options = 4 * random_between(random, 0, 10);
    datagram.options = wire_random(random, options, options);
    datagram.payload = wire_random(random, 0, 60);
    return datagram;
}

TEST(ipv4_reads_back_with_its_options_and_without_a_trailer)
{
    Random random = {5};
    for (int i = 0; i < ROUNDS; i++) {
        const Ipv4 sent = random_datagram(&random);
        Ipv4 seen;
        REQUIRE(ipv4_parse(wire_join(wire_ipv4(sent), wire_random(&random, 0, 4)), &seen) ==
                IPV4_PARSED);
        CHECK(seen.source == sent.source && seen.destination == sent.destination &&
              seen.id == sent.id);
        CHECK(seen.protocol == sent.protocol && seen.ttl == sent.ttl && seen.tos == sent.tos);
        CHECK(seen.fragment_offset == sent.fragment_offset &&
              seen.more_fragments == sent.more_fragments);
        CHECK(!seen.bad_checksum && seen.missing == 0);
        CHECK_BYTES(seen.options, sent.options);
        CHECK_BYTES(seen.payload, sent.payload);
    }
}

TEST(a_cut_datagram_is_never_invalid_and_says_how_much_is_missing)
{
    Random random = {6};
    for (int i = 0; i < 50; i++) {
        const Ipv4 sent = random_datagram(&random);
        const Bytes bytes = wire_ipv4(sent);
        for (size_t length = 0; length < bytes.length; length++) {
            Ipv4 seen;
            const Ipv4Status status = ipv4_parse(wire_cut(bytes, length), &seen);
            CHECK_NUMBER(status, bytes.length - length > sent.payload.length ? IPV4_HEADER_CUT
                                                                             : IPV4_PARSED);
            CHECK(status != IPV4_PARSED || seen.missing == bytes.length - length);
        }
    }
}

TEST(the_ipv4_writer_gives_the_header_that_jnos_sent)
{
    static const uint8_t payload[35];
    const Bytes bytes =
        wire_ipv4(wire_datagram(IP_PROTOCOL_RSPF, (Bytes){payload, sizeof payload}));
    CHECK_BYTES(bytes_first(bytes, IPV4_HEADER_SIZE), hex(JNOS_IP_HEADER));
}

TEST(a_wrong_version_or_an_impossible_length_is_invalid)
{
    Ipv4 datagram;
    CHECK_NUMBER(ipv4_parse(wire_with(hex(JNOS_IP_HEADER), 0, 0x55), &datagram), IPV4_INVALID);
    CHECK_NUMBER(ipv4_parse(wire_with(hex(JNOS_IP_HEADER), 0, 0x44), &datagram), IPV4_INVALID);
    CHECK_NUMBER(ipv4_parse(wire_with(hex(JNOS_IP_HEADER), 3, 19), &datagram), IPV4_INVALID);
}

TEST(a_header_checksum_left_to_the_network_card_is_not_bad)
{
    const Bytes wrong = wire_with(hex(JNOS_IP_HEADER), 10, 0);
    Ipv4 datagram;
    CHECK(ipv4_parse(wrong, &datagram) == IPV4_PARSED && datagram.bad_checksum);
    CHECK(ipv4_parse(wire_with(wrong, 11, 0), &datagram) == IPV4_PARSED && !datagram.bad_checksum);
    CHECK(!ipv4_is_plausible(wire_with(wrong, 11, 0)));
}

TEST(an_address_reads_back_from_its_text_and_other_text_is_refused)
{
    static const char *const refused[] = {"",          "1.2.3",  "1.2.3.",   "1.2.3.4.5",
                                          "1.2.3.256", "1..3.4", "1.2.3.4/8"};
    Random random = {7};
    uint32_t seen;
    for (int i = 0; i < ROUNDS; i++) {
        const uint32_t address = random_next(&random);
        CHECK(address_from_text(address_text(address).text, &seen) && seen == address);
    }
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        CHECK(!address_from_text(refused[i], &seen));
    }
}

TEST(a_prefix_ignores_its_host_bits)
{
    const Prefix group = {0x2C380001, 25};
    CHECK_TEXT(prefix_text(prefix_masked(group)).text, "44.56.0.0/25");
    CHECK(prefix_contains(group, 0x2C38007F) && !prefix_contains(group, 0x2C380080));
    CHECK(prefix_contains((Prefix){WIRE_SOURCE, 0}, UINT32_MAX));
    CHECK(!prefix_contains(prefix_of_host(WIRE_SOURCE), WIRE_PEER));
}

TEST(an_icmp_echo_reads_back_with_a_good_checksum)
{
    Writer writer = wire_start();
    icmp_write(&writer, &(Icmp){ICMP_ECHO_REQUEST, 0, 0x1234, 9, hex("aa bb cc")});
    const Bytes bytes = wire_finish(&writer);
    Icmp seen;
    REQUIRE(icmp_parse(bytes, &seen));
    CHECK(seen.type == ICMP_ECHO_REQUEST && seen.id == 0x1234 && seen.sequence == 9);
    CHECK_BYTES(seen.payload, hex("aa bb cc"));
    CHECK_NUMBER(checksum_internet(bytes, 0), 0);
}

TEST(a_tcp_header_must_be_whole_with_its_options)
{
    const Bytes bytes = hex("1f41 c000 00000001 00000002 60 10 ffff 0000 0000 01010101 aa");
    Tcp tcp;
    CHECK(!tcp_parse(wire_cut(bytes, 23), &tcp));
    CHECK(!tcp_parse(wire_with(bytes, 12, 0x40), &tcp));
    REQUIRE(tcp_parse(bytes, &tcp));
    CHECK_BYTES(tcp.payload, hex("aa"));
}
