#include "analyzer/stations/exchange.h"

#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/liveness.h"
#include "analyzer/stations/ports.h"
#include "analyzer/stations/router.h"

/* A router tries a test again after half a minute or a minute. Its ARP request and its ping are
 * closer together, and are one test. */
static const Time shortest_retry = 10 * SECOND;
static const Time longest_retry = 90 * SECOND;

/* RSPF 2.2 II.3.1 and II.3.2: a router tests a new neighbour after hearing its hello, and a known
 * one after not hearing it. The operator may ping too, so the timing must fit. */
static void follow_probe(Network *network, Port *from, Node *target)
{
    Adjacency *adjacency = adjacency_find(from->router, target->address);
    const Router *neighbour = target->router;
    const bool listed = adjacency && adjacency->listed;
    if (listed) {
        adjacency->tests++;
    }
    if (listed && adjacency_shown_state(network, adjacency) == ADJACENCY_GOOD &&
        network->now - adjacency->confirmed <=
            router_hello_period(network, neighbour ? neighbour : from->router)) {
        return;
    }
    if (!listed) {
        const bool may_be_heard = neighbour && router_status(network, neighbour) != ROUTER_SILENT;
        adjacency = may_be_heard ? adjacency_for(network, from->router, target) : NULL;
    }
    if (adjacency) {
        adjacency_event(network, adjacency, listed ? EVENT_TESTS_LISTED : EVENT_TESTS_UNLISTED,
                        network->now);
        adjacency->probed = network->now;
        adjacency->channel = from->channel;
    }
}

/* The answer shows that its sender hears the asker, and ends the asker's test. */
static void follow_answer(Network *network, Port *from, Node *answerer, Node *asker)
{
    if (from) {
        adjacency_confirm(network, from->router, asker, network->now);
    }
    Adjacency *test = asker->router ? adjacency_find(asker->router, answerer->address) : NULL;
    if (test) {
        const Time gap = network->now - test->answered;
        const bool is_next_answer = gap > shortest_retry;
        test->answers =
            gap >= longest_retry ? 1 : (uint8_t)MIN(test->answers + is_next_answer, UINT8_MAX);
        test->answered = network->now;
        adjacency_event(network, test, EVENT_TEST_ANSWERED, network->now);
    }
}

/* True if the frame goes to that address itself, and not to a router on the way to it. */
static bool is_direct(const Port *from, const Packet *packet, const Node *target)
{
    const Callsign receiver = packet_receiver(packet);
    const Port *port = target->router ? router_port_on(target->router, packet->channel) : NULL;
    const Callsign callsign = port ? port->callsign : target->callsign;
    if (callsign_is_set(receiver) && callsign_is_set(callsign)) {
        return callsign_equal(receiver, callsign);
    }
    const Adjacency *adjacency = adjacency_find(from->router, target->address);
    return port || (adjacency && adjacency->listed);
}

/* ARP caches expire, so asking for a listed neighbour is a failed test only where the monitor would
 * have heard the answer. */
static bool is_out_of_earshot(const Router *asker, const Node *target)
{
    const Adjacency *adjacency = adjacency_find(asker, target->address);
    return adjacency && adjacency->listed && target->router && !target->router->heard;
}

static void follow_arp_or_ping(Network *network, Port *from, const Packet *packet)
{
    const bool arp = packet_has(packet, LAYER_ARP);
    Node *source = node_find(network, arp ? packet->arp.sender.address : packet->ip.source);
    Node *target = node_find(network, arp ? packet->arp.target.address : packet->ip.destination);
    if (!source || !target || source == target) {
        return;
    }
    const bool own = from && source->router == from->router;
    const bool request =
        arp ? packet->arp.operation == ARP_REQUEST : packet->icmp.type == ICMP_ECHO_REQUEST;
    const bool reply =
        arp ? packet->arp.operation == ARP_REPLY : packet->icmp.type == ICMP_ECHO_REPLY;
    const bool direct = arp || (own && is_direct(from, packet, target));
    if (request && own && direct && !(arp && is_out_of_earshot(from->router, target))) {
        follow_probe(network, from, target);
    } else if (reply && (own ? direct : !from)) {
        follow_answer(network, from, source, target);
    }
}

void exchange_follow(Network *network, Port *transmitter, const Packet *packet)
{
    if (packet_has(packet, LAYER_ARP | LAYER_ICMP)) {
        follow_arp_or_ping(network, transmitter, packet);
        return;
    }
    if (transmitter && packet_has(packet, LAYER_AX25) && packet->ax25.role == AX25_RESPONSE) {
        const Station *asker = station_find(network, packet->channel, packet->ax25.destination);
        if (asker && asker->port) {
            adjacency_confirm(network, transmitter->router, node_find(network, asker->address),
                              network->now);
        }
    }
}
