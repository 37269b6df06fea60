#include "analyzer/report/map/topology.h"

#include "analyzer/report/report.h"
#include "analyzer/stations/liveness.h"
#include "analyzer/stations/router.h"

static MapNodeKind kind_of(const ViewRouter *router)
{
    if (router->gone || router->down) {
        return router->gone ? MAP_GONE : MAP_DOWN;
    }
    if (!router->router->heard) {
        return MAP_UNHEARD;
    }
    return router_fell_silent(router->view->network, router->router) ? MAP_SILENT : MAP_HEARD;
}

/* `router` is NULL for a stub. */
static void add_node(Topology *topology, Prefix prefix, const ViewRouter *router)
{
    const MapNodeKind stub = prefix.bits == IPV4_HOST_BITS ? MAP_END_NODE : MAP_GROUP;
    const MapNode node = {prefix, router ? kind_of(router) : stub, router ? router->router : NULL};
    g_array_append_val(topology->nodes, node);
}

static bool is_among(const GPtrArray *only, const ViewRouter *router)
{
    return !only || g_ptr_array_find(without_const(only), router, NULL);
}

uint64_t map_node_order(const MapNode *node)
{
    return prefix_key(node->prefix) << 8 | (node->router ? node->router->rank : 0);
}

static gint compare_nodes(const void *a, const void *b)
{
    return COMPARE(map_node_order(a), map_node_order(b));
}

Topology *topology_new(const View *view, const GPtrArray *only)
{
    Topology *topology = g_new(Topology, 1);
    *topology =
        (Topology){view->network, g_array_new(false, false, sizeof(MapNode)), g_ptr_array_new()};
    FOR_EACH_VALUE (const ViewRouter, router, view->routers) {
        bool included = is_among(only, router);
        FOR_EACH_VALUE (Link, link, router->links) {
            if (link->state != LINK_ABSENT &&
                (is_among(only, router) || is_among(only, link->to))) {
                g_ptr_array_add(topology->links, link);
                add_node(topology, link->prefix, link->to);
                included = true;
            }
        }
        if (included) {
            add_node(topology, prefix_of_host(router->address), router);
        }
    }
    array_sort_unique(topology->nodes, compare_nodes);
    return topology;
}

void topology_free(Topology *topology)
{
    g_array_unref(topology->nodes);
    g_ptr_array_unref(topology->links);
    g_free(topology);
}

AddressText map_prefix_name(Prefix prefix)
{
    return prefix.bits == IPV4_HOST_BITS ? address_text(prefix.address) : prefix_text(prefix);
}

AddressText map_node_name(const MapNode *node)
{
    return node->router ? router_key_text(router_key(node->router)) : map_prefix_name(node->prefix);
}

AddressText map_start_name(const Link *link)
{
    return router_key_text(router_key(link->from->router));
}

AddressText map_end_name(const Link *link)
{
    return link->to ? map_start_name(link->reverse) : map_prefix_name(link->prefix);
}

Callsign map_node_callsign(const Network *network, const MapNode *node)
{
    if (node->router || node->kind == MAP_GROUP) {
        return node->router ? node->router->callsign : (Callsign){{0}, 0};
    }
    return network_callsign_of(network, node->prefix.address);
}

char *map_node_hello_text(const MapNode *node)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; node->router && i < node->router->ports->len && text->len == 0; i++) {
        text_append_hello(text, node->router->ports->pdata[i]);
    }
    return g_string_free(text, false);
}

const char *map_node_kind_name(MapNodeKind kind)
{
    static const char *const names[] = {"heard", "unheard",  "silent", "down",
                                        "gone",  "end-node", "group"};
    return names[kind];
}

LinkClass map_link_class(const Link *link)
{
    LinkClass result;
    g_strlcpy(result.text, link_state_name(link->state), sizeof result.text);
    g_strlcat(result.text, link_is_doubtful(link) ? " doubtful" : "", sizeof result.text);
    return result;
}
