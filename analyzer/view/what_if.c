#include "analyzer/view/what_if.h"

#include "analyzer/protocols/rspf/inference/reach.h"
#include "analyzer/protocols/rspf/inference/state.h"
#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/router.h"

/* Once the network has settled, so is a router that is down already. */
static bool is_gone(const Network *network, const GArray *supposals, const Router *router)
{
    FOR_EACH_VALUE (const Supposal, supposal, supposals) {
        if (supposal->kind == SUPPOSE_WITHOUT && supposal->first == router) {
            return true;
        }
    }
    return router_is_down(network, router);
}

static const Router *router_of(const Network *network, const RspfEntry *entry)
{
    return entry->bits == IPV4_HOST_BITS && entry->cost != RSPF_COST_LOST
               ? router_find(network, entry->address)
               : NULL;
}

static bool lists(const Snapshot *snapshot, const Router *router, const Router *neighbour)
{
    const LsdbEntry *own = view_own(snapshot_view(snapshot, router));
    for (uint32_t i = 0; own && i < own->bulletin->count; i++) {
        if (router_of(snapshot->network, &own->bulletin->entries[i]) == neighbour) {
            return true;
        }
    }
    g_autoptr(GArray) unlisted = reach_unlisted(snapshot->network, router);
    FOR_EACH_VALUE (const RspfEntry, entry, unlisted) {
        if (router_of(snapshot->network, entry) == neighbour) {
            return true;
        }
    }
    return false;
}

static bool check_links(const Snapshot *snapshot, const GArray *supposals, GError **error)
{
    FOR_EACH_VALUE (const Supposal, supposal, supposals) {
        if (supposal->kind != SUPPOSE_WITHOUT &&
            !lists(snapshot, supposal->first, supposal->second) &&
            (supposal->kind == SUPPOSE_COST ||
             !lists(snapshot, supposal->second, supposal->first))) {
            SET_ERROR(error, "%s lists no link to %s",
                      network_name_of(snapshot->network, supposal->first->address).text,
                      network_name_of(snapshot->network, supposal->second->address).text);
            return false;
        }
    }
    return true;
}

static uint8_t supposed_cost(const Network *network, const GArray *supposals, const Router *from,
                             const RspfEntry *entry)
{
    const Router *to = router_of(network, entry);
    uint8_t cost = entry->cost;
    if (to && is_gone(network, supposals, to)) {
        return RSPF_COST_LOST;
    }
    FOR_EACH_VALUE (const Supposal, supposal, supposals) {
        const bool forward = to && supposal->first == from && supposal->second == to;
        const bool backward = supposal->first == to && supposal->second == from;
        if (supposal->kind == SUPPOSE_CUT && (forward || backward)) {
            return RSPF_COST_LOST;
        }
        cost = supposal->kind == SUPPOSE_COST && forward ? supposal->cost : cost;
    }
    return cost;
}

/* Returns whether any of the router's entries has changed or gone. */
static bool rewrite_entries(const Network *network, const GArray *supposals, const Router *router,
                            GArray *entries)
{
    bool changed = false;
    for (guint i = entries->len; i > 0; i--) {
        RspfEntry *entry = &g_array_index(entries, RspfEntry, i - 1);
        const uint8_t cost = supposed_cost(network, supposals, router, entry);
        changed |= cost != entry->cost;
        entry->cost = cost;
        if (cost == RSPF_COST_LOST) {
            g_array_remove_index(entries, i - 1);
        }
    }
    return changed;
}

/* Under each of its addresses, a router says the same. */
static void rewrite_own(const Network *network, RouterView *view, const GArray *supposals)
{
    const LsdbEntry *own = view_own(view);
    g_autoptr(GArray) entries = g_array_sized_new(false, false, sizeof(RspfEntry), 1);
    if (own) {
        g_array_append_vals(entries, own->bulletin->entries, own->bulletin->count);
    }
    const bool changed = rewrite_entries(network, supposals, view->router, entries);
    view->unlisted = reach_unlisted(network, view->router);
    (void)rewrite_entries(network, supposals, view->router, view->unlisted);
    FOR_EACH_VALUE (const uint32_t, address, view->router->addresses) {
        LsdbEntry *lsdb_entry = changed ? lsdb_find(view->database, *address) : NULL;
        if (lsdb_entry) {
            const RspfBulletin header = {
                .router = *address, .sequence = (uint16_t)(lsdb_entry->bulletin->sequence + 1)};
            g_autoptr(Bulletin) list =
                bulletin_from_entries(rspf_network(network)->pool, &header,
                                      &g_array_index(entries, RspfEntry, 0), entries->len);
            lsdb_entry_set(lsdb_entry, &(LsdbEntry){list, lsdb_entry->frame, EVIDENCE_ASSUMED,
                                                    list->horizon, lsdb_entry->partial});
        }
    }
}

/* For each router, the places of those that list it, and so hear it. */
static GPtrArray *find_hearers(const Snapshot *snapshot)
{
    GPtrArray *hearers = g_ptr_array_new_with_free_func(array_release);
    for (guint i = 0; i < snapshot->views->len; i++) {
        g_ptr_array_add(hearers, g_array_new(false, false, sizeof(guint)));
    }
    for (guint place = 0; place < snapshot->views->len; place++) {
        const LsdbEntry *own = view_own(snapshot_view_at(snapshot, place));
        for (uint32_t i = 0; own && i < own->bulletin->count; i++) {
            const Router *sender = router_of(snapshot->network, &own->bulletin->entries[i]);
            if (sender && snapshot_view(snapshot, sender)) {
                g_array_append_val(hearers->pdata[snapshot_place(snapshot, sender)], place);
            }
        }
    }
    return hearers;
}

/* 2.1 IV.2. A router that the horizon no longer reaches keeps its old copy: nothing expires. */
static void flood(Snapshot *snapshot, const GPtrArray *hearers, guint origin, const LsdbEntry *own)
{
    Bulletin **offers = g_new0(Bulletin *, snapshot->views->len);
    g_autoptr(GArray) queue = g_array_new(false, false, sizeof(guint));
    offers[origin] = own->bulletin;
    g_array_append_val(queue, origin);
    for (guint next = 0; next < queue->len; next++) {
        const guint sender = g_array_index(queue, guint, next);
        Bulletin *copy = offers[sender];
        FOR_EACH_VALUE (const guint, hearer, (GArray *)hearers->pdata[sender]) {
            if (offers[*hearer] || copy->count == 0) {
                continue;
            }
            GArray *database = snapshot_view_at(snapshot, *hearer)->database;
            const LsdbEntry *held = lsdb_find(database, copy->origin);
            if (!held || held->bulletin->links_hash != copy->links_hash) {
                lsdb_put(database, &(LsdbEntry){copy, own->frame, EVIDENCE_ASSUMED, copy->horizon,
                                                own->partial});
            }
            offers[*hearer] = bulletin_relayed(copy);
            g_array_append_val(queue, *hearer);
        }
    }
    g_free(offers);
}

Snapshot *what_if(const Network *network, const GArray *supposals, GError **error)
{
    g_autoptr(Snapshot) snapshot = snapshot_take(network);
    if (!check_links(snapshot, supposals, error)) {
        return NULL;
    }
    for (guint place = snapshot->views->len; place > 0; place--) {
        RouterView *view = snapshot_view_at(snapshot, place - 1);
        if (is_gone(network, supposals, view->router)) {
            g_array_unref(view->database);
            g_array_remove_index(snapshot->views, place - 1);
        } else {
            rewrite_own(network, view, supposals);
        }
    }
    g_autoptr(GPtrArray) hearers = find_hearers(snapshot);
    for (guint place = 0; place < snapshot->views->len; place++) {
        const RouterView *view = snapshot_view_at(snapshot, place);
        FOR_EACH_VALUE (const uint32_t, address, view->router->addresses) {
            const LsdbEntry *own = lsdb_find(view->database, *address);
            if (own) {
                flood(snapshot, hearers, place, own);
            }
        }
    }
    return g_steal_pointer(&snapshot);
}
