#include "analyzer/protocols/rspf/beliefs/own_list.h"

#include "analyzer/protocols/rspf/beliefs/transit.h"
#include "analyzer/protocols/rspf/observations/origins.h"
#include "analyzer/protocols/rspf/observations/versions.h"
#include "analyzer/stations/liveness.h"

/* A copy that the router sent itself, or a version whose best copy is a relay. */
typedef struct {
    uint32_t frame;
    SentCopy copy;
    const Version *relayed;
} Source;

static gint compare_sources(const void *a, const void *b)
{
    return COMPARE(((const Source *)a)->frame, ((const Source *)b)->frame);
}

static void add_sources(GArray *sources, const Router *router, const Origin *origin)
{
    const uint32_t since_frame = router->restarts.last_old_frame;
    FOR_EACH (const Port, port, router->ports) {
        const CopyLog *log = sent_log(origin, port);
        for (size_t i = 0; log && i < log->count; i++) {
            const Source sent = {log->copies[i].frame, copy_completed(origin, &log->copies[i]),
                                 NULL};
            g_array_append_vals(sources, &sent, sent.frame > since_frame && !sent.copy.poll);
        }
    }
    if (node_is_shared(router->network, origin->node)) {
        return; /* a relay does not say which of them wrote it */
    }
    FOR_EACH_VALUE (const Version, version, origin->versions) {
        if (!version->from_origin && version->first_frame > since_frame) {
            const SentCopy copy = {
                .time = version->first_time, .frame = version->frame, .whole = version->whole};
            g_array_append_vals(sources, &(Source){version->first_frame, copy, version}, 1);
        }
    }
}

/* News (2.1 IV.6) and cut copies (IV.5) are merged into the list. */
static void store(Belief *own, FloodVerdict verdict, const SentCopy *copy, Evidence evidence)
{
    if (own->held.bulletin && (!copy->whole || copy->bulletin->subsequence > 0)) {
        verdict = copy->whole ? FLOOD_MERGE : FLOOD_MERGE_PART;
    }
    belief_apply(own, verdict, copy, evidence);
}

bool own_list_overtook(const Router *router, const Belief *own, const SentCopy *copy)
{
    const Time delay = may_be_overtaken(router, copy->broadcast) ? PORT_QUEUE_DELAY : 0;
    return own->held.frame > copy->first_frame ||
           (own->held.evidence == EVIDENCE_PROVEN &&
            may_predate(router->network, copy, own->held.frame, own->time, delay));
}

/* A router's own list changes by its own word, whatever the numbers say. */
static void replay_sent(const Router *router, Belief *own, const SentCopy *copy)
{
    const Bulletin *held = own->held.bulletin;
    if (flooding_compare_held(dialect_of(router), copy->bulletin, &own->held) >= 0) {
        store(own, FLOOD_REPLACE, copy, EVIDENCE_PROVEN);
        return;
    }
    /* A neighbour is sent the stored full bulletin, and its news after it. A broadcast would be
     * rspfd's next list, which it numbers like the news before it. */
    const bool from_store = copy->bulletin->sequence == held->sequence &&
                            (!copy->broadcast || copy->bulletin == own->before.bulletin);
    if (from_store && copy_is_full(copy) && own->held.partial) {
        store(own, FLOOD_UNDERLAY, copy, EVIDENCE_PROVEN);
    } else if (!from_store && !own_list_overtook(router, own, copy)) {
        store(own, FLOOD_REPLACE, copy, EVIDENCE_PROVEN);
    }
}

/* A relay is our only news of a bulletin that we did not hear from its origin. */
static void replay_relayed(const Router *router, Belief *own, const Source *source)
{
    const Version *version = source->relayed;
    if (flooding_compare_held(dialect_of(router), version->best, &own->held) > 0) {
        g_autoptr(Bulletin) stored = version_stored_form(version, version->best);
        SentCopy copy = source->copy;
        copy.bulletin = stored;
        store(own, FLOOD_REPLACE, &copy,
              router_was_heard_at(router->network, router, copy.time) ? EVIDENCE_INFERRED
                                                                      : EVIDENCE_ASSUMED);
    }
}

Belief own_list_derive(const Router *router)
{
    g_autoptr(GArray) sources = g_array_sized_new(false, false, sizeof(Source), 8);
    FOR_EACH (const Node, node, router->nodes) {
        const Origin *origin = origin_find(router->network, node->address);
        if (origin) {
            add_sources(sources, router, origin);
        }
    }
    g_array_sort(sources, compare_sources);
    Belief own = {.observed = true};
    FOR_EACH_VALUE (const Source, source, sources) {
        if (source->relayed) {
            replay_relayed(router, &own, source);
        } else {
            replay_sent(router, &own, &source->copy);
        }
        if (own.held.bulletin && own.held.bulletin->subsequence == 0) {
            lsdb_entry_set(&own.before, &own.held);
        }
    }
    return own;
}

Belief own_list_under(const Router *router, const Origin *origin)
{
    const Belief *own = own_belief(router);
    Belief belief = {.observed = true};
    if (!own || origin->versions->len == 0) {
        return belief;
    }
    const Bulletin *list = own->held.bulletin;
    const RspfBulletin header = {
        .router = origin->address, .sequence = list->sequence, .subsequence = list->subsequence};
    belief.time = own->time;
    belief.held = own->held;
    belief.held.bulletin =
        list->origin == origin->address
            ? bulletin_ref(own->held.bulletin)
            : bulletin_from_entries(list->pool, &header, list->entries, list->count);
    return belief;
}
