/* IPv4 datagrams, addresses and prefixes. Addresses are numbers in host order. */
#pragma once

#include "dissector/bytes.h"

enum {
    IPV4_HEADER_SIZE = 20,
    IPV4_MAXIMUM_SIZE = 65535,
    IPV4_HOST_BITS = 32,
    IPV4_COPY_SECONDS = 30 /* how late a digipeated copy may come */
};

typedef enum {
    IP_PROTOCOL_ICMP = 1,
    IP_PROTOCOL_IPIP = 4,
    IP_PROTOCOL_TCP = 6,
    IP_PROTOCOL_UDP = 17,
    IP_PROTOCOL_GRE = 47,
    IP_PROTOCOL_RSPF = 73,
    IP_PROTOCOL_OSPF = 89,
    IP_PROTOCOL_AXIP = 93,
    IP_PROTOCOL_OLD_IPIP = 94
} IpProtocol;

typedef struct {
    uint32_t source;
    uint32_t destination;
    uint16_t id;
    uint16_t fragment_offset; /* in octets */
    uint8_t protocol;
    uint8_t ttl;
    uint8_t tos;
    bool more_fragments;
    bool bad_checksum;
    Bytes options;
    Bytes payload;  /* as much as is present, without any link trailer */
    size_t missing; /* octets that the header promises beyond that */
} Ipv4;

typedef enum {
    IPV4_PARSED,
    IPV4_HEADER_CUT,
    IPV4_INVALID
} Ipv4Status;

typedef struct {
    uint32_t address;
    uint8_t bits;
} Prefix;

typedef struct {
    char text[20];
} AddressText;

Ipv4Status ipv4_parse(Bytes bytes, Ipv4 *datagram);

/* True for a whole header with a correct checksum. Used to recognise IP by content. */
bool ipv4_is_plausible(Bytes bytes);

/* Writes the header and the payload. The options' length must be a multiple of four. */
void ipv4_write(Writer *writer, const Ipv4 *datagram);

/* Equal for copies of one datagram. The TTL counts: with a lower one, it has been forwarded. */
uint64_t ipv4_fingerprint(const Ipv4 *datagram);

AddressText address_text(uint32_t address);
AddressText prefix_text(Prefix prefix);
bool address_from_text(const char *text, uint32_t *address);

/* ADDRESS/BITS, or an address alone for /32. Host bits are kept. */
bool prefix_from_text(const char *text, Prefix *prefix);

static inline bool ipv4_is_fragment(const Ipv4 *datagram)
{
    return datagram->more_fragments || datagram->fragment_offset > 0;
}

static inline Prefix prefix_of_host(uint32_t address)
{
    return (Prefix){address, IPV4_HOST_BITS};
}

/* Clears the host bits. */
static inline Prefix prefix_masked(Prefix prefix)
{
    if (prefix.bits < IPV4_HOST_BITS) {
        prefix.address &= ~(UINT32_MAX >> prefix.bits);
    }
    return prefix;
}

/* Orders prefixes by address, then by length. */
static inline uint64_t prefix_key(Prefix prefix)
{
    return (uint64_t)prefix.address << 8 | prefix.bits;
}

static inline bool prefix_contains(Prefix prefix, uint32_t address)
{
    return prefix_masked((Prefix){address, prefix.bits}).address == prefix_masked(prefix).address;
}
