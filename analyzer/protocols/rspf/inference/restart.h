/* Notices that a router has started afresh, and so has lost its tables. */
#pragma once

#include "analyzer/protocols/rspf/observations/state.h"

/* Call before the port takes note of the hello. */
void restart_follow_hello(Network *network, Port *port, uint16_t counter);

/* Call these two before the copy is logged; the second for a number that is new to us. */
void restart_follow_own(Network *network, Router *router, const SentCopy *copy);
void restart_follow_relay(Network *network, const Announcement *announcement, const SentCopy *copy);
