/* The addresses of simulated stations, and their frames. Stations are numbered from 0. */
#pragma once

#include "analyzer/base/common.h"
#include "dissector/link/ethernet.h"
#include "dissector/link/ipv4.h"

enum {
    RADIO_STATIONS = 4096,
    RADIO_BROADCAST = RADIO_STATIONS,
    RADIO_MAXIMUM_FRAME = 2048
};

uint32_t radio_address(guint index);
Prefix radio_group(guint index);

/* The router's logic knows a neighbour's link address as a MAC address. */
Mac radio_mac(guint index);
guint radio_index_of(const Mac *mac);

/* The datagram in a UI frame, behind its KISS octet. */
void radio_write_frame(Writer *writer, guint from, guint to, Bytes datagram);

/* Returns false, and writes nothing, unless the datagram is an echo request. */
bool radio_write_echo_reply(Writer *writer, Bytes datagram);
