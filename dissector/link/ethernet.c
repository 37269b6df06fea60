#include "dissector/link/ethernet.h"

enum {
    COOKED_ADDRESS_SIZE = 8,
    COOKED_BROADCAST = 1,
    COOKED_MULTICAST = 2,
    VLAN_ID_MASK = 0x0FFF,
    BPQ_LENGTH_EXCESS = 5
};

static bool is_vlan(uint16_t type)
{
    return type == 0x8100 || type == 0x88A8 || type == 0x9100;
}

static bool read_payload(Reader *reader, Ethernet *frame)
{
    while (is_vlan(frame->type)) {
        frame->vlan = read_be16(reader) & VLAN_ID_MASK;
        frame->type = read_be16(reader);
    }
    frame->payload = reader_rest(reader);
    return !reader->overrun;
}

bool ethernet_parse(Bytes bytes, Ethernet *frame)
{
    Reader reader = reader_on(bytes);
    *frame = (Ethernet){.hardware = HARDWARE_ETHERNET};
    read_into(&reader, frame->destination.octets, MAC_SIZE);
    read_into(&reader, frame->source.octets, MAC_SIZE);
    frame->to_group = frame->destination.octets[0] & 1;
    frame->type = read_be16(&reader);
    return read_payload(&reader, frame);
}

static void read_cooked_address(Reader *reader, uint16_t packet_type, Ethernet *frame)
{
    frame->to_group = packet_type == COOKED_BROADCAST || packet_type == COOKED_MULTICAST;
    const Bytes address = read_bytes(reader, COOKED_ADDRESS_SIZE);
    if (frame->hardware == HARDWARE_ETHERNET && address.length >= MAC_SIZE) {
        memcpy(frame->source.octets, address.data, MAC_SIZE);
    }
}

bool cooked_v1_parse(Bytes bytes, Ethernet *frame)
{
    Reader reader = reader_on(bytes);
    *frame = (Ethernet){0};
    const uint16_t packet_type = read_be16(&reader);
    frame->hardware = read_be16(&reader);
    read_skip(&reader, 2);
    read_cooked_address(&reader, packet_type, frame);
    frame->type = read_be16(&reader);
    return read_payload(&reader, frame);
}

bool cooked_v2_parse(Bytes bytes, Ethernet *frame)
{
    Reader reader = reader_on(bytes);
    *frame = (Ethernet){.type = read_be16(&reader)};
    read_skip(&reader, 2);
    frame->interface_index = read_be32(&reader);
    frame->hardware = read_be16(&reader);
    const uint8_t packet_type = read_u8(&reader);
    read_skip(&reader, 1);
    read_cooked_address(&reader, packet_type, frame);
    return read_payload(&reader, frame);
}

void ethernet_write(Writer *writer, const Ethernet *frame)
{
    write_bytes(writer, (Bytes){frame->destination.octets, MAC_SIZE});
    write_bytes(writer, (Bytes){frame->source.octets, MAC_SIZE});
    if (frame->vlan != 0) {
        write_be16(writer, 0x8100);
        write_be16(writer, frame->vlan);
    }
    write_be16(writer, frame->type);
    write_bytes(writer, frame->payload);
}

bool bpq_parse(Bytes payload, Bytes *ax25)
{
    static const uint8_t rli_prefix[] = {0x00, 0x00, 0x41};
    Reader reader = reader_on(payload);
    if (bytes_equal(bytes_first(payload, sizeof rli_prefix),
                    (Bytes){rli_prefix, sizeof rli_prefix})) {
        read_skip(&reader, sizeof rli_prefix);
    }
    const size_t length = read_le16(&reader);
    if (reader.overrun || length < BPQ_LENGTH_EXCESS) {
        return false;
    }
    *ax25 = bytes_first(reader_rest(&reader), length - BPQ_LENGTH_EXCESS);
    return true;
}

void bpq_write(Writer *writer, Bytes ax25)
{
    write_le16(writer, (uint16_t)(ax25.length + BPQ_LENGTH_EXCESS));
    write_bytes(writer, ax25);
}
