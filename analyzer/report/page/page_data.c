#include "analyzer/report/page/page_data.h"

#include "analyzer/protocols/rspf/inference/state.h"
#include "analyzer/report/page/layout.h"
#include "analyzer/report/page/table_edits.h"
#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/router.h"

/* The cells in a row of each table. web/data.js names them. */
enum {
    SITE_WIDTH = 6,
    ARC_WIDTH = 4,
    ROUTE_WIDTH = 7,
    BULLETIN_WIDTH = 7,
    NEIGHBOUR_WIDTH = 3
};

typedef struct {
    TableEdits *routes;
    TableEdits *bulletins;
    TableEdits *neighbours;
} Tables;

struct PageData {
    const Report *report;
    json_t *steps;
    json_t *words;            /* each text once; a cell holds its index */
    GHashTable *word_indexes; /* text -> index */
    Layout *layout;
    TableEdits *sites;
    TableEdits *arcs;
    GHashTable *tables; /* address -> Tables */
    GString *scratch;
};

static void free_tables(void *data)
{
    Tables *tables = data;
    table_edits_free(tables->routes);
    table_edits_free(tables->bulletins);
    table_edits_free(tables->neighbours);
    g_free(tables);
}

PageData *page_data_new(const Report *report)
{
    PageData *page_data = g_new(PageData, 1);
    *page_data =
        (PageData){.report = report,
                   .steps = json_array(),
                   .words = json_array(),
                   .word_indexes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                   .layout = layout_new(),
                   .sites = table_edits_new(SITE_WIDTH),
                   .arcs = table_edits_new(ARC_WIDTH),
                   .tables = g_hash_table_new_full(NULL, NULL, NULL, free_tables),
                   .scratch = g_string_new(NULL)};
    return page_data;
}

void page_data_free(PageData *page_data)
{
    json_decref(page_data->steps);
    json_decref(page_data->words);
    g_hash_table_unref(page_data->word_indexes);
    layout_free(page_data->layout);
    table_edits_free(page_data->sites);
    table_edits_free(page_data->arcs);
    g_hash_table_unref(page_data->tables);
    g_string_free(page_data->scratch, true);
    g_free(page_data);
}

static uint32_t word(PageData *page_data, const char *text)
{
    void *index;
    if (!g_hash_table_lookup_extended(page_data->word_indexes, text, NULL, &index)) {
        index = GSIZE_TO_POINTER(json_array_size(page_data->words));
        g_hash_table_insert(page_data->word_indexes, g_strdup(text), index);
        json_push(page_data->words, json_of_text(bytes_of_string(text)));
    }
    return GPOINTER_TO_UINT(index);
}

static uint32_t address_word(PageData *page_data, uint32_t address)
{
    return word(page_data, address_text(address).text);
}

static uint32_t addresses_word(PageData *page_data, const GArray *addresses, guint first,
                               guint count)
{
    GString *text = g_string_truncate(page_data->scratch, 0);
    for (guint i = 0; i < count; i++) {
        g_string_append(text, i > 0 ? " " : "");
        g_string_append(text, address_text(g_array_index(addresses, uint32_t, first + i)).text);
    }
    return word(page_data, text->str);
}

/* "PREFIX COST" for each entry, with commas between. Horizons differ at every hop, so they would
 * keep the databases from sharing this text. */
static uint32_t entries_word(PageData *page_data, const Bulletin *bulletin)
{
    GString *text = g_string_truncate(page_data->scratch, 0);
    for (uint32_t i = 0; i < bulletin->count; i++) {
        g_string_append(text, i > 0 ? "," : "");
        g_string_append(text, prefix_text(rspf_entry_prefix(&bulletin->entries[i])).text);
        text_append_number(g_string_append_c(text, ' '), bulletin->entries[i].cost);
    }
    return word(page_data, text->str);
}

/* Each cell is set by a statement of its own where words are made: C leaves the order within an
 * initializer open, and the page must come out the same from every compiler. */
static Row site_row(PageData *page_data, const Network *network, const Site *site)
{
    const Router *router = site->router;
    const Callsign callsign = network_callsign_of(network, site->prefix.address);
    const bool named = site->kind != SITE_GROUP && callsign_is_set(callsign);
    g_autofree char *hello = site_hello_text(site);
    Row row = {.order = prefix_key(site->prefix)};
    row.cells[0] = word(page_data, site_name(site->prefix).text);
    row.cells[1] = word(page_data, site_kind_name(site->kind));
    row.cells[2] = word(page_data, named ? callsign_text(callsign).text : "");
    row.cells[3] = word(page_data, router ? dialect_of(router)->name : "");
    row.cells[4] = word(page_data, hello);
    row.cells[5] = router ? addresses_word(page_data, router->addresses, 0, router->addresses->len)
                          : word(page_data, "");
    return row;
}

static Row arc_row(PageData *page_data, const Arc *arc)
{
    Row row = {.order = (uint64_t)arc->from.address << IPV4_HOST_BITS | arc->to.address};
    row.cells[0] = word(page_data, site_name(arc->from).text);
    row.cells[1] = word(page_data, site_name(arc->to).text);
    row.cells[2] = word(page_data, arc_kind_name(arc->kind));
    row.cells[3] = arc->cost;
    return row;
}

static Row route_row(PageData *page_data, const RouteTable *table, const Route *route)
{
    Row row = {.order = prefix_key(route->prefix)};
    row.cells[0] = word(page_data, prefix_text(route->prefix).text);
    row.cells[1] = addresses_word(page_data, table->hops, route->first_hop, route->hop_count);
    row.cells[2] = route->cost;
    row.cells[3] = address_word(page_data, route->parent);
    row.cells[4] = route->evidence;
    row.cells[5] = route->kind;
    row.cells[6] = route->shortest_cost < route->cost ? route->shortest_cost : 0;
    return row;
}

static Row bulletin_row(PageData *page_data, const LsdbEntry *lsdb_entry)
{
    const Bulletin *bulletin = lsdb_entry->bulletin;
    Row row = {.order = bulletin->origin};
    row.cells[0] = address_word(page_data, bulletin->origin);
    row.cells[1] = bulletin->sequence;
    row.cells[2] = bulletin->subsequence;
    row.cells[3] = lsdb_entry->partial;
    row.cells[4] = lsdb_entry->evidence;
    row.cells[5] = lsdb_entry->frame;
    row.cells[6] = entries_word(page_data, bulletin);
    return row;
}

static Row neighbour_row(PageData *page_data, const Network *network, const Adjacency *adjacency)
{
    Row row = {.order = adjacency->address};
    row.cells[0] = address_word(page_data, adjacency->address);
    row.cells[1] = word(page_data, adjacency_state_name(adjacency_state(network, adjacency)));
    row.cells[2] = adjacency->listed ? adjacency->cost : 0;
    return row;
}

static void record_map(PageData *page_data, const Snapshot *snapshot)
{
    g_autoptr(Topology) topology = topology_new(snapshot, NULL);
    layout_include(page_data->layout, topology);
    FOR_EACH_VALUE (const Site, site, topology->sites) {
        table_edits_add(page_data->sites, site_row(page_data, snapshot->network, site));
    }
    FOR_EACH_VALUE (const Arc, arc, topology->arcs) {
        table_edits_add(page_data->arcs, arc_row(page_data, arc));
    }
}

static Tables *tables_for(PageData *page_data, uint32_t address)
{
    Tables *tables = g_hash_table_lookup(page_data->tables, GUINT_TO_POINTER(address));
    if (!tables) {
        tables = g_new(Tables, 1);
        *tables = (Tables){table_edits_new(ROUTE_WIDTH), table_edits_new(BULLETIN_WIDTH),
                           table_edits_new(NEIGHBOUR_WIDTH)};
        g_hash_table_insert(page_data->tables, GUINT_TO_POINTER(address), tables);
    }
    return tables;
}

static void record_router(PageData *page_data, const Snapshot *snapshot, const RouterView *view)
{
    const Tables *tables = tables_for(page_data, view->router->address);
    g_autoptr(RouteTable) routes = snapshot_routes(snapshot, view, page_data->report->spf);
    g_autoptr(GPtrArray) adjacencies = adjacencies_in_table(snapshot->network, view->router);
    FOR_EACH_VALUE (const Route, route, routes->routes) {
        table_edits_add(tables->routes, route_row(page_data, routes, route));
    }
    FOR_EACH_VALUE (const LsdbEntry, lsdb_entry, view->database) {
        table_edits_add(tables->bulletins, bulletin_row(page_data, lsdb_entry));
    }
    FOR_EACH (const Adjacency, adjacency, adjacencies) {
        table_edits_add(tables->neighbours, neighbour_row(page_data, snapshot->network, adjacency));
    }
}

/* The report's routers are those of the last step, so an earlier one is known by its address. */
static bool is_wanted(const Report *report, const Router *router)
{
    const Router *at_last = router_find(report->snapshot->network, router->address);
    return !report->chosen ||
           (at_last &&
            g_ptr_array_find(report->views, snapshot_view(report->snapshot, at_last), NULL));
}

static void end_step_of_tables(void *address, void *data, void *step)
{
    (void)address;
    const Tables *tables = data;
    table_edits_end_step(tables->routes, GPOINTER_TO_UINT(step));
    table_edits_end_step(tables->bulletins, GPOINTER_TO_UINT(step));
    table_edits_end_step(tables->neighbours, GPOINTER_TO_UINT(step));
}

void page_data_add_step(PageData *page_data, const Network *network, json_t *caption)
{
    const guint step = (guint)json_array_size(page_data->steps);
    g_autoptr(Snapshot) snapshot = snapshot_take(network);
    record_map(page_data, snapshot);
    FOR_EACH_VALUE (const RouterView, view, snapshot->views) {
        if (is_wanted(page_data->report, view->router)) {
            record_router(page_data, snapshot, view);
        }
    }
    table_edits_end_step(page_data->sites, step);
    table_edits_end_step(page_data->arcs, step);
    g_hash_table_foreach(page_data->tables, end_step_of_tables, GUINT_TO_POINTER(step));
    json_push(page_data->steps, caption);
}

static void put_tables(void *address, void *data, void *routers)
{
    const Tables *tables = data;
    json_put(routers, address_text(GPOINTER_TO_UINT(address)).text,
             json_pack("{so so so}", "routes", table_edits_json(tables->routes), "bulletins",
                       table_edits_json(tables->bulletins), "neighbours",
                       table_edits_json(tables->neighbours)));
}

json_t *page_data_json(const PageData *page_data, GError **trouble)
{
    json_t *routers = json_object();
    g_hash_table_foreach(page_data->tables, put_tables, routers);
    return json_pack("{sO sO so so so so}", "steps", page_data->steps, "words", page_data->words,
                     "places", layout_places(page_data->layout, trouble), "sites",
                     table_edits_json(page_data->sites), "arcs", table_edits_json(page_data->arcs),
                     "routers", routers);
}
