/* Lets the audit watch the model work. Each call comes before the model has changed, so that the
 * old state and the new fact can be compared. */
#pragma once

#include "analyzer/protocols/rspf/observations/state.h"

struct RspfObserver {
    Audit *audit;

    /* `transmitter` is the port that sent the frame, and `rspf_port` the one that its RSPF packet
     * is from. Either may be NULL. */
    void (*on_frame)(Audit *audit, const Packet *packet, const Port *transmitter,
                     const Port *rspf_port);
    /* This one comes afterwards. `envelope` is NULL for the problems of a packet's header. */
    void (*on_problems)(Audit *audit, const RspfProblems *problems, uint32_t source,
                        const Envelope *envelope, uint32_t frame);

    void (*on_envelope)(Audit *audit, const Port *port, const Envelope *envelope,
                        const Receivers *receivers);
    void (*on_bulletin)(Audit *audit, const Announcement *announcement);
    void (*on_poll)(Audit *audit, const Announcement *announcement);
    void (*on_restart)(Audit *audit, const Router *router);

    /* A router's own list gains a neighbour, changes its cost, or loses it (RSPF_COST_LOST). */
    void (*on_link)(Audit *audit, const Adjacency *adjacency, uint8_t cost, uint32_t frame);

    /* The hello in this frame gave a router's address that is not the port's router's. */
    void (*on_false_claim)(Audit *audit, const Port *port, uint32_t claimed, uint32_t frame);
};

#define NOTIFY(network, event, ...)                                                                \
    do {                                                                                           \
        if (rspf_network(network)->observer) {                                                     \
            rspf_network(network)->observer->event(rspf_network(network)->observer->audit,         \
                                                   __VA_ARGS__);                                   \
        }                                                                                          \
    } while (0)
