#include "analyzer/capture/tests/carriers.h"

#include "dissector/link/agwpe.h"
#include "dissector/link/checksum.h"
#include "dissector/link/ethernet.h"
#include "dissector/link/netrom.h"

Bytes numbered_hello(size_t counter)
{
    return wire_hello(&wire_sender, (RspfHello){WIRE_SOURCE, (uint16_t)counter, 1,
                                                wire_text("with \xC0 and \xDB")});
}

Bytes in_rspf_datagram(Bytes packet)
{
    return wire_ipv4(wire_datagram(IP_PROTOCOL_RSPF, packet));
}

Bytes in_ui(Bytes datagram)
{
    return wire_ax25(wire_frame(AX25_UI, AX25_PID_IP, datagram));
}

static Bytes in_digipeated_ui(Bytes datagram)
{
    Ax25Frame frame = wire_frame(AX25_UI, AX25_PID_IP, datagram);
    frame.poll_final = true;
    while (frame.digipeater_count < AX25_MAXIMUM_DIGIPEATERS) {
        frame.digipeaters[frame.digipeater_count++] =
            (Ax25Digipeater){wire_callsign("RELAY"), true};
    }
    return wire_ax25(frame);
}

/* An N(R) of 102 looks like the PID of IP. */
static Bytes in_extended_i(Bytes datagram)
{
    Ax25Frame frame = wire_frame(AX25_I, AX25_PID_IP, datagram);
    frame.modulus = AX25_MODULO_128;
    frame.receive_number = 102;
    return wire_ax25(frame);
}

static Bytes in_netrom(Bytes datagram)
{
    Writer writer = wire_start();
    netrom_write_ip(&writer,
                    &(NetromIp){wire_callsign("N0CCC"), wire_callsign("N0DDD"), 7, datagram});
    return wire_ax25(wire_frame(AX25_I, AX25_PID_NETROM, wire_finish(&writer)));
}

static Bytes in_only_segment(Bytes datagram)
{
    return wire_ax25(wire_frame(AX25_UI, AX25_PID_SEGMENT, wire_join(hex("80 cc"), datagram)));
}

static Bytes with_le16(Bytes bytes, uint16_t value)
{
    return wire_join(bytes, (Bytes){(const uint8_t[]){(uint8_t)value, (uint8_t)(value >> 8)}, 2});
}

Bytes with_fcs(Bytes frame)
{
    return with_le16(frame, checksum_fcs(frame));
}

Bytes with_bpq_checksum(Bytes frame)
{
    const Bytes typed = wire_after_octet(0x10, frame);
    const uint8_t sum = checksum_xor(typed);
    return wire_join(typed, (Bytes){&sum, 1});
}

static Bytes in_smack(Bytes frame)
{
    const Bytes typed = wire_after_octet(0x90, frame);
    return with_le16(typed, checksum_smack(typed));
}

static Bytes in_flexnet(Bytes frame)
{
    const Bytes typed = wire_after_octet(0x20, frame);
    const uint16_t crc = checksum_flexnet(typed);
    return with_le16(typed, (uint16_t)(crc << 8 | crc >> 8));
}

Bytes in_kiss_stream(Bytes frame)
{
    return wire_kiss(wire_after_octet(0, frame));
}

Bytes in_agwpe_stream(Bytes frame)
{
    const AgwpeMessage message = {2, AGWPE_RAW_FRAME, wire_after_octet(0, frame)};
    Writer writer = wire_start();
    agwpe_write(&writer, &message);
    return wire_finish(&writer);
}

static Bytes in_bpq(Bytes frame)
{
    Writer writer = wire_start();
    bpq_write(&writer, frame);
    return wire_finish(&writer);
}

static Bytes padded(Bytes bytes)
{
    return wire_join(bytes, hex("000000000000"));
}

static Bytes with_ip_options(Bytes datagram)
{
    Ipv4 parsed;
    REQUIRE(ipv4_parse(datagram, &parsed) == IPV4_PARSED);
    parsed.options = hex("94040000 01010100");
    return wire_ipv4(parsed);
}

Bytes udp_bytes(uint16_t port, Bytes payload)
{
    Writer writer = wire_start();
    write_be16(&writer, 40000);
    write_be16(&writer, port);
    write_be16(&writer, (uint16_t)(payload.length + 8));
    write_be16(&writer, 0);
    return wire_join(writer_bytes(&writer), payload);
}

Bytes tcp_bytes(Tcp tcp)
{
    Writer writer = wire_start();
    write_be16(&writer, tcp.source_port);
    write_be16(&writer, tcp.destination_port);
    write_be32(&writer, tcp.sequence);
    write_be32(&writer, tcp.acknowledgement);
    write_be16(&writer, 0x5000 | tcp.flags);
    write_be16(&writer, UINT16_MAX);
    write_be32(&writer, 0);
    return wire_join(writer_bytes(&writer), tcp.payload);
}

Bytes outer_ipv4(uint8_t protocol, Bytes payload, bool backwards)
{
    static const uint32_t ends[] = {0xC0000201, 0xC0000202};
    static uint16_t id;
    return wire_ipv4((Ipv4){.source = ends[backwards],
                            .destination = ends[!backwards],
                            .id = ++id,
                            .protocol = protocol,
                            .ttl = 64,
                            .payload = payload});
}

Bytes outer_ipv6(uint8_t protocol, Bytes payload)
{
    static const uint8_t localhost[IPV6_ADDRESS_SIZE] = {[15] = 1};
    Writer writer = wire_start();
    write_be32(&writer, 0x60000000);
    write_be16(&writer, (uint16_t)payload.length);
    write_u8(&writer, protocol);
    write_u8(&writer, 64);
    write_bytes(&writer, (Bytes){localhost, sizeof localhost});
    write_bytes(&writer, (Bytes){localhost, sizeof localhost});
    return wire_join(writer_bytes(&writer), payload);
}

static Bytes in_axip(Bytes frame)
{
    return outer_ipv4(IP_PROTOCOL_AXIP, with_fcs(frame), false);
}

static Bytes in_axudp(Bytes frame)
{
    return outer_ipv4(IP_PROTOCOL_UDP, udp_bytes(4711, with_fcs(frame)), false);
}

static Bytes in_axudp6(Bytes frame)
{
    return outer_ipv6(IP_PROTOCOL_UDP, udp_bytes(93, with_fcs(frame)));
}

static Bytes in_ipip(Bytes datagram)
{
    return outer_ipv4(IP_PROTOCOL_IPIP, datagram, false);
}

static Bytes in_old_ipip(Bytes datagram)
{
    return outer_ipv4(IP_PROTOCOL_OLD_IPIP, datagram, true);
}

/* Each segment continues the stream of the one before. */
static Bytes next_segment(Bytes payload)
{
    static uint32_t sequence;
    const Tcp tcp = {8001, 50000, sequence, 0, TCP_ACK, payload};
    sequence += (uint32_t)payload.length;
    return tcp_bytes(tcp);
}

static Bytes in_tcp(Bytes payload)
{
    return outer_ipv4(IP_PROTOCOL_TCP, next_segment(payload), false);
}

static Bytes in_tcp6(Bytes payload)
{
    return outer_ipv6(IP_PROTOCOL_TCP, next_segment(payload));
}

#define MACS "ffffffffffff 020000000001 "
#define COOKED_AX25 "0000 0003 0007 9c60828282406200 0002 "
#define ENDS "192.0.2.1-192.0.2.2"

const Carrier carriers[] = {
    {"UI", LINK_AX25, "ax25", "", {in_ui}},
    {"eight digipeaters", LINK_AX25, "ax25", "", {in_digipeated_ui}},
    {"modulo 128", LINK_AX25, "ax25", "", {in_extended_i}},
    {"kept FCS", LINK_AX25, "ax25", "", {in_ui, with_fcs}},
    {"NET/ROM", LINK_AX25, "ax25", "", {in_netrom}},
    {"one segment", LINK_AX25, "ax25", "", {in_only_segment}},
    {"AX.25 with a KISS octet", LINK_AX25, "port0", "00", {in_ui}},
    {"KISS", LINK_KISS, "port0", "00", {in_ui}},
    {"KISS port 2, not FlexNet", LINK_KISS, "port2", "20", {in_ui}},
    {"KISS port 8, not SMACK", LINK_KISS, "port8", "80", {in_ui}},
    {"KISS port 12, not FEND", LINK_KISS, "port12", "c0", {in_ui}},
    {"KISS without its octet", LINK_KISS, "kiss", "", {in_ui}},
    {"KISS with FENDs", LINK_KISS, "port0", "", {in_ui, in_kiss_stream}},
    {"ACKMODE", LINK_KISS, "port3", "3c 1234", {in_ui}},
    {"SMACK", LINK_KISS, "port1", "", {in_ui, in_smack}},
    {"FlexNet CRC", LINK_KISS, "port0", "", {in_ui, in_flexnet}},
    {"BPQ checksum", LINK_KISS, "port1", "", {in_ui, with_bpq_checksum}},
    {"tncattach TUN", LINK_KISS, "port0", "00 0000 0800", {NULL}},
    {"tncattach TAP", LINK_KISS, "port0", "00" MACS "0800", {NULL}},
    {"Ethernet", LINK_ETHERNET, "ethernet", MACS "0800", {padded}},
    {"BPQ", LINK_ETHERNET, "ethernet", MACS "08ff", {in_ui, in_bpq}},
    {"padded BPQ", LINK_ETHERNET, "ethernet", MACS "08ff", {in_ui, in_bpq, padded}},
    {"RLI BPQ", LINK_ETHERNET, "ethernet", MACS "08ff 000041", {in_ui, in_bpq}},
    {"BPQ in a VLAN", LINK_ETHERNET, "vlan44", MACS "8100 002c 08ff", {in_ui, in_bpq}},
    {"cooked", LINK_COOKED_V1, "port0", COOKED_AX25 "00", {in_ui}},
    {"cooked from the addresses", LINK_COOKED_V1, "any", COOKED_AX25, {in_ui}},
    {"cooked from the PID", LINK_COOKED_V1, "any", COOKED_AX25 "cc", {NULL}},
    {"cooked from IP", LINK_COOKED_V1, "any", COOKED_AX25, {NULL}},
    {"cooked v2",
     LINK_COOKED_V2,
     "if5",
     "0002 0000 00000005 0003 00 07 9c60828282406200 00",
     {in_ui}},
    {"raw IP", LINK_RAW_IP, "ip", "", {NULL}},
    {"IP options", LINK_IPV4, "ip", "", {with_ip_options}},
    {"BSD loopback", LINK_BSD_LOOPBACK, "loopback", "02000000", {NULL}},
    {"IPIP 4", LINK_RAW_IP, "ipip:" ENDS, "", {in_ipip}},
    {"IPIP 94", LINK_RAW_IP, "ipip:" ENDS, "", {in_old_ipip}},
    {"AXIP", LINK_ETHERNET, "axip:" ENDS, MACS "0800", {in_ui, in_axip, padded}},
    {"AXUDP", LINK_RAW_IP, "axudp:" ENDS, "", {in_ui, in_axudp}},
    {"AXUDP in IPIP", LINK_RAW_IP, "axudp:" ENDS, "", {in_netrom, in_axudp, in_ipip}},
    {"AXUDP in IPv6", LINK_ETHERNET, "axudp:[::1]:93-[::1]:40000", MACS "86dd", {in_ui, in_axudp6}},
    {"KISS in TCP", LINK_RAW_IP, "kiss:192.0.2.1:8001", "", {in_ui, in_kiss_stream, in_tcp}},
    {"KISS in TCP in IPv6", LINK_RAW_IP, "kiss:[::1]:8001", "", {in_ui, in_kiss_stream, in_tcp6}},
    {"AGWPE", LINK_RAW_IP, "agw:192.0.2.1:8001/port2", "", {in_ui, in_agwpe_stream, in_tcp}},
    {"AGWPE in IPv6", LINK_RAW_IP, "agw:[::1]:8001/port2", "", {in_ui, in_agwpe_stream, in_tcp6}},
};
const size_t carrier_count = COUNT_OF(carriers);

Bytes carry(const Carrier *carrier, Bytes datagram)
{
    for (size_t i = 0; i < CARRIER_LAYERS && carrier->layers[i]; i++) {
        datagram = carrier->layers[i](datagram);
    }
    return wire_join(hex(carrier->header), datagram);
}
