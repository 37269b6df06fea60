#include "analyzer/protocols/rspf/inference/restart.h"

#include "analyzer/protocols/rspf/inference/beliefs.h"
#include "analyzer/protocols/rspf/inference/observer.h"
#include "analyzer/protocols/rspf/inference/own_links.h"
#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/router.h"
#include "dissector/rspf/procedures.h"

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

void restart_follow_hello(Network *network, Port *port, uint16_t counter)
{
    Router *router = port->router;
    if (port->coverage.counting && rspf_counter_shows_restart(port->coverage.counter, counter,
                                                              port->coverage.heard_since_hello)) {
        restart_router(network, router, counter <= 1 ? network->frame : port->hello.frame);
        port->coverage.heard_since_hello = 1;
    } else if (counter == 1 && !own_belief(router) && router->restarts.boot_frame == 0) {
        router->restarts.boot_frame = network->frame;
    }
}
