#include "analyzer/view/diagnosis.h"

#include "analyzer/base/time_text.h"
#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/router.h"

static bool covers(const Bulletin *bulletin, uint32_t address)
{
    for (uint32_t i = 0; i < bulletin->count; i++) {
        const RspfEntry *entry = &bulletin->entries[i];
        if (entry->cost != RSPF_COST_LOST && prefix_contains(rspf_entry_prefix(entry), address)) {
            return true;
        }
    }
    return false;
}

/* A running router that offers the address: one whose offer `here` holds, if there is any. */
static const LsdbEntry *find_offer(const Snapshot *snapshot, const RouterView *here,
                                   uint32_t address)
{
    const LsdbEntry *found = NULL;
    FOR_EACH_VALUE (const RouterView, view, snapshot->views) {
        const LsdbEntry *own = view_own(view);
        if (own && covers(own->bulletin, address) &&
            !router_is_down(snapshot->network, view->router) &&
            (!found || lsdb_find(here->database, own->bulletin->origin))) {
            found = own;
        }
    }
    return found;
}

static bool withholds(const RouteTable *table, uint32_t address)
{
    FOR_EACH_VALUE (const Route, route, table->routes) {
        if (prefix_contains(route->prefix, address)) {
            return true;
        }
    }
    return false;
}

/* The routers that today's lists lead to from here, itself included. */
static GPtrArray *island_of(const Snapshot *snapshot, const RouterView *here)
{
    GPtrArray *island = g_ptr_array_new();
    g_ptr_array_add(island, without_const(here->router));
    for (guint next = 0; next < island->len; next++) {
        const LsdbEntry *own = view_own(snapshot_view(snapshot, island->pdata[next]));
        for (uint32_t i = 0; own && i < own->bulletin->count; i++) {
            const RspfEntry *entry = &own->bulletin->entries[i];
            Router *router = router_find(snapshot->network, entry->address);
            if (router && bulletin_lists_host(own->bulletin, entry->address) &&
                snapshot_view(snapshot, router) && !g_ptr_array_find(island, router, NULL)) {
                g_ptr_array_add(island, router);
            }
        }
    }
    return island;
}

static void append_latest_loss(GString *text, const Network *network, GPtrArray *island)
{
    const Adjacency *latest = NULL;
    FOR_EACH (const Router, router, island) {
        g_autoptr(GPtrArray) adjacencies = adjacencies_in_table(network, router);
        FOR_EACH (const Adjacency, link, adjacencies) {
            if (link->state == ADJACENCY_LOST && link->neighbour->router &&
                !g_ptr_array_find(island, link->neighbour->router, NULL) &&
                (!latest || link->frame > latest->frame)) {
                latest = link;
            }
        }
    }
    if (latest) {
        g_string_append_printf(text, "; %s lost its link to %s at frame %u",
                               network_name_of(network, latest->router->address).text,
                               network_name_of(network, latest->neighbour->address).text,
                               latest->frame);
    }
}

static void explain_no_route(GString *text, Atlas *atlas, const Snapshot *snapshot,
                             const RouterView *here, uint32_t destination)
{
    const LsdbEntry *offer = find_offer(snapshot, here, destination);
    if (withholds(atlas_table(atlas, here), destination)) {
        g_string_append(text, "it works one out, but its dialect does not install it");
        return;
    }
    if (!offer) {
        g_string_append(text, "no running router lists that address, or a node group with it");
        return;
    }
    const Bulletin *own = offer->bulletin;
    const LsdbEntry *held = lsdb_find(here->database, own->origin);
    g_string_append_printf(text, "%s lists it, but ",
                           network_name_of(snapshot->network, own->origin).text);
    g_autoptr(GPtrArray) island = island_of(snapshot, here);
    if (!g_ptr_array_find(island, router_find(snapshot->network, own->origin), NULL)) {
        g_string_append(text, "the network is split");
        append_latest_loss(text, snapshot->network, island);
    } else if (!held) {
        g_string_append_printf(text, "this router holds no bulletin of it (sent with horizon %u)",
                               own->horizon);
    } else if (covers(held->bulletin, destination)) {
        g_string_append(text, "no chain of links in this router's database leads there");
    } else {
        g_string_append_printf(text, "not in the copy held here: %u.%u of frame %u, against %u.%u",
                               held->bulletin->sequence, held->bulletin->subsequence, held->frame,
                               own->sequence, own->subsequence);
    }
}

static bool append_disagreement(GString *text, const Network *network, const RouterView *a,
                                const RouterView *b)
{
    FOR_EACH_VALUE (const LsdbEntry, mine, a->database) {
        const LsdbEntry *theirs = lsdb_find(b->database, mine->bulletin->origin);
        if (theirs && theirs->bulletin->links_hash == mine->bulletin->links_hash) {
            continue;
        }
        g_string_append_printf(text, "of %s, %s holds %u.%u (frame %u) and %s holds ",
                               network_name_of(network, mine->bulletin->origin).text,
                               address_text(a->router->address).text, mine->bulletin->sequence,
                               mine->bulletin->subsequence, mine->frame,
                               address_text(b->router->address).text);
        if (theirs) {
            g_string_append_printf(text, "another list, %u.%u (frame %u)",
                                   theirs->bulletin->sequence, theirs->bulletin->subsequence,
                                   theirs->frame);
        } else {
            g_string_append(text, "nothing");
        }
        return true;
    }
    return false;
}

static void explain_loop(GString *text, const Network *network, const Path *path)
{
    const RouterView *start = NULL;
    FOR_EACH_VALUE (const Hop, hop, path->hops) {
        if (start && (append_disagreement(text, network, start, hop->view) ||
                      append_disagreement(text, network, hop->view, start))) {
            return;
        }
        start = network_same_station(network, hop->view->router->address, path->last) ? hop->view
                                                                                      : start;
    }
    g_string_append(text, "their databases agree, but they draw different routes from them");
}

static void explain_dead_hop(GString *text, const Snapshot *snapshot, const Path *path)
{
    const Network *network = snapshot->network;
    const Router *dead = router_find(network, path->last);
    g_string_append_printf(text, "Ends at %s, ", network_name_of(network, path->last).text);
    if (router_is_down(network, dead)) {
        g_string_append_printf(text, "which has been silent since frame %u", dead->last_frame);
    } else {
        g_string_append(text, "which is supposed gone");
    }
}

char *path_diagnose(Atlas *atlas, const Snapshot *snapshot, const Path *path, uint32_t destination)
{
    const Network *network = snapshot->network;
    const NameText last = network_name_of(network, path->last);
    const guint hops = path->hops->len - (path->end == PATH_IN_GROUP);
    GString *text = g_string_new(NULL);
    switch (path->end) {
    case PATH_ARRIVED:
        g_string_printf(text, "Arrives after %u hop%s, at cost %u", hops, plural(hops), path->cost);
        break;
    case PATH_IN_GROUP:
        g_string_printf(text,
                        "Enters the node group of %s after %u hop%s, at cost %u; RSPF does not say "
                        "what happens there",
                        last.text, hops, plural(hops), path->cost);
        break;
    case PATH_NO_ROUTE:
        g_string_printf(text, "Ends at %s, which has no RSPF route: ", last.text);
        explain_no_route(text, atlas, snapshot,
                         snapshot_view(snapshot, router_find(network, path->last)), destination);
        break;
    case PATH_LOOP:
        g_string_printf(text, "Loops back to %s: ", last.text);
        explain_loop(text, network, path);
        break;
    case PATH_DEAD_HOP:
        explain_dead_hop(text, snapshot, path);
        break;
    case PATH_ONE_WAY:
        g_string_printf(
            text,
            "Ends before %s, which gives no sign of hearing %s: the link works one way only, or is "
            "new",
            last.text,
            network_name_of(network, g_array_index(path->hops, Hop, hops - 1).view->router->address)
                .text);
        break;
    case PATH_UNKNOWN:
        g_string_printf(text, "Cannot be followed past %s: no bulletin of its own was heard",
                        last.text);
        break;
    }
    return g_string_free(g_string_append_c(text, '.'), false);
}

/* The routers that a path which arrives passes, both ends included. */
static GPtrArray *routers_on(const Network *network, const Path *path)
{
    GPtrArray *routers = g_ptr_array_new();
    FOR_EACH_VALUE (const Hop, hop, path->hops) {
        g_ptr_array_add(routers, without_const(hop->view->router));
    }
    Router *last = router_find(network, path->last);
    if (last && !g_ptr_array_find(routers, last, NULL)) {
        g_ptr_array_add(routers, last);
    }
    return routers;
}

bool paths_mirror(const Network *network, const Path *out, const Path *back)
{
    g_autoptr(GPtrArray) there = routers_on(network, out);
    g_autoptr(GPtrArray) home = routers_on(network, back);
    bool same = there->len == home->len;
    for (guint i = 0; same && i < there->len; i++) {
        same = there->pdata[i] == home->pdata[home->len - 1 - i];
    }
    return same;
}
