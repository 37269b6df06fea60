#include "analyzer/protocols/rspf/inference/restart.h"

#include "analyzer/protocols/rspf/inference/beliefs.h"
#include "analyzer/protocols/rspf/inference/observer.h"
#include "analyzer/protocols/rspf/inference/own_links.h"
#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/router.h"

void restart_router(Network *network, Router *router, uint32_t last_old_frame)
{
    NOTIFY(network, on_restart, router);
    router->restarts.count++;
    router->generation++;
    router->restarts.frame = network->frame;
    router->restarts.time = network->changed = network->now;
    network->changes++;
    router->restarts.boot_frame = last_old_frame + 1 >= network->frame ? network->frame : 0;
    interval_break(&router->update_interval);
    FOR_EACH (Port, port, router->ports) {
        port->coverage.counting = false;
        port->hellos_since_update = 0;
        port->coverage.heard_since_hello = 0;
        interval_break(&port->hello_interval);
    }
    beliefs_forget_until(router, last_old_frame);
    adjacencies_forget_until(router, last_old_frame);
    rspf_of(router)->list_frame = 0;
    if (own_belief(router)) {
        own_links_follow(network, router, own_belief(router)->held.frame);
    }
}

/* The counter also goes back when it wraps, or when the monitor was away for long. After a start
 * it is about as low as the frames that we have just heard, and too far from the last for a wrap.
 */
static bool counter_shows_restart(const Port *port, uint16_t counter)
{
    const uint64_t plausible = 4 * (uint64_t)port->coverage.heard_since_hello + 64;
    const uint16_t step = (uint16_t)(counter - port->coverage.counter);
    return port->coverage.counting && counter < port->coverage.counter && counter <= plausible &&
           step > 4 * plausible;
}

void restart_follow_hello(Network *network, Port *port, uint16_t counter)
{
    Router *router = port->router;
    if (counter_shows_restart(port, counter)) {
        restart_router(network, router, counter <= 1 ? network->frame : port->hello.frame);
        port->coverage.heard_since_hello = 1;
    } else if (counter == 1 && !own_belief(router) && router->restarts.boot_frame == 0) {
        router->restarts.boot_frame = network->frame;
    }
}
