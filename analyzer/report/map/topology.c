#include "analyzer/report/map/topology.h"

#include "analyzer/report/report.h"
#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/liveness.h"
#include "analyzer/stations/router.h"

static gint compare_sites(const void *a, const void *b)
{
    return COMPARE(prefix_key(((const Site *)a)->prefix), prefix_key(((const Site *)b)->prefix));
}

static gint compare_ends(const void *a, const void *b)
{
    const Arc *first = a;
    const Arc *second = b;
    const int order = COMPARE(prefix_key(first->from), prefix_key(second->from));
    return order != 0 ? order : COMPARE(prefix_key(first->to), prefix_key(second->to));
}

/* A listed link comes before a tentative one. */
static gint compare_ends_then_costs(const void *a, const void *b)
{
    const Arc *first = a;
    const Arc *second = b;
    const int order = compare_ends(a, b);
    if (order != 0) {
        return order;
    }
    return first->kind != second->kind ? COMPARE(first->kind, second->kind)
                                       : COMPARE(first->cost, second->cost);
}

/* Of each run of equal elements, the first stays. */
static void drop_repeats(GArray *array, GCompareFunc compare)
{
    const size_t size = g_array_get_element_size(array);
    guint kept = 0;
    for (guint i = 0; i < array->len; i++) {
        if (kept == 0 || compare(array->data + (kept - 1) * size, array->data + i * size) != 0) {
            memmove(array->data + kept++ * size, array->data + i * size, size);
        }
    }
    g_array_set_size(array, kept);
}

static const Arc *find_arc(GArray *arcs, Prefix from, Prefix to)
{
    guint place;
    return g_array_binary_search(arcs, &(Arc){.from = from, .to = to}, compare_ends, &place)
               ? &g_array_index(arcs, Arc, place)
               : NULL;
}

const Arc *topology_reverse(const Topology *topology, const Arc *arc)
{
    return find_arc(topology->arcs, arc->to, arc->from);
}

const Site *topology_site(const Topology *topology, Prefix prefix)
{
    guint place;
    return g_array_binary_search(topology->sites, &(Site){.prefix = prefix}, compare_sites, &place)
               ? &g_array_index(topology->sites, Site, place)
               : NULL;
}

static const Router *router_at(const Network *network, Prefix prefix)
{
    return prefix.bits == IPV4_HOST_BITS ? router_find(network, prefix.address) : NULL;
}

static void add_arcs_of(GArray *arcs, const Network *network, const RouterView *view)
{
    const LsdbEntry *own = view_own(view);
    for (uint32_t i = 0; own && i < own->bulletin->count; i++) {
        const RspfEntry *entry = &own->bulletin->entries[i];
        const Prefix listed = prefix_masked(rspf_entry_prefix(entry));
        const Router *neighbour = router_at(network, listed);
        const Arc arc = {.from = prefix_of_host(view->router->address),
                         .to = neighbour ? prefix_of_host(neighbour->address) : listed,
                         .cost = entry->cost,
                         .actual_cost = entry->cost};
        if (entry->cost != RSPF_COST_LOST && neighbour != view->router) {
            g_array_append_val(arcs, arc);
        }
    }
}

static void add_tentative_arcs_of(GArray *arcs, const Network *network, const Router *router)
{
    g_autoptr(GPtrArray) adjacencies = adjacencies_in_table(network, router);
    FOR_EACH (const Adjacency, adjacency, adjacencies) {
        const Node *neighbour = adjacency->neighbour;
        const Arc arc = {.from = prefix_of_host(router->address),
                         .to = prefix_of_host(neighbour->router ? neighbour->router->address
                                                                : neighbour->address),
                         .kind = ARC_TENTATIVE};
        if (adjacency_state(network, adjacency) == ADJACENCY_TENTATIVE &&
            neighbour->router != router) {
            g_array_append_val(arcs, arc);
        }
    }
}

/* Two routers that meet on several channels are joined once, at the lowest cost. */
static GArray *arcs_of(const Snapshot *snapshot)
{
    GArray *arcs = g_array_new(false, false, sizeof(Arc));
    FOR_EACH_VALUE (const RouterView, view, snapshot->views) {
        add_arcs_of(arcs, snapshot->network, view);
        add_tentative_arcs_of(arcs, snapshot->network, view->router);
    }
    g_array_sort(arcs, compare_ends_then_costs);
    drop_repeats(arcs, compare_ends);
    return arcs;
}

static SiteKind kind_of_router(const Network *network, const Router *router)
{
    if (router_is_down(network, router)) {
        return SITE_DOWN;
    }
    return !router->heard                        ? SITE_UNHEARD
           : router_fell_silent(network, router) ? SITE_SILENT
                                                 : SITE_HEARD;
}

static GArray *sites_of(const Snapshot *actual, const Snapshot *supposed, const GArray *arcs)
{
    GArray *sites = g_array_new(false, false, sizeof(Site));
    FOR_EACH_VALUE (const RouterView, view, actual->views) {
        const bool gone = supposed && !snapshot_view(supposed, view->router);
        const Site site = {prefix_of_host(view->router->address),
                           gone ? SITE_GONE : kind_of_router(actual->network, view->router),
                           view->router};
        g_array_append_val(sites, site);
    }
    FOR_EACH_VALUE (const Arc, arc, arcs) {
        const Site site = {arc->to, arc->to.bits == IPV4_HOST_BITS ? SITE_END_NODE : SITE_GROUP,
                           NULL};
        if (!router_at(actual->network, arc->to)) {
            g_array_append_val(sites, site);
        }
    }
    g_array_sort(sites, compare_sites);
    drop_repeats(sites, compare_sites);
    return sites;
}

static ArcKind kind_of_arc(const Topology *topology, const Snapshot *snapshot, const Arc *arc)
{
    const Site *far = topology_site(topology, arc->to);
    const Arc *reverse = topology_reverse(topology, arc);
    if (arc->kind == ARC_TENTATIVE) {
        return ARC_TENTATIVE;
    }
    if (topology_site(topology, arc->from)->kind == SITE_DOWN || far->kind == SITE_DOWN) {
        return ARC_DEAD;
    }
    if (!far->router) {
        return ARC_STUB;
    }
    if (reverse && reverse->kind != ARC_TENTATIVE) {
        return ARC_MUTUAL;
    }
    const LsdbEntry *far_list = view_own(snapshot_view(snapshot, far->router));
    return far_list && !far_list->partial ? ARC_ONE_WAY : ARC_UNCONFIRMED;
}

/* A supposal only removes links and changes costs, so the actual arcs cover it. */
static void suppose(GArray *arcs, const Snapshot *supposed)
{
    g_autoptr(GArray) left = arcs_of(supposed);
    FOR_EACH_VALUE (Arc, arc, arcs) {
        const Arc *survivor = find_arc(left, arc->from, arc->to);
        if (arc->kind != ARC_TENTATIVE) {
            arc->kind = survivor ? arc->kind : ARC_CUT;
            arc->cost = survivor ? survivor->cost : arc->cost;
        }
    }
}

Topology *topology_new(const Snapshot *actual, const Snapshot *supposed)
{
    Topology *topology = g_new(Topology, 1);
    topology->network = actual->network;
    topology->arcs = arcs_of(actual);
    topology->sites = sites_of(actual, supposed, topology->arcs);
    FOR_EACH_VALUE (Arc, arc, topology->arcs) {
        arc->kind = kind_of_arc(topology, actual, arc);
    }
    if (supposed) {
        suppose(topology->arcs, supposed);
    }
    return topology;
}

void topology_free(Topology *topology)
{
    g_array_unref(topology->sites);
    g_array_unref(topology->arcs);
    g_free(topology);
}

static bool is_among(const GPtrArray *views, const Site *site)
{
    FOR_EACH (const RouterView, view, views) {
        if (view->router == site->router) {
            return true;
        }
    }
    return false;
}

void topology_narrow(Topology *topology, const GPtrArray *views)
{
    GArray *sites = g_array_new(false, false, sizeof(Site));
    GArray *arcs = g_array_new(false, false, sizeof(Arc));
    FOR_EACH_VALUE (const Site, site, topology->sites) {
        g_array_append_vals(sites, site, is_among(views, site));
    }
    FOR_EACH_VALUE (const Arc, arc, topology->arcs) {
        const Site ends[] = {*topology_site(topology, arc->from),
                             *topology_site(topology, arc->to)};
        if (is_among(views, &ends[0]) || is_among(views, &ends[1])) {
            g_array_append_vals(arcs, arc, 1);
            g_array_append_vals(sites, ends, G_N_ELEMENTS(ends));
        }
    }
    g_array_sort(sites, compare_sites);
    drop_repeats(sites, compare_sites);
    g_array_unref(topology->sites);
    g_array_unref(topology->arcs);
    topology->sites = sites;
    topology->arcs = arcs;
}

AddressText site_name(Prefix prefix)
{
    return prefix.bits == IPV4_HOST_BITS ? address_text(prefix.address) : prefix_text(prefix);
}

char *site_hello_text(const Site *site)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; site->router && i < site->router->ports->len && text->len == 0; i++) {
        text_append_hello(text, site->router->ports->pdata[i]);
    }
    return g_string_free(text, false);
}

const char *site_kind_name(SiteKind kind)
{
    static const char *const names[] = {"heard", "unheard",  "silent", "down",
                                        "gone",  "end-node", "group"};
    return names[kind];
}

const char *arc_kind_name(ArcKind kind)
{
    static const char *const names[] = {"mutual", "one-way", "tentative", "unconfirmed",
                                        "stub",   "dead",    "cut"};
    return names[kind];
}
