#include "conformance/router/logic/routes.h"

#include "analyzer/protocols/rspf/routing/spf.h"
#include "conformance/router/logic/origin.h"
#include "conformance/router/logic/stations.h"

/* 2.1 V.2. The router's own node groups have no next hop, and get no route from it. */
static void add_learned(const RefRouter *router, GHashTable *hops, GArray *routes)
{
    g_autoptr(Bulletin) links = ref_origin_usable_links(router);
    g_autoptr(RouteTable) table = spf_run(&(SpfInput){
        .dialect = &router->rules,
        .options = {.maximum_cost = router->config->maximum_cost},
        .database = router->database,
        .own = &(LsdbEntry){.bulletin = links, .evidence = EVIDENCE_PROVEN},
        .own_addresses = router->own_addresses,
    });
    FOR_EACH_VALUE (const Route, found, table->routes) {
        const RefStation *hop = g_hash_table_lookup(hops, GUINT_TO_POINTER(found->next_hop));
        if (hop) {
            const RefRoute route = {found->prefix, hop->peer.address, hop->peer.interface,
                                    found->cost};
            g_array_append_val(routes, route);
        }
    }
}

static RefRoute resolve(const RefRouter *router, GHashTable *hops, const RefManualRoute *manual)
{
    const RefStation *hop = g_hash_table_lookup(hops, GUINT_TO_POINTER(manual->via));
    if (hop) {
        return (RefRoute){manual->prefix, hop->peer.address, hop->peer.interface, 0};
    }
    for (guint i = 0; i < router->config->interfaces->len; i++) {
        if (prefix_contains(ref_config_interface(router->config, i)->subnet, manual->via)) {
            return (RefRoute){manual->prefix, manual->via, i, 0};
        }
    }
    return (RefRoute){manual->prefix, manual->via, 0, 0};
}

/* 2.1 V.3: a manual route yields to a learned one for the same prefix. */
static void add_manual(const RefRouter *router, GHashTable *hops, GArray *routes)
{
    g_autoptr(GArray) added = g_array_new(false, false, sizeof(RefRoute));
    FOR_EACH_VALUE (const RefManualRoute, manual, router->config->manual_routes) {
        const RefRoute route = resolve(router, hops, manual);
        if (!g_array_binary_search(routes, &route, compare_prefixes, NULL)) {
            g_array_append_val(added, route);
        }
    }
    g_array_append_vals(routes, added->data, added->len);
    g_array_sort(routes, compare_prefixes);
}

static bool are_equal(const GArray *first, const GArray *second)
{
    for (guint i = 0; i < first->len && i < second->len; i++) {
        const RefRoute *a = &g_array_index(first, RefRoute, i);
        const RefRoute *b = &g_array_index(second, RefRoute, i);
        if (compare_prefixes(a, b) != 0 || a->gateway != b->gateway ||
            a->interface != b->interface || a->cost != b->cost) {
            return false;
        }
    }
    return first->len == second->len;
}

void ref_routes_refresh(RefRouter *router)
{
    if (!router->routes_stale) {
        return;
    }
    router->routes_stale = false;
    g_autoptr(GArray) old = router->routes;
    router->routes = g_array_new(false, false, sizeof(RefRoute));
    g_autoptr(GHashTable) hops = ref_stations_usable(router);
    add_learned(router, hops, router->routes);
    add_manual(router, hops, router->routes);
    if (router->callbacks.routes_changed && !are_equal(old, router->routes)) {
        router->callbacks.routes_changed(router->callbacks.context, router->routes);
    }
}
