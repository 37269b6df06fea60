/* What the unwrapper makes of single frames. */
#include "analyzer/base/table_limits.h"
#include "analyzer/capture/tests/carriers.h"
#include "analyzer/capture/tests/listener.h"

static PacketListener *listen_for(const Carrier *carrier)
{
    test_context("%s", carrier->name);
    return listen_on(carrier->link_type);
}

static Bytes carried_hello(const Carrier *carrier, size_t counter)
{
    return carry(carrier, in_rspf_datagram(numbered_hello(counter)));
}

static Bytes text_frame(const char *text)
{
    return wire_ax25(wire_frame(AX25_UI, AX25_PID_TEXT, wire_text(text)));
}

TEST(every_carrier_delivers_a_hello_on_its_own_channel)
{
    for (size_t i = 0; i < carrier_count; i++) {
        const PacketListener *listener = listen_for(&carriers[i]);
        CHECK_TEXT(listener_hear(carried_hello(&carriers[i], 1)), "rspf");
        CHECK_BYTES(listener->last.payload, numbered_hello(1));
        CHECK_TEXT(listener->last.channel->name, carriers[i].channel);
    }
}

TEST(on_every_carrier_a_copy_takes_effect_once)
{
    for (size_t i = 0; i < carrier_count; i++) {
        const PacketListener *listener = listen_for(&carriers[i]);
        CHECK_TEXT(listener_hear(carried_hello(&carriers[i], 1)), "rspf");
        CHECK_TEXT(listener_hear(carried_hello(&carriers[i], 1)), "duplicate");
        CHECK_NUMBER(listener->last.original_frame, 1);
        CHECK_TEXT(listener_hear(carried_hello(&carriers[i], 2)), "rspf");
    }
}

TEST(on_every_carrier_a_snap_length_cut_is_truncated_unless_the_datagram_is_whole)
{
    for (size_t i = 0; i < carrier_count; i++) {
        const Bytes bytes = carried_hello(&carriers[i], 1);
        for (size_t length = 0; length < bytes.length; length++) {
            const PacketListener *listener = listen_on(carriers[i].link_type);
            test_context("%s cut to %zu of %zu", carriers[i].name, length, bytes.length);
            const char *traffic = listener_hear_cut(bytes, length);
            if (listener->last.traffic == TRAFFIC_ROUTING) {
                CHECK_BYTES(listener->last.payload, numbered_hello(1));
            } else {
                CHECK_TEXT(traffic, "truncated");
            }
        }
    }
}

TEST(on_every_carrier_a_mutated_frame_is_counted_and_never_called_truncated)
{
    Random random = {1};
    for (size_t i = 0; i < carrier_count; i++) {
        const PacketListener *listener = listen_for(&carriers[i]);
        Bytes bytes = {0};
        for (size_t round = 0; round < 1000; round++) {
            bytes = round % 20 == 0 ? carried_hello(&carriers[i], round) : bytes;
            (void)listener_hear(wire_mutated(&random, bytes));
        }
        CHECK_NUMBER(listener->packets[TRAFFIC_TRUNCATED], 0);
        CHECK_NUMBER(unwrapper_counts(listener->unwrapper)->frames, 1000);
    }
}

TEST(a_broken_frame_that_the_capture_did_not_cut_is_malformed)
{
    const Bytes datagram = in_rspf_datagram(numbered_hello(1));
    const Bytes axip = outer_ipv4(IP_PROTOCOL_AXIP, wire_join(in_ui(datagram), hex("0000")), false);
    const struct {
        uint32_t link_type;
        Bytes bytes;
        const char *remark;
    } cases[] = {
        {LINK_RAW_IP, bytes_without_last(datagram, 1), "shorter than its IPv4 header says"},
        {LINK_RAW_IP, bytes_first(datagram, 19), "IPv4 header that is too short"},
        {LINK_RAW_IP, wire_with(datagram, 8, 2), "wrong IPv4 header checksum"},
        {LINK_RAW_IP, axip, "wrong FCS"},
        {LINK_RAW_IP, outer_ipv4(IP_PROTOCOL_UDP, hex("0001"), false), "UDP header"},
        {LINK_RAW_IP, outer_ipv4(IP_PROTOCOL_TCP, hex("0001"), false), "TCP header"},
        {LINK_RAW_IP, outer_ipv4(IP_PROTOCOL_ICMP, hex("0800"), false), "ICMP header"},
        {LINK_ETHERNET, hex("ffffffffffff"), "link header"},
        {LINK_ETHERNET, hex("ffffffffffff 020000000001 08ff 0100"), "impossible length"},
        {LINK_AX25, bytes_first(in_ui(datagram), 15), "ends inside its header"},
        {LINK_AX25, wire_ax25(wire_frame(AX25_UI, AX25_PID_ARP, hex("0003"))), "ARP"},
        {LINK_AX25, wire_ax25(wire_frame(AX25_UI, AX25_PID_SEGMENT, hex("80"))), "empty"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const PacketListener *listener = listen_on(cases[i].link_type);
        CHECK_TEXT(listener_hear(cases[i].bytes), "malformed");
        CHECK_CONTAINS(listener->last.remark, cases[i].remark);
    }
}

TEST(a_cut_in_the_padding_does_not_excuse_a_broken_datagram)
{
    const Bytes datagram = outer_ipv4(IP_PROTOCOL_UDP, hex("0001"), false);
    (void)listen_on(LINK_RAW_IP);
    CHECK_TEXT(listener_hear_cut(wire_join(datagram, hex("0000")), datagram.length), "malformed");
}

TEST(a_packet_with_a_bad_checksum_is_reported_and_does_not_hide_a_good_copy)
{
    const Bytes hello = numbered_hello(1);
    (void)listen_on(LINK_RAW_IP);
    CHECK_TEXT(listener_hear(in_rspf_datagram(wire_with(hello, 12, 0))), "bad-rspf");
    CHECK_TEXT(listener_hear(in_rspf_datagram(hello)), "rspf");
}

TEST(tunnels_nest_only_so_deep)
{
    Bytes datagram = in_rspf_datagram(numbered_hello(1));
    for (int depth = 0; depth < LIMIT_TUNNEL_DEPTH; depth++) {
        datagram = outer_ipv4(IP_PROTOCOL_IPIP, datagram, false);
    }
    (void)listen_on(LINK_RAW_IP);
    CHECK_TEXT(listener_hear(datagram), "rspf");
    CHECK_TEXT(listener_hear(outer_ipv4(IP_PROTOCOL_IPIP, datagram, false)), "malformed");
}

TEST(other_traffic_on_the_air_is_named_by_its_pid)
{
    const Bytes datagram = in_rspf_datagram(numbered_hello(1));
    const struct {
        uint8_t pid;
        Bytes info;
        const char *traffic;
    } cases[] = {
        {AX25_PID_TEXT, wire_text("!4903.50N/07201.75W-"), "aprs"},
        {AX25_PID_TEXT, wire_text("Mail for: N0AAA"), "text"},
        {AX25_PID_TEXT, hex(""), "text"},
        {AX25_PID_NETROM, wire_text("\xFFNODE  "), "netrom"},
        {AX25_PID_FLEXNET, hex("30"), "flexnet"},
        {AX25_PID_ROSE, hex("10"), "rose"},
        {AX25_PID_COMPRESSED_TCP, hex("10"), "compressed-tcp"},
        {AX25_PID_UNCOMPRESSED_TCP, datagram, "compressed-tcp"},
        {0x42, datagram, "unknown-pid"},
        {AX25_PID_ARP, hex("0003 00cc 0704 0001 9c608282824062 2c800001 00000000000000 2c800002"),
         "arp"},
    };
    (void)listen_on(LINK_AX25);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        CHECK_TEXT(listener_hear(wire_ax25(wire_frame(AX25_UI, cases[i].pid, cases[i].info))),
                   cases[i].traffic);
    }
}

TEST(other_ip_traffic_is_named_by_its_protocol_and_port)
{
    const Bytes frame = text_frame("no FCS");
    const struct {
        uint8_t protocol;
        Bytes payload;
        const char *traffic;
    } cases[] = {
        {IP_PROTOCOL_ICMP, hex("0800 f7ff 0000 0000"), "icmp"},
        {IP_PROTOCOL_UDP, udp_bytes(520, hex("0202")), "rip"},
        {IP_PROTOCOL_UDP, udp_bytes(38, hex("00")), "rap"},
        {IP_PROTOCOL_UDP, udp_bytes(10093, frame), "udp"},
        {IP_PROTOCOL_TCP, tcp_bytes((Tcp){1024, 38, 0, 0, TCP_SYN, {0}}), "rap"},
        {IP_PROTOCOL_TCP, tcp_bytes((Tcp){1024, 23, 0, 0, TCP_ACK, frame}), "tcp"},
        {IP_PROTOCOL_OSPF, hex("0201"), "ospf"},
        {IP_PROTOCOL_AXIP, wire_text("Keepalive"), "other-ip"},
        {47, hex("0000"), "other-ip"},
    };
    (void)listen_on(LINK_RAW_IP);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        CHECK_TEXT(listener_hear(outer_ipv4(cases[i].protocol, cases[i].payload, false)),
                   cases[i].traffic);
    }
    CHECK_TEXT(listener_hear(outer_ipv6(58, hex("8000"))), "ipv6");
}

TEST(kiss_frames_without_ax25_are_named)
{
    (void)listen_on(LINK_KISS);
    CHECK_TEXT(listener_hear(hex("01 1e")), "kiss-parameter");
    CHECK_TEXT(listener_hear(hex("0c 1234")), "kiss-parameter");
    CHECK_TEXT(listener_hear(wire_text("cmd:")), "kiss-noise");
    CHECK_TEXT(listener_hear(wire_after_octet(0, wire_text("N0CALL"))), "not-ax25");
    CHECK_TEXT(listener_hear(hex("00 0013 b908618401 03 f0")), "flexnet");
}

TEST(other_ethernet_types_and_link_types_are_named)
{
    (void)listen_on(LINK_ETHERNET);
    CHECK_TEXT(listener_hear(hex("ffffffffffff 020000000001 88cc 00")), "other-ethernet");
    (void)listen_on(105);
    CHECK_TEXT(listener_hear(hex("00")), "other-link");
}

TEST(every_frame_type_without_a_pid_is_link_control)
{
    const PacketListener *listener = listen_on(LINK_AX25);
    for (Ax25Type type = AX25_RR; type <= AX25_UNKNOWN_U; type++) {
        CHECK_TEXT(listener_hear(wire_ax25(wire_frame(type, AX25_PID_TEXT, hex("")))),
                   type == AX25_UI ? "text" : "link-control");
        CHECK_NUMBER(listener->last.ax25.type, type);
    }
}

TEST(a_kept_fcs_is_taken_off_any_frame)
{
    const PacketListener *listener = listen_on(LINK_AX25);
    (void)listener_hear(with_fcs(text_frame("text")));
    CHECK(listener->last.had_fcs);
    CHECK_BYTES(listener->last.payload, wire_text("text"));
}

TEST(an_fcs_that_holds_by_chance_stays_on_a_channel_known_to_have_none)
{
    const PacketListener *listener = listen_on(LINK_AX25);
    (void)listener_hear(in_ui(in_rspf_datagram(numbered_hello(1))));
    (void)listener_hear(with_fcs(text_frame("text")));
    CHECK_NUMBER(listener->last.payload.length, 6);
}

TEST(a_bpq_checksum_is_taken_off_once_a_datagram_has_shown_it)
{
    const PacketListener *listener = listen_on(LINK_KISS);
    (void)listener_hear(with_bpq_checksum(in_ui(in_rspf_datagram(numbered_hello(1)))));
    (void)listener_hear(with_bpq_checksum(text_frame("text")));
    CHECK_BYTES(listener->last.payload, wire_text("text"));
}

TEST(over_netrom_the_ends_of_the_hop_are_the_nodes)
{
    const Bytes header = hex("9c608686864060 9c608888884061 07 0c0c 0000 00");
    const Bytes info = wire_join(header, in_rspf_datagram(numbered_hello(1)));
    const PacketListener *listener = listen_on(LINK_AX25);
    CHECK_TEXT(listener_hear(wire_ax25(wire_frame(AX25_I, AX25_PID_NETROM, info))), "rspf");
    CHECK_TEXT(callsign_text(packet_sender(&listener->last)).text, "N0CCC");
    CHECK_TEXT(callsign_text(packet_receiver(&listener->last)).text, "N0DDD");
}

TEST(the_same_datagram_is_new_after_half_a_minute_or_with_another_ttl)
{
    Ipv4 datagram = wire_datagram(IP_PROTOCOL_RSPF, numbered_hello(1));
    PacketListener *listener = listen_on(LINK_RAW_IP);
    listener->step = 20 * SECOND;
    CHECK_TEXT(listener_hear(wire_ipv4(datagram)), "rspf");
    CHECK_TEXT(listener_hear(wire_ipv4(datagram)), "duplicate");
    CHECK_TEXT(listener_hear(wire_ipv4(datagram)), "rspf");
    datagram.ttl++;
    CHECK_TEXT(listener_hear(wire_ipv4(datagram)), "rspf");
}

TEST(a_copy_on_another_port_is_told_from_one_on_the_same)
{
    const Bytes frame = in_ui(in_rspf_datagram(numbered_hello(1)));
    const PacketListener *listener = listen_on(LINK_KISS);
    (void)listener_hear(wire_after_octet(0x00, frame));
    (void)listener_hear(wire_after_octet(0x10, frame));
    CHECK_NUMBER(listener->last.copy, COPY_ELSEWHERE);
    (void)listener_hear(wire_after_octet(0x10, frame));
    CHECK_NUMBER(listener->last.copy, COPY_REPEATED);
}

TEST(a_digipeaters_copy_is_a_duplicate_but_the_senders_own_repeat_is_not)
{
    Ax25Frame frame = wire_frame(AX25_UI, AX25_PID_TEXT, wire_text("beacon"));
    frame.digipeaters[frame.digipeater_count++].callsign = wire_callsign("RELAY");
    listen_on(LINK_AX25)->step = 5 * SECOND;
    CHECK_TEXT(listener_hear(wire_ax25(frame)), "text");
    CHECK_TEXT(listener_hear(wire_ax25(frame)), "text");
    frame.digipeaters[0].repeated = true;
    CHECK_TEXT(listener_hear(wire_ax25(frame)), "duplicate");
}
