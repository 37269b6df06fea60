#include "analyzer/protocols/rspf/inference/beliefs.h"

#include "analyzer/protocols/rspf/inference/versions.h"
#include "analyzer/stations/router.h"

void belief_free(void *data)
{
    Belief *belief = data;
    lsdb_entry_clear(&belief->held);
    lsdb_entry_clear(&belief->before);
    bulletin_unref(belief->cut);
    bulletin_unref(belief->broadcast);
    g_free(belief);
}

G_GNUC_NO_INLINE static Belief *add_belief(Router *router, uint32_t origin)
{
    Belief *belief = g_new0(Belief, 1);
    belief->origin = origin;
    rspf_network(router->network)->belief_count++;
    g_ptr_array_insert(rspf_of(router)->beliefs,
                       (gint)place_by_address(rspf_of(router)->beliefs, origin), belief);
    index_add(&rspf_of(router)->belief_index, origin, belief);
    return belief;
}

void belief_remove(Router *router, guint place)
{
    const Belief *belief = rspf_of(router)->beliefs->pdata[place];
    rspf_of(router)->own = own_belief(router) == belief ? NULL : own_belief(router);
    rspf_network(router->network)->belief_count--;
    index_remove(&rspf_of(router)->belief_index, belief->origin);
    g_ptr_array_remove_index(rspf_of(router)->beliefs, place);
}

Belief *belief_for(Router *router, uint32_t origin)
{
    Belief *belief = belief_find(router, origin);
    return belief ? belief : add_belief(router, origin);
}

void belief_store(Router *router, Belief *belief, FloodVerdict verdict, const Delivery *delivery)
{
    LsdbEntry *held = &belief->held;
    g_autoptr(Bulletin) old = bulletin_ref(held->bulletin);
    if (!old || !bulletin_same_number(old, delivery->bulletin) || verdict == FLOOD_MERGE_PART) {
        lsdb_entry_set(&belief->before, held);
    }
    flooding_apply(held, verdict, delivery->bulletin, delivery->whole);
    bulletin_set(&belief->cut, delivery->whole ? NULL : delivery->bulletin);
    belief->cut_frame = delivery->frame;
    if (verdict == FLOOD_MERGE_PART && held->bulletin == old) {
        return;
    }
    held->evidence = (uint8_t)delivery->evidence;
    held->frame = delivery->frame;
    belief->time = delivery->time;
    belief->delivered = delivery->connected;
    if (!old || old->links_hash != held->bulletin->links_hash) {
        router->generation++;
        rspf_of(router)->pruning.due |= old != NULL;
    }
}

static bool is_own_address(const Router *router, uint32_t address)
{
    FOR_EACH_VALUE (const uint32_t, own, router->addresses) {
        if (*own == address) {
            return true;
        }
    }
    return false;
}

/* What most arrivals are. Every dialect ignores it, and we can become no surer. */
static bool is_nothing_new(const LsdbEntry *held, const Delivery *delivery)
{
    return held->evidence == EVIDENCE_PROVEN && !held->partial && held->bulletin &&
           delivery->bulletin->horizon <= held->horizon &&
           bulletin_same_number(held->bulletin, delivery->bulletin);
}

void belief_receive(Router *router, const Delivery *delivery)
{
    const uint32_t origin = delivery->bulletin->origin;
    Belief *belief = belief_find(router, origin);
    if ((belief ? is_nothing_new(&belief->held, delivery) : beliefs_are_full(router->network)) ||
        is_own_address(router, origin)) {
        return;
    }
    belief = belief ? belief : add_belief(router, origin);
    LsdbEntry *held = &belief->held;
    const FloodVerdict verdict =
        flooding_judge(dialect_of(router), held, delivery->bulletin, delivery->whole);
    if (flooding_accepts(verdict)) {
        belief_store(router, belief, verdict, delivery);
    } else if (delivery->whole && held->evidence != EVIDENCE_PROVEN &&
               bulletin_same_number(held->bulletin, delivery->bulletin)) {
        /* A second chance to get it. */
        belief->delivered |= delivery->connected;
        if (delivery->evidence > (Evidence)held->evidence) {
            held->evidence = (uint8_t)delivery->evidence;
            held->frame = delivery->frame;
        }
    }
}

void belief_take_back(Router *router, Belief *belief)
{
    router->generation++;
    lsdb_entry_set(&belief->held, &belief->before);
    lsdb_entry_clear(&belief->before);
    bulletin_set(&belief->cut, NULL);
    belief->delivered = false;
}

void beliefs_catch_up(Router *router, const Router *neighbour, uint32_t since_frame)
{
    if (!dialect_accepts(dialect_of(router), rspf_of(neighbour)->version,
                         rspf_of(neighbour)->checksum_form)) {
        return;
    }
    Delivery delivery = {.whole = true,
                         .evidence = router->heard ? EVIDENCE_INFERRED : EVIDENCE_ASSUMED,
                         .time = -TIME_LIMIT};
    FOR_EACH (const Belief, theirs, rspf_of(neighbour)->beliefs) {
        if (theirs->broadcast &&
            theirs->broadcast_frame > MAX(router->restarts.boot_frame, since_frame)) {
            delivery.bulletin = theirs->broadcast;
            delivery.frame = theirs->broadcast_frame;
            belief_receive(router, &delivery);
        }
    }
}

void beliefs_forget_until(Router *router, uint32_t frame)
{
    for (guint i = rspf_of(router)->beliefs->len; i > 0; i--) {
        Belief *belief = rspf_of(router)->beliefs->pdata[i - 1];
        lsdb_entry_clear(&belief->before);
        if (belief->held.frame <= frame) {
            belief_remove(router, i - 1);
        }
    }
}

static bool is_better(const Router *router, const LsdbEntry *candidate, const LsdbEntry *held)
{
    if (!candidate->bulletin || !held->bulletin) {
        return candidate->bulletin != NULL;
    }
    const int order = flooding_compare(dialect_of(router), candidate->bulletin, held->bulletin);
    return order != 0 ? order > 0 : candidate->evidence > held->evidence;
}

static bool is_fuller_or_later(const LsdbEntry *candidate, const LsdbEntry *held)
{
    return candidate->partial != held->partial ? held->partial : candidate->frame > held->frame;
}

void beliefs_absorb(Router *kept, Router *gone)
{
    FOR_EACH (Belief, theirs, rspf_of(gone)->beliefs) {
        Belief *ours = belief_for(kept, theirs->origin);
        const bool their_own = theirs == own_belief(gone);
        if (ours != own_belief(kept) &&
            (their_own || is_better(kept, &theirs->held, &ours->held))) {
            const Belief swapped = *ours;
            *ours = *theirs;
            *theirs = swapped;
        }
        if (their_own &&
            (!own_belief(kept) || is_fuller_or_later(&ours->held, &own_belief(kept)->held))) {
            rspf_of(kept)->own = ours;
        }
    }
}

/* That we missed a fragment does not mean that the router did. A later copy may have shown us the
 * rest. */
LsdbEntry belief_completed(const Router *router, const Belief *belief)
{
    const Version *version =
        belief->cut ? version_find(node_find(router->network, belief->cut->origin), belief->cut)
                    : NULL;
    Bulletin *whole = version ? version_completing(version, belief->cut) : NULL;
    if (!whole || !belief->held.bulletin) {
        return belief->held;
    }
    return (LsdbEntry){whole, belief->cut_frame,
                       router->heard ? EVIDENCE_INFERRED : EVIDENCE_ASSUMED, whole->horizon, false};
}

GArray *beliefs_database(const Router *router)
{
    GArray *database = g_array_set_size(lsdb_new(), rspf_of(router)->beliefs->len);
    guint count = 0;
    FOR_EACH (const Belief, belief, rspf_of(router)->beliefs) {
        const LsdbEntry held = belief_completed(router, belief);
        if (bulletin_ref(held.bulletin)) {
            g_array_index(database, LsdbEntry, count++) = held;
        }
    }
    return g_array_set_size(database, count);
}
