#include "analyzer/view/history/difference.h"

#include "analyzer/stations/liveness.h"
#include "analyzer/stations/router.h"
#include "analyzer/view/history/list_changes.h"
#include "analyzer/view/history/route_changes.h"

static gint compare_links(const void *a, const void *b)
{
    return COMPARE(prefix_key(((const LinkDifference *)a)->prefix),
                   prefix_key(((const LinkDifference *)b)->prefix));
}

static void add_link(void *links, Prefix prefix, uint8_t old_cost, uint8_t new_cost)
{
    const LinkDifference link = {prefix, old_cost, new_cost};
    g_array_append_val(links, link);
}

static void compare_lsdb_entries(Difference *difference, const LsdbEntry *old, const LsdbEntry *new)
{
    const Bulletin *was = old ? old->bulletin : NULL;
    const Bulletin *is = new ? new->bulletin : NULL;
    g_autoptr(GArray) links = g_array_new(false, false, sizeof(LinkDifference));
    lists_compare(was, is, add_link, links);
    g_array_sort(links, compare_links);
    if (was && is && links->len == 0) {
        difference->refreshed += !bulletin_same_number(was, is);
    } else if (was || is) {
        const BulletinDifference bulletin = {was ? was->origin : is->origin, old, new,
                                             g_steal_pointer(&links)};
        g_array_append_val(difference->bulletins, bulletin);
    }
}

static void compare_databases(Difference *difference, const GArray *old, const GArray *new)
{
    FOR_EACH_VALUE (const LsdbEntry, lsdb_entry, new) {
        compare_lsdb_entries(difference, lsdb_find(old, lsdb_entry->bulletin->origin), lsdb_entry);
    }
    FOR_EACH_VALUE (const LsdbEntry, lsdb_entry, old) {
        if (!lsdb_find(new, lsdb_entry->bulletin->origin)) {
            compare_lsdb_entries(difference, lsdb_entry, NULL);
        }
    }
    g_array_sort(difference->bulletins, compare_addresses);
}

static void add_route(void *routes, Prefix prefix, RouteChoice old, RouteChoice new)
{
    const RouteDifference route = {prefix, old, new};
    g_array_append_val(routes, route);
}

static void clear_bulletin(void *bulletin)
{
    g_array_unref(((BulletinDifference *)bulletin)->links);
}

/* It may have been known under another of its addresses then. */
static const RouterView *earlier_view(const Snapshot *earlier, const Router *router)
{
    FOR_EACH_VALUE (const uint32_t, address, router->addresses) {
        const Router *found = router_find(earlier->network, *address);
        if (found) {
            return snapshot_view(earlier, found);
        }
    }
    return NULL;
}

Difference difference_between(const Snapshot *earlier, const Snapshot *later,
                              const RouterView *view, SpfOptions spf)
{
    const RouterView *old = earlier_view(earlier, view->router);
    const uint32_t restarts = view->router->restarts.count;
    Difference difference = {
        .old_status = old ? router_status_name(earlier->network, old->router) : NULL,
        .new_status = router_status_name(later->network, view->router),
        .restarts = restarts - (old ? MIN(old->router->restarts.count, restarts) : 0),
        .bulletins = g_array_new(false, false, sizeof(BulletinDifference)),
        .routes = g_array_new(false, false, sizeof(RouteDifference)),
        .old_table = old ? snapshot_routes(earlier, old, spf) : NULL,
        .new_table = snapshot_routes(later, view, spf)};
    g_array_set_clear_func(difference.bulletins, clear_bulletin);
    g_autoptr(GArray) nothing = lsdb_new();
    compare_databases(&difference, old ? old->database : nothing, view->database);
    route_tables_compare(difference.old_table, difference.new_table, add_route, difference.routes);
    return difference;
}

void difference_clear(Difference *difference)
{
    g_array_unref(difference->bulletins);
    g_array_unref(difference->routes);
    g_clear_pointer(&difference->old_table, route_table_free);
    route_table_free(difference->new_table);
}

bool difference_is_empty(const Difference *difference)
{
    return g_strcmp0(difference->old_status, difference->new_status) == 0 &&
           difference->restarts + difference->bulletins->len + difference->routes->len == 0;
}
