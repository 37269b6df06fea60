#include "dissector/link/arp.h"

#include "dissector/link/ax25.h"

enum {
    ADDRESS_SIZE = 4
};

static void read_party(Reader *reader, uint8_t hardware_size, ArpParty *party)
{
    uint8_t flags;
    if (hardware_size == CALLSIGN_WIRE_SIZE) {
        (void)callsign_read(reader, &party->callsign, &flags);
    } else if (hardware_size == MAC_SIZE) {
        read_into(reader, party->mac.octets, MAC_SIZE);
    } else {
        read_skip(reader, hardware_size);
    }
    party->address = read_be32(reader);
}

bool arp_parse(Bytes bytes, Arp *arp)
{
    Reader reader = reader_on(bytes);
    *arp = (Arp){.hardware = read_be16(&reader)};
    const uint16_t protocol = read_be16(&reader);
    const uint8_t hardware_size = read_u8(&reader);
    const uint8_t protocol_size = read_u8(&reader);
    arp->operation = read_be16(&reader);
    read_party(&reader, hardware_size, &arp->sender);
    read_party(&reader, hardware_size, &arp->target);
    /* On AX.25 most stacks name IP by its PID, and some by its Ethernet type. */
    return !reader.overrun && protocol_size == ADDRESS_SIZE &&
           (protocol == AX25_PID_IP || protocol == ETHERTYPE_IPV4);
}

static void write_party(Writer *writer, bool ax25, const ArpParty *party)
{
    if (ax25) {
        callsign_write(writer, party->callsign, 0);
    } else {
        write_bytes(writer, (Bytes){party->mac.octets, MAC_SIZE});
    }
    write_be32(writer, party->address);
}

void arp_write(Writer *writer, const Arp *arp)
{
    const bool ax25 = arp->hardware == HARDWARE_AX25;
    write_be16(writer, arp->hardware);
    write_be16(writer, ax25 ? (uint16_t)AX25_PID_IP : (uint16_t)ETHERTYPE_IPV4);
    write_u8(writer, ax25 ? (uint8_t)CALLSIGN_WIRE_SIZE : (uint8_t)MAC_SIZE);
    write_u8(writer, ADDRESS_SIZE);
    write_be16(writer, arp->operation);
    write_party(writer, ax25, &arp->sender);
    write_party(writer, ax25, &arp->target);
}
