#include "analyzer/routing/routes.h"

#include <stdlib.h>

RouteTable *route_table_new(void)
{
    RouteTable *table = g_new(RouteTable, 1);
    table->routes = g_array_new(false, false, sizeof(Route));
    table->hops = g_array_new(false, false, sizeof(uint32_t));
    return table;
}

void route_table_free(RouteTable *table)
{
    g_array_unref(table->routes);
    g_array_unref(table->hops);
    g_free(table);
}

static int compare_routes(const void *a, const void *b)
{
    return COMPARE(prefix_key(((const Route *)a)->prefix), prefix_key(((const Route *)b)->prefix));
}

void route_table_sort(RouteTable *table)
{
    g_array_sort(table->routes, compare_routes);
}

Route *route_table_find(const RouteTable *table, Prefix prefix)
{
    const Route key = {.prefix = prefix};
    if (table->routes->len == 0) {
        return NULL;
    }
    return bsearch(&key, table->routes->data, table->routes->len, sizeof key, compare_routes);
}

const Route *route_table_lookup(const RouteTable *table, uint32_t address)
{
    const Route *last_resort = NULL;
    for (int bits = IPV4_HOST_BITS; bits >= 0; bits--) {
        const Route *route =
            route_table_find(table, prefix_masked((Prefix){address, (uint8_t)bits}));
        if (route && route->kind == ROUTE_LAST_RESORT) {
            last_resort = last_resort ? last_resort : route;
        } else if (route && route->kind != ROUTE_NOT_INSTALLED) {
            return route;
        }
    }
    return last_resort;
}
