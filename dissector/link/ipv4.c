#include "dissector/link/ipv4.h"

#include <stdlib.h>

#include "dissector/hash.h"
#include "dissector/link/checksum.h"

enum {
    VERSION = 4,
    TOS_OFFSET = 1,
    LENGTH_OFFSET = 2,
    ID_OFFSET = 4,
    FRAGMENT_OFFSET = 6,
    TTL_OFFSET = 8,
    PROTOCOL_OFFSET = 9,
    CHECKSUM_OFFSET = 10,
    SOURCE_OFFSET = 12,
    DESTINATION_OFFSET = 16,
    MORE_FRAGMENTS = 0x2000,
    OFFSET_MASK = 0x1FFF
};

/* A host that leaves it to its network card to cut TCP into segments is captured with length 0. */
static size_t total_length_of(Bytes bytes)
{
    const size_t stated = be16_at(bytes.data + LENGTH_OFFSET);
    return stated == 0 && bytes.data[PROTOCOL_OFFSET] == IP_PROTOCOL_TCP ? bytes.length : stated;
}

Ipv4Status ipv4_parse(Bytes bytes, Ipv4 *datagram)
{
    const uint8_t *header = bytes.data;
    const size_t header_length = bytes.length > 0 ? (size_t)(header[0] & 0x0F) * 4 : SIZE_MAX;
    if (bytes.length > 0 && (header[0] >> 4 != VERSION || header_length < IPV4_HEADER_SIZE)) {
        return IPV4_INVALID;
    }
    if (bytes.length < header_length) {
        return IPV4_HEADER_CUT;
    }
    const size_t total_length = total_length_of(bytes);
    if (total_length < header_length) {
        return IPV4_INVALID;
    }
    const uint16_t fragment = be16_at(header + FRAGMENT_OFFSET);
    const uint16_t checksum = be16_at(header + CHECKSUM_OFFSET);
    datagram->tos = header[TOS_OFFSET];
    datagram->id = be16_at(header + ID_OFFSET);
    datagram->more_fragments = fragment & MORE_FRAGMENTS;
    datagram->fragment_offset = (uint16_t)((fragment & OFFSET_MASK) * 8);
    datagram->ttl = header[TTL_OFFSET];
    datagram->protocol = header[PROTOCOL_OFFSET];
    datagram->source = be32_at(header + SOURCE_OFFSET);
    datagram->destination = be32_at(header + DESTINATION_OFFSET);
    datagram->options = bytes_after(bytes_first(bytes, header_length), IPV4_HEADER_SIZE);
    /* A host that leaves the checksum to its network card is captured with zero there. */
    datagram->bad_checksum =
        checksum != 0 && checksum_internet(bytes_first(bytes, header_length), 0) != 0;
    datagram->payload = bytes_after(bytes_first(bytes, total_length), header_length);
    datagram->missing = total_length - header_length - datagram->payload.length;
    return IPV4_PARSED;
}

bool ipv4_is_plausible(Bytes bytes)
{
    Ipv4 datagram;
    return ipv4_parse(bytes, &datagram) == IPV4_PARSED &&
           checksum_internet(bytes_first(bytes, IPV4_HEADER_SIZE + datagram.options.length), 0) ==
               0;
}

void ipv4_write(Writer *writer, const Ipv4 *datagram)
{
    const size_t start = writer->length;
    const size_t header_length = IPV4_HEADER_SIZE + datagram->options.length;
    write_u8(writer, (uint8_t)(VERSION << 4 | header_length / 4));
    write_u8(writer, datagram->tos);
    write_be16(writer, (uint16_t)(header_length + datagram->payload.length));
    write_be16(writer, datagram->id);
    write_be16(writer, (uint16_t)(datagram->fragment_offset / 8 |
                                  (datagram->more_fragments ? MORE_FRAGMENTS : 0)));
    write_u8(writer, datagram->ttl);
    write_u8(writer, datagram->protocol);
    write_be16(writer, 0);
    write_be32(writer, datagram->source);
    write_be32(writer, datagram->destination);
    write_bytes(writer, datagram->options);
    patch_be16(writer, start + CHECKSUM_OFFSET,
               checksum_internet(bytes_after(writer_bytes(writer), start), 0));
    write_bytes(writer, datagram->payload);
}

uint64_t ipv4_fingerprint(const Ipv4 *datagram)
{
    const uint64_t ends = hash_number(0, (uint64_t)datagram->source << 32 | datagram->destination);
    const uint64_t fields = (uint64_t)datagram->id << 32 |
                            (uint64_t)datagram->fragment_offset << 16 |
                            (uint64_t)datagram->protocol << 8 | datagram->ttl;
    return hash_bytes(hash_number(ends, fields), datagram->payload);
}

static char *put_decimal(char *out, uint8_t value)
{
    if (value >= 100) {
        *out++ = (char)('0' + value / 100);
    }
    if (value >= 10) {
        *out++ = (char)('0' + value / 10 % 10);
    }
    *out++ = (char)('0' + value % 10);
    return out;
}

AddressText address_text(uint32_t address)
{
    AddressText result = {{0}};
    char *out = put_decimal(result.text, (uint8_t)(address >> 24));
    for (int shift = 16; shift >= 0; shift -= 8) {
        *out++ = '.';
        out = put_decimal(out, (uint8_t)(address >> shift));
    }
    return result;
}

AddressText prefix_text(Prefix prefix)
{
    AddressText result = address_text(prefix.address);
    char *out = result.text + strlen(result.text);
    *out++ = '/';
    put_decimal(out, prefix.bits);
    return result;
}

bool address_from_text(const char *text, uint32_t *address)
{
    *address = 0;
    for (int part = 0; part < 4; part++) {
        const size_t digits = strspn(text, "0123456789");
        const uint32_t value = (uint32_t)strtoul(text, NULL, 10);
        if (digits == 0 || digits > 3 || value > UINT8_MAX ||
            text[digits] != (part < 3 ? '.' : '\0')) {
            return false;
        }
        *address = *address << 8 | value;
        text += digits + 1;
    }
    return true;
}

bool prefix_from_text(const char *text, Prefix *prefix)
{
    AddressText address = {{0}};
    const size_t length = strcspn(text, "/");
    if (length >= sizeof address.text) {
        return false;
    }
    memcpy(address.text, text, length);
    const char *digits = text[length] ? text + length + 1 : "32";
    const size_t count = strspn(digits, "0123456789");
    if (count == 0 || count > 2 || digits[count]) {
        return false;
    }
    prefix->bits = (uint8_t)strtoul(digits, NULL, 10);
    return prefix->bits <= IPV4_HOST_BITS && address_from_text(address.text, &prefix->address);
}
