/* Lets the audit watch the model work. Each call comes before the model has changed, so that the
 * old state and the new fact can be compared. */
#pragma once

#include "analyzer/protocols/rspf/inference/state.h"

struct RspfObserver {
    void *context;

    /* `transmitter` is the port that sent the frame, and `rspf_port` the one that its RSPF packet
     * is from. Either may be NULL. */
    void (*on_frame)(void *context, const Packet *packet, const Port *transmitter,
                     const Port *rspf_port);
    void (*on_envelope)(void *context, const Port *port, const Envelope *envelope,
                        const GPtrArray *receivers);
    void (*on_bulletin)(void *context, const Announcement *announcement);
    void (*on_poll)(void *context, const Announcement *announcement);
    void (*on_restart)(void *context, const Router *router);

    /* A router's own list gains a neighbour, changes its cost, or loses it (RSPF_COST_LOST). */
    void (*on_link)(void *context, const Adjacency *adjacency, uint8_t cost, uint32_t frame);
};

#define NOTIFY(network, event, ...)                                                                \
    do {                                                                                           \
        if (rspf_network(network)->observer) {                                                     \
            rspf_network(network)->observer->event(rspf_network(network)->observer->context,       \
                                                   __VA_ARGS__);                                   \
        }                                                                                          \
    } while (0)
