#include "analyzer/view/routes.h"

RouteTable *route_table_new(void)
{
    RouteTable *table = g_rc_box_new0(RouteTable);
    table->routes = g_array_new(false, false, sizeof(Route));
    table->hops = g_array_new(false, false, sizeof(uint32_t));
    return table;
}

RouteTable *route_table_ref(RouteTable *table)
{
    return g_rc_box_acquire(table);
}

static void clear_table(void *data)
{
    RouteTable *table = data;
    g_array_unref(table->routes);
    g_array_unref(table->hops);
}

void route_table_free(RouteTable *table)
{
    g_rc_box_release_full(table, clear_table);
}

/* Sorts what follows the longest sorted start, and merges it in from the back. */
static void sort_routes(Route *routes, guint count)
{
    guint sorted = MIN(count, 1);
    while (sorted < count && compare_prefixes(&routes[sorted - 1], &routes[sorted]) < 0) {
        sorted++;
    }
    guint rest = count - sorted;
    if (rest == 0) {
        return;
    }
    Route *tail = g_memdup2(&routes[sorted], rest * sizeof *tail);
    qsort(tail, rest, sizeof *tail, compare_prefixes);
    while (rest > 0) {
        const bool from_start =
            sorted > 0 && compare_prefixes(&routes[sorted - 1], &tail[rest - 1]) > 0;
        routes[--count] = from_start ? routes[--sorted] : tail[--rest];
    }
    g_free(tail);
}

void route_table_finish(RouteTable *table)
{
    sort_routes((Route *)(void *)table->routes->data, table->routes->len);
    FOR_EACH_VALUE (const Route, route, table->routes) {
        table->lengths |= UINT64_C(1) << route->prefix.bits % 64;
    }
}

Route *route_table_find(const RouteTable *table, Prefix prefix)
{

    if ((table->lengths >> prefix.bits % 64 & 1) == 0) {
        return NULL;
    }
    return bsearch(&prefix, table->routes->data, table->routes->len, sizeof(Route),
                   compare_prefixes);
}

const Route *route_table_match(const RouteTable *table, Prefix prefix)
{
    const Route *last_resort = NULL;
    for (int bits = prefix.bits; bits >= 0; bits--) {
        const Route *route =
            route_table_find(table, prefix_masked((Prefix){prefix.address, (uint8_t)bits}));
        if (route && route->kind == ROUTE_LAST_RESORT) {
            last_resort = last_resort ? last_resort : route;
        } else if (route && route->kind != ROUTE_NOT_INSTALLED) {
            return route;
        }
    }
    return last_resort;
}

uint64_t route_hash(const RouteTable *table, const Route *route)
{
    if (!route) {
        return 0;
    }
    uint64_t hash = hash_number(hash_number(0, prefix_key(route->prefix)), route->cost);
    for (uint32_t i = 0; i < route->hop_count; i++) {
        hash = hash_number(hash, route_next_hop(table, route, i));
    }
    return hash | 1;
}
