#include "analyzer/protocols/rspf/beliefs/beliefs.h"

#include "analyzer/protocols/rspf/beliefs/own_list.h"
#include "analyzer/protocols/rspf/beliefs/transit.h"
#include "analyzer/protocols/rspf/observations/hearing.h"
#include "analyzer/protocols/rspf/observations/versions.h"
#include "analyzer/stations/liveness.h"

/* A copy that the router sent, or that may have reached it. */
typedef struct {
    const SentCopy *copy;
    bool sent;
} Event;

typedef struct {
    const Router *router;
    const Origin *origin;
    const Dialect *dialect;
    uint32_t since_frame; /* it has forgotten all up to here */
    GArray *events;       /* NULL until there is one */
    guint sent_count;
    Belief belief;
} Derivation;

static uint32_t forgotten_until(const Router *router, const Origin *origin)
{
    const CopyLog *inbox = inbox_log(router, origin);
    return MAX(router->restarts.last_old_frame, inbox ? inbox->dropped_frame : 0);
}

static void add_event(Derivation *derivation, const SentCopy *copy, bool sent)
{
    derivation->belief.observed = true;
    if (copy->frame <= derivation->since_frame ||
        (!sent && (copy->poll || !dialect_accepts(derivation->dialect, copy->version,
                                                  (RspfChecksum)copy->checksum_form)))) {
        return;
    }
    if (!derivation->events) {
        derivation->events = g_array_sized_new(false, false, sizeof(Event), 16);
    }
    g_array_append_vals(derivation->events, &(Event){copy, sent}, 1);
    derivation->sent_count += sent;
}

static void add_log(Derivation *derivation, const CopyLog *log, bool sent)
{
    for (size_t i = 0; log && i < log->count; i++) {
        add_event(derivation, &log->copies[i], sent);
    }
}

static void add_broadcasts(Derivation *derivation, const Adjacency *adjacency)
{
    FOR_EACH (const Port, port, adjacency->neighbour->router->ports) {
        const CopyLog *log = sent_log(derivation->origin, port);
        const size_t count = log && hearing_covers(adjacency, port) ? log->count : 0;
        for (size_t i = 0; i < count; i++) {
            if (log->copies[i].broadcast && log->copies[i].frame > adjacency->receiving_since) {
                add_event(derivation, &log->copies[i], false);
            }
        }
    }
}

/* Copies of one frame lie in one log, in the order of their envelope. */
static gint compare_events(const void *first, const void *second)
{
    const SentCopy *a = ((const Event *)first)->copy;
    const SentCopy *b = ((const Event *)second)->copy;
    return a->frame != b->frame ? COMPARE(a->frame, b->frame) : COMPARE((uintptr_t)a, (uintptr_t)b);
}

/* Puts the router's own copies first, and those that may have reached it after them. */
static void gather_events(Derivation *derivation)
{
    const Router *router = derivation->router;
    FOR_EACH (const Port, port, router->ports) {
        add_log(derivation, sent_log(derivation->origin, port), true);
    }
    add_log(derivation, inbox_log(router, derivation->origin), false);
    FOR_EACH (const Adjacency, adjacency, router->adjacencies) {
        if (adjacency->receiving_since != NOT_RECEIVING && adjacency->neighbour->router) {
            add_broadcasts(derivation, adjacency);
        }
    }
}

/* Afterwards the router sent an older number, or polled for what it had in part (2.1 IV.5). One
 * that relays at once may only be working through its queue. */
static bool is_contradicted(const Derivation *derivation, const SentCopy *arrival)
{
    for (guint i = 0; i < derivation->sent_count; i++) {
        const SentCopy *sent = g_array_index(derivation->events, Event, i).copy;
        const Time delay =
            derivation->dialect->relays_at_once && !sent->poll ? PORT_QUEUE_DELAY : CHANNEL_DELAY;
        if (sent->whole && (arrival->whole || !sent->poll) &&
            !may_predate(derivation->router->network, sent, arrival->frame, arrival->time, delay) &&
            flooding_compare(derivation->dialect, arrival->bulletin, sent->bulletin) > 0) {
            return true;
        }
    }
    return false;
}

/* A router that relays with its periodic update sends all that it has received since the last. So
 * if we heard the next one, the arrival is either proven by it or did not happen. */
static bool is_settled_by_update(const Derivation *derivation, const SentCopy *arrival)
{
    const Router *router = derivation->router;
    const PeriodicUpdate *update = &rspf_of(router)->update;
    const Time waited = update->whole_time - arrival->time;
    return !derivation->dialect->relays_at_once && arrival->bulletin->horizon > 1 &&
           router->update_interval.period > 0 && update->whole_frame > arrival->frame &&
           waited >= CHANNEL_DELAY &&
           (waited < router->update_interval.period ||
            !router_was_missed_since(router, arrival->frame));
}

static void drop_disproved_arrivals(Derivation *derivation)
{
    for (guint i = derivation->events->len; i > derivation->sent_count; i--) {
        const SentCopy *arrival = g_array_index(derivation->events, Event, i - 1).copy;
        if (!arrival->connected &&
            (is_settled_by_update(derivation, arrival) || is_contradicted(derivation, arrival))) {
            g_array_remove_index_fast(derivation->events, i - 1);
        }
    }
}

static void store(Belief *belief, FloodVerdict verdict, const SentCopy *copy, Evidence evidence)
{
    const LsdbEntry *held = &belief->held;
    if (!held->bulletin || !bulletin_same_number(held->bulletin, copy->bulletin)) {
        lsdb_entry_set(&belief->before, held);
    }
    belief_apply(belief, verdict, copy, evidence);
}

/* Out of our earshot, nothing would show that a router had stopped listening. */
static Evidence evidence_of_arrival(const Router *router, const SentCopy *copy)
{
    return !copy->broadcast || router_was_heard_at(router->network, router, copy->time)
               ? EVIDENCE_INFERRED
               : EVIDENCE_ASSUMED;
}

static void replay_arrival(Derivation *derivation, const SentCopy *copy)
{
    Belief *belief = &derivation->belief;
    LsdbEntry *held = &belief->held;
    const Evidence evidence = evidence_of_arrival(derivation->router, copy);
    const FloodVerdict verdict =
        flooding_judge(derivation->dialect, held, copy->bulletin, copy->whole);
    if (flooding_accepts(verdict)) {
        store(belief, verdict, copy, evidence);
    } else if (copy->whole && held->bulletin &&
               bulletin_same_number(held->bulletin, copy->bulletin)) {
        belief->delivered |= copy->connected;
        held->frame = evidence > (Evidence)held->evidence ? copy->frame : held->frame;
        held->evidence = MAX(held->evidence, (uint8_t)evidence);
    }
}

/* It surely held a newer number. To send an older one is then a poll with links (2.1 IV.3), unless
 * its dialect has no such polls or the origin has gone back to that number. */
static bool has_gone_back(const Derivation *derivation, const SentCopy *copy)
{
    const Belief *belief = &derivation->belief;
    return copy->whole && (belief->held.evidence == EVIDENCE_PROVEN || belief->delivered) &&
           (derivation->dialect->polls_without_links || copy->current) &&
           !may_predate(derivation->router->network, copy, belief->held.frame, belief->time,
                        CHANNEL_DELAY);
}

/* Stores what the router must have held in order to send this copy. */
static void store_relayed(Derivation *derivation, SentCopy copy, bool whole_list)
{
    Belief *belief = &derivation->belief;
    const Bulletin *held = belief->held.bulletin;
    g_autoptr(Bulletin) stored =
        version_stored_form(version_find(derivation->origin, copy.bulletin), copy.bulletin);
    FloodVerdict verdict = FLOOD_REPLACE;
    if (held && !copy.whole) {
        verdict = FLOOD_MERGE_PART;
    } else if (held && !whole_list) {
        verdict = FLOOD_MERGE;
    } else if (held && stored->subsequence > 0 && held->sequence == stored->sequence) {
        g_autoptr(Bulletin) relayed_part = stored;
        stored = bulletin_with_last_hop_of(relayed_part, held);
    }
    copy.bulletin = stored;
    copy.connected = false;
    store(belief, verdict, &copy, copy.whole || !held ? EVIDENCE_PROVEN : EVIDENCE_INFERRED);
    belief->held.partial &= !(whole_list && copy.whole);
}

static void replay_sent(Derivation *derivation, const SentCopy *copy)
{
    LsdbEntry *held = &derivation->belief.held;
    const bool whole_list =
        copy->bulletin->subsequence == 0 || derivation->dialect->relays_merged_news;
    const int order = flooding_compare_held(derivation->dialect, copy->bulletin, held);
    if (order == 0 &&
        (!whole_list || !copy->whole || bulletin_relayed(held->bulletin) == copy->bulletin)) {
        held->frame = held->evidence == EVIDENCE_PROVEN ? held->frame : copy->frame;
        held->evidence = EVIDENCE_PROVEN;
    } else if (order >= 0 || has_gone_back(derivation, copy)) {
        store_relayed(derivation, *copy, whole_list);
    }
}

static void replay_events(Derivation *derivation)
{
    g_array_sort(derivation->events, compare_events);
    FOR_EACH_VALUE (const Event, event, derivation->events) {
        const SentCopy copy = copy_completed(derivation->origin, event->copy);
        if (!event->sent) {
            replay_arrival(derivation, &copy);
        } else if (!copy.poll) {
            replay_sent(derivation, &copy);
        }
    }
}

const SentCopy *last_shown(const Router *router, const Origin *origin)
{
    const SentCopy *sent = last_sent(router, origin);
    return sent && sent->frame > forgotten_until(router, origin) ? sent : NULL;
}

static const SentCopy *latest_if_sent(const Router *router, const Origin *origin)
{
    const SentCopy *sent = last_shown(router, origin);
    const Belief *own = own_belief(origin->node->router);
    return sent && own && !origin->node->namesake && copy_is_full(sent) &&
                   bulletin_same_number(sent->bulletin, own->held.bulletin)
               ? sent
               : NULL;
}

bool has_sent_latest(const Router *router, const Origin *origin)
{
    return latest_if_sent(router, origin) != NULL;
}

Belief belief_of(const Router *router, const Origin *origin)
{
    if (!origin) {
        return (Belief){0};
    }
    if (router_has_address(router, origin->address)) {
        return own_list_under(router, origin);
    }
    Derivation derivation = {router, origin, dialect_of(router), forgotten_until(router, origin),
                             .belief.observed = inbox_log(router, origin) != NULL};
    /* In a quiet network nearly every belief is proven, and needs no look at the neighbours. */
    const SentCopy *latest = latest_if_sent(router, origin);
    if (latest) {
        derivation.belief.observed = true;
        store_relayed(&derivation, *latest, true);
        return derivation.belief;
    }
    gather_events(&derivation);
    if (derivation.events) {
        drop_disproved_arrivals(&derivation);
        replay_events(&derivation);
        g_array_unref(derivation.events);
    }
    return derivation.belief;
}

GArray *beliefs_database(const Router *router)
{
    GArray *database = lsdb_new();
    FOR_EACH (const Origin, origin, rspf_network(router->network)->origins) {
        g_auto(Belief) belief = belief_of(router, origin);
        if (bulletin_ref(belief.held.bulletin)) {
            g_array_append_val(database, belief.held);
        }
    }
    return database;
}
