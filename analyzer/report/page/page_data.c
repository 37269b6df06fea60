#include "analyzer/report/page/page_data.h"

#include "analyzer/report/page/layout.h"
#include "analyzer/report/page/table_edits.h"
#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/router.h"

/* The cells in a row of each table. web/data.js names them. */
enum {
    NODE_WIDTH = 6,
    LINK_WIDTH = 4,
    ROUTE_WIDTH = 7,
    BULLETIN_WIDTH = 7,
    NEIGHBOUR_WIDTH = 3
};

typedef struct {
    TableEdits *routes;
    TableEdits *bulletins;
    TableEdits *neighbours;
} RouterTables;

struct PageData {
    const Report *report;
    json_t *steps;
    json_t *words;            /* each text once; a cell holds its index */
    GHashTable *word_indexes; /* text -> index */
    json_t *graph;            /* for the layout */
    GPtrArray *tables;        /* owns every TableEdits */
    TableEdits *nodes;
    TableEdits *links;
    GHashTable *router_tables; /* address -> RouterTables */
    json_t *routers;           /* address -> the edits of those tables */
    GString *scratch;
};

static TableEdits *add_table(PageData *page, unsigned width)
{
    TableEdits *table = table_edits_new(width);
    g_ptr_array_add(page->tables, table);
    return table;
}

PageData *page_data_new(const Report *report)
{
    PageData *page = g_new(PageData, 1);
    *page = (PageData){.report = report,
                       .steps = json_array(),
                       .words = json_array(),
                       .word_indexes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                       .graph = json_object(),
                       .tables = g_ptr_array_new_with_free_func(table_edits_free),
                       .router_tables = g_hash_table_new_full(NULL, NULL, NULL, g_free),
                       .routers = json_object(),
                       .scratch = g_string_new(NULL)};
    page->nodes = add_table(page, NODE_WIDTH);
    page->links = add_table(page, LINK_WIDTH);
    return page;
}

void page_data_free(PageData *page)
{
    json_decref(page->steps);
    json_decref(page->words);
    g_hash_table_unref(page->word_indexes);
    json_decref(page->graph);
    g_ptr_array_unref(page->tables);
    g_hash_table_unref(page->router_tables);
    json_decref(page->routers);
    g_string_free(page->scratch, true);
    g_free(page);
}

static uint32_t word(PageData *page, const char *text)
{
    void *index;
    if (!g_hash_table_lookup_extended(page->word_indexes, text, NULL, &index)) {
        index = GSIZE_TO_POINTER(json_array_size(page->words));
        g_hash_table_insert(page->word_indexes, g_strdup(text), index);
        json_push(page->words, json_of_text(bytes_of_string(text)));
    }
    return GPOINTER_TO_UINT(index);
}

static uint32_t address_word(PageData *page, uint32_t address)
{
    return word(page, address_text(address).text);
}

static uint32_t addresses_word(PageData *page, const GArray *addresses, guint first, guint count)
{
    GString *text = g_string_truncate(page->scratch, 0);
    for (guint i = 0; i < count; i++) {
        g_string_append(text, i > 0 ? " " : "");
        g_string_append(text, address_text(g_array_index(addresses, uint32_t, first + i)).text);
    }
    return word(page, text->str);
}

/* "PREFIX COST" for each entry, with commas between. Horizons differ at every hop, so they would
 * keep the databases from sharing this text. */
static uint32_t entries_word(PageData *page, const GArray *links)
{
    GString *text = g_string_truncate(page->scratch, 0);
    FOR_EACH_VALUE (const AdvertisedLink, link, links) {
        g_string_append(text, text->len > 0 ? "," : "");
        g_string_append(text, prefix_text(link->prefix).text);
        text_append_number(g_string_append_c(text, ' '), link->cost);
    }
    return word(page, text->str);
}

/* Each cell is set by a statement of its own where words are made: C leaves the order within an
 * initializer open, and the page must come out the same from every compiler. */
static Row node_row(PageData *page, const Network *network, const MapNode *node)
{
    const Router *router = node->router;
    const Callsign callsign = network_callsign_of(network, node->prefix.address);
    const bool named = node->kind != MAP_GROUP && callsign_is_set(callsign);
    g_autofree char *hello = map_node_hello_text(node);
    Row row = {.order = prefix_key(node->prefix)};
    row.cells[0] = word(page, map_node_name(node->prefix).text);
    row.cells[1] = word(page, map_node_kind_name(node->kind));
    row.cells[2] = word(page, named ? callsign_text(callsign).text : "");
    row.cells[3] = word(page, router ? implementation_of(router).dialect : "");
    row.cells[4] = word(page, hello);
    row.cells[5] = router ? addresses_word(page, router->addresses, 0, router->addresses->len)
                          : word(page, "");
    return row;
}

static Row link_row(PageData *page, const Link *link)
{
    Row row = {.order = (uint64_t)link->from->address << IPV4_HOST_BITS | link->prefix.address};
    row.cells[0] = word(page, address_text(link->from->address).text);
    row.cells[1] = word(page, map_node_name(link->prefix).text);
    row.cells[2] = word(page, link_state_name(link->state));
    row.cells[3] = link->cost;
    return row;
}

static Row route_row(PageData *page, const RouteTable *table, const Route *route)
{
    Row row = {.order = prefix_key(route->prefix)};
    row.cells[0] = word(page, prefix_text(route->prefix).text);
    row.cells[1] = addresses_word(page, table->hops, route->first_hop, route->hop_count);
    row.cells[2] = route->cost;
    row.cells[3] = address_word(page, route->parent);
    row.cells[4] = route->evidence;
    row.cells[5] = route->kind;
    row.cells[6] = route->shortest_cost < route->cost ? route->shortest_cost : 0;
    return row;
}

static Row bulletin_row(PageData *page, const Advertisement *held)
{
    Row row = {.order = held->origin};
    row.cells[0] = address_word(page, held->origin);
    row.cells[1] = held->sequence;
    row.cells[2] = held->subsequence;
    row.cells[3] = held->partial;
    row.cells[4] = held->evidence;
    row.cells[5] = held->frame;
    row.cells[6] = entries_word(page, held->links);
    return row;
}

static Row neighbour_row(PageData *page, const Network *network, const Adjacency *adjacency)
{
    Row row = {.order = adjacency->address};
    row.cells[0] = address_word(page, adjacency->address);
    row.cells[1] = word(page, adjacency_state_name(adjacency_state(network, adjacency)));
    row.cells[2] = adjacency->listed ? adjacency->cost : 0;
    return row;
}

static void record_map(PageData *page, const View *view)
{
    g_autoptr(Topology) topology = topology_new(view, NULL);
    layout_include(page->graph, topology);
    FOR_EACH_VALUE (const MapNode, node, topology->nodes) {
        table_edits_add(page->nodes, node_row(page, view->network, node));
    }
    FOR_EACH (const Link, link, topology->links) {
        table_edits_add(page->links, link_row(page, link));
    }
}

static RouterTables *tables_for(PageData *page, uint32_t address)
{
    RouterTables *tables = g_hash_table_lookup(page->router_tables, GUINT_TO_POINTER(address));
    if (!tables) {
        tables = g_new(RouterTables, 1);
        *tables = (RouterTables){add_table(page, ROUTE_WIDTH), add_table(page, BULLETIN_WIDTH),
                                 add_table(page, NEIGHBOUR_WIDTH)};
        g_hash_table_insert(page->router_tables, GUINT_TO_POINTER(address), tables);
        json_put(page->routers, address_text(address).text,
                 json_pack("{sO sO sO}", "routes", tables->routes->edits, "bulletins",
                           tables->bulletins->edits, "neighbours", tables->neighbours->edits));
    }
    return tables;
}

static void record_router(PageData *page, const ViewRouter *router)
{
    const RouterTables *tables = tables_for(page, router->router->address);
    g_autoptr(RouteTable) routes = view_compute_routes(router);
    g_autoptr(GArray) database = view_database(router);
    const Network *network = router->view->network;
    g_autoptr(GPtrArray) adjacencies = adjacencies_in_table(network, router->router);
    FOR_EACH_VALUE (const Route, route, routes->routes) {
        table_edits_add(tables->routes, route_row(page, routes, route));
    }
    FOR_EACH_VALUE (const Advertisement, held, database) {
        table_edits_add(tables->bulletins, bulletin_row(page, held));
    }
    FOR_EACH (const Adjacency, adjacency, adjacencies) {
        table_edits_add(tables->neighbours, neighbour_row(page, network, adjacency));
    }
}

/* The report's routers are those of the last step, so an earlier one is known by its address. */
static bool is_wanted(const Report *report, const Router *router)
{
    return !report->chosen ||
           g_ptr_array_find(report->routers, view_router_find(report->view, router->address), NULL);
}

void page_data_add_step(PageData *page, const Network *network, json_t *caption)
{
    const guint step = (guint)json_array_size(page->steps);
    g_autoptr(View) view = view_new(network, page->report->view->spf);
    record_map(page, view);
    FOR_EACH_VALUE (const ViewRouter, router, view->routers) {
        if (is_wanted(page->report, router->router)) {
            record_router(page, router);
        }
    }
    FOR_EACH (TableEdits, table, page->tables) {
        table_edits_end_step(table, step);
    }
    json_push(page->steps, caption);
}

json_t *page_data_json(const PageData *page, GError **layout_error)
{
    return json_pack("{sO sO so sO sO sO}", "steps", page->steps, "words", page->words, "places",
                     layout_places(page->graph, layout_error), "sites", page->nodes->edits, "arcs",
                     page->links->edits, "routers", page->routers);
}
