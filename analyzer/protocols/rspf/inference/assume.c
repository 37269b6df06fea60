#include "analyzer/protocols/rspf/inference/assume.h"

#include "analyzer/protocols/rspf/inference/beliefs.h"
#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/liveness.h"
#include "analyzer/stations/router.h"

/* Routers by their place in the snapshot. */
typedef struct {
    Snapshot *snapshot;
    guint count;
    GArray **hearers; /* for each router, those that hear it */
    bool *in_earshot;
    LsdbEntry **lsdb_entries; /* of the origin in hand; NULL where none */
    guint *places;            /* where each database was last searched */
    bool *queued;
    guint *distances;
    GArray *queue;
} Flood;

/* A router that we cannot hear may have a list that is out of date. Once its neighbour has
 * dropped it, the link is not relied on. */
static bool link_is_up(const Network *network, const Adjacency *listener, const Router *sender)
{
    if (!adjacency_hears(network, listener) ||
        adjacency_state(network, listener) == ADJACENCY_SUSPECT) {
        return false;
    }
    if (sender->heard && !dialect_accepts(dialect_of(listener->router), rspf_of(sender)->version,
                                          rspf_of(sender)->checksum_form)) {
        return false;
    }
    const Adjacency *reverse = adjacency_find(sender, listener->router->address);
    return router_status(network, listener->router) == ROUTER_HEARD || !reverse ||
           adjacency_state(network, reverse) < ADJACENCY_SUSPECT;
}

static GArray *hearers_of(const Flood *flood, const Router *sender)
{
    GArray *hearers = g_array_new(false, false, sizeof(guint));
    FOR_EACH (const Node, node, sender->nodes) {
        FOR_EACH (const Adjacency, listener, node->listeners) {
            if (link_is_up(flood->snapshot->network, listener, sender)) {
                const guint index = snapshot_place(flood->snapshot, listener->router);
                g_array_append_val(hearers, index);
            }
        }
    }
    return hearers;
}

static void measure_distances(Flood *flood, guint from)
{
    memset(flood->distances, 0xFF, flood->count * sizeof *flood->distances);
    flood->distances[from] = 0;
    g_array_append_val(g_array_set_size(flood->queue, 0), from);
    for (guint next = 0; next < flood->queue->len; next++) {
        const guint sender = g_array_index(flood->queue, guint, next);
        FOR_EACH_VALUE (const guint, hearer, flood->hearers[sender]) {
            if (flood->distances[*hearer] == G_MAXUINT) {
                flood->distances[*hearer] = flood->distances[sender] + 1;
                g_array_append_val(flood->queue, *hearer);
            }
        }
    }
}

/* We know a distant origin's bulletin only as it was after some hops. Add them back. */
static void restore_horizon(Flood *flood, guint owner)
{
    LsdbEntry *own = flood->lsdb_entries[owner];
    unsigned horizon = own->bulletin->horizon;
    measure_distances(flood, owner);
    for (guint i = 0; i < flood->count; i++) {
        const LsdbEntry *lsdb_entry = flood->lsdb_entries[i];
        if (i != owner && lsdb_entry && lsdb_entry->evidence == EVIDENCE_PROVEN &&
            flood->distances[i] != G_MAXUINT &&
            bulletin_same_number(lsdb_entry->bulletin, own->bulletin)) {
            horizon = MAX(horizon, lsdb_entry->bulletin->horizon + flood->distances[i] - 1);
        }
    }
    g_autoptr(Bulletin) raised = bulletin_raise(own->bulletin, horizon - own->bulletin->horizon);
    bulletin_set(&own->bulletin, raised);
}

/* True if the sender may have passed this on without our hearing it. */
static bool may_have_sent_unheard(const Flood *flood, guint sender, const LsdbEntry *lsdb_entry,
                                  guint owner)
{
    const Router *router = snapshot_view_at(flood->snapshot, sender)->router;
    if (!flood->in_earshot[sender] || lsdb_entry->evidence == EVIDENCE_ASSUMED) {
        return true;
    }
    if (lsdb_entry->evidence == EVIDENCE_PROVEN) {
        return false;
    }
    return sender == owner || router_was_missed_since(router, lsdb_entry->frame);
}

/* A router in earshot would have shown the bulletin by relaying it, if we missed nothing. */
static bool could_hold_unseen(const Flood *flood, guint receiver, const LsdbEntry *offer)
{
    const Router *router = snapshot_view_at(flood->snapshot, receiver)->router;
    return !flood->in_earshot[receiver] || offer->bulletin->horizon <= 1 ||
           router_was_missed_since(router, offer->frame);
}

/* What was flooded before the capture began, we never had the chance to hear. */
static bool may_predate_capture(const Flood *flood, guint receiver, uint32_t origin)
{
    const Router *router = snapshot_view_at(flood->snapshot, receiver)->router;
    return !flood->lsdb_entries[receiver] && router->restarts.boot_frame == 0 &&
           !belief_find(router, origin);
}

static void enqueue(Flood *flood, guint index)
{
    if (!flood->queued[index]) {
        flood->queued[index] = true;
        g_array_append_val(flood->queue, index);
    }
}

static void offer_to(Flood *flood, guint receiver, const LsdbEntry *offer)
{
    RouterView *view = snapshot_view_at(flood->snapshot, receiver);
    const LsdbEntry *held = flood->lsdb_entries[receiver];
    if (held) {
        const Dialect *dialect = dialect_of(view->router);
        const int order = flooding_compare(dialect, offer->bulletin, held->bulletin);
        const bool goes_further = held->evidence == EVIDENCE_ASSUMED &&
                                  offer->bulletin->horizon > held->bulletin->horizon;
        const bool is_fuller =
            held->partial && held->evidence != EVIDENCE_PROVEN && !offer->partial;
        if (order < 0 || (order == 0 && !goes_further && !is_fuller)) {
            return;
        }
    }
    flood->lsdb_entries[receiver] = lsdb_put_near(view->database, offer, &flood->places[receiver]);
    enqueue(flood, receiver);
}

static void pass_on(Flood *flood, guint sender, guint owner)
{
    const LsdbEntry *lsdb_entry = flood->lsdb_entries[sender];
    LsdbEntry offer = *lsdb_entry;
    offer.bulletin =
        sender == owner ? lsdb_entry->bulletin : bulletin_relayed(lsdb_entry->bulletin);
    offer.horizon = offer.bulletin->horizon;
    offer.evidence = EVIDENCE_ASSUMED;
    if (offer.bulletin->count == 0) {
        return;
    }
    const bool unheard = may_have_sent_unheard(flood, sender, lsdb_entry, owner);
    FOR_EACH_VALUE (const guint, hearer, flood->hearers[sender]) {
        if (*hearer != owner && ((unheard && could_hold_unseen(flood, *hearer, &offer)) ||
                                 may_predate_capture(flood, *hearer, offer.bulletin->origin))) {
            offer_to(flood, *hearer, &offer);
        }
    }
}

static void flood_origin(Flood *flood, guint owner, uint32_t origin)
{
    for (guint i = 0; i < flood->count; i++) {
        flood->lsdb_entries[i] = lsdb_find_near(snapshot_view_at(flood->snapshot, i)->database,
                                                origin, &flood->places[i]);
    }
    if (flood->lsdb_entries[owner] && flood->lsdb_entries[owner]->evidence != EVIDENCE_PROVEN) {
        restore_horizon(flood, owner);
    }
    g_array_set_size(flood->queue, 0);
    for (guint i = 0; i < flood->count; i++) {
        if (flood->lsdb_entries[i]) {
            enqueue(flood, i);
        }
    }
    /* Sequence numbers form a circle, so forged ones could chase each other for ever. */
    const guint limit = flood->count * UINT8_MAX;
    for (guint next = 0; next < flood->queue->len; next++) {
        const guint sender = g_array_index(flood->queue, guint, next);
        flood->queued[sender] = false;
        if (next < limit) {
            pass_on(flood, sender, owner);
        }
    }
}

void assume_flooding(Snapshot *snapshot)
{
    const guint count = snapshot->views->len;
    Flood flood = {snapshot,
                   count,
                   g_new0(GArray *, count),
                   g_new0(bool, count),
                   g_new0(LsdbEntry *, count),
                   g_new0(guint, count),
                   g_new0(bool, count),
                   g_new0(guint, count),
                   g_array_new(false, false, sizeof(guint))};
    for (guint i = 0; i < count; i++) {
        const Router *router = snapshot_view_at(snapshot, i)->router;
        flood.hearers[i] = hearers_of(&flood, router);
        flood.in_earshot[i] = router_status(snapshot->network, router) == ROUTER_HEARD;
    }
    for (guint i = 0; i < count; i++) {
        FOR_EACH_VALUE (const uint32_t, origin, snapshot_view_at(snapshot, i)->router->addresses) {
            flood_origin(&flood, i, *origin);
        }
    }
    for (guint i = 0; i < count; i++) {
        g_array_unref(flood.hearers[i]);
    }
    g_free(flood.hearers);
    g_free(flood.in_earshot);
    g_free(flood.lsdb_entries);
    g_free(flood.places);
    g_free(flood.queued);
    g_free(flood.distances);
    g_array_unref(flood.queue);
}
