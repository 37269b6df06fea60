#include "analyzer/protocols/rspf/decode/from_trace.h"

#include "dissector/link/checksum.h"
#include "dissector/rspf/dialect.h"

/* The trace leaves out the address in a hello. NOS sends its port's own there (2.1 table II-1). */
static bool rebuild_hello(const TraceLines *lines, const char *line, const RspfSender *sender,
                          Writer *payload)
{
    uint32_t values[2];
    if (!scan(line, "type RRH seq 0x$ flags ", values)) {
        return false;
    }
    /* NOS prints the flags as a signed octet. */
    const uint32_t negated = scan_field(line, "flags -#", 0);
    const RspfHello hello = {.router = sender->source,
                             .counter = (uint16_t)values[0],
                             .flags = (uint8_t)scan_field(line, "flags #", 0 - negated)};
    rspf_write_hello(payload, sender, &hello);
    trace_write_data(lines, payload);
    return true;
}

/* Where the text stops, /3 may be what is left of /32. */
static bool may_lack_a_digit(const TraceLine *line, uint32_t prefix_length)
{
    const uint32_t longest_prefix = 32;
    return line->unended && prefix_length > 0 && prefix_length <= longest_prefix / 10;
}

/* NOS reads a fragment by itself, and so may take a link header for an adjacency. Each line still
 * gives back the octets that it was made from. */
static bool write_body_line(TraceLines *lines, Writer *body)
{
    uint32_t values[4];
    if (trace_take(lines, "Reporting Router: @ Seq # Subseq # links #", values)) {
        write_be32(body, values[0]);
        write_be16(body, (uint16_t)values[1]);
        write_u8(body, (uint8_t)values[2]);
        write_u8(body, (uint8_t)values[3]);
    } else if (trace_take(lines, "horizon # ERP factor # cost # adjacencies #", values)) {
        for (size_t i = 0; i < COUNT_OF(values); i++) {
            write_u8(body, (uint8_t)values[i]);
        }
    } else if (trace_take(lines, "@/#", values)) {
        body->overrun |= may_lack_a_digit(lines->next - 1, values[1]);
        write_u8(body, (uint8_t)values[1]);
        write_be32(body, values[0]);
    } else if (trace_take(lines, "# bytes", values)) {
        body->overrun = true; /* they are not shown, so nothing after them is written */
    } else {
        return trace_skip(lines);
    }
    return true;
}

/* 2.1 table IV.1. The trace leaves out the fields that have their usual values. */
static bool rebuild_fragment(TraceLines *lines, const char *line, const RspfSender *sender,
                             Writer *payload)
{
    uint32_t values[2];
    if (!scan_anywhere(scan(line, "type ROUTING UPDATE", NULL), "nodes # id #", values)) {
        return false;
    }
    const RspfFragment fragment = {.number = (uint8_t)scan_field(line, "fragment #", 1),
                                   .total = (uint8_t)scan_field(line, "frag total #", 1),
                                   .sync = (uint8_t)scan_field(line, "sync #", RSPF_SYNC_AT_START),
                                   .node_count = (uint8_t)values[0],
                                   .envelope_id = (uint16_t)values[1]};
    rspf_write_fragment(payload, sender, &fragment);
    while (write_body_line(lines, payload)) {
    }
    return true;
}

/* NOS prints what the sum comes to where that is not zero. A field that gives the same sum keeps
 * the difference between a damaged packet and one without the pseudo-header (2.1 table II-1). */
static void seal(Writer *payload, RspfKind kind, const RspfSender *sender, const char *line)
{
    const size_t at = rspf_checksum_offset(kind);
    const uint16_t sum = (uint16_t)scan_field(line, "CHECKSUM ERROR (#", 0);
    rspf_seal(payload, 0, kind, sender);
    if (sum != 0 && payload->length >= at + sizeof sum) {
        const uint16_t cancelled = (uint16_t)~be16_at(payload->data + at);
        patch_be16(payload, at, checksum_internet((Bytes){0}, (uint32_t)cancelled + sum));
    }
}

bool rspf_rebuild(TraceLines *lines, const Ipv4 *header, Writer *payload)
{
    if (header->protocol != IP_PROTOCOL_RSPF) {
        return false;
    }
    const char *line = trace_find(lines, "RSPF: ", NULL);
    const RspfSender sender = {header->source, header->destination, dialect_nos.only_version,
                               RSPF_CHECKSUM_PSEUDO_HEADER};
    uint32_t version;
    if (scan(line, "version #", &version)) {
        write_u8(payload,
                 (uint8_t)version); /* NOS reads no further, whatever it goes on to print */
    } else if (rebuild_hello(lines, line, &sender, payload)) {
        seal(payload, RSPF_HELLO, &sender, line);
    } else if (rebuild_fragment(lines, line, &sender, payload)) {
        seal(payload, RSPF_FRAGMENT, &sender, line);
    }
    return true;
}

void rspf_drop_made_up(RspfPacket *packet)
{
    Bytes *text = &packet->hello.text;
    while (text->length > 0 && text->data[text->length - 1] == 0) {
        text->length--;
    }
    if (packet->checksum_form == RSPF_CHECKSUM_PSEUDO_HEADER) {
        packet->checksum_form = RSPF_CHECKSUM_UNVERIFIED;
    }
}
