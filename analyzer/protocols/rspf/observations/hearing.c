#include "analyzer/protocols/rspf/observations/hearing.h"

#include "analyzer/protocols/rspf/observations/origins.h"
#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/router.h"

bool hearing_covers(const Adjacency *adjacency, const Port *port)
{
    /* The channels of a router that we never heard are not known. */
    if (adjacency->channel == port->channel || !adjacency->router->heard) {
        return true;
    }
    FOR_EACH (const Port, other, port->router->ports) {
        if ((other == port || other->mirrored) &&
            router_is_on_medium(adjacency->router, other->channel->medium)) {
            return true;
        }
    }
    return false;
}

/* The neighbour's logs will move on, so the router's inbox keeps what it had from them. */
static void keep_broadcasts(const Adjacency *adjacency, const Port *port, uint32_t before_frame)
{
    FOR_EACH (const Origin, origin, rspf_network(port->router->network)->origins) {
        const CopyLog *log = sent_log(origin, port);
        for (size_t i = 0; log && i < log->count; i++) {
            const SentCopy *copy = &log->copies[i];
            if (copy->broadcast && !copy->poll && copy->frame > adjacency->receiving_since &&
                copy->frame < before_frame) {
                log_received(origin, adjacency->router, copy);
            }
        }
    }
}

static void stop_receiving(Adjacency *adjacency, uint32_t frame)
{
    FOR_EACH (const Port, port, adjacency->neighbour->router->ports) {
        if (hearing_covers(adjacency, port)) {
            keep_broadcasts(adjacency, port, frame);
        }
    }
    adjacency->receiving_since = NOT_RECEIVING;
}

static bool is_among(const Receivers *receivers, const Router *router)
{
    for (guint i = 0; i < receivers->count; i++) {
        if (receivers->routers[i] == router) {
            return true;
        }
    }
    return false;
}

void hearing_follow_broadcast(const Port *port, uint32_t first_frame, Receivers *receivers)
{
    const Network *network = port->router->network;
    FOR_EACH (const Node, node, port->router->nodes) {
        FOR_EACH (Adjacency, listener, node->listeners) {
            const bool was_receiving = listener->receiving_since != NOT_RECEIVING;
            if (!adjacency_receives(network, listener)) {
                if (was_receiving) {
                    stop_receiving(listener, first_frame);
                }
                continue;
            }
            if (!was_receiving) {
                listener->receiving_since = first_frame - 1;
                rspf_of(listener->router)->changed = network->now;
            }
            if (hearing_covers(listener, port) &&
                (node == port->router->nodes->pdata[0] || !is_among(receivers, listener->router))) {
                receivers->routers[receivers->count++] = listener->router;
            }
        }
    }
}
