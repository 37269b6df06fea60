#include "analyzer/stations/liveness.h"

/* RSPF 2.1 IV.8. */
static const Time suggested_update_period = 1800 * SECOND;

Time network_hello_period(const Network *network)
{
    return network->usual_hello_period > 0 ? network->usual_hello_period : SUGGESTED_HELLO_PERIOD;
}

Time network_update_period(const Network *network)
{
    return network->usual_update_period > 0 ? network->usual_update_period
                                            : suggested_update_period;
}

Time router_hello_period(const Network *network, const Router *router)
{
    return router->hello_period > 0 ? router->hello_period : network_hello_period(network);
}

Time router_update_period(const Network *network, const Router *router)
{
    return router->update_interval.period > 0 ? router->update_interval.period
                                              : network_update_period(network);
}

Time router_suspect_time(const Network *network, const Router *router)
{
    return router_hello_period(network, router) / 4 * 9;
}

/* Another router's timer is no ground for calling this one silent. */
static Time patience_with(const Network *network, const Router *router)
{
    const Time suspect_time = router_suspect_time(network, router);
    return router->hello_period > 0 ? suspect_time
                                    : MAX(suspect_time, SUGGESTED_HELLO_PERIOD / 4 * 9);
}

bool router_was_heard_at(const Network *network, const Router *router, Time time)
{
    return router->heard && time - router->last_heard <= patience_with(network, router);
}

RouterStatus router_status(const Network *network, const Router *router)
{
    if (!router->heard) {
        return ROUTER_UNHEARD;
    }
    return router_was_heard_at(network, router, network->now) ? ROUTER_HEARD : ROUTER_SILENT;
}

void router_mark_heard(Router *router)
{
    const Network *network = router->network;
    if (!router_was_heard_at(network, router, network->now)) {
        router->heard_since = network->now;
        router->first_heard = router->heard ? router->first_heard : network->now;
        router->heard = true;
    }
    router->last_heard = network->now;
    router->last_frame = network->frame;
}

bool port_is_heard_elsewhere(const Port *port)
{
    FOR_EACH (const Port, other, port->router->ports) {
        if (other->channel->medium == port->channel->medium &&
            other->coverage.deaf_until < port->coverage.deaf_until &&
            other->hello.time + SECOND >= port->hello.time) {
            return true;
        }
    }
    return false;
}

Time router_deaf_until(const Router *router)
{
    Time until = 0;
    FOR_EACH (const Port, port, router->ports) {
        if (port->coverage.deaf_until > until && !port_is_heard_elsewhere(port)) {
            until = port->coverage.deaf_until;
        }
    }
    return until;
}

Time router_unwatched_until(const Router *router)
{
    return MAX(router_deaf_until(router), router->network->absent_until);
}

bool router_was_caught_up_at(const Router *router, Time time)
{
    const Time outage = router_unwatched_until(router);
    return outage == 0 || time - outage >= 2 * router_update_period(router->network, router);
}

bool router_fell_silent(const Network *network, const Router *router)
{
    return router_status(network, router) == ROUTER_SILENT &&
           network->now - router_deaf_until(router) > patience_with(network, router);
}

const char *router_status_name(const Network *network, const Router *router)
{
    static const char *const names[] = {"heard", "unknown", "unheard"};
    return router_fell_silent(network, router) ? "silent" : names[router_status(network, router)];
}

uint32_t port_frames_expected(const Network *network, const Port *port)
{
    const Time deaf =
        MIN(MAX(port->coverage.deaf_until, network->absent_until), network->now) - port->hello.time;
    if (deaf <= 0) {
        return port->coverage.heard_since_hello;
    }
    const Time hellos = MIN(deaf / router_hello_period(network, port->router), UINT16_MAX);
    const uint64_t missed = (uint64_t)hellos * port->frames / MAX(port->hellos, 1);
    return port->coverage.heard_since_hello + (uint32_t)MIN(missed, UINT16_MAX);
}

bool port_is_heard_anew(const Network *network, const Port *port)
{
    FOR_EACH (const Port, other, port->router->ports) {
        if (other != port &&
            network->now - other->last_heard <= router_suspect_time(network, port->router)) {
            return false;
        }
    }
    return port->hellos == 0 && port->router->ports->len > 1;
}

bool router_was_missed_since(const Router *router, uint32_t frame)
{
    FOR_EACH (const Port, port, router->ports) {
        if (port->coverage.missed_before_frame > frame) {
            return true;
        }
    }
    return false;
}
