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

/* A link address has one adjacency, so a second end node there is only another name for it. */
static void promote(RefRouter *router, RefStation *station)
{
    if (ref_station_find_router(router, &station->peer) || !ref_has_room_for_neighbour(router)) {
        ref_stations_withdraw_quietly(router);
        (void)ref_adjacency_event(router, station, REF_EVENT_IS_ALIAS);
        return;
    }
    const bool tests = ref_config_tests_neighbours(router->config);
    (void)ref_adjacency_event(router, station,
                              tests ? REF_EVENT_IS_ROUTER : REF_EVENT_IS_ROUTER_NO_TEST);
}

void ref_end_nodes_promote(RefRouter *router, uint32_t address, const RefPeer *peer)
{
    for (guint i = router->stations->len; i > 0; i--) {
        RefStation *station = router->stations->pdata[i - 1];
        if (station->state != REF_END_NODE) {
            continue;
        }
        if (peer && ref_station_is_at(station, peer->interface, &peer->link)) {
            station->peer = *peer;
            router->routes_stale = true;
            promote(router, station);
        } else if (station->address == address) {
            promote(router, station);
        }
    }
}
