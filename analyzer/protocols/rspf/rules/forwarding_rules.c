/* Prediction against reality: where a router really sends a datagram. */
#include "analyzer/protocols/rspf/rules/checks.h"

#include "analyzer/stations/forwarding.h"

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

void check_forwarding(Audit *audit, const Packet *packet, const Port *transmitter)
{
    const Network *network = audit->network;
    const Router *router = transmitter->router;
    const uint32_t hop = forwarding_next_hop(router, packet);
    if (hop == 0 || !own_belief(router) || !router_was_caught_up_at(router, network->now)) {
        return;
    }
    const RouteTable *table = believed_routes(router);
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
           "sent a datagram for %s to %s, though we predicted %s, by its route to %s at cost %u%s",
           address_text(packet->ip.destination).text, name_of(audit, hop).text,
           name_of(audit, route->next_hop).text, prefix_text(route->prefix).text, route->cost,
           sure ? "" : "; but our picture of its database may be out of date");
}
