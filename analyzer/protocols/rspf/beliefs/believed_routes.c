#include "analyzer/protocols/rspf/beliefs/believed_routes.h"

#include "analyzer/protocols/rspf/beliefs/beliefs.h"
#include "analyzer/protocols/rspf/beliefs/reach.h"

const RouteTable *believed_routes(const Router *router)
{
    CachedRoutes *cached = &rspf_of(router)->routes;
    if (!cached->table || cached->generation != router->generation ||
        cached->addresses != router->addresses->len) {
        g_autoptr(GArray) database = beliefs_database(router);
        g_autoptr(GArray) unlisted = reach_unlisted(router);
        g_clear_pointer(&cached->table, route_table_free);
        *cached = (CachedRoutes){router->generation, router->addresses->len,
                                 reach_routes(router, database, unlisted, (SpfOptions){0})};
    }
    return cached->table;
}

Prediction rspf_predict(const Router *router, uint32_t destination)
{
    const RouteTable *table = believed_routes(router);
    const Route *route = route_table_lookup(table, destination);
    return (Prediction){route_hash(table, route),
                        route && route->hop_count > 0 ? route->next_hop : 0};
}
