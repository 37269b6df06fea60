/* How long a packet may have waited between being written and being heard. */
#pragma once

#include "analyzer/protocols/rspf/observations/state.h"

/* For the channel, and behind a connection's retries. */
#define CHANNEL_DELAY SECOND
#define CONNECTION_DELAY (120 * SECOND)

/* True if `sent` may have been written before what happened at this frame and time, given that
 * it may have waited for `delay` even without a connection. */
static inline bool may_predate(const Network *network, const SentCopy *sent, uint32_t frame,
                               Time time, Time delay)
{
    if (frame > sent->first_frame) {
        return true;
    }
    return network->timed ? sent->time - time < (sent->connected ? CONNECTION_DELAY : delay)
                          : sent->connected;
}

/* Each port has a queue of its own, and a unicast may wait for ARP, while later packets go out. */
static inline bool may_be_overtaken(const Router *sender, bool broadcast)
{
    return sender->ports->len > 1 || !broadcast;
}
