/* NET/ROM, as far as it carries IP. */
#pragma once

#include "dissector/link/callsign.h"

enum {
    NETROM_HEADER_SIZE = 20
};

typedef struct {
    Callsign origin;
    Callsign destination;
    uint8_t ttl;
    Bytes datagram;
} NetromIp;

/* Returns false for all other NET/ROM traffic. */
bool netrom_parse_ip(Bytes bytes, NetromIp *packet);
void netrom_write_ip(Writer *writer, const NetromIp *packet);
