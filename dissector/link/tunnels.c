#include "dissector/link/tunnels.h"

#include "dissector/link/ethernet.h"

enum {
    GRE_HAS_CHECKSUM = 0x8000,
    GRE_HAS_KEY = 0x2000,
    GRE_HAS_SEQUENCE = 0x1000,
    GRE_FLAGS_OF_EOIP = GRE_HAS_KEY | 1,
    GRE_TYPE_EOIP = 0x6400,
    GRE_TYPE_BRIDGED = 0x6558,

    TZSP_VERSION = 1,
    TZSP_TYPE_TRANSMITTED = 1, /* 0 is received */
    TZSP_ETHERNET = 1,
    TZSP_TAG_PADDING = 0,
    TZSP_TAG_END = 1,

    NFLOG_HEADER_SIZE = 4, /* of the record, and of each attribute */
    NFLOG_PAYLOAD = 9,

    AXUDP_VERSION_2 = 0x01
};

GreContent gre_parse(Bytes bytes, Bytes *inner)
{
    static const uint16_t optional_fields[] = {GRE_HAS_CHECKSUM, GRE_HAS_KEY, GRE_HAS_SEQUENCE};
    Reader reader = reader_on(bytes);
    const uint16_t flags = read_be16(&reader);
    const uint16_t type = read_be16(&reader);
    unsigned other_flags = flags;
    for (size_t i = 0; i < COUNT_OF(optional_fields); i++) {
        read_skip(&reader, flags & optional_fields[i] ? sizeof(uint32_t) : 0);
        other_flags &= ~(unsigned)optional_fields[i];
    }
    *inner = reader_rest(&reader);
    const bool is_eoip = flags == GRE_FLAGS_OF_EOIP && type == GRE_TYPE_EOIP;
    if (reader.overrun || inner->length == 0 || (other_flags != 0 && !is_eoip)) {
        return GRE_OTHER;
    }
    if (type == ETHERTYPE_IPV4 || type == ETHERTYPE_IPV6) {
        return GRE_IP;
    }
    return is_eoip || type == GRE_TYPE_BRIDGED ? GRE_ETHERNET : GRE_OTHER;
}

bool tzsp_parse(Bytes bytes, Bytes *ethernet)
{
    Reader reader = reader_on(bytes);
    const uint8_t version = read_u8(&reader);
    const uint8_t type = read_u8(&reader);
    if (version != TZSP_VERSION || type > TZSP_TYPE_TRANSMITTED ||
        read_be16(&reader) != TZSP_ETHERNET) {
        return false;
    }
    for (uint8_t tag; (tag = read_u8(&reader)) != TZSP_TAG_END && !reader.overrun;) {
        read_skip(&reader, tag == TZSP_TAG_PADDING ? 0 : read_u8(&reader));
    }
    *ethernet = reader_rest(&reader);
    return !reader.overrun;
}

/* The attributes are in the byte order of the host that logged. Their types are small, which shows
 * it. */
Bytes nflog_payload(Bytes bytes)
{
    Bytes rest = bytes_after(bytes, NFLOG_HEADER_SIZE);
    while (rest.length >= NFLOG_HEADER_SIZE) {
        Reader reader = reader_on(rest);
        const bool big_endian = rest.data[2] == 0 || rest.data[2] == 0x80;
        const size_t length = big_endian ? read_be16(&reader) : read_le16(&reader);
        if ((big_endian ? read_be16(&reader) : read_le16(&reader)) == NFLOG_PAYLOAD) {
            return bytes_after(bytes_first(rest, length), NFLOG_HEADER_SIZE);
        }
        rest = bytes_after(rest, length < NFLOG_HEADER_SIZE ? SIZE_MAX : (length + 3) / 4 * 4);
    }
    return bytes_first(rest, 0);
}

Bytes axudp_without_header(Bytes bytes)
{
    const uint8_t *end = bytes.length > 0 && bytes.data[0] == AXUDP_VERSION_2
                             ? memchr(bytes.data, 0, bytes.length)
                             : NULL;
    return end ? bytes_after(bytes, (size_t)(end - bytes.data) + 1) : bytes;
}
