#include "analyzer/view/history/difference.h"

#include "analyzer/stations/liveness.h"
#include "analyzer/stations/router.h"

static void compare_advertisements(Difference *difference, uint32_t origin)
{
    const Advertisement *old = advertisement_find(difference->old_database, origin);
    const Advertisement *new = advertisement_find(difference->new_database, origin);
    const AdvertisementChange change = {origin, old, new, advertisement_changes(old, new)};
    g_array_sort(change.links, compare_prefixes);
    if (old && new &&change.links->len == 0) {
        difference->refreshed +=
            old->sequence != new->sequence || old->subsequence != new->subsequence;
        g_array_unref(change.links);
    } else {
        g_array_append_val(difference->advertisements, change);
    }
}

static void compare_databases(Difference *difference)
{
    FOR_EACH_VALUE (const Advertisement, new, difference->new_database) {
        compare_advertisements(difference, new->origin);
    }
    FOR_EACH_VALUE (const Advertisement, old, difference->old_database) {
        if (!advertisement_find(difference->new_database, old->origin)) {
            compare_advertisements(difference, old->origin);
        }
    }
    g_array_sort(difference->advertisements, compare_addresses);
}

/* It may have been known under another of its addresses then. */
static const ViewRouter *find_earlier(const View *earlier, const Router *router)
{
    const ViewRouter *found = NULL;
    for (const Node *node = node_find(earlier->network, router->address); node;
         node = node->namesake) {
        if (node->router && callsign_equal(node->callsign, router->callsign)) {
            return view_router_of(earlier, node->router);
        }
    }
    for (guint i = 0; i < router->addresses->len && !found; i++) {
        found = view_router_find(earlier, g_array_index(router->addresses, uint32_t, i));
    }
    return found;
}

Difference difference_since(const View *earlier, const ViewRouter *router)
{
    const ViewRouter *old = find_earlier(earlier, router->router);
    const uint32_t restarts = router->router->restarts.count;
    Difference difference = {
        .old_status = old ? router_status_name(earlier->network, old->router) : NULL,
        .new_status = router_status_name(router->view->network, router->router),
        .restarts = restarts - (old ? MIN(old->router->restarts.count, restarts) : 0),
        .advertisements = g_array_new(false, false, sizeof(AdvertisementChange)),
        .old_database = old ? view_database(old) : g_array_new(false, false, sizeof(Advertisement)),
        .new_database = view_database(router),
        .old_table = old ? view_compute_routes(old) : route_table_new(),
        .new_table = view_compute_routes(router)};
    compare_databases(&difference);
    difference.routes = route_changes(difference.old_table, difference.new_table);
    return difference;
}

void difference_clear(Difference *difference)
{
    FOR_EACH_VALUE (const AdvertisementChange, change, difference->advertisements) {
        g_array_unref(change->links);
    }
    g_array_unref(difference->advertisements);
    g_array_unref(difference->routes);
    g_array_unref(difference->old_database);
    g_array_unref(difference->new_database);
    route_table_free(difference->old_table);
    route_table_free(difference->new_table);
}

bool difference_is_empty(const Difference *difference)
{
    return g_strcmp0(difference->old_status, difference->new_status) == 0 &&
           difference->restarts + difference->advertisements->len + difference->routes->len == 0;
}
