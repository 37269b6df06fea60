#include "analyzer/view/sightings.h"

#include "analyzer/stations/router.h"

/* The sighting for this very address, or else the latest one that applies to its whole route. */
static const Sighting *find(const GArray *sightings, const RouteTable *table, const Route *route,
                            Prefix destination)
{
    const Sighting *found = NULL;
    FOR_EACH_VALUE (const Sighting, sighting, sightings) {
        if (destination.bits == IPV4_HOST_BITS && sighting->destination == destination.address) {
            return sighting;
        }
        if (route && sighting->whole_route &&
            prefix_contains(route->prefix, sighting->destination) &&
            route_table_lookup(table, sighting->destination) == route) {
            found = sighting;
        }
    }
    return found;
}

/* A what-if ends a sighting as real events would: by changing the route, or by taking its hop. */
static bool still_applies(const ViewRouter *router, const RouteTable *table,
                          const Sighting *sighting)
{
    const RouteTable *actual = view_routes(view_router_at(router->view->actual, router->place));
    const Link *link = link_find(router, sighting->next_hop);
    const ViewRouter *next = view_router_find(router->view, sighting->next_hop);
    return !(link && link->cut) && !(next && next->gone) &&
           route_hash(table, route_table_lookup(table, sighting->destination)) ==
               route_hash(actual, route_table_lookup(actual, sighting->destination));
}

const Sighting *sighting_for(const ViewRouter *router, const RouteTable *table, const Route *route,
                             Prefix destination)
{
    const GArray *sightings = router->router->sightings;
    const Sighting *sighting = sightings ? find(sightings, table, route, destination) : NULL;
    if (!sighting || (router->view->actual && !still_applies(router, table, sighting))) {
        return NULL;
    }
    const bool agrees =
        route && route->hop_count > 0 &&
        network_same_station(router->view->network, route->next_hop, sighting->next_hop);
    return agrees ? NULL : sighting;
}
