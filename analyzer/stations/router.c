#include "analyzer/stations/router.h"

#include "analyzer/base/table_limits.h"

void network_warn(Network *network, const char *text)
{
    network->overflowed = network->now;
    if (!g_ptr_array_find_with_equal_func(network->warnings, text, g_str_equal, NULL)) {
        g_ptr_array_add(network->warnings, g_strdup(text));
    }
}

static Node *node_new(const Network *network, uint32_t address)
{
    Node *node = g_new(Node, 1);
    *node = (Node){.address = address,
                   .listeners = g_ptr_array_new(),
                   .seen = network->now,
                   .contested_until = -TIME_LIMIT};
    return node;
}

Node *node_for(Network *network, uint32_t address)
{
    Node *node = node_find(network, address);
    if (node) {
        return node;
    }
    if (network->nodes.count == LIMIT_ADDRESSES) {
        network_warn(network, "the table of addresses is full; further ones are not followed");
        return NULL;
    }
    node = node_new(network, address);
    index_add(&network->nodes, address, node);
    return node;
}

void node_free(Node *node)
{
    g_ptr_array_unref(node->listeners);
    g_free(node);
}

void node_remove(Network *network, Node *node)
{
    index_remove(&network->nodes, node->address);
    for (Node *next; node; node = next) {
        next = node->namesake;
        node_free(node);
    }
}

void nodes_free(Network *network)
{
    g_autoptr(GPtrArray) nodes = index_values(&network->nodes);
    FOR_EACH (Node, node, nodes) {
        node_remove(network, node);
    }
    index_clear(&network->nodes);
}

static void adjacency_free(void *data)
{
    Adjacency *adjacency = data;
    adjacency->router->network->adjacency_count--;
    g_ptr_array_remove(adjacency->neighbour->listeners, adjacency);
    g_free(adjacency);
}

void router_add_node(Router *router, Node *node)
{
    node->router = router;
    g_ptr_array_add(router->nodes, node);
    g_array_append_val(router->addresses, node->address);
    g_array_sort(router->addresses, compare_addresses);
}

void router_remove_node(Router *router, Node *node)
{
    node->router = NULL;
    g_ptr_array_remove(router->nodes, node);
    const uint32_t *address = array_search(router->addresses, &node->address, compare_addresses);
    g_array_remove_index(router->addresses,
                         (guint)(address - &g_array_index(router->addresses, uint32_t, 0)));
}

Node *router_node(const Router *router, uint32_t address)
{
    FOR_EACH (Node, node, router->nodes) {
        if (node->address == address) {
            return node;
        }
    }
    return NULL;
}

bool routers_have_room(Network *network)
{
    if (network->routers->len == LIMIT_ROUTERS) {
        network_warn(network, "the table of routers is full; further ones are not followed");
    }
    return network->routers->len < LIMIT_ROUTERS;
}

Router *router_new(Network *network, ProtocolId protocol, Node *node)
{
    Router *router = g_new0(Router, 1);
    router->network = network;
    router->protocol = network->protocols[protocol];
    router->address = node->address;
    router->callsign = node->callsign;
    router->addresses = g_array_new(false, false, sizeof(uint32_t));
    router->nodes = g_ptr_array_new();
    router->ports = g_ptr_array_new();

    router->adjacencies = g_ptr_array_new_with_free_func(adjacency_free);
    router_add_node(router, node);
    FOR_EACH_PROTOCOL (id) {
        network->protocols[id]->model->add_router(router);
    }
    g_ptr_array_add(network->routers, router);
    return router;
}

Router *router_for(Network *network, ProtocolId protocol, uint32_t address)
{
    Router *router = router_find(network, address);
    if (router || !routers_have_room(network)) {
        return router;
    }
    Node *node = node_for(network, address);
    return node ? router_new(network, protocol, node) : NULL;
}

Router *router_new_namesake(Network *network, ProtocolId protocol, uint32_t address)
{
    if (!routers_have_room(network)) {
        return NULL;
    }
    Node *last = node_find(network, address);
    while (last->namesake) {
        last = last->namesake;
    }
    const uint8_t rank = last->router ? (uint8_t)(last->router->rank + 1) : 1;
    last->namesake = node_new(network, address);
    network->has_namesakes = true;
    Router *router = router_new(network, protocol, last->namesake);
    router->rank = rank;
    return router;
}

Router *router_with_key(const Network *network, uint64_t key)
{
    for (const Node *node = node_find(network, (uint32_t)key); node; node = node->namesake) {
        if (node->router && router_key(node->router) == key) {
            return node->router;
        }
    }
    return NULL;
}

AddressText router_key_text(uint64_t key)
{
    AddressText text = address_text((uint32_t)key);
    const size_t length = strlen(text.text);
    if (key >> 32 != 0) {
        g_snprintf(text.text + length, sizeof text.text - length, "#%u", (unsigned)(key >> 32) + 1);
    }
    return text;
}

void router_free(void *data)
{
    Router *router = data;
    FOR_EACH_PROTOCOL (id) {
        router->network->protocols[id]->model->remove_router(router);
    }
    if (router->sightings) {
        g_ptr_array_remove_fast(router->network->sighted_routers, router);
        g_array_unref(router->sightings);
    }
    g_array_unref(router->addresses);
    g_ptr_array_unref(router->nodes);
    g_ptr_array_unref(router->ports);

    g_ptr_array_unref(router->adjacencies);

    g_free(router);
}

bool router_has_name(const Router *router, const RouterName *name)
{
    FOR_EACH (const Node, node, router->nodes) {
        if (name_matches(name, node->address, node->callsign)) {
            return true;
        }
    }
    FOR_EACH (const Port, port, router->ports) {
        if (name_matches(name, port->address, port->callsign)) {
            return true;
        }
    }
    return false;
}

const Port *router_port_on(const Router *router, const Channel *channel)
{
    FOR_EACH (const Port, port, router->ports) {
        if (port->channel == channel) {
            return port;
        }
    }
    return NULL;
}

uint8_t router_usual_cost(const Router *router, const Channel *channel)
{
    uint8_t cost = 0;
    FOR_EACH (const Port, port, router->ports) {
        if (port->channel->medium == channel->medium && port->usual_cost > 0 &&
            (cost == 0 || port->channel == channel)) {
            cost = port->usual_cost;
        }
    }
    return cost;
}

bool network_same_station(const Network *network, uint32_t a, uint32_t b)
{
    const Router *router = router_find(network, a);
    return a == b || (router && router == router_find(network, b));
}

Callsign network_callsign_of(const Network *network, uint32_t address)
{
    const Node *node = node_find(network, address);
    if (!node || node->namesake) {
        return (Callsign){{0}, 0};
    }
    return callsign_is_set(node->callsign) || !node->router ? node->callsign
                                                            : node->router->callsign;
}

NameText name_text(uint32_t address, Callsign callsign)
{
    NameText name;
    char *end = g_stpcpy(name.text, address_text(address).text);
    if (callsign_is_set(callsign)) {
        (void)g_stpcpy(g_stpcpy(g_stpcpy(end, " ("), callsign_text(callsign).text), ")");
    }
    return name;
}

NameText network_short_name_of(const Network *network, uint32_t address)
{
    const Callsign callsign = network_callsign_of(network, address);
    NameText name;
    g_strlcpy(name.text,
              callsign_is_set(callsign) ? callsign_text(callsign).text : address_text(address).text,
              sizeof name.text);
    return name;
}

NameText network_name_of(const Network *network, uint32_t address)
{
    return name_text(address, network_callsign_of(network, address));
}

bool router_is_on_medium(const Router *router, uint32_t medium)
{
    FOR_EACH (const Port, port, router->ports) {
        if (port->channel->medium == medium) {
            return true;
        }
    }
    return false;
}
