#include "dissector/link/netrom.h"

/* Opcode 0 extends the protocol; the two circuit octets then name the family and protocol. */
enum {
    PROTOCOL_IP = 0x0C0C,
    OPCODE_MASK = 0x0F,
    ADDRESS_FLAGS = 0x60
};

bool netrom_parse_ip(Bytes bytes, NetromIp *packet)
{
    Reader reader = reader_on(bytes);
    uint8_t flags;
    if (!callsign_read(&reader, &packet->origin, &flags) ||
        !callsign_read(&reader, &packet->destination, &flags)) {
        return false;
    }
    packet->ttl = read_u8(&reader);
    const uint16_t protocol = read_be16(&reader);
    read_skip(&reader, 2);
    const uint8_t opcode = read_u8(&reader) & OPCODE_MASK;
    packet->datagram = reader_rest(&reader);
    return !reader.overrun && protocol == PROTOCOL_IP && opcode == 0;
}

void netrom_write_ip(Writer *writer, const NetromIp *packet)
{
    callsign_write(writer, packet->origin, ADDRESS_FLAGS);
    callsign_write(writer, packet->destination, ADDRESS_FLAGS | 1);
    write_u8(writer, packet->ttl);
    write_be16(writer, PROTOCOL_IP);
    write_be16(writer, 0);
    write_u8(writer, 0);
    write_bytes(writer, packet->datagram);
}
