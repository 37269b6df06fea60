#include "analyzer/report/page/page_data.h"

#include "analyzer/base/auto_new.h"
#include "analyzer/report/diagnosis.h"
#include "analyzer/report/page/layout.h"
#include "analyzer/report/page/table_edits.h"
#include "analyzer/report/page/words.h"
#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/router.h"

typedef struct {
    uint64_t key;
    TableEdits *routes;
    TableEdits *database;
    TableEdits *neighbours;
} RouterTables;

struct PageData {
    guint steps;
    Words *words;
    json_t *graph; /* for the layout */
    TableEdits *nodes;
    TableEdits *links;
    GHashTable *routers; /* RouterTables, by router_key */
};

static void free_router_tables(void *data)
{
    RouterTables *tables = data;
    table_edits_free(tables->routes);
    table_edits_free(tables->database);
    table_edits_free(tables->neighbours);
    g_free(tables);
}

/* web/data.js names the cells of each table. */
PageData *page_data_new(void)
{
    PageData *page = g_new(PageData, 1);
    *page = (PageData){
        .words = words_new(),
        .graph = json_object(),
        .nodes = table_edits_new("wwwwww"),
        .links = table_edits_new("wwwn"),
        .routers = g_hash_table_new_full(g_int64_hash, g_int64_equal, NULL, free_router_tables)};
    return page;
}

static RouterTables *tables_for(PageData *page, uint64_t key)
{
    RouterTables *tables = g_hash_table_lookup(page->routers, &key);
    if (!tables) {
        tables = g_new(RouterTables, 1);
        *tables = (RouterTables){key, table_edits_new("wwnwnnnw"), table_edits_new("wnnnnnw"),
                                 table_edits_new("wwn")};
        g_hash_table_insert(page->routers, &tables->key, tables);
    }
    return tables;
}

void page_data_free(PageData *page)
{
    words_free(page->words);
    json_decref(page->graph);
    table_edits_free(page->nodes);
    table_edits_free(page->links);
    g_hash_table_unref(page->routers);
    g_free(page);
}

static GPtrArray *all_tables(const PageData *page)
{
    GPtrArray *all = g_ptr_array_new();
    g_ptr_array_add(all, page->nodes);
    g_ptr_array_add(all, page->links);
    GHashTableIter iterator;
    g_hash_table_iter_init(&iterator, page->routers);
    for (void *value; g_hash_table_iter_next(&iterator, NULL, &value);) {
        const RouterTables *tables = value;
        g_ptr_array_add(all, tables->routes);
        g_ptr_array_add(all, tables->database);
        g_ptr_array_add(all, tables->neighbours);
    }
    return all;
}

/* Each cell is set by a statement of its own where words are made: C leaves the order within an
 * initializer open, and the page must come out the same from every compiler. */
static Row node_row(Words *words, const Network *network, const MapNode *node)
{
    const Router *router = node->router;
    const Callsign callsign = map_node_callsign(network, node);
    const bool named = callsign_is_set(callsign);
    g_autofree char *hello = map_node_hello_text(node);
    Row row = {.order = map_node_order(node)};
    row.cells[0] = word_of_text(words, map_node_name(node).text);
    row.cells[1] = word_of_text(words, map_node_kind_name(node->kind));
    row.cells[2] = word_of_text(words, named ? callsign_text(callsign).text : "");
    row.cells[3] = word_of_text(words, router ? implementation_of(router).dialect : "");
    row.cells[4] = word_of_text(words, hello);
    row.cells[5] = router ? word_of_addresses(words, router->addresses, 0, router->addresses->len)
                          : word_of_text(words, "");
    return row;
}

static Row link_row(Words *words, const Link *link)
{
    Row row = {.order = (uint64_t)link->from->address << IPV4_HOST_BITS | link->prefix.address};
    row.cells[0] = word_of_text(words, map_start_name(link).text);
    row.cells[1] = word_of_text(words, map_end_name(link).text);
    row.cells[2] = word_of_text(words, map_link_class(link).text);
    row.cells[3] = link->cost;
    return row;
}

/* Few routes have any of this, so it shares one cell, with tabs between. */
static uint32_t word_of_status(Words *words, const View *view, RouteStatus status)
{
    const Health health = status.health;
    if (health.level == HEALTH_GOOD && !status.sighting) {
        return word_of_text(words, "");
    }
    g_autofree char *reason = health_reason(view, health);
    g_autofree char *text =
        g_strjoin("\t", health_name(health.level), reason ? reason : "",
                  status.sighting ? address_text(status.sighting->next_hop).text : "",
                  address_text(health.from).text, address_text(health.to).text, NULL);
    return word_of_text(words, text);
}

static Row route_row(Words *words, const ViewRouter *router, const RouteTable *table,
                     const Route *route)
{
    const RouteStatus status = route_status(router, table, route);
    Row row = {.order = prefix_key(route->prefix)};
    row.cells[0] = word_of_prefix(words, route->prefix);
    row.cells[1] = word_of_addresses(words, table->hops, route->first_hop, route->hop_count);
    row.cells[2] = route->cost;
    row.cells[3] = word_of_address(words, route->parent);
    row.cells[4] = status.evidence;
    row.cells[5] = route->kind;
    row.cells[6] = route->shortest_cost < route->cost ? route->shortest_cost : 0;
    row.cells[7] = word_of_status(words, router->view, status);
    return row;
}

static Row advertisement_row(Words *words, const Advertisement *held)
{
    Row row = {.order = held->origin};
    row.cells[0] = word_of_address(words, held->origin);
    row.cells[1] = held->sequence;
    row.cells[2] = held->subsequence;
    row.cells[3] = held->partial;
    row.cells[4] = held->evidence;
    row.cells[5] = held->frame;
    row.cells[6] = word_of_links(words, held);
    return row;
}

static Row neighbour_row(Words *words, const Network *network, const Adjacency *adjacency)
{
    Row row = {.order = adjacency->address};
    row.cells[0] = word_of_address(words, adjacency->address);
    row.cells[1] = word_of_text(words, adjacency_state_name(adjacency_state(network, adjacency)));
    row.cells[2] = adjacency->listed ? adjacency->cost : 0;
    return row;
}

void page_data_add_router(PageData *page, const ViewRouter *router, const RouteTable *routes)
{
    const RouterTables *tables = tables_for(page, router_key(router->router));
    const Network *network = router->view->network;
    g_autoptr(GArray) database = view_database(router);
    g_autoptr(GPtrArray) adjacencies = adjacencies_in_table(network, router->router);
    Row *row = table_edits_rows(tables->routes, routes->routes->len);
    FOR_EACH_VALUE (const Route, route, routes->routes) {
        *row++ = route_row(page->words, router, routes, route);
    }
    row = table_edits_rows(tables->database, database->len);
    FOR_EACH_VALUE (const Advertisement, held, database) {
        *row++ = advertisement_row(page->words, held);
    }
    row = table_edits_rows(tables->neighbours, adjacencies->len);
    FOR_EACH (const Adjacency, adjacency, adjacencies) {
        *row++ = neighbour_row(page->words, network, adjacency);
    }
}

static void add_map(PageData *page, const View *view)
{
    g_autoptr(Topology) topology = topology_new(view, NULL);
    layout_include(page->graph, topology);
    Row *row = table_edits_rows(page->nodes, topology->nodes->len);
    FOR_EACH_VALUE (const MapNode, node, topology->nodes) {
        *row++ = node_row(page->words, view->network, node);
    }
    row = table_edits_rows(page->links, topology->links->len);
    FOR_EACH (const Link, link, topology->links) {
        *row++ = link_row(page->words, link);
    }
}

void page_data_end_step(PageData *page, const View *view)
{
    add_map(page, view);
    g_autoptr(GPtrArray) tables = all_tables(page);
    FOR_EACH (TableEdits, table, tables) {
        table_edits_end_step(table, page->steps);
    }
    page->steps++;
}

static void drop_unused_words(PageData *page, const GPtrArray *tables)
{
    g_autofree uint32_t *numbers = AUTO_NEW(uint32_t, words_count(page->words));
    FOR_EACH (const TableEdits, table, tables) {
        table_edits_mark_words(table, numbers);
    }
    words_keep(page->words, numbers);
    FOR_EACH (TableEdits, table, tables) {
        table_edits_renumber_words(table, numbers);
    }
}

void page_data_thin(PageData *page, const bool *chosen)
{
    guint kept = 0;
    for (guint step = 0; step < page->steps; step++) {
        kept += chosen[step];
    }
    if (kept == page->steps) {
        return;
    }
    g_autoptr(GPtrArray) tables = all_tables(page);
    FOR_EACH (TableEdits, table, tables) {
        table_edits_thin(table, chosen, page->steps);
    }
    page->steps = kept;
    drop_unused_words(page, tables);
}

/* The report's routers are those of the last step, so an earlier one is known by its address. */
static gboolean is_unwanted(void *key, void *tables, void *data)
{
    (void)tables;
    const Report *report = data;
    const uint64_t wanted = *(const uint64_t *)key;
    const Router *router = router_with_key(report->view->network, wanted);
    return !g_ptr_array_find(report->routers,
                             router ? view_router_of(report->view, router)
                                    : view_router_find(report->view, (uint32_t)wanted),
                             NULL);
}

void page_data_narrow(PageData *page, const Report *report)
{
    if (report->chosen) {
        g_hash_table_foreach_remove(page->routers, is_unwanted, without_const(report));
        g_autoptr(GPtrArray) tables = all_tables(page);
        drop_unused_words(page, tables);
    }
}

static void put_router(void *key, void *data, void *routers)
{
    const RouterTables *tables = data;
    json_put(routers, router_key_text(*(const uint64_t *)key).text,
             json_pack("{so so so}", "routes", table_edits_json(tables->routes), "bulletins",
                       table_edits_json(tables->database), "neighbours",
                       table_edits_json(tables->neighbours)));
}

json_t *page_data_json(const PageData *page, json_t *captions, GError **layout_error)
{
    json_t *routers = json_object();
    g_hash_table_foreach(page->routers, put_router, routers);
    return json_pack("{so so so so so so}", "steps", captions, "words", words_json(page->words),
                     "places", layout_places(page->graph, layout_error), "sites",
                     table_edits_json(page->nodes), "arcs", table_edits_json(page->links),
                     "routers", routers);
}
