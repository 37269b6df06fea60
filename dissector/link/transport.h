/* ICMP, UDP and TCP, as far as they carry or reveal something about RSPF. Also the IPv6 header,
 * because a TNC or tunnel on "localhost" is often reached that way. */
#pragma once

#include "dissector/bytes.h"

enum {
    ICMP_ECHO_REPLY = 0,
    ICMP_UNREACHABLE = 3,
    ICMP_HOST_UNREACHABLE = 1, /* its code; 0 is the same for a network */
    ICMP_ECHO_REQUEST = 8,
    IPV6_ADDRESS_SIZE = 16,
    TCP_FIN = 0x01,
    TCP_SYN = 0x02,
    TCP_RST = 0x04,
    TCP_ACK = 0x10
};

typedef struct {
    uint8_t type;
    uint8_t code;
    uint16_t id;
    uint16_t sequence;
    Bytes payload;
} Icmp;

typedef struct {
    uint16_t source_port;
    uint16_t destination_port;
    Bytes payload;
} Udp;

typedef struct {
    uint16_t source_port;
    uint16_t destination_port;
    uint32_t sequence;
    uint32_t acknowledgement;
    uint8_t flags;
    Bytes payload;
} Tcp;

typedef struct {
    uint8_t source[IPV6_ADDRESS_SIZE];
    uint8_t destination[IPV6_ADDRESS_SIZE];
    uint8_t protocol;
    Bytes payload;
    size_t missing; /* octets that the header promises beyond that */
} Ipv6;

bool icmp_parse(Bytes bytes, Icmp *icmp);
bool udp_parse(Bytes bytes, Udp *udp);
bool tcp_parse(Bytes bytes, Tcp *tcp);
bool ipv6_parse(Bytes bytes, Ipv6 *datagram);

void icmp_write(Writer *writer, const Icmp *icmp);
