#include "analyzer/protocols/rspf/inference/databases.h"

#include "analyzer/protocols/rspf/inference/beliefs.h"
#include "analyzer/protocols/rspf/inference/offline_flooding.h"
#include "analyzer/protocols/rspf/inference/reach.h"

/* Applies a what-if to some of the router's entries. Returns true if any has changed or gone. */
static bool alter_entries(const ViewRouter *router, GArray *entries)
{
    bool changed = false;
    for (guint i = entries->len; i > 0; i--) {
        RspfEntry *entry = &g_array_index(entries, RspfEntry, i - 1);
        const Link *link = entry->bits == IPV4_HOST_BITS && entry->cost != RSPF_COST_LOST
                               ? link_find(router, entry->address)
                               : NULL;
        if (link && link->cut) {
            g_array_remove_index(entries, i - 1);
            changed = true;
        } else if (link && link->supposed_cost != 0) {
            changed |= entry->cost != link->supposed_cost;
            entry->cost = (uint8_t)link->supposed_cost;
        }
    }
    return changed;
}

static GArray *unlisted_of(const ViewRouter *router)
{
    GArray *unlisted = reach_unlisted(router->router);
    (void)alter_entries(router, unlisted);
    return unlisted;
}

/* 2.1 IV.2: changed links go out under a new number, and here under each of its addresses. */
static void alter_own_bulletin(const ViewRouter *router, GArray *database)
{
    const LsdbEntry *own = router->own.links ? lsdb_find(database, router->own.origin) : NULL;
    g_autoptr(GArray) entries = g_array_sized_new(false, false, sizeof(RspfEntry), 1);
    if (!own || !alter_entries(router, g_array_append_vals(entries, own->bulletin->entries,
                                                           own->bulletin->count))) {
        return;
    }
    FOR_EACH_VALUE (const uint32_t, address, router->router->addresses) {
        LsdbEntry *held = lsdb_find(database, *address);
        if (held) {
            const RspfBulletin header = {.router = *address,
                                         .sequence = (uint16_t)(held->bulletin->sequence + 1)};
            g_autoptr(Bulletin) altered = bulletin_from_entries(
                held->bulletin->pool, &header, &g_array_index(entries, RspfEntry, 0), entries->len);
            lsdb_entry_set(held, &(LsdbEntry){altered, held->frame, EVIDENCE_ASSUMED,
                                              altered->horizon, held->partial});
        }
    }
}

static GArray *database_before_flooding(const ViewRouter *router)
{
    const View *view = router->view;
    if (!view->actual) {
        return view->observed_only && !router->router->heard ? lsdb_new()
                                                             : beliefs_database(router->router);
    }
    GArray *database = lsdb_new();
    guint place = 0;
    FOR_EACH_VALUE (const LsdbEntry, held,
                    database_of(view_router_at(view->actual, router->place))) {
        (void)lsdb_put_near(database, held, &place);
    }
    alter_own_bulletin(router, database);
    return database;
}

void databases_start(View *view)
{
    GPtrArray *databases = g_ptr_array_new_with_free_func(array_release);
    view->states[PROTOCOL_RSPF] = databases;
    FOR_EACH_VALUE (const ViewRouter, router, view->routers) {
        g_ptr_array_add(databases, database_before_flooding(router));
    }
    if (!view->observed_only) {
        flood_offline(view, databases);
    }
    FOR_EACH_VALUE (const ViewRouter, router, view->routers) {
        g_autoptr(GArray) unlisted = unlisted_of(router);
        reach_prune(router->router, database_of(router), unlisted);
    }
}

void databases_stop(View *view)
{
    g_ptr_array_unref(view->states[PROTOCOL_RSPF]);
}

RouteTable *rspf_routes(const ViewRouter *router)
{
    g_autoptr(GArray) unlisted = unlisted_of(router);
    return reach_routes(router->router, database_of(router), unlisted, router->view->spf);
}
