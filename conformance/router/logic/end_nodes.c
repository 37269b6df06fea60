#include "conformance/router/logic/end_nodes.h"

#include "conformance/router/logic/adjacency.h"

/* Routers send ARP requests too. One that failed its ping test (2.2 II.3.1) must not be listed as
 * an end node instead. */
static bool is_router(const RefRouter *router, const RefPeer *peer)
{
    FOR_EACH (const RefStation, station, router->stations) {
        if (station->state != REF_END_NODE &&
            (station->address == peer->address || station->peer.address == peer->address ||
             ref_station_is_at(station, peer->interface, &peer->link))) {
            return true;
        }
    }
    return ref_is_own_address(router, peer->address) ||
           lsdb_find(router->database, peer->address) != NULL;
}

static RefStation *find_or_add(RefRouter *router, const RefPeer *peer)
{
    FOR_EACH (RefStation, station, router->stations) {
        if (station->address == peer->address) {
            return station;
        }
    }
    if (ref_end_node_count(router) >= REF_LIMIT_END_NODES) {
        ref_log_limit(router, "too many end nodes; further ones are ignored");
        return NULL;
    }
    return ref_station_add(router, peer);
}

/* 2.1 III: a station that asks for our address by ARP, and is no router, is an end node. */
void ref_end_nodes_arp(RefRouter *router, const RefFrame *frame, const Arp *arp)
{
    const RefPeer peer = {frame->interface, frame->source, arp->sender.address};
    if (arp->operation != ARP_REQUEST || !ref_is_own_address(router, arp->target.address) ||
        !ref_is_station_address(peer.address) || is_router(router, &peer)) {
        return;
    }
    RefStation *station = find_or_add(router, &peer);
    if (!station) {
        return;
    }
    if (station->peer.interface != peer.interface) {
        ref_stations_changed(router);
    }
    station->peer = peer;
    (void)ref_adjacency_event(router, station, REF_EVENT_ARP_REQUEST);
}

void ref_end_nodes_drop(RefRouter *router, uint32_t address, const RefPeer *peer)
{
    for (guint i = router->stations->len; i > 0; i--) {
        RefStation *station = router->stations->pdata[i - 1];
        if (station->address == address ||
            (peer && ref_station_is_at(station, peer->interface, &peer->link))) {
            (void)ref_adjacency_event(router, station, REF_EVENT_IS_ROUTER);
        }
    }
}
