#include "analyzer/protocols/rspf/beliefs/offline_flooding.h"

#include "analyzer/base/auto_new.h"
#include "analyzer/protocols/rspf/observations/origins.h"
#include "analyzer/stations/liveness.h"

/* One router's part in flooding the bulletin of one origin. */
typedef struct {
    const Router *router;
    GPtrArray *hearers; /* the FloodNode of each router that its bulletins get to */
    bool in_earshot;
    bool queued;
    Belief *belief;
    LsdbEntry copy; /* what it has to pass on; no reference */
} FloodNode;

struct Flood {
    const View *view;
    GArray *nodes; /* by place */
    GPtrArray *queue;
    GPtrArray *replaced; /* bulletins whose relayed forms may still be on their way */
    uint32_t origin;
    FloodNode *owner;
};

bool link_carries_bulletins(const Link *link)
{
    const Router *sender = link->from->router;
    return link->received && (!sender->heard || dialect_accepts(dialect_of(link->to->router),
                                                                rspf_of(sender)->version,
                                                                rspf_of(sender)->checksum_form));
}

static FloodNode *node_at(const Flood *flood, guint place)
{
    return &g_array_index(flood->nodes, FloodNode, place);
}

static void store_copy(const Flood *flood, const FloodNode *node)
{
    g_ptr_array_add(flood->replaced, bulletin_ref(node->belief->held.bulletin));
    lsdb_entry_set(&node->belief->held, &node->copy);
}

/* We know a distant origin's bulletin only as it was after some hops. Add them back. */
static void restore_horizon(const Flood *flood, const ViewRouter *origin)
{
    const Bulletin *own = flood->owner->copy.bulletin;
    unsigned horizon = own->horizon;
    g_autofree guint *hops = AUTO_NEW(guint, flood->nodes->len);
    graph_count_hops(origin, link_carries_bulletins, hops);
    for (guint i = 0; i < flood->nodes->len; i++) {
        const LsdbEntry *copy = &node_at(flood, i)->copy;
        if (copy->bulletin && copy->evidence == EVIDENCE_PROVEN && hops[i] != UNREACHED &&
            bulletin_same_number(copy->bulletin, own)) {
            horizon = MAX(horizon, copy->bulletin->horizon + hops[i] - 1);
        }
    }
    g_autoptr(Bulletin) raised = bulletin_raise(own, horizon - own->horizon);
    flood->owner->copy.bulletin = raised;
    store_copy(flood, flood->owner);
}

static bool may_have_sent_unheard(const Flood *flood, const FloodNode *sender)
{
    if (!sender->in_earshot || sender->copy.evidence == EVIDENCE_ASSUMED) {
        return true;
    }
    return sender->copy.evidence != EVIDENCE_PROVEN &&
           (sender == flood->owner || router_was_missed_since(sender->router, sender->copy.frame));
}

/* A router in earshot would have shown the bulletin by relaying it, if we missed nothing. */
static bool could_hold_unseen(const FloodNode *receiver, const LsdbEntry *offer)
{
    return !receiver->in_earshot || offer->bulletin->horizon <= 1 ||
           router_was_missed_since(receiver->router, offer->frame);
}

/* What was flooded before the capture began, we never had the chance to hear. */
static bool may_predate_capture(const FloodNode *receiver)
{
    return !receiver->copy.bulletin && receiver->router->restarts.boot_frame == 0 &&
           !receiver->belief->observed;
}

/* 2.1 IV.3: a router takes a newer bulletin, or the same one with more horizon left. */
static bool is_improvement(const FloodNode *receiver, const LsdbEntry *offer)
{
    const LsdbEntry *held = &receiver->copy;
    const int order = flooding_compare_held(dialect_of(receiver->router), offer->bulletin, held);
    if (order != 0) {
        return order > 0;
    }
    return (held->evidence == EVIDENCE_ASSUMED &&
            offer->bulletin->horizon > held->bulletin->horizon) ||
           (held->partial && held->evidence != EVIDENCE_PROVEN && !offer->partial);
}

static void enqueue(const Flood *flood, FloodNode *node)
{
    if (!node->queued) {
        node->queued = true;
        g_ptr_array_add(flood->queue, node);
    }
}

/* In a what-if, a router that has the same links already keeps its evidence for them. */
static void take(const Flood *flood, FloodNode *receiver, const LsdbEntry *offer)
{
    const Bulletin *held = flood->view->actual ? receiver->belief->held.bulletin : NULL;
    receiver->copy = *offer;
    if (!held || held->links_hash != offer->bulletin->links_hash) {
        store_copy(flood, receiver);
    }
    enqueue(flood, receiver);
}

static void pass_on(const Flood *flood, const FloodNode *sender)
{
    LsdbEntry offer = sender->copy;
    offer.bulletin = sender == flood->owner ? offer.bulletin : bulletin_relayed(offer.bulletin);
    offer.horizon = offer.bulletin->horizon;
    offer.evidence = EVIDENCE_ASSUMED;
    if (offer.bulletin->count == 0) {
        return;
    }
    const bool unheard = may_have_sent_unheard(flood, sender);
    FOR_EACH (FloodNode, receiver, sender->hearers) {
        const bool arrives = flood->view->actual ||
                             (unheard && could_hold_unseen(receiver, &offer)) ||
                             may_predate_capture(receiver);
        if (arrives && is_improvement(receiver, &offer) &&
            !router_has_address(receiver->router, flood->origin)) {
            take(flood, receiver, &offer);
        }
    }
}

/* A what-if floods afresh from the origin. A router that its horizon no longer reaches keeps the
 * old copy, since nothing in RSPF expires. */
void flood_origin(Flood *flood, const Origin *origin, Belief *beliefs)
{
    const bool what_if = flood->view->actual;
    const ViewRouter *owner = view_router_find(flood->view, origin->address);
    flood->origin = origin->address;
    flood->owner = node_at(flood, owner->place);
    FOR_EACH_VALUE (FloodNode, node, flood->nodes) {
        node->belief = beliefs++;
        node->copy = !what_if || node == flood->owner ? node->belief->held : (LsdbEntry){0};
        if (node->copy.bulletin) {
            enqueue(flood, node);
        }
    }
    if (!what_if && flood->owner->copy.bulletin && flood->owner->copy.evidence != EVIDENCE_PROVEN) {
        restore_horizon(flood, owner);
    }
    /* Sequence numbers form a circle, so forged ones could chase each other for ever. */
    const guint limit = flood->nodes->len * UINT8_MAX;
    for (guint next = 0; next < flood->queue->len; next++) {
        FloodNode *sender = flood->queue->pdata[next];
        sender->queued = false;
        if (next < limit) {
            pass_on(flood, sender);
        }
    }
    g_ptr_array_set_size(flood->queue, 0);
    g_ptr_array_set_size(flood->replaced, 0);
}

static void release_bulletin(void *bulletin)
{
    bulletin_unref(bulletin);
}

Flood *flood_new(const View *view)
{
    Flood *flood = g_new(Flood, 1);
    *flood = (Flood){
        view, g_array_set_size(g_array_new(false, true, sizeof(FloodNode)), view->routers->len),
        g_ptr_array_new(), .replaced = g_ptr_array_new_with_free_func(release_bulletin)};
    FOR_EACH_VALUE (const ViewRouter, router, view->routers) {
        FloodNode *node = node_at(flood, router->place);
        *node =
            (FloodNode){.router = router->router,
                        .hearers = g_ptr_array_new(),
                        .in_earshot = router_status(view->network, router->router) == ROUTER_HEARD};
        FOR_EACH_VALUE (const Link, link, router->links) {
            if (link_carries_bulletins(link)) {
                g_ptr_array_add(node->hearers, node_at(flood, link->to->place));
            }
        }
    }
    return flood;
}

void flood_free(Flood *flood)
{
    FOR_EACH_VALUE (FloodNode, node, flood->nodes) {
        g_ptr_array_unref(node->hearers);
    }
    g_array_unref(flood->nodes);
    g_ptr_array_unref(flood->queue);
    g_ptr_array_unref(flood->replaced);
    g_free(flood);
}
