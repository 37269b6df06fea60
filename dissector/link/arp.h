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

bool arp_parse(Bytes bytes, Arp *arp);
void arp_write(Writer *writer, const Arp *arp);
