/* Notices that a router has started afresh, and so has lost its tables. */
#pragma once

#include "analyzer/protocols/rspf/inference/state.h"

/* Call before the port takes note of the hello. */
void restart_follow_hello(Network *network, Port *port, uint16_t counter);

/* The router has restarted at some time after `last_old_frame`. */
void restart_router(Network *network, Router *router, uint32_t last_old_frame);
