#include "analyzer/stations/forget.h"

#include "analyzer/stations/deliveries.h"
#include "analyzer/stations/liveness.h"
#include "analyzer/stations/namesakes.h"
#include "analyzer/stations/ports.h"
#include "analyzer/stations/router.h"

static bool is_stale(const Router *router, Time before)
{
    FOR_EACH (const Node, node, router->nodes) {
        if (node->seen >= before) {
            return false;
        }
    }
    return !router->heard || MAX(router->last_heard, router_deaf_until(router)) < before;
}

static bool is_still_listed(const Router *router, Time before)
{
    FOR_EACH (const Node, node, router->nodes) {
        FOR_EACH (const Adjacency, listener, node->listeners) {
            if (listener->listed && !is_stale(listener->router, before)) {
                return true;
            }
        }
    }
    return false;
}

static void forget_adjacencies(Router *router, GHashTable *gone, Time before)
{
    for (guint i = router->adjacencies->len; i > 0; i--) {
        const Adjacency *adjacency = router->adjacencies->pdata[i - 1];
        const Time latest = MAX(adjacency->entered, MAX(adjacency->probed, adjacency->confirmed));
        if (g_hash_table_contains(gone, adjacency->neighbour->router) ||
            (!adjacency->listed && latest < before)) {
            g_ptr_array_remove_index(router->adjacencies, i - 1);
        }
    }
}

void network_forget(Network *network, Time before)
{
    g_autoptr(GHashTable) gone = g_hash_table_new(NULL, NULL);
    FOR_EACH (Router, router, network->routers) {
        if (is_stale(router, before) && !is_still_listed(router, before)) {
            g_hash_table_add(gone, router);
        }
    }
    FOR_EACH (Router, router, network->routers) {
        forget_adjacencies(router, gone, before);
    }
    FOR_EACH_PROTOCOL (id) {
        network->protocols[id]->model->forget(network, gone);
    }
    ports_forget(network, gone, before);
    deliveries_forget(network, before);
    for (guint i = network->routers->len; i > 0; i--) {
        Router *router = network->routers->pdata[i - 1];
        if (g_hash_table_contains(gone, router)) {
            FOR_EACH (Node, node, router->nodes) {
                node->router = NULL;
            }
            g_ptr_array_remove_index(network->routers, i - 1);
        }
    }
    g_autoptr(GPtrArray) nodes = index_values(&network->nodes);
    FOR_EACH (Node, node, nodes) {
        namesakes_forget(node);
        if (!node->router && !node->namesake && node->listeners->len == 0 && node->seen < before) {
            node_remove(network, node);
        }
    }
}
