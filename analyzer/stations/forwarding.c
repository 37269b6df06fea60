#include "analyzer/stations/forwarding.h"

#include "analyzer/base/table_limits.h"
#include "analyzer/stations/ports.h"
#include "analyzer/stations/router.h"

/* RSPF 2.2 II.3.1: a router tests a neighbour directly, whatever its table says. */
static bool is_neighbour_test(const Router *router, const Packet *packet, uint32_t hop)
{
    return packet_has(packet, LAYER_ICMP) &&
           router_find(router->network, packet->ip.source) == router &&
           network_same_station(router->network, packet->ip.destination, hop);
}

bool is_routed_datagram(const Packet *packet)
{
    return packet->traffic > TRAFFIC_DUPLICATE && packet_has(packet, LAYER_IP) &&
           !packet_has(packet, LAYER_NETROM) && !packet_is_to_group(packet);
}

uint32_t forwarding_next_hop(const Router *router, const Packet *packet)
{
    if (!is_routed_datagram(packet)) {
        return 0;
    }
    const uint32_t hop = ports_next_hop(router->network, packet);
    return hop == 0 || is_neighbour_test(router, packet, hop) ? 0 : hop;
}

/* A router's own node group has no next hop: any station but another router is a member. */
static bool is_as_predicted(const Network *network, Prediction predicted, uint32_t hop)
{
    if (predicted.route_hash == 0) {
        return false;
    }
    return predicted.next_hop == 0 ? !router_find(network, hop)
                                   : network_same_station(network, predicted.next_hop, hop);
}

/* The new sighting replaces that of its destination, and speaks for the route from now on. */
static void supersede(GArray *sightings, const Sighting *latest)
{
    for (guint i = sightings->len; i > 0; i--) {
        Sighting *earlier = &g_array_index(sightings, Sighting, i - 1);
        if (earlier->destination == latest->destination) {
            g_array_remove_index(sightings, i - 1);
        } else if (latest->whole_route && latest->route_hash != 0 &&
                   earlier->route_hash == latest->route_hash) {
            earlier->whole_route = false;
        }
    }
}

/* The oldest of those that contradict no route, such as a gateway's traffic; or else the oldest. */
static guint least_needed(const GArray *sightings)
{
    for (guint i = 0; i < sightings->len; i++) {
        const Sighting *sighting = &g_array_index(sightings, Sighting, i);
        if (sighting->route_hash == 0 || !sighting->whole_route) {
            return i;
        }
    }
    return 0;
}

static void keep(Router *router, const Sighting *sighting)
{
    if (!router->sightings) {
        router->sightings = g_array_new(false, false, sizeof(Sighting));
        router->sightings_generation = router->generation;
        g_ptr_array_add(router->network->sighted_routers, router);
    }
    if (router->sightings->len == LIMIT_SIGHTINGS) {
        g_array_remove_index(router->sightings, least_needed(router->sightings));
    }
    g_array_append_val(router->sightings, *sighting);
}

void forwarding_follow(Router *router, const Packet *packet)
{
    const uint32_t hop = forwarding_next_hop(router, packet);
    if (hop == 0) {
        return;
    }
    const Network *network = router->network;
    const uint32_t destination = packet->ip.destination;
    const Prediction predicted = router->protocol->model->predict(router, destination);
    /* A datagram that goes straight to its host says nothing of the hosts beside it. */
    const Sighting sighting = {destination, hop, network->frame, predicted.route_hash,
                               .whole_route = hop != destination};
    if (router->sightings) {
        supersede(router->sightings, &sighting);
    }
    if (!is_as_predicted(network, predicted, hop)) {
        keep(router, &sighting);
    }
}

static void expire(Router *router)
{
    for (guint i = router->sightings->len; i > 0; i--) {
        const Sighting *sighting = &g_array_index(router->sightings, Sighting, i - 1);
        if (sighting->frame < router->restarts.frame ||
            router->protocol->model->predict(router, sighting->destination).route_hash !=
                sighting->route_hash) {
            g_array_remove_index(router->sightings, i - 1);
        }
    }
    router->sightings_generation = router->generation;
}

void forwarding_expire(Network *network)
{
    for (guint i = network->sighted_routers->len; i > 0; i--) {
        Router *router = network->sighted_routers->pdata[i - 1];
        if (router->sightings_generation != router->generation) {
            expire(router);
        }
        if (router->sightings->len == 0) {
            g_clear_pointer(&router->sightings, g_array_unref);
            g_ptr_array_remove_index_fast(network->sighted_routers, i - 1);
        }
    }
}
