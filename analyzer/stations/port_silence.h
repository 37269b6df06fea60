/* A router that has fallen silent on one port, and is still heard on another. */
#pragma once

#include "analyzer/stations/model.h"

/* Takes each hello, once its port's period is up to date. */
void port_silence_follow_hello(const Port *port);

/* For how long the monitor has heard others on the port's channel, but not the port. */
static inline Time port_silence(const Port *port)
{
    return port->watch->now.time - port->last_heard_at.time;
}

/* A port that the monitor heard poorly may have faded for the monitor alone, so it is not called
 * silent while a neighbour shows that it still hears it. */
bool port_fell_silent(const Port *port);

/* The silent port that parts the router from the neighbour at this address: either's, and NULL
 * while they have another channel between them. */
const Port *silent_port_between(const Router *router, const Router *neighbour, uint32_t address);
