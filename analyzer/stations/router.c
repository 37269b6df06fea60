#include "analyzer/stations/router.h"

#include "analyzer/base/table_limits.h"
#include "analyzer/protocols/rspf/inference/beliefs.h"
#include "analyzer/stations/adjacency.h"

/* Appendix I and IV.8. */
static const Time suggested_hello_period = 900 * SECOND;
static const Time suggested_update_period = 1800 * SECOND;

void network_warn(Network *network, const char *text)
{
    network->overflowed = network->now;
    if (!g_ptr_array_find_with_equal_func(network->warnings, text, g_str_equal, NULL)) {
        g_ptr_array_add(network->warnings, g_strdup(text));
    }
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
    node = g_new0(Node, 1);
    node->address = address;
    node->seen = network->now;
    node->listeners = g_ptr_array_new();
    index_add(&network->nodes, address, node);
    return node;
}

void node_remove(Network *network, Node *node)
{
    index_remove(&network->nodes, node->address);
    for (size_t i = 0; node->versions && i < VERSIONS_KEPT; i++) {
        bulletin_unref(node->versions[i].best);
    }
    g_free(node->versions);
    g_ptr_array_unref(node->listeners);
    g_free(node);
}

void nodes_free(Network *network)
{
    g_autoptr(GPtrArray) nodes = index_values(&network->nodes);
    FOR_EACH (Node, node, nodes) {
        node_remove(network, node);
    }
    index_clear(&network->nodes);
}

void router_add_node(Network *network, Router *router, Node *node)
{
    node->router = router;
    g_ptr_array_add(router->nodes, node);
    g_array_append_val(router->addresses, node->address);
    g_array_sort(router->addresses, compare_addresses);
    router_choose_dialect(network, router);
}

Router *router_for(Network *network, uint32_t address)
{
    Router *router = router_find(network, address);
    if (router) {
        return router;
    }
    if (network->routers->len == LIMIT_ROUTERS) {
        network_warn(network, "the table of routers is full; further ones are not followed");
        return NULL;
    }
    Node *node = node_for(network, address);
    if (!node) {
        return NULL;
    }
    router = g_new0(Router, 1);
    router->totals = &network->totals;
    router->address = address;
    router->callsign = node->callsign;
    router->addresses = g_array_new(false, false, sizeof(uint32_t));
    router->nodes = g_ptr_array_new();
    router->ports = g_ptr_array_new();
    router->beliefs = g_ptr_array_new_with_free_func(belief_free);
    router->adjacencies = g_hash_table_new_full(NULL, NULL, NULL, adjacency_free);
    router->dialect = &dialect_spec;
    router->dialect_source = DIALECT_ASSUMED;
    router_add_node(network, router, node);
    g_ptr_array_add(network->routers, router);
    return router;
}

void router_free(void *data)
{
    Router *router = data;
    g_array_unref(router->addresses);
    g_ptr_array_unref(router->nodes);
    g_ptr_array_unref(router->ports);
    router->totals->beliefs -= router->beliefs->len;
    g_ptr_array_unref(router->beliefs);
    index_clear(&router->belief_index);
    g_hash_table_unref(router->adjacencies);
    bulletin_unref(router->signature.bulletin);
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

/* A choice for this router beats a choice for all, whatever their order. */
static const Dialect *named_dialect(const Network *network, const Router *router)
{
    const Dialect *for_all = NULL;
    const Dialect *for_router = NULL;
    FOR_EACH_VALUE (const DialectChoice, choice, network->dialect_choices) {
        if (choice->for_all) {
            for_all = choice->dialect;
        } else if (router_has_name(router, &choice->name)) {
            for_router = choice->dialect;
        }
    }
    return for_router ? for_router : for_all;
}

void router_choose_dialect(const Network *network, Router *router)
{
    const Dialect *named = named_dialect(network, router);
    if (named) {
        router->dialect = named;
        router->dialect_source = DIALECT_NAMED;
    } else if (router->version != 0) {
        router->dialect = dialect_recognise(router->version, router->sent_last_flag);
        router->dialect_source = DIALECT_RECOGNISED;
    }
}

void router_follow_packet(Network *network, Router *router, const RspfPacket *packet)
{
    router->checksum_form = packet->checksum_form;
    if (router->version != packet->version) {
        router->version = packet->version;
        router->sent_last_flag = false;
        router_choose_dialect(network, router);
    }
    if (!router->heard) {
        router->heard = true;
        router->first_heard = network->now;
    }
    router->last_heard = network->now;
    router->last_frame = network->frame;
}

Time network_hello_period(const Network *network)
{
    return network->usual_hello_period > 0 ? network->usual_hello_period : suggested_hello_period;
}

Time network_update_period(const Network *network)
{
    return network->usual_update_period > 0 ? network->usual_update_period
                                            : suggested_update_period;
}

Time router_hello_period(const Network *network, const Router *router)
{
    return router->hello_period > 0 ? router->hello_period : network_hello_period(network);
}

Time router_update_period(const Network *network, const Router *router)
{
    return router->update_interval.period > 0 ? router->update_interval.period
                                              : network_update_period(network);
}

Time router_suspect_time(const Network *network, const Router *router)
{
    return router_hello_period(network, router) / 4 * 9;
}

/* Another router's timer is no ground for calling this one silent. */
static Time patience_with(const Network *network, const Router *router)
{
    const Time suspect_time = router_suspect_time(network, router);
    return router->hello_period > 0 ? suspect_time
                                    : MAX(suspect_time, suggested_hello_period / 4 * 9);
}

RouterStatus router_status(const Network *network, const Router *router)
{
    if (!router->heard) {
        return ROUTER_UNHEARD;
    }
    return network->now - router->last_heard > patience_with(network, router) ? ROUTER_SILENT
                                                                              : ROUTER_HEARD;
}

Time router_deaf_until(const Router *router)
{
    Time until = 0;
    FOR_EACH (const Port, port, router->ports) {
        until = MAX(until, port->deaf_until);
    }
    return until;
}

bool router_fell_silent(const Network *network, const Router *router)
{
    return router_status(network, router) == ROUTER_SILENT &&
           network->now - router_deaf_until(router) > patience_with(network, router);
}

const char *router_status_name(const Network *network, const Router *router)
{
    static const char *const names[] = {"heard", "unknown", "unheard"};
    return router_fell_silent(network, router) ? "silent" : names[router_status(network, router)];
}

bool router_was_missed_since(const Router *router, uint32_t frame)
{
    FOR_EACH (const Port, port, router->ports) {
        if (port->missed_before_frame > frame) {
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

bool network_same_station(const Network *network, uint32_t a, uint32_t b)
{
    const Router *router = router_find(network, a);
    return a == b || (router && router == router_find(network, b));
}

Callsign network_callsign_of(const Network *network, uint32_t address)
{
    const Node *node = node_find(network, address);
    if (!node) {
        return (Callsign){{0}, 0};
    }
    return callsign_is_set(node->callsign) || !node->router ? node->callsign
                                                            : node->router->callsign;
}

NameText network_name_of(const Network *network, uint32_t address)
{
    NameText name;
    const Callsign callsign = network_callsign_of(network, address);
    g_snprintf(name.text, sizeof name.text, callsign_is_set(callsign) ? "%s (%s)" : "%s%.0s",
               address_text(address).text, callsign_text(callsign).text);
    return name;
}
