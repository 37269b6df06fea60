#include "analyzer/view/view.h"

static View *with_graph(View settings)
{
    View *view = g_memdup2(&settings, sizeof settings);
    graph_build(view);
    return view;
}

static View *with_databases(View *view)
{
    FOR_EACH_PROTOCOL (id) {
        view->network->protocols[id]->view->start(view);
    }
    return view;
}

View *view_new(const Network *network, SpfOptions spf)
{
    return with_databases(with_graph((View){.network = network, .spf = spf}));
}

View *view_new_observed(const Network *network)
{
    return with_databases(with_graph((View){.network = network, .observed_only = true}));
}

View *view_new_altered(const View *actual, void (*alter)(View *view, const GArray *changes),
                       const GArray *changes)
{
    View *view =
        with_graph((View){.network = actual->network, .spf = actual->spf, .actual = actual});
    alter(view, changes);
    return with_databases(view);
}

void view_free(View *view)
{
    FOR_EACH_PROTOCOL (id) {
        view->network->protocols[id]->view->stop(view);
    }
    FOR_EACH_VALUE (ViewRouter, router, view->routers) {
        g_array_unref(router->links);
        g_clear_pointer(&router->routes, route_table_free);
    }
    g_clear_pointer(&view->health, g_hash_table_unref);
    g_array_unref(view->routers);
    g_free(view);
}

RouteTable *view_compute_routes(const ViewRouter *router)
{
    return router->routes ? route_table_ref(router->routes)
                          : router->router->protocol->view->routes(router);
}

const RouteTable *view_routes(const ViewRouter *router)
{
    if (!router->routes) {
        view_router_at(router->view, router->place)->routes = view_compute_routes(router);
    }
    return router->routes;
}

bool view_databases_agree(const View *view)
{
    bool agree = true;
    FOR_EACH_PROTOCOL (id) {
        agree = agree && view->network->protocols[id]->view->databases_agree(view);
    }
    return agree;
}

GArray *view_database(const ViewRouter *router)
{
    return router->router->protocol->view->database(router);
}
