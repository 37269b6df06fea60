/* Ethernet with VLAN tags, Linux cooked headers, and AX.25 in BPQ Ethernet. */
#pragma once

#include "dissector/bytes.h"

enum {
    MAC_SIZE = 6,
    ETHERNET_HEADER_SIZE = 14,
    HARDWARE_ETHERNET = 1,
    HARDWARE_AX25 = 3
};

typedef enum {
    ETHERTYPE_LINUX_AX25 = 0x0002,
    ETHERTYPE_IPV4 = 0x0800,
    ETHERTYPE_ARP = 0x0806,
    ETHERTYPE_BPQ = 0x08FF,
    ETHERTYPE_IPV6 = 0x86DD
} Ethertype;

typedef struct {
    uint8_t octets[MAC_SIZE];
} Mac;

/* A cooked header is read into the same form; it has no destination address. */
typedef struct {
    Mac destination;
    Mac source;
    bool to_group;
    uint16_t hardware;
    uint32_t interface_index; /* cooked version 2 only */
    uint16_t vlan;            /* the innermost tag, or 0 */
    uint16_t type;
    Bytes payload;
} Ethernet;

bool ethernet_parse(Bytes bytes, Ethernet *frame);
bool cooked_v1_parse(Bytes bytes, Ethernet *frame);
bool cooked_v2_parse(Bytes bytes, Ethernet *frame);

void ethernet_write(Writer *writer, const Ethernet *frame);

/* Finds the AX.25 frame in a BPQ payload and trims the padding. */
bool bpq_parse(Bytes payload, Bytes *ax25);
void bpq_write(Writer *writer, Bytes ax25);
