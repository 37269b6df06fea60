#include "analyzer/stations/port_silence.h"

#include "analyzer/stations/liveness.h"
#include "analyzer/stations/router.h"

/* A hello vouches for one period at most, so an outage of the monitor adds no more than that. */
void port_silence_follow_hello(const Port *port)
{
    ChannelWatch *watch = port->watch;
    const Time now = port->router->network->now;
    watch->now.time += CLAMP(now - watch->latest_hello, 0, port->hello_interval.period);
    watch->now.hellos++;
    watch->latest_hello = now;
}

static bool has_missed_its_hellos(const Port *port)
{
    const Time period = port->hello_interval.period;
    const uint32_t hellos =
        port_is_poorly_heard(port) ? SILENT_HELLOS_IF_POORLY_HEARD : SILENT_HELLOS;
    return period > 0 && port_silence(port) > hellos * period &&
           port->watch->now.hellos - port->last_heard_at.hellos >= SILENT_HELLOS &&
           port->router->last_heard - port->last_heard > (hellos - 1) * period;
}

/* Another monitor of the same channel may hear it, or it may have a new address there. */
static bool has_successor(const Port *port)
{
    FOR_EACH (const Port, other, port->router->ports) {
        if (other->channel->medium == port->channel->medium &&
            other->last_frame > port->last_frame) {
            return true;
        }
    }
    return false;
}

static bool meets_only_at(const Router *neighbour, const Port *port)
{
    FOR_EACH (const Port, other, port->router->ports) {
        if (other->channel->medium != port->channel->medium &&
            router_is_on_medium(neighbour, other->channel->medium)) {
            return false;
        }
    }
    return router_is_on_medium(neighbour, port->channel->medium);
}

static bool is_heard_by_a_neighbour(const Port *port)
{
    const Network *network = port->router->network;
    FOR_EACH (const Adjacency, listener, node_find(network, port->address)->listeners) {
        if (listener->confirmed > port->last_heard + port->hello_interval.period &&
            network->now - listener->confirmed < 2 * router_update_period(network, port->router) &&
            meets_only_at(listener->router, port)) {
            return true;
        }
    }
    return false;
}

bool port_fell_silent(const Port *port)
{
    return port->router->ports->len > 1 && has_missed_its_hellos(port) && !has_successor(port) &&
           !(port_is_poorly_heard(port) && is_heard_by_a_neighbour(port));
}

static bool has_silent_port(const Router *router)
{
    FOR_EACH (const Port, port, router->ports) {
        if (port_fell_silent(port)) {
            return true;
        }
    }
    return false;
}

/* A router that the monitor does not hear is taken to meet an address where that address is. */
static bool leads_to(const Router *router, const Port *far, uint32_t address)
{
    return far->address == address &&
           (router->ports->len == 0 || router_is_on_medium(router, far->channel->medium));
}

/* The router's silent port on this medium, or NULL. */
static const Port *silent_port_on(const Router *router, uint32_t medium)
{
    FOR_EACH (const Port, port, router->ports) {
        if (port->channel->medium == medium && port_fell_silent(port)) {
            return port;
        }
    }
    return NULL;
}

const Port *silent_port_between(const Router *router, const Router *neighbour, uint32_t address)
{
    if (!has_silent_port(router) && !has_silent_port(neighbour)) {
        return NULL;
    }
    bool has_port_there = false;
    FOR_EACH (const Port, far, neighbour->ports) {
        has_port_there |= leads_to(router, far, address);
    }
    const Port *silent = NULL;
    FOR_EACH (const Port, far, neighbour->ports) {
        const uint32_t medium = far->channel->medium;
        if (has_port_there ? leads_to(router, far, address) : router_is_on_medium(router, medium)) {
            silent = silent_port_on(neighbour, medium);
            silent = silent ? silent : silent_port_on(router, medium);
            if (!silent) {
                return NULL;
            }
        }
    }
    return silent;
}
