#include "analyzer/protocols/rspf/inference/restart.h"

#include "analyzer/protocols/rspf/beliefs/own_list.h"
#include "analyzer/protocols/rspf/beliefs/transit.h"
#include "analyzer/protocols/rspf/inference/observer.h"
#include "analyzer/protocols/rspf/inference/own_links.h"
#include "analyzer/protocols/rspf/observations/origins.h"
#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/liveness.h"
#include "analyzer/stations/router.h"
#include "dissector/rspf/procedures.h"

/* The router has restarted at some time after `last_old_frame`. */
static void restart_router(Network *network, Router *router, uint32_t last_old_frame)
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
    router->restarts.last_old_frame = last_old_frame;
    router->listed_frame = 0;
    rspf_of(router)->changed = network->now;
    adjacencies_forget_until(router, last_old_frame);
    belief_clear(&rspf_of(router)->own);
    own_links_update(network, router);
}

void restart_follow_hello(Network *network, Port *port, uint16_t counter)
{
    Router *router = port->router;
    if (port->coverage.counting &&
        rspf_counter_shows_restart(port->coverage.counter, counter,
                                   port_frames_expected(network, port))) {
        restart_router(network, router, counter <= 1 ? network->frame : port->hello.frame);
        port->coverage.heard_since_hello = 1;
    } else if (counter == 1 && own_belief(router) && port_is_heard_anew(network, port)) {
        restart_router(network, router, network->frame);
        port->coverage.heard_since_hello = 1;
    } else if (counter == 1 && !own_belief(router) && router->restarts.boot_frame == 0) {
        router->restarts.boot_frame = network->frame;
    }
}

void restart_follow_own(Network *network, Router *router, const SentCopy *copy)
{
    const Belief *own = own_belief(router);
    const uint16_t sequence = copy->bulletin->sequence;
    if (!own || sequence == own->held.bulletin->sequence) {
        return;
    }
    const Dialect *dialect = dialect_of(router);
    /* An outage of the monitor may have hidden its first numbers. */
    const bool starts_afresh = dialect_is_boot_sequence(dialect, sequence) ||
                               (dialect_is_newer(dialect, own->held.bulletin->sequence, sequence) &&
                                router_unwatched_until(router) > own->time);
    if (starts_afresh && !own_list_overtook(router, own, copy)) {
        restart_router(network, router, own->held.frame);
    }
}

/* Only a restart makes a router that we cannot hear come back with a lower number. But a stale
 * relay looks the same, so the old number must have been quiet, or given up by the relay. */
void restart_follow_relay(Network *network, const Announcement *announcement, const SentCopy *copy)
{
    Router *origin = announcement->origin->node->router;
    const Belief *own = own_belief(origin);
    if (!own || router_status(network, origin) == ROUTER_HEARD ||
        flooding_compare(dialect_of(origin), copy->bulletin, own->held.bulletin) >= 0) {
        return;
    }
    const Dialect *relay = dialect_of(announcement->sender);
    const SentCopy *before = last_sent(announcement->sender, announcement->origin);
    const bool given_up = before && copy->whole && relay->polls_without_links &&
                          flooding_compare(relay, copy->bulletin, before->bulletin) < 0 &&
                          !may_predate(network, copy, before->frame, before->time, CHANNEL_DELAY);
    if (given_up || network->now - own->time > 3 * router_update_period(network, origin)) {
        restart_router(network, origin, own->held.frame);
    }
}
