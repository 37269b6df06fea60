/* ARP for IPv4, over AX.25 or Ethernet. */
#pragma once

#include "dissector/link/callsign.h"
#include "dissector/link/ethernet.h"

enum {
    ARP_REQUEST = 1,
    ARP_REPLY = 2
};

/* The hardware type says which of `callsign` and `mac` is set. */
typedef struct {
    Callsign callsign;
    Mac mac;
    uint32_t address;
} ArpParty;

typedef struct {
    uint16_t hardware;
    uint16_t operation;
    ArpParty sender;
    ArpParty target;
} Arp;

/* Judges by its first four octets, so that a link type can be guessed from a frame that is cut
 * short. */
static inline bool arp_is_for_ethernet(Bytes bytes)
{
    Reader reader = reader_on(bytes);
    const uint16_t hardware = read_be16(&reader);
    return hardware == HARDWARE_ETHERNET && read_be16(&reader) == ETHERTYPE_IPV4;
}

bool arp_parse(Bytes bytes, Arp *arp);
void arp_write(Writer *writer, const Arp *arp);
