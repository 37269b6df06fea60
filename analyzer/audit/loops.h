/* Follows datagrams from hop to hop, and finds those that go round in a circle. */
#pragma once

#include "analyzer/audit/fault.h"

/* Takes a datagram that the router sent to this next hop. */
void loops_follow(Audit *audit, const Packet *packet, const Router *router, uint32_t next_hop);
