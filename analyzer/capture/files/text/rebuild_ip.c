/* IP and what it carries, from a NOS trace. */
#include "analyzer/capture/files/text/rebuild.h"

#include "analyzer/base/auto_new.h"
#include "analyzer/base/table_limits.h"
#include "dissector/link/checksum.h"
#include "dissector/link/transport.h"

enum {
    LONGEST_IP_HEADER = 60,
    IP_AT_CHECKSUM = 10,
    ICMP_AT_CHECKSUM = 2,
    TCP_WITHOUT_OPTIONS = 5 << 12
};

typedef struct {
    const char *text;
    uint8_t value;
} NamedValue;

static uint8_t value_named_in(const char *line, const NamedValue *names, size_t count,
                              uint32_t otherwise)
{
    for (size_t i = 0; i < count; i++) {
        if (strstr(line, names[i].text)) {
            return names[i].value;
        }
    }
    return (uint8_t)otherwise;
}

static uint8_t protocol_in(const char *line)
{
    static const NamedValue names[] = {
        {"prot ICMP", IP_PROTOCOL_ICMP}, {"prot IP", IP_PROTOCOL_IPIP},
        {"prot TCP", IP_PROTOCOL_TCP},   {"prot UDP", IP_PROTOCOL_UDP},
        {"prot RSPF", IP_PROTOCOL_RSPF}, {"prot AX25", IP_PROTOCOL_AXIP}};
    return value_named_in(line, names, COUNT_OF(names), scan_field(line, "prot #", 0));
}

/* NOLINTNEXTLINE(misc-no-recursion): rebuild_ip limits the depth */
static void rebuild_quoted(Rebuild *rebuild, Writer *payload, unsigned depth)
{
    g_autofree uint8_t *space = AUTO_NEW(uint8_t, REBUILT_FRAME_SIZE);
    Rebuild quoted = {.lines = rebuild->lines,
                      .protocols = rebuild->protocols,
                      .writer = writer_on(space, REBUILT_FRAME_SIZE)};
    rebuild_ip(&quoted, &quoted.writer, depth);
    write_bytes(payload,
                (Bytes){space, MIN(quoted.writer.length, payload->capacity - payload->length)});
}

/* NOLINTNEXTLINE(misc-no-recursion): rebuild_ip limits the depth */
static bool rebuild_icmp(Rebuild *rebuild, Writer *payload, unsigned depth)
{
    static const NamedValue types[] = {
        {"Echo Reply", 0},         {"Unreachable", 3},         {"Source Quench", 4},
        {"Redirect", 5},           {"Echo Request", 8},        {"Time Exceeded", 11},
        {"Parameter Problem", 12}, {"Timestamp Reply", 14},    {"Timestamp", 13},
        {"Information Reply", 16}, {"Information Request", 15}};
    /* Only the first two codes say that a route is missing, so the others need not differ. */
    static const NamedValue codes[] = {{"code Network", 0}, {"code Time", 0}, {"code Host p", 10},
                                       {"code Host T", 12}, {"code Host", 1}, {"code ", 3}};
    const char *line = trace_find(rebuild->lines, "ICMP: type ", NULL);
    if (!line) {
        return false;
    }
    const Icmp icmp = {
        .type = value_named_in(line, types, COUNT_OF(types), scan_field(line, " #", UINT8_MAX)),
        .code = value_named_in(line, codes, COUNT_OF(codes), 0),
        .id = (uint16_t)scan_field(line, "id #", 0),
        .sequence = (uint16_t)scan_field(line, "seq #", 0)};
    icmp_write(payload, &icmp);
    const TraceLine *next = rebuild->lines->next;
    if (next < rebuild->lines->end && g_str_has_prefix(next->text, "Returned ")) {
        rebuild_quoted(rebuild, payload, depth);
    }
    trace_write_data(rebuild->lines, payload);
    patch_be16(payload, ICMP_AT_CHECKSUM, 0);
    patch_be16(payload, ICMP_AT_CHECKSUM, checksum_internet(writer_bytes(payload), 0));
    return true;
}

static bool rebuild_udp(TraceLines *lines, Writer *payload)
{
    uint32_t values[3];
    if (!trace_find(lines, "UDP: UDP: len # #->#", values) &&
        !trace_find(lines, "UDP: len # #->#", values)) {
        return false;
    }
    write_be16(payload, (uint16_t)values[1]);
    write_be16(payload, (uint16_t)values[2]);
    write_be16(payload, (uint16_t)values[0]);
    write_be16(payload, 0);
    return true;
}

static bool rebuild_tcp(TraceLines *lines, Writer *payload)
{
    static const char *const flag_names[] = {" FIN", " SYN", " RST", " PSH", " ACK", " URG"};
    uint32_t values[3];
    const char *line = trace_find(lines, "TCP: #-># Seq x$", values);
    if (!line) {
        return false;
    }
    unsigned flags = TCP_WITHOUT_OPTIONS;
    for (size_t i = 0; i < COUNT_OF(flag_names); i++) {
        flags |= strstr(line, flag_names[i]) ? 1U << i : 0;
    }
    write_be16(payload, (uint16_t)values[0]);
    write_be16(payload, (uint16_t)values[1]);
    write_be32(payload, values[2]);
    write_be32(payload, scan_field(line, "Ack x$", 0));
    write_be16(payload, (uint16_t)flags);
    write_be16(payload, (uint16_t)scan_field(line, "Wnd #", 0));
    write_be32(payload, 0);
    return true;
}

/* NOLINTNEXTLINE(misc-no-recursion): rebuild_ip limits the depth */
static void rebuild_axip(Rebuild *rebuild, Writer *payload, unsigned depth)
{
    Writer frame = writer_on(payload->data, MAX(payload->capacity, FCS_SIZE) - FCS_SIZE);
    rebuild_ax25(rebuild, &frame, depth);
    payload->length = frame.capacity;
    write_le16(payload, checksum_fcs(writer_bytes(payload)));
}

/* False if the text does not show all that matters. */
/* NOLINTNEXTLINE(misc-no-recursion): rebuild_ip limits the depth */
static bool rebuild_payload(Rebuild *rebuild, const Ipv4 *ip, Writer *payload, unsigned depth)
{
    FOR_EACH_PROTOCOL (id) {
        if (rebuild->protocols[id]->decoder->rebuild(rebuild->lines, ip, payload)) {
            /* Lines beyond its length are another frame's, so some of its own may be missing. */
            payload->length -= payload->overrun && payload->length > 0;
            return payload->length == payload->capacity;
        }
    }
    bool has_header = ip->protocol != 0;
    switch (ip->protocol) {
    case IP_PROTOCOL_ICMP:
        return rebuild_icmp(rebuild, payload, depth);
    case IP_PROTOCOL_IPIP:
        rebuild_ip(rebuild, payload, depth);
        return true;
    case IP_PROTOCOL_AXIP:
        rebuild_axip(rebuild, payload, depth);
        return true;
    case IP_PROTOCOL_UDP:
        has_header = rebuild_udp(rebuild->lines, payload);
        break;
    case IP_PROTOCOL_TCP:
        has_header = rebuild_tcp(rebuild->lines, payload);
        break;
    default:
        break;
    }
    if (has_header) {
        trace_write_data(rebuild->lines, payload);
    }
    return has_header;
}

/* The id is shown only in a fragment. NOS prints what the sum comes to where that is not zero. */
static Writer write_header(Writer *writer, Ipv4 *ip, const char *line, uint32_t length)
{
    static const uint8_t zeros[IPV4_MAXIMUM_SIZE];
    const size_t start = writer->length;
    const uint32_t header_size =
        CLAMP(scan_field(line, "ihl #", 0) / 4 * 4, IPV4_HEADER_SIZE, LONGEST_IP_HEADER);
    ip->ttl = (uint8_t)scan_field(line, "ttl #", 0);
    ip->tos = (uint8_t)scan_field(line, "tos #", 0);
    ip->id = (uint16_t)scan_field(line, "id #", 0);
    ip->fragment_offset = (uint16_t)scan_field(line, "offs #", 0);
    ip->more_fragments = strstr(line, " MF") != NULL;
    ip->protocol = protocol_in(line);
    ip->options = (Bytes){zeros, header_size - IPV4_HEADER_SIZE};
    ip->payload = (Bytes){zeros, CLAMP(length, header_size, IPV4_MAXIMUM_SIZE) - header_size};
    ipv4_write(writer, ip);
    if (writer->overrun) {
        return writer_on(writer->data + writer->length, 0);
    }
    const uint16_t sum = (uint16_t)scan_field(line, "CHECKSUM ERROR (#", 0);
    if (sum != 0) {
        patch_be16(writer, start + IP_AT_CHECKSUM, 0);
        patch_be16(writer, start + IP_AT_CHECKSUM,
                   checksum_internet((Bytes){writer->data + start, header_size}, sum));
    }
    return writer_on(writer->data + start + header_size, ip->payload.length);
}

/* NOLINTNEXTLINE(misc-no-recursion): the depth is limited */
void rebuild_ip(Rebuild *rebuild, Writer *writer, unsigned depth)
{
    uint32_t values[3];
    const char *line = trace_take(rebuild->lines, "Returned IP: len # @->@", values);
    line = line ? line : trace_find(rebuild->lines, "IP: len # @->@", values);
    if (!line || depth > LIMIT_TUNNEL_DEPTH) {
        rebuild_cut(rebuild, writer);
        return;
    }
    Ipv4 ip = {.source = values[1], .destination = values[2]};
    Writer payload = write_header(writer, &ip, line, values[0]);
    /* NOS does not join fragments, and decodes only the first. */
    if (ipv4_is_fragment(&ip) || writer->overrun) {
        rebuild_cut(rebuild, &payload);
    }
    if (!rebuild_payload(rebuild, &ip, &payload, depth + 1)) {
        rebuild_cut(rebuild, &payload);
    }
}
