#include "analyzer/view/compare/comparison.h"

#include "analyzer/stations/router.h"

static Agreement judge(const Network *network, RouteChoice predicted, const PastedRoute *real)
{
    const Route *route = predicted.route;
    if (!route || !route_is_installed(route) || route->hop_count == 0) {
        return real->source == PASTED_RSPF ? ROUTE_UNFORESEEN : ROUTE_NOT_RSPF;
    }
    const uint32_t hop = real->gateway != 0 ? real->gateway : real->prefix.address;
    const uint32_t choices = predicted.table->first_hop_wins ? 1 : route->hop_count;
    for (uint32_t i = 0; i < choices; i++) {
        if (network_same_station(network, route_next_hop(predicted.table, route, i), hop)) {
            return real->source == PASTED_OTHER                  ? ROUTE_NOT_RSPF
                   : real->has_cost && real->cost != route->cost ? ROUTE_OTHER_COST
                                                                 : ROUTE_AGREES;
        }
    }
    return real->source == PASTED_OTHER ? ROUTE_OVERRIDDEN : ROUTE_OTHER_HOP;
}

GArray *routes_compare(const Network *network, const RouteTable *predicted, const GArray *pasted)
{
    GArray *compared = g_array_new(false, false, sizeof(ComparedRoute));
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    FOR_EACH_VALUE (const PastedRoute, real, pasted) {
        Route *route = route_table_find(predicted, real->prefix);
        const RouteChoice choice = {predicted, route};
        const ComparedRoute line = {real->prefix, judge(network, choice, real), choice, real};
        g_array_append_val(compared, line);
        g_hash_table_add(seen, route);
    }
    FOR_EACH_VALUE (const Route, route, predicted->routes) {
        if (route_is_installed(route) && route->hop_count > 0 &&
            !g_hash_table_contains(seen, route)) {
            const ComparedRoute line = {route->prefix, ROUTE_MISSING, {predicted, route}, NULL};
            g_array_append_val(compared, line);
        }
    }
    g_array_sort(compared, compare_prefixes);
    return compared;
}

guint comparison_differences(const GArray *compared)
{
    guint count = 0;
    FOR_EACH_VALUE (const ComparedRoute, line, compared) {
        count += line->agreement >= ROUTE_OTHER_HOP;
    }
    return count;
}
