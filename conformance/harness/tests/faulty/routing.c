/* Faults in the routes that the router works out. */
#include "analyzer/protocols/rspf/routing/spf.h"
#include "conformance/harness/tests/faulty/fault.h"
#include "conformance/router/host/kernel_routes.h"

static bool has_cheaper_cover(const RouteTable *table, const Route *route)
{
    FOR_EACH_VALUE (const Route, other, table->routes) {
        if (other->prefix.bits < route->prefix.bits && other->cost < route->cost &&
            prefix_contains(other->prefix, route->prefix.address)) {
            return true;
        }
    }
    return false;
}

static bool has_manual_twin(const Route *route)
{
    FOR_EACH_VALUE (const RefManualRoute, manual, faulty_router()->config->manual_routes) {
        if (prefix_key(manual->prefix) == prefix_key(route->prefix)) {
            return true;
        }
    }
    return false;
}

static bool is_left_out(const RouteTable *table, const Route *route)
{
    return (fault_is("cheapest-match-wins") && has_cheaper_cover(table, route)) ||
           (fault_is("no-default-route") && route->prefix.bits == 0) ||
           (fault_is("manual-route-wins") && has_manual_twin(route)) ||
           (fault_is("failed-test-drops-route") && has_station_in(REF_NULL, route->prefix.address));
}

/* Gives each link the cost that its far end reports for the way back, where there is one. */
static GArray *with_reverse_costs(const GArray *database)
{
    GArray *reversed = lsdb_new();
    FOR_EACH_VALUE (const LsdbEntry, lsdb_entry, database) {
        const Bulletin *bulletin = lsdb_entry->bulletin;
        g_autofree RspfEntry *entries =
            g_memdup2(bulletin->entries, bulletin->count * sizeof *entries);
        for (uint32_t i = 0; i < bulletin->count; i++) {
            const LsdbEntry *far = lsdb_find(database, entries[i].address);
            const RspfEntry *back =
                far ? bulletin_find(far->bulletin, prefix_of_host(bulletin->origin)) : NULL;
            entries[i].cost = back ? back->cost : entries[i].cost;
        }
        g_autoptr(Bulletin) changed = bulletin_from_entries(
            bulletin->pool, &(RspfBulletin){.router = bulletin->origin}, entries, bulletin->count);
        lsdb_put(reversed, &(LsdbEntry){.bulletin = changed});
    }
    return reversed;
}

WRAP(RouteTable *, spf_run, const SpfInput *input)
{
    g_autoptr(GArray) reversed =
        fault_is("uses-reverse-costs") ? with_reverse_costs(input->database) : NULL;
    Dialect dialect = *input->dialect;
    SpfInput changed = *input;
    dialect.neighbours_always_direct = fault_is("neighbours-always-direct");
    changed.dialect = &dialect;
    changed.database = reversed ? reversed : input->database;
    RouteTable *table = real_spf_run(&changed);
    FOR_EACH_VALUE (Route, route, table->routes) {
        if (is_left_out(table, route)) {
            route->next_hop = 0;
        } else if (fault_is("tie-to-higher-address") && route->hop_count > 1) {
            route->next_hop = route_next_hop(table, route, route->hop_count - 1);
        }
    }
    return table;
}

WRAP(void, ref_routes_refresh, RefRouter *router)
{
    if (!fault_is("calculates-only-at-updates") || router->now >= router->next_update) {
        real_ref_routes_refresh(router);
    }
}

WRAP(void, ref_kernel_install, RefKernel *kernel, const GArray *routes)
{
    g_autoptr(GArray) installed = g_array_new(false, false, sizeof(RefRoute));
    g_array_append_vals(installed, routes->data, routes->len);
    FOR_EACH_VALUE (RefRoute, route, installed) {
        route->interface = fault_is("routes-on-first-port") ? 0 : route->interface;
    }
    real_ref_kernel_install(kernel, installed);
}
