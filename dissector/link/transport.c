#include "dissector/link/transport.h"

#include "dissector/link/checksum.h"

enum {
    ICMP_CHECKSUM_OFFSET = 2,
    UDP_HEADER_SIZE = 8,
    TCP_HEADER_SIZE = 20
};

bool icmp_parse(Bytes bytes, Icmp *icmp)
{
    Reader reader = reader_on(bytes);
    icmp->type = read_u8(&reader);
    icmp->code = read_u8(&reader);
    read_skip(&reader, 2);
    icmp->id = read_be16(&reader);
    icmp->sequence = read_be16(&reader);
    icmp->payload = reader_rest(&reader);
    return !reader.overrun;
}

void icmp_write(Writer *writer, const Icmp *icmp)
{
    const size_t start = writer->length;
    write_u8(writer, icmp->type);
    write_u8(writer, icmp->code);
    write_be16(writer, 0);
    write_be16(writer, icmp->id);
    write_be16(writer, icmp->sequence);
    write_bytes(writer, icmp->payload);
    patch_be16(writer, start + ICMP_CHECKSUM_OFFSET,
               checksum_internet(bytes_after(writer_bytes(writer), start), 0));
}

bool udp_parse(Bytes bytes, Udp *udp)
{
    Reader reader = reader_on(bytes);
    udp->source_port = read_be16(&reader);
    udp->destination_port = read_be16(&reader);
    const size_t length = read_be16(&reader);
    read_skip(&reader, 2);
    if (reader.overrun || length < UDP_HEADER_SIZE) {
        return false;
    }
    udp->payload = bytes_first(reader_rest(&reader), length - UDP_HEADER_SIZE);
    return true;
}

bool tcp_parse(Bytes bytes, Tcp *tcp)
{
    Reader reader = reader_on(bytes);
    tcp->source_port = read_be16(&reader);
    tcp->destination_port = read_be16(&reader);
    tcp->sequence = read_be32(&reader);
    tcp->acknowledgement = read_be32(&reader);
    const size_t header_length = (size_t)(read_u8(&reader) >> 4) * 4;
    tcp->flags = read_u8(&reader);
    tcp->payload = bytes_after(bytes, header_length);
    return !reader.overrun && header_length >= TCP_HEADER_SIZE && header_length <= bytes.length;
}

bool ipv6_parse(Bytes bytes, Ipv6 *datagram)
{
    Reader reader = reader_on(bytes);
    const uint32_t version = read_be32(&reader) >> 28;
    const uint16_t length = read_be16(&reader);
    datagram->protocol = read_u8(&reader);
    read_skip(&reader, 1);
    read_into(&reader, datagram->source, sizeof datagram->source);
    read_into(&reader, datagram->destination, sizeof datagram->destination);
    datagram->payload = bytes_first(reader_rest(&reader), length);
    datagram->missing = length - datagram->payload.length;
    return !reader.overrun && version == 6;
}
