#include "conformance/router/logic/flood.h"

#include "analyzer/base/table_limits.h"
#include "analyzer/protocols/rspf/routing/flooding.h"
#include "conformance/router/logic/end_nodes.h"
#include "conformance/router/logic/hints.h"
#include "conformance/router/logic/journal.h"
#include "conformance/router/logic/origin.h"
#include "conformance/router/logic/transmit.h"
#include "dissector/rspf/check.h"
#include "dissector/rspf/procedures.h"

/* The newest copy of one origin's bulletin in an envelope: it shows what the sender holds. */
typedef struct {
    Bulletin *bulletin;
    bool whole;
} SenderCopy;

/* A node header without links, under the bulletin's own number. */
static Bulletin *without_links(const RefRouter *router, const Bulletin *bulletin)
{
    const RspfBulletin header = {.router = bulletin->origin,
                                 .sequence = bulletin->sequence,
                                 .subsequence = bulletin->subsequence};
    return bulletin_from_entries(router->pool, &header, NULL, 0);
}

/* 2.1 IV.3: a poll with a slightly lower number, for an origin that has no stored one. */
static Bulletin *poll_before(const RefRouter *router, const Bulletin *bulletin)
{
    const RspfBulletin header = {.router = bulletin->origin, .sequence = bulletin->sequence - 1};
    return bulletin_from_entries(router->pool, &header, NULL, 0);
}

static LsdbEntry *add_origin(RefRouter *router, const Bulletin *incoming)
{
    if (router->database->len >= LIMIT_ROUTERS) {
        ref_log_limit(router, "too many routers in the database; further ones are ignored");
        return NULL;
    }
    g_autoptr(Bulletin) empty = poll_before(router, incoming);
    lsdb_put(router->database,
             &(LsdbEntry){.bulletin = empty, .evidence = EVIDENCE_PROVEN, .partial = true});
    ref_end_nodes_promote(router, incoming->origin, NULL);
    return lsdb_find(router->database, incoming->origin);
}

static FloodVerdict judge_bulletin(const RefRouter *router, const LsdbEntry *entry,
                                   const Bulletin *incoming, bool whole)
{
    if (entry && ref_journal_find(router, incoming->origin)) {
        return flooding_judge(&router->rules, entry, incoming, whole);
    }
    /* 2.1 IV.5: a partial bulletin records no number, so only a journal makes an origin known. */
    if (!whole) {
        return incoming->count > 0 ? FLOOD_MERGE_PART : FLOOD_KNOWN;
    }
    return incoming->subsequence == 0 ? FLOOD_REPLACE : FLOOD_MERGE; /* 2.1 IV.6 */
}

/* For a full bulletin that arrives after its own news (2.1 IV.6): applying both again in order
 * keeps the links that the news deleted out of the list. */
static void replay_journal(const RefRouter *router, LsdbEntry *entry)
{
    const GPtrArray *journal = ref_journal_find(router, entry->bulletin->origin);
    FOR_EACH (Bulletin, bulletin, journal) {
        flooding_apply(entry, bulletin->subsequence == 0 ? FLOOD_REPLACE : FLOOD_MERGE, bulletin,
                       true);
    }
}

/* NOS takes the first news of a sequence whose full bulletin it missed for the whole list
 * (specs/dialects.md, J2). Where we missed it too, it gets the whole list, as from a NOS relay. */
static bool must_relay_merged(const RefRouter *router, const Bulletin *incoming)
{
    return router->config->dialect->newer_news_replaces && incoming->subsequence > 0 &&
           !ref_journal_has_basis_of(router, incoming);
}

static void store_whole(RefRouter *router, LsdbEntry *entry, FloodVerdict verdict,
                        Bulletin *incoming)
{
    g_autoptr(Bulletin) repeated = must_relay_merged(router, incoming)
                                       ? bulletin_merge(entry->bulletin, incoming, incoming)
                                       : bulletin_ref(incoming);
    ref_journal_record(router, repeated);
    ref_append_relayed(router->relays, repeated); /* 2.1 IV.2 */
    if (verdict == FLOOD_UNDERLAY) {
        replay_journal(router, entry);
    } else {
        flooding_apply(entry, verdict, incoming, true);
    }
}

static void store_if_new(RefRouter *router, Bulletin *incoming, bool whole)
{
    LsdbEntry *entry = lsdb_find(router->database, incoming->origin);
    const FloodVerdict verdict = judge_bulletin(router, entry, incoming, whole);
    if (verdict == FLOOD_STALE) {
        ref_hint_at_refusal(router, entry->bulletin, incoming);
    }
    if (!flooding_accepts(verdict)) {
        return;
    }
    entry = entry ? entry : add_origin(router, incoming);
    if (!entry) {
        return;
    }
    const uint64_t links_hash = entry->bulletin->links_hash;
    if (whole) {
        store_whole(router, entry, verdict, incoming);
    } else {
        flooding_apply(entry, verdict, incoming, false);
    }
    router->routes_stale |= entry->bulletin->links_hash != links_hash;
}

static void keep_newest_copy(const RefRouter *router, GArray *copies, Bulletin *bulletin,
                             bool whole)
{
    FOR_EACH_VALUE (SenderCopy, copy, copies) {
        if (copy->bulletin->origin == bulletin->origin) {
            if (flooding_compare(&router->rules, bulletin, copy->bulletin) > 0) {
                bulletin_set(&copy->bulletin, bulletin);
                copy->whole = whole;
            }
            return;
        }
    }
    const SenderCopy copy = {bulletin_ref(bulletin), whole};
    g_array_append_val(copies, copy);
}

static void release_copy(void *copy)
{
    bulletin_unref(((SenderCopy *)copy)->bulletin);
}

static bool is_origin_itself(const RefRouter *router, const RefPeer *sender, uint32_t origin)
{
    FOR_EACH (const RefStation, station, router->stations) {
        if (station->address == origin &&
            ref_station_is_at(station, sender->interface, &sender->link)) {
            return true;
        }
    }
    return sender->address == origin;
}

/* 2.1 IV.3: a stale bulletin is answered with the stored one. If horizons leave nothing newer to
 * send, no correction goes out: it would look stale itself, and draw corrections without end. */
static void append_correction(const RefRouter *router, const RefPeer *sender, const Bulletin *stale,
                              const Bulletin *stored, GPtrArray *replies)
{
    const guint before = replies->len;
    ref_append_journal(router, stale->origin, replies);
    if (replies->len > before &&
        flooding_compare(&router->rules, replies->pdata[replies->len - 1], stale) > 0) {
        return;
    }
    g_ptr_array_set_size(replies, (gint)before);
    if (is_origin_itself(router, sender, stale->origin)) {
        /* specs/procedures.md, "Restart": the origin must learn its old number. */
        g_ptr_array_add(replies, without_links(router, stored));
    }
}

static void append_reply(RefRouter *router, const RefPeer *sender, const SenderCopy *copy,
                         GPtrArray *replies)
{
    const Bulletin *received = copy->bulletin;
    if (ref_is_own_origin(router, received->origin)) {
        ref_origin_heard(router, received, replies);
        return;
    }
    const Bulletin *stored = ref_journal_latest(router, received->origin);
    const int order = stored ? flooding_compare(&router->rules, received, stored) : 1;
    if (stored && order < 0) {
        append_correction(router, sender, received, stored, replies);
    } else if (order > 0 && !copy->whole) { /* 2.1 IV.5: poll with the number still stored */
        g_ptr_array_add(replies,
                        stored ? without_links(router, stored) : poll_before(router, received));
    }
}

static const Dialect *dialect_of(const RefStation *station)
{
    return station ? dialect_recognise(station->version, station->sent_last_flag) : &dialect_spec;
}

/* 2.1 IV.3, IV.5: a poll is answered, but neither stored nor relayed. */
static bool is_poll(const RefRouter *router, const RefPeer *sender, const RspfBulletin *wire)
{
    return rspf_is_poll(
        wire, dialect_of(ref_station_find_router(router, sender)),
        is_origin_itself(router, sender, wire->router),
        bulletin_as_latest(ref_journal_latest(router, wire->router), &router->rules));
}

/* The envelope may lack fragments. */
static void receive_envelope(RefRouter *router, const RefPeer *sender, const RspfEnvelope *envelope)
{
    RspfProblems problems;
    rspf_problems_clear(&problems);
    const bool has_last_flag = rspf_check_envelope(envelope, &problems);
    if (problems.fatal) {
        return;
    }
    RefStation *station = ref_station_find_router(router, sender);
    if (station) {
        station->sent_last_flag |= has_last_flag;
    }
    g_autoptr(GArray) copies = g_array_new(false, false, sizeof(SenderCopy));
    g_array_set_clear_func(copies, release_copy);
    RspfBulletin wire;
    RspfBulletinWalk walk = rspf_bulletins(envelope);
    /* With a fragment missing, the count of bulletins has not been checked. */
    for (unsigned i = 0; i < UINT8_MAX && rspf_next_bulletin(&walk, &wire); i++) {
        if (rspf_adjacency_total(&wire) > LIMIT_ADJACENCIES) {
            ref_log_limit(router, "too many adjacencies in one bulletin; it is ignored");
            continue;
        }
        g_autoptr(Bulletin) incoming = bulletin_from_wire(router->pool, &wire);
        const bool poll = wire.link_count == 0 && is_poll(router, sender, &wire);
        if (!poll && !ref_is_own_origin(router, incoming->origin)) {
            store_if_new(router, incoming, wire.whole);
        }
        keep_newest_copy(router, copies, incoming, wire.whole);
    }
    g_autoptr(GPtrArray) replies = ref_bulletins_new();
    FOR_EACH_VALUE (const SenderCopy, copy, copies) {
        append_reply(router, sender, copy, replies);
    }
    ref_send_bulletins(router, sender, replies);
}

static void on_incomplete(void *router, const RspfReassembled *envelope)
{
    if (envelope->outcome == RSPF_EVICTED) {
        ref_log_limit(router, "too many incomplete envelopes; the oldest are given up");
    }
    receive_envelope(router, envelope->user_data, &envelope->content);
}

void ref_reassembly_start(RefRouter *router)
{
    router->reassembler = (RspfReassembler){
        .on_incomplete = on_incomplete,
        .context = router,
        .user_size = sizeof(RefPeer),
        .timeout = router->config->timers.fragment - 1, /* it ends when the timer is due */
        .in_order = true,
    };
}

void ref_reassembly_add(RefRouter *router, const RefPeer *sender, uint32_t destination,
                        const RspfFragment *fragment)
{
    const RspfReception reception = {.link = sender->interface,
                                     .source = sender->address,
                                     .destination = destination,
                                     .time = router->now,
                                     .user_data = sender};
    const RspfReassembled *complete =
        rspf_reassembler_add(&router->reassembler, &reception, fragment).complete;
    if (complete) {
        receive_envelope(router, sender, &complete->content);
    }
}
