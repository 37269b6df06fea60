#include "analyzer/stations/network.h"

#include "analyzer/protocols/rspf/inference/identity.h"
#include "analyzer/protocols/rspf/inference/observer.h"
#include "analyzer/protocols/rspf/inference/restart.h"
#include "analyzer/protocols/rspf/inference/updates.h"
#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/ports.h"
#include "analyzer/stations/router.h"

Network *network_new(GArray *dialect_choices)
{
    Network *network = g_new0(Network, 1);
    network->pool = bulletin_pool_new();
    network->routers = g_ptr_array_new_with_free_func(router_free);
    network->dialect_choices = dialect_choices ? g_array_ref(dialect_choices)
                                               : g_array_new(false, false, sizeof(DialectChoice));
    network->receivers = g_ptr_array_new();
    network->warnings = g_ptr_array_new_with_free_func(g_free);
    network->overflowed = -TIME_LIMIT;
    return network;
}

void network_free(Network *network)
{
    g_ptr_array_unref(network->routers);
    nodes_free(network);
    ports_free(network);
    g_array_unref(network->dialect_choices);
    g_ptr_array_unref(network->receivers);
    g_ptr_array_unref(network->warnings);
    bulletin_pool_free(network->pool);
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
                port->deaf_until = TIME_LIMIT;
                interval_break(&port->hello_interval);
                interval_break(&router->update_interval);
            } else if (hearing && port->deaf_until == TIME_LIMIT) {
                port->deaf_until = network->now;
            }
        }
    }
}

void network_add_envelope(Network *network, const Envelope *envelope)
{
    if (envelope->problems.fatal) {
        return;
    }
    Port *port = port_for(network, &envelope->sent);
    if (!port) {
        return;
    }
    if (!envelope->unfinished) {
        port->missed_before_frame = MAX(port->missed_before_frame, envelope->sent.frame);
        port->missed_before_time = MAX(port->missed_before_time, envelope->sent.time);
    }
    updates_apply(network, port, envelope);
}

static void add_hello(Network *network, Port *port, const Packet *packet)
{
    const RspfHello *hello = &rspf_message(packet)->packet.hello;
    if (packet->copy == COPY_ORIGINAL) {
        identity_follow_hello(network, port, hello->router);
        restart_follow_hello(network, port, hello->counter);
    }
    port_follow_hello(network, port, packet);
}

/* With a horizon of 0, there is no telling what the receivers made of it. */
static bool is_unusable(const Packet *packet)
{
    return packet->traffic == TRAFFIC_BAD_ROUTING || packet->traffic == TRAFFIC_TRUNCATED ||
           packet->traffic == TRAFFIC_MALFORMED ||
           (packet->protocol && rspf_message(packet)->envelope &&
            rspf_problems_have(&rspf_message(packet)->envelope->problems, RSPF_HORIZON_ZERO));
}

void network_add_packet(Network *network, const Packet *packet)
{
    network->frame = packet->frame->number;
    network->timed = packet->frame->timed;
    network->now = packet->frame->time;
    if (packet->copy == COPY_REPEATED) {
        return;
    }
    Port *port = NULL;
    if (packet->content == TRAFFIC_ROUTING && packet->copy != COPY_RETRANSMITTED) {
        const Transmission sent = packet_transmission(packet);
        port = port_for(network, &sent);
    }
    if (port) {
        port->rspf_packets++;
        port->rspf_octets += packet->ip.payload.length;
        port->mirrored |= packet->copy == COPY_ELSEWHERE;
        router_follow_packet(network, port->router, &rspf_message(packet)->packet);
    }
    Port *transmitter = ports_count_frame(network, packet, port);
    if (transmitter && is_unusable(packet)) {
        port_mark_unusable(network, transmitter);
    }
    NOTIFY(network, on_frame, packet, transmitter, port);
    if (port && rspf_message(packet)->packet.kind == RSPF_HELLO) {
        add_hello(network, port, packet);
    } else if (port && rspf_message(packet)->envelope) {
        updates_apply(network, port, rspf_message(packet)->envelope);
    } else if (!port && packet->copy == COPY_ORIGINAL) {
        adjacencies_follow_exchange(network, transmitter, packet);
    }
}
