/* Learns who hears whom from ARP, pings and AX.25 responses. */
#pragma once

#include "analyzer/stations/model.h"

/* `transmitter` is NULL if no router sent the packet. */
void exchange_follow(Network *network, Port *transmitter, const Packet *packet);
