/* What the model has made of the test channel, as text for a test to compare. */
#include "analyzer/protocols/rspf/beliefs/databases.h"
#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/router.h"
#include "analyzer/tests/air_channel.h"

static void append_name(GString *text, const char *separator, Prefix prefix)
{
    const uint32_t index = prefix.address - air_address('A');
    g_string_append(text, separator);
    if (prefix.bits == IPV4_HOST_BITS && index < ROUTERS) {
        g_string_append_c(text, (char)('A' + index));
    } else {
        g_string_append(text, prefix_text(prefix).text);
    }
}

static const Router *router_named(Air *air, char letter)
{
    const Router *router = router_find(air->analysis->network, air_address(letter));
    REQUIRE(router);
    return router;
}

const char *air_holding(Air *air, char router, char origin)
{
    const Router *holder = router_named(air, router);
    g_autoptr(View) view = view_new(air->analysis->network, (SpfOptions){0});
    const LsdbEntry *held =
        lsdb_find(database_of(view_router_find(view, holder->address)), air_address(origin));
    if (!held) {
        return "";
    }
    const Bulletin *bulletin = held->bulletin;
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "%u.%u %s", bulletin->sequence, bulletin->subsequence,
                    evidence_name((Evidence)held->evidence));
    for (uint32_t i = 0; i < bulletin->count; i++) {
        append_name(text, i == 0 ? " " : ",", rspf_entry_prefix(&bulletin->entries[i]));
    }
    return g_string_chunk_insert(air->texts, text->str);
}

const char *air_range(Air *air, char router, char origin)
{
    g_autoptr(View) view = view_new(air->analysis->network, (SpfOptions){0});
    const ViewRouter *holder = view_router_of(view, router_named(air, router));
    const LsdbEntry *held = lsdb_find(database_of(holder), air_address(origin));
    REQUIRE(held);
    const SequenceRange range = sequence_range_of(holder, held->bulletin);
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_append_printf(text, range.has_oldest ? "%u.." : "..", range.oldest);
    if (range.has_newest) {
        g_string_append_printf(text, "%u", range.newest);
    }
    return g_string_chunk_insert(air->texts, text->str);
}

const char *air_route(Air *air, char router, char destination)
{
    const Router *home = router_named(air, router);
    g_autoptr(View) view = view_new(air->analysis->network, (SpfOptions){0});
    const RouteTable *table = view_routes(view_router_find(view, home->address));
    const Route *route = route_table_lookup(table, air_address(destination));
    if (!route) {
        return "";
    }
    g_autoptr(GString) text = g_string_new(NULL);
    for (uint32_t i = 0; i < route->hop_count; i++) {
        append_name(text, i == 0 ? "" : ",", prefix_of_host(route_next_hop(table, route, i)));
    }
    g_string_append_printf(text, " %u %s", route->cost, evidence_name(route->evidence));
    return g_string_chunk_insert(air->texts, text->str);
}

const char *air_adjacency(Air *air, char router, char neighbour)
{
    const Adjacency *adjacency = adjacency_find(router_named(air, router), air_address(neighbour));
    return adjacency_state_name(adjacency ? adjacency_state(air->analysis->network, adjacency)
                                          : ADJACENCY_NONE);
}
