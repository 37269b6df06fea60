#include "analyzer/protocols/rspf/inference/snapshot.h"

#include <stdlib.h>

#include "analyzer/protocols/rspf/inference/assume.h"
#include "analyzer/protocols/rspf/inference/beliefs.h"
#include "analyzer/protocols/rspf/inference/reach.h"

static int compare_views(const void *a, const void *b)
{
    return COMPARE(((const RouterView *)a)->router->address,
                   ((const RouterView *)b)->router->address);
}

static Snapshot *take(const Network *network, bool with_assumptions)
{
    Snapshot *snapshot = g_new0(Snapshot, 1);
    snapshot->network = network;
    snapshot->views = g_array_sized_new(false, false, sizeof(RouterView), network->routers->len);
    FOR_EACH (const Router, router, network->routers) {
        const RouterView view = {
            router,
            with_assumptions || router->heard ? beliefs_database(network, router) : lsdb_new(),
            NULL};
        g_array_append_val(snapshot->views, view);
    }
    g_array_sort(snapshot->views, compare_views);
    if (with_assumptions) {
        assume_flooding(snapshot);
    }
    FOR_EACH_VALUE (RouterView, view, snapshot->views) {
        reach_prune(network, view->router, view->database);
    }
    return snapshot;
}

Snapshot *snapshot_take(const Network *network)
{
    return take(network, true);
}

Snapshot *snapshot_take_without_assumptions(const Network *network)
{
    return take(network, false);
}

void snapshot_free(Snapshot *snapshot)
{
    FOR_EACH_VALUE (RouterView, view, snapshot->views) {
        g_array_unref(view->database);
        g_clear_pointer(&view->unlisted, g_array_unref);
    }
    g_array_unref(snapshot->views);
    g_free(snapshot);
}

RouterView *snapshot_view(const Snapshot *snapshot, const Router *router)
{
    const RouterView key = {.router = router};
    return bsearch(&key, snapshot->views->data, snapshot->views->len, sizeof key, compare_views);
}

guint snapshot_place(const Snapshot *snapshot, const Router *router)
{
    return (guint)(snapshot_view(snapshot, router) - snapshot_view_at(snapshot, 0));
}

RouteTable *snapshot_routes(const Snapshot *snapshot, const RouterView *view, SpfOptions options)
{
    if (view->unlisted) {
        return reach_routes_with(snapshot->network, view->router, view->database, view->unlisted,
                                 options);
    }
    return reach_routes(snapshot->network, view->router, view->database, options);
}
