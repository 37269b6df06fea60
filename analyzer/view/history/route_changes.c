#include "analyzer/view/history/route_changes.h"

/* Moves `*index` to the next installed route, if there is one. */
static const Route *installed_from(const RouteTable *table, guint *index)
{
    for (; table && *index < table->routes->len; ++*index) {
        const Route *route = &g_array_index(table->routes, Route, *index);
        if (route_is_installed(route)) {
            return route;
        }
    }
    return NULL;
}

static bool are_alike(RouteChoice a, RouteChoice b)
{
    if (!a.route || !b.route || a.route->cost != b.route->cost ||
        a.route->hop_count != b.route->hop_count) {
        return false;
    }
    for (uint32_t i = 0; i < a.route->hop_count; i++) {
        if (route_next_hop(a.table, a.route, i) != route_next_hop(b.table, b.route, i)) {
            return false;
        }
    }
    return true;
}

GArray *route_changes(const RouteTable *old, const RouteTable *new)
{
    GArray *changes = g_array_new(false, false, sizeof(RouteChange));
    for (guint i = 0, j = 0;;) {
        const Route *before = installed_from(old, &i);
        const Route *after = installed_from(new, &j);
        if (!before && !after) {
            return changes;
        }
        const int order = !before  ? 1
                          : !after ? -1
                                   : COMPARE(prefix_key(before->prefix), prefix_key(after->prefix));
        const RouteChoice was = {old, order <= 0 ? before : NULL};
        const RouteChoice is = {new, order >= 0 ? after : NULL};
        const RouteChange change = {order <= 0 ? before->prefix : after->prefix, was, is};
        g_array_append_vals(changes, &change, !are_alike(was, is));
        i += order <= 0;
        j += order >= 0;
    }
}
