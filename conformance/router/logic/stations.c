#include "conformance/router/logic/stations.h"

RefStation *ref_station_add(RefRouter *router, const RefPeer *peer)
{
    RefStation *station = g_new0(RefStation, 1);
    station->peer = *peer;
    station->address = peer->address;
    g_ptr_array_add(router->stations, station);
    ref_station_enter(router, station, REF_NULL);
    return station;
}

RefStation *ref_station_find_router(const RefRouter *router, const RefPeer *peer)
{
    FOR_EACH (RefStation, station, router->stations) {
        if (station->state != REF_END_NODE &&
            ref_station_is_at(station, peer->interface, &peer->link)) {
            return station;
        }
    }
    return NULL;
}

static Time timer_of(const RefTimers *timers, RefState state)
{
    const Time lengths[] = {
        [REF_NULL] = timers->end_node,     [REF_TENTATIVE] = timers->ping, /* 2.2 II.3.1 */
        [REF_GOOD] = timers->suspect,                                      /* 2.2 II.3.2 */
        [REF_SUSPECT] = timers->ping,                                      /* 2.2 II.3.2 */
        [REF_LOST] = timers->hold,                                         /* 2.2 II.3.3 */
        [REF_END_NODE] = timers->end_node,                                 /* 2.1 III */
        [REF_ON_TRIAL] = timers->ping,                                     /* 2.2 II.3.1 */
    };
    return lengths[state];
}

void ref_station_enter(RefRouter *router, RefStation *station, RefState state)
{
    static const char *const names[] = {"null", "tentative", "good",    "suspect",
                                        "lost", "end node",  "on trial"};
    const RefState old = station->state;
    station->state = state;
    station->deadline = router->now + timer_of(&router->config->timers, state);
    if (state == old) {
        return;
    }
    station->pings = 0;
    router->links_changed |= ref_state_is_listed(old) != ref_state_is_listed(state);
    router->routes_stale |= ref_state_is_usable(old) != ref_state_is_usable(state);
    ref_log(router, "adjacency %s on %s: %s -> %s", address_text(station->address).text,
            ref_config_interface(router->config, station->peer.interface)->name, names[old],
            names[state]);
}

void ref_stations_changed(RefRouter *router)
{
    router->links_changed = true;
    router->routes_stale = true;
}

void ref_stations_withdraw_quietly(RefRouter *router)
{
    router->needs_full = true;
    ref_stations_changed(router);
}

uint8_t ref_station_cost(const RefRouter *router, const RefStation *station)
{
    const uint8_t cost = ref_config_interface(router->config, station->peer.interface)->cost;
    if (!station->poor) {
        return cost;
    }
    const double raised = cost * router->config->cost_factor + 0.5; /* 2.1 II.4 */
    return raised < RSPF_MAXIMUM_COST ? (uint8_t)raised : (uint8_t)RSPF_MAXIMUM_COST;
}

guint ref_end_node_count(const RefRouter *router)
{
    guint count = 0;
    FOR_EACH (const RefStation, station, router->stations) {
        count += station->state == REF_END_NODE;
    }
    return count;
}

bool ref_has_room_for_neighbour(const RefRouter *router)
{
    return router->stations->len - ref_end_node_count(router) < REF_LIMIT_NEIGHBOURS;
}

GHashTable *ref_stations_usable(const RefRouter *router)
{
    GHashTable *usable = g_hash_table_new(NULL, NULL);
    FOR_EACH (RefStation, station, router->stations) {
        const RefStation *other = g_hash_table_lookup(usable, GUINT_TO_POINTER(station->address));
        if (ref_state_is_usable(station->state) &&
            (!other || ref_station_cost(router, station) < ref_station_cost(router, other))) {
            g_hash_table_insert(usable, GUINT_TO_POINTER(station->address), station);
        }
    }
    return usable;
}
