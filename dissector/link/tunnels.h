/* Headers that only carry a frame or datagram from elsewhere. */
#pragma once

#include "dissector/bytes.h"

enum {
    TZSP_PORT = 37008
};

typedef enum {
    GRE_OTHER,
    GRE_IP,
    GRE_ETHERNET
} GreContent;

/* RFC 2784 and 2890, and MikroTik's Ethernet over IP. */
GreContent gre_parse(Bytes bytes, Bytes *inner);

/* What a MikroTik router's sniffer streams. False unless it holds an Ethernet frame. */
bool tzsp_parse(Bytes bytes, Bytes *ethernet);

/* The datagram in a record of Linux's firewall log; nothing if it has none. */
Bytes nflog_payload(Bytes bytes);

/* Version 2, of dxlAPRS, has a text about the reception before the frame. The FCS covers both. */
Bytes axudp_without_header(Bytes bytes);
