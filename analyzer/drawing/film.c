#include "analyzer/drawing/film.h"

#include "analyzer/drawing/layout.h"
#include "analyzer/drawing/track.h"
#include "analyzer/network/adjacency.h"
#include "analyzer/network/router.h"

/* The cells in a row of each table. page/film.js names them. */
enum {
    SITE_WIDTH = 6,
    ARC_WIDTH = 4,
    ROUTE_WIDTH = 7,
    BULLETIN_WIDTH = 7,
    NEIGHBOUR_WIDTH = 3
};

typedef struct {
    Track *routes;
    Track *bulletins;
    Track *neighbours;
} Tables;

struct Film {
    const Report *report;
    json_t *steps;
    json_t *words;            /* each text once; a cell holds its index */
    GHashTable *word_indexes; /* text -> index */
    Layout *layout;
    Track *sites;
    Track *arcs;
    GHashTable *tables; /* address -> Tables */
    GString *scratch;
};

static void free_tables(void *data)
{
    Tables *tables = data;
    track_free(tables->routes);
    track_free(tables->bulletins);
    track_free(tables->neighbours);
    g_free(tables);
}

Film *film_new(const Report *report)
{
    Film *film = g_new(Film, 1);
    *film = (Film){.report = report,
                   .steps = json_array(),
                   .words = json_array(),
                   .word_indexes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                   .layout = layout_new(),
                   .sites = track_new(SITE_WIDTH),
                   .arcs = track_new(ARC_WIDTH),
                   .tables = g_hash_table_new_full(NULL, NULL, NULL, free_tables),
                   .scratch = g_string_new(NULL)};
    return film;
}

void film_free(Film *film)
{
    json_decref(film->steps);
    json_decref(film->words);
    g_hash_table_unref(film->word_indexes);
    layout_free(film->layout);
    track_free(film->sites);
    track_free(film->arcs);
    g_hash_table_unref(film->tables);
    g_string_free(film->scratch, true);
    g_free(film);
}

static uint32_t word(Film *film, const char *text)
{
    void *index;
    if (!g_hash_table_lookup_extended(film->word_indexes, text, NULL, &index)) {
        index = GSIZE_TO_POINTER(json_array_size(film->words));
        g_hash_table_insert(film->word_indexes, g_strdup(text), index);
        json_push(film->words, json_of_text(bytes_of_string(text)));
    }
    return GPOINTER_TO_UINT(index);
}

static uint32_t address_word(Film *film, uint32_t address)
{
    return word(film, address_text(address).text);
}

static uint32_t addresses_word(Film *film, const GArray *addresses, guint first, guint count)
{
    GString *text = g_string_truncate(film->scratch, 0);
    for (guint i = 0; i < count; i++) {
        g_string_append(text, i > 0 ? " " : "");
        g_string_append(text, address_text(g_array_index(addresses, uint32_t, first + i)).text);
    }
    return word(film, text->str);
}

/* "PREFIX COST" for each entry, with commas between. Horizons differ at every hop, so they would
 * keep the databases from sharing this text. */
static uint32_t entries_word(Film *film, const Bulletin *bulletin)
{
    GString *text = g_string_truncate(film->scratch, 0);
    for (uint32_t i = 0; i < bulletin->count; i++) {
        g_string_append(text, i > 0 ? "," : "");
        g_string_append(text, prefix_text(rspf_entry_prefix(&bulletin->entries[i])).text);
        text_append_number(g_string_append_c(text, ' '), bulletin->entries[i].cost);
    }
    return word(film, text->str);
}

/* Each cell is set by a statement of its own where words are made: C leaves the order within an
 * initializer open, and the page must come out the same from every compiler. */
static Row site_row(Film *film, const Network *network, const Site *site)
{
    const Router *router = site->router;
    const Callsign callsign = network_callsign_of(network, site->prefix.address);
    const bool named = site->kind != SITE_GROUP && callsign_is_set(callsign);
    g_autofree char *hello = site_hello_text(site);
    Row row = {.order = prefix_key(site->prefix)};
    row.cells[0] = word(film, site_name(site->prefix).text);
    row.cells[1] = word(film, site_kind_name(site->kind));
    row.cells[2] = word(film, named ? callsign_text(callsign).text : "");
    row.cells[3] = word(film, router ? router->dialect->name : "");
    row.cells[4] = word(film, hello);
    row.cells[5] = router ? addresses_word(film, router->addresses, 0, router->addresses->len)
                          : word(film, "");
    return row;
}

static Row arc_row(Film *film, const Arc *arc)
{
    Row row = {.order = (uint64_t)arc->from.address << IPV4_HOST_BITS | arc->to.address};
    row.cells[0] = word(film, site_name(arc->from).text);
    row.cells[1] = word(film, site_name(arc->to).text);
    row.cells[2] = word(film, arc_kind_name(arc->kind));
    row.cells[3] = arc->cost;
    return row;
}

static Row route_row(Film *film, const RouteTable *table, const Route *route)
{
    Row row = {.order = prefix_key(route->prefix)};
    row.cells[0] = word(film, prefix_text(route->prefix).text);
    row.cells[1] = addresses_word(film, table->hops, route->first_hop, route->hop_count);
    row.cells[2] = route->cost;
    row.cells[3] = address_word(film, route->parent);
    row.cells[4] = route->evidence;
    row.cells[5] = route->kind;
    row.cells[6] = route->shortest_cost < route->cost ? route->shortest_cost : 0;
    return row;
}

static Row bulletin_row(Film *film, const Holding *holding)
{
    const Bulletin *bulletin = holding->bulletin;
    Row row = {.order = bulletin->origin};
    row.cells[0] = address_word(film, bulletin->origin);
    row.cells[1] = bulletin->sequence;
    row.cells[2] = bulletin->subsequence;
    row.cells[3] = holding->partial;
    row.cells[4] = holding->evidence;
    row.cells[5] = holding->frame;
    row.cells[6] = entries_word(film, bulletin);
    return row;
}

static Row neighbour_row(Film *film, const Network *network, const Adjacency *adjacency)
{
    Row row = {.order = adjacency->neighbour->address};
    row.cells[0] = address_word(film, adjacency->neighbour->address);
    row.cells[1] = word(film, adjacency_state_name(adjacency_state(network, adjacency)));
    row.cells[2] = adjacency->listed ? adjacency->cost : 0;
    return row;
}

static void record_map(Film *film, const Snapshot *snapshot)
{
    g_autoptr(Topology) topology = topology_new(snapshot, NULL);
    layout_include(film->layout, topology);
    FOR_EACH_VALUE (const Site, site, topology->sites) {
        track_add(film->sites, site_row(film, snapshot->network, site));
    }
    FOR_EACH_VALUE (const Arc, arc, topology->arcs) {
        track_add(film->arcs, arc_row(film, arc));
    }
}

static Tables *tables_for(Film *film, uint32_t address)
{
    Tables *tables = g_hash_table_lookup(film->tables, GUINT_TO_POINTER(address));
    if (!tables) {
        tables = g_new(Tables, 1);
        *tables =
            (Tables){track_new(ROUTE_WIDTH), track_new(BULLETIN_WIDTH), track_new(NEIGHBOUR_WIDTH)};
        g_hash_table_insert(film->tables, GUINT_TO_POINTER(address), tables);
    }
    return tables;
}

static void record_router(Film *film, const Snapshot *snapshot, const RouterView *view)
{
    const Tables *tables = tables_for(film, view->router->address);
    g_autoptr(RouteTable) routes = snapshot_routes(snapshot, view, film->report->spf);
    g_autoptr(GPtrArray) adjacencies = adjacencies_sorted(snapshot->network, view->router);
    FOR_EACH_VALUE (const Route, route, routes->routes) {
        track_add(tables->routes, route_row(film, routes, route));
    }
    FOR_EACH_VALUE (const Holding, holding, view->database) {
        track_add(tables->bulletins, bulletin_row(film, holding));
    }
    FOR_EACH (const Adjacency, adjacency, adjacencies) {
        track_add(tables->neighbours, neighbour_row(film, snapshot->network, adjacency));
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
    track_end_step(tables->routes, GPOINTER_TO_UINT(step));
    track_end_step(tables->bulletins, GPOINTER_TO_UINT(step));
    track_end_step(tables->neighbours, GPOINTER_TO_UINT(step));
}

void film_add_step(Film *film, const Network *network, json_t *caption)
{
    const guint step = (guint)json_array_size(film->steps);
    g_autoptr(Snapshot) snapshot = snapshot_take(network);
    record_map(film, snapshot);
    FOR_EACH_VALUE (const RouterView, view, snapshot->views) {
        if (is_wanted(film->report, view->router)) {
            record_router(film, snapshot, view);
        }
    }
    track_end_step(film->sites, step);
    track_end_step(film->arcs, step);
    g_hash_table_foreach(film->tables, end_step_of_tables, GUINT_TO_POINTER(step));
    json_push(film->steps, caption);
}

static void put_tables(void *address, void *data, void *routers)
{
    const Tables *tables = data;
    json_put(routers, address_text(GPOINTER_TO_UINT(address)).text,
             json_pack("{so so so}", "routes", track_json(tables->routes), "bulletins",
                       track_json(tables->bulletins), "neighbours",
                       track_json(tables->neighbours)));
}

json_t *film_json(const Film *film, GError **trouble)
{
    json_t *routers = json_object();
    g_hash_table_foreach(film->tables, put_tables, routers);
    return json_pack("{sO sO so so so so}", "steps", film->steps, "words", film->words, "places",
                     layout_places(film->layout, trouble), "sites", track_json(film->sites), "arcs",
                     track_json(film->arcs), "routers", routers);
}
