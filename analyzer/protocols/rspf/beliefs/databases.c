#include "analyzer/protocols/rspf/beliefs/databases.h"

#include "analyzer/base/auto_new.h"
#include "analyzer/protocols/rspf/beliefs/beliefs.h"
#include "analyzer/protocols/rspf/beliefs/offline_flooding.h"
#include "analyzer/protocols/rspf/beliefs/proof.h"
#include "analyzer/protocols/rspf/beliefs/reach.h"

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

/* 2.1 IV.2: changed links go out under a new number. */
static void alter_own_bulletin(const ViewRouter *router, LsdbEntry *own)
{
    const Bulletin *old = own->bulletin;
    g_autoptr(GArray) entries = g_array_sized_new(false, false, sizeof(RspfEntry), 1);
    if (alter_entries(router, g_array_append_vals(entries, old->entries, old->count))) {
        const RspfBulletin header = {.router = old->origin,
                                     .sequence = (uint16_t)(old->sequence + 1)};
        g_autoptr(Bulletin) altered = bulletin_from_entries(
            old->pool, &header, &g_array_index(entries, RspfEntry, 0), entries->len);
        lsdb_entry_set(own, &(LsdbEntry){altered, own->frame, EVIDENCE_ASSUMED, altered->horizon,
                                         own->partial});
    }
}

static Belief belief_before_flooding(const ViewRouter *router, const Origin *origin)
{
    const View *actual = router->view->actual;
    if (!actual) {
        return belief_of(router->router, origin);
    }
    Belief belief = {0};
    const LsdbEntry *held =
        lsdb_find(database_of(view_router_at(actual, router->place)), origin->address);
    if (held) {
        lsdb_entry_set(&belief.held, held);
    }
    if (held && router_has_address(router->router, origin->address)) {
        alter_own_bulletin(router, &belief.held);
    }
    return belief;
}

typedef struct {
    GArray *entries; /* NULL until it is asked for */
    bool pruned;
    SequenceRange *ranges; /* by the place of the origin; NULL until they are asked for */
} Database;

typedef struct {
    bool flooded;
    bool agree;           /* once flooded: each router holds the same links of each origin */
    Database databases[]; /* by place */
} RspfView;

static RspfView *rspf_view(const View *view)
{
    return view->states[PROTOCOL_RSPF];
}

static uint64_t links_hash_of(const Belief *belief)
{
    return belief->held.bulletin ? belief->held.bulletin->links_hash : 0;
}

/* Flooding goes origin by origin, so it gives all the databases for the price of one. It keeps
 * those that are missing, or only the one of `wanted`. */
static void flood_databases(const View *view, const ViewRouter *wanted)
{
    RspfView *rspf = rspf_view(view);
    const guint count = view->routers->len;
    g_autofree Belief *beliefs = AUTO_NEW(Belief, count);
    g_autofree GArray **kept = AUTO_NEW(GArray *, count);
    for (guint i = 0; i < count; i++) {
        if (!rspf->databases[i].entries && (!wanted || wanted->place == i)) {
            rspf->databases[i].entries = kept[i] =
                lsdb_sized_new(rspf_network(view->network)->origins->len);
        }
    }
    rspf->flooded = rspf->agree = true;
    g_autoptr(Flood) flood = flood_new(view);
    FOR_EACH (const Origin, origin, rspf_network(view->network)->origins) {
        for (guint i = 0; i < count; i++) {
            beliefs[i] = belief_before_flooding(view_router_at(view, i), origin);
        }
        flood_origin(flood, origin, beliefs);
        const uint64_t first_hash = links_hash_of(&beliefs[0]);
        for (guint i = 0; i < count; i++) {
            rspf->agree &= links_hash_of(&beliefs[i]) == first_hash;
            if (kept[i] && bulletin_ref(beliefs[i].held.bulletin)) {
                g_array_append_val(kept[i], beliefs[i].held);
            }
            belief_clear(&beliefs[i]);
        }
    }
}

GArray *database_of(const ViewRouter *router)
{
    const View *view = router->view;
    Database *database = &rspf_view(view)->databases[router->place];
    if (!database->entries && view->observed_only) {
        database->entries = router->router->heard ? beliefs_database(router->router) : lsdb_new();
    } else if (!database->entries) {
        flood_databases(view, view->focus == router ? router : NULL);
    }
    if (!database->pruned) {
        g_autoptr(GArray) unlisted = unlisted_of(router);
        reach_prune(router->router, database->entries, unlisted);
        proof_weaken_old(router, database->entries);
        database->pruned = true;
    }
    return database->entries;
}

/* Like flooding, this goes origin by origin. */
static void find_ranges(const View *view, const ViewRouter *wanted)
{
    const GPtrArray *origins = rspf_network(view->network)->origins;
    Database *databases = rspf_view(view)->databases;
    g_autofree SequenceRange *ranges = AUTO_NEW(SequenceRange, view->routers->len);
    for (guint i = 0; i < view->routers->len; i++) {
        if (!databases[i].ranges && (!wanted || wanted->place == i)) {
            databases[i].ranges = g_new(SequenceRange, origins->len);
        }
    }
    const int32_t loss_allowance = bounds_loss_allowance(view->network);
    for (guint origin = 0; origin < origins->len; origin++) {
        bounds_of_origin(view, origins->pdata[origin], loss_allowance, ranges);
        for (guint i = 0; i < view->routers->len; i++) {
            if (databases[i].ranges) {
                databases[i].ranges[origin] = ranges[i];
            }
        }
    }
}

SequenceRange sequence_range_of(const ViewRouter *router, const Bulletin *held)
{
    const View *view = router->view;
    const Database *database = &rspf_view(view)->databases[router->place];
    if (!database->ranges) {
        find_ranges(view, view->focus == router ? router : NULL);
    }
    g_assert(database->ranges);
    const guint origin = place_by_address(rspf_network(view->network)->origins, held->origin);
    return sequence_range_including(database->ranges[origin],
                                    dialect_of(router_find(view->network, held->origin)),
                                    held->sequence);
}

bool databases_agree(const View *view)
{
    if (!rspf_view(view)->flooded && !view->observed_only) {
        flood_databases(view, view->focus);
    }
    return rspf_view(view)->agree;
}

void databases_start(View *view)
{
    view->states[PROTOCOL_RSPF] =
        g_malloc0(sizeof(RspfView) + view->routers->len * sizeof(Database));
}

void databases_stop(View *view)
{
    for (guint i = 0; i < view->routers->len; i++) {
        g_clear_pointer(&rspf_view(view)->databases[i].entries, g_array_unref);
        g_free(rspf_view(view)->databases[i].ranges);
    }
    g_free(rspf_view(view));
}

RouteTable *rspf_routes(const ViewRouter *router)
{
    g_autoptr(GArray) unlisted = unlisted_of(router);
    return reach_routes(router->router, database_of(router), unlisted, router->view->spf);
}
