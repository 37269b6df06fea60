/* Prediction against reality: where a router really sends a datagram. */
#include "analyzer/protocols/rspf/rules/checks.h"

#include "analyzer/stations/ports.h"

/* Any hop of a tie agrees: no datagram is the worse for it. */
static bool agrees(const Network *network, const RouteTable *table, const Route *route,
                   uint32_t hop)
{
    for (uint32_t i = 0; i < route->hop_count; i++) {
        if (network_same_station(network, route_next_hop(table, route, i), hop)) {
            return true;
        }
    }
    return false;
}

/* 2.2 II.3.1: a router tests a neighbour directly, whatever its table says. */
static bool is_neighbour_test(const Network *network, const Packet *packet, const Router *router,
                              uint32_t hop)
{
    return packet_has(packet, LAYER_ICMP) && router_find(network, packet->ip.source) == router &&
           network_same_station(network, packet->ip.destination, hop);
}

void check_forwarding(Audit *audit, const Packet *packet, const Port *transmitter)
{
    const Network *network = audit->network;
    const Router *router = transmitter->router;
    const bool sound = packet->traffic > TRAFFIC_DUPLICATE && packet_has(packet, LAYER_IP) &&
                       !packet_has(packet, LAYER_NETROM);
    const uint32_t hop = sound && !packet_is_to_group(packet) ? ports_next_hop(network, packet) : 0;
    if (hop == 0 || !own_belief(router) || is_neighbour_test(network, packet, router, hop)) {
        return;
    }
    const RouteTable *table = cached_routes(audit, router);
    const Route *route = route_table_lookup(table, packet->ip.destination);
    if (!route || route->hop_count == 0) {
        return; /* a manual route, or a station of its own group: we predict nothing */
    }
    audit->forwarding.checked++;
    if (agrees(network, table, route, hop)) {
        audit->forwarding.agreed++;
        return;
    }
    const bool sure = network_is_settled(audit) && coverage_knows_database(audit, router);
    report(audit,
           fault_event(rspf_rule(RULE_UNEXPECTED_NEXT_HOP), sure ? SEVERITY_WARNING : SEVERITY_NOTE,
                       router->address, hop, packet->frame->number, 0),
           "sent a datagram for %s to %s, expected %s by its route to %s at cost %u%s",
           address_text(packet->ip.destination).text, name_of(audit, hop).text,
           name_of(audit, route->next_hop).text, prefix_text(route->prefix).text, route->cost,
           sure ? "" : "; but our picture of its database may be out of date");
}
