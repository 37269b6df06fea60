#include "analyzer/stations/network.h"

#include "analyzer/stations/exchange.h"
#include "analyzer/stations/forwarding.h"
#include "analyzer/stations/liveness.h"
#include "analyzer/stations/ports.h"
#include "analyzer/stations/router.h"
#include "analyzer/stations/traces.h"

Network *network_new(Protocols protocols, GArray *dialect_choices)
{
    Network *network = g_new0(Network, 1);
    network->protocols = protocols;
    network->routers = g_ptr_array_new_with_free_func(router_free);
    network->sighted_routers = g_ptr_array_new();
    network->dialect_choices = dialect_choices ? g_array_ref(dialect_choices)
                                               : g_array_new(false, false, sizeof(DialectChoice));

    network->spare_port_numbers = g_array_new(false, false, sizeof(uint32_t));
    network->warnings = g_ptr_array_new_with_free_func(g_free);
    network->overflowed = -TIME_LIMIT;
    FOR_EACH_PROTOCOL (id) {
        protocols[id]->model->start(network);
    }
    return network;
}

void network_free(Network *network)
{
    FOR_EACH_PROTOCOL (id) {
        network->protocols[id]->model->forget(network, NULL);
    }
    g_ptr_array_unref(network->routers);
    g_ptr_array_unref(network->sighted_routers);
    g_free(network->traces);
    g_clear_pointer(&network->deliveries, g_hash_table_unref);
    nodes_free(network);
    ports_free(network);
    g_array_unref(network->dialect_choices);

    g_ptr_array_unref(network->warnings);
    FOR_EACH_PROTOCOL (id) {
        network->protocols[id]->model->stop(network);
    }
    g_free(network);
}

void network_advance(Network *network, Time now)
{
    network->now = MAX(network->now, now);
}

void network_set_hearing(Network *network, const char *interface, bool hearing)
{
    FOR_EACH (Router, router, network->routers) {
        const bool was_gone_already = router_fell_silent(network, router);
        FOR_EACH (Port, port, router->ports) {
            if (strcmp(port->channel->root->name, interface) != 0) {
                continue;
            }
            if (!hearing && !was_gone_already) {
                port->coverage.deaf_until = TIME_LIMIT;
                interval_break(&port->hello_interval);
                interval_break(&router->update_interval);
            } else if (hearing && port->coverage.deaf_until == TIME_LIMIT) {
                port->coverage.deaf_until = network->now;
            }
        }
    }
}

void network_note_absence(Network *network, Time until)
{
    until = MAX(until, network->now);
    FOR_EACH (Router, router, network->routers) {
        if (router_fell_silent(network, router)) {
            continue;
        }
        interval_break(&router->update_interval);
        FOR_EACH (Port, port, router->ports) {
            port->coverage.deaf_until = MAX(port->coverage.deaf_until, until);
            interval_break(&port->hello_interval);
        }
    }
    network->now = network->absent_until = until;
}

/* The port that a sound routing packet is from, with the packet counted to it; otherwise NULL. */
static Port *count_routing_packet(Network *network, const Packet *packet)
{
    if (packet->content != TRAFFIC_ROUTING || packet->copy == COPY_RETRANSMITTED) {
        return NULL;
    }
    Port *port = port_for(network, packet->protocol->id, &packet->sent);
    if (!port) {
        return NULL;
    }
    port->load[packet->protocol->id].packets++;
    port->load[packet->protocol->id].octets += packet->ip.payload.length;
    port->mirrored |= packet->copy == COPY_ELSEWHERE;
    router_mark_heard(port->router);
    return port;
}

void network_add_packet(Network *network, const Packet *packet)
{
    network->frame = packet->frame->number;
    network->timed = packet->frame->timed;
    network->now = packet->frame->time;
    if (packet->copy == COPY_REPEATED) {
        return;
    }
    Port *source = count_routing_packet(network, packet);
    Port *transmitter = ports_count_frame(network, packet, source);
    if (transmitter && traffic_is_unusable(packet->traffic)) {
        port_mark_unusable(network, transmitter);
    }
    FOR_EACH_PROTOCOL (id) {
        const Protocol *protocol = network->protocols[id];
        protocol->model->receive(network, packet, transmitter,
                                 packet->protocol == protocol ? source : NULL);
    }
    if (!source && packet->copy == COPY_ORIGINAL) {
        exchange_follow(network, transmitter, packet);
    }
    if (network->sighted_routers->len > 0) {
        forwarding_expire(network);
    }
    if (!source && transmitter) {
        forwarding_follow(transmitter->router, packet);
    }
    traces_follow(network, transmitter, packet);
}
