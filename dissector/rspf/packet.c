#include "dissector/rspf/packet.h"

#include "dissector/link/checksum.h"

static uint32_t pseudo_header_sum(uint32_t source, uint32_t destination, size_t length)
{
    return (source >> 16) + (source & 0xFFFF) + (destination >> 16) + (destination & 0xFFFF) +
           IP_PROTOCOL_RSPF + (uint32_t)length;
}

/* Both forms of zero are valid in one's complement; like UDP, routers send the all-ones one. */
static uint16_t as_sent(uint16_t checksum)
{
    return checksum == 0 ? 0xFFFF : checksum;
}

/* 2.1 table II-1 says only "IP-style". Real routers add a pseudo-header, so that is tried first. */
static void verify_checksum(const Ipv4 *datagram, RspfPacket *packet)
{
    const Bytes bytes = datagram->payload;
    const uint32_t pseudo =
        pseudo_header_sum(datagram->source, datagram->destination, bytes.length);
    if (checksum_internet(bytes, pseudo) == 0) {
        packet->checksum_form = RSPF_CHECKSUM_PSEUDO_HEADER;
    } else if (checksum_internet(bytes, 0) == 0) {
        packet->checksum_form = RSPF_CHECKSUM_PLAIN;
    } else {
        const uint16_t cancelled_field = (uint16_t)~packet->checksum;
        packet->checksum_form = RSPF_CHECKSUM_BAD;
        packet->expected_checksum = as_sent(checksum_internet(bytes, pseudo + cancelled_field));
    }
}

static void read_hello(Reader *reader, RspfPacket *packet)
{
    packet->checksum = read_be16(reader);
    packet->hello.router = read_be32(reader);
    packet->hello.counter = read_be16(reader);
    packet->hello.flags = read_u8(reader);
    packet->hello.text = reader_rest(reader);
    packet->kind = reader->overrun ? RSPF_UNREADABLE : RSPF_HELLO;
}

static void read_fragment(Reader *reader, RspfPacket *packet)
{
    packet->fragment.number = read_u8(reader);
    packet->fragment.total = read_u8(reader);
    packet->checksum = read_be16(reader);
    packet->fragment.sync = read_u8(reader);
    packet->fragment.node_count = read_u8(reader);
    packet->fragment.envelope_id = read_be16(reader);
    packet->fragment.body = reader_rest(reader);
    packet->kind = reader->overrun ? RSPF_UNREADABLE : RSPF_FRAGMENT;
}

void rspf_parse(const Ipv4 *datagram, RspfPacket *packet)
{
    Reader reader = reader_on(datagram->payload);
    *packet = (RspfPacket){.version = read_u8(&reader)};
    packet->type = read_u8(&reader);
    if (!rspf_version_is_known(packet->version)) {
        return;
    }
    if (packet->type == RSPF_TYPE_HELLO) {
        read_hello(&reader, packet);
    } else if (packet->type == RSPF_TYPE_ENVELOPE) {
        read_fragment(&reader, packet);
    }
    if (packet->kind != RSPF_UNREADABLE && datagram->missing == 0) {
        verify_checksum(datagram, packet);
    }
}

void rspf_seal(Writer *writer, size_t start, RspfKind kind, const RspfSender *sender)
{
    patch_be16(writer, start + rspf_checksum_offset(kind), 0);
    const Bytes bytes = bytes_after(writer_bytes(writer), start);
    const uint32_t pseudo =
        sender->checksum_form == RSPF_CHECKSUM_PLAIN
            ? 0
            : pseudo_header_sum(sender->source, sender->destination, bytes.length);
    patch_be16(writer, start + rspf_checksum_offset(kind),
               as_sent(checksum_internet(bytes, pseudo)));
}

void rspf_write_hello(Writer *writer, const RspfSender *sender, const RspfHello *hello)
{
    const size_t start = writer->length;
    write_u8(writer, sender->version);
    write_u8(writer, RSPF_TYPE_HELLO);
    write_be16(writer, 0);
    write_be32(writer, hello->router);
    write_be16(writer, hello->counter);
    write_u8(writer, hello->flags);
    write_bytes(writer, hello->text);
    rspf_seal(writer, start, RSPF_HELLO, sender);
}

void rspf_write_fragment(Writer *writer, const RspfSender *sender, const RspfFragment *fragment)
{
    const size_t start = writer->length;
    write_u8(writer, sender->version);
    write_u8(writer, RSPF_TYPE_ENVELOPE);
    write_u8(writer, fragment->number);
    write_u8(writer, fragment->total);
    write_be16(writer, 0);
    write_u8(writer, fragment->sync);
    write_u8(writer, fragment->node_count);
    write_be16(writer, fragment->envelope_id);
    write_bytes(writer, fragment->body);
    rspf_seal(writer, start, RSPF_FRAGMENT, sender);
}

const char *rspf_checksum_name(RspfChecksum form)
{
    static const char *const names[] = {
        [RSPF_CHECKSUM_UNVERIFIED] = "unverified",
        [RSPF_CHECKSUM_PSEUDO_HEADER] = "pseudo-header",
        [RSPF_CHECKSUM_PLAIN] = "plain",
        [RSPF_CHECKSUM_BAD] = "bad",
    };
    return names[form];
}
