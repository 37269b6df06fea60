#include "conformance/router/logic/flood.h"

#include "analyzer/base/table_limits.h"
#include "analyzer/protocols/rspf/routing/flooding.h"
#include "conformance/router/logic/end_nodes.h"
#include "conformance/router/logic/journal.h"
#include "conformance/router/logic/origin.h"
#include "conformance/router/logic/transmit.h"
#include "dissector/rspf/check.h"
#include "dissector/rspf/procedures.h"

/* The newest copy of one origin's bulletin in an envelope: it shows what the sender holds. */
typedef struct {
    Bulletin *bulletin;
    bool whole;
} Claim;

static Bulletin *linkless(const RefRouter *router, uint32_t origin, uint16_t sequence,
                          uint8_t subsequence)
{
    const RspfBulletin header = {
        .router = origin, .sequence = sequence, .subsequence = subsequence};
    return bulletin_from_entries(router->pool, &header, NULL, 0);
}

/* For an origin with no stored number, one that the cut bulletin is newer than. */
static Bulletin *just_before(const RefRouter *router, const Bulletin *bulletin)
{
    return linkless(router, bulletin->origin, (uint16_t)(bulletin->sequence - 1), 0);
}

static LsdbEntry *add_origin(RefRouter *router, const Bulletin *incoming)
{
    if (router->database->len >= LIMIT_ROUTERS) {
        ref_notice(router, REF_NOTICE_ORIGINS);
        return NULL;
    }
    g_autoptr(Bulletin) empty = just_before(router, incoming);
    lsdb_put(router->database,
             &(LsdbEntry){.bulletin = empty, .evidence = EVIDENCE_PROVEN, .partial = true});
    ref_end_nodes_drop(router, incoming->origin, NULL);
    return lsdb_find(router->database, incoming->origin);
}

static FloodVerdict judge(const RefRouter *router, const LsdbEntry *held, const Bulletin *incoming,
                          bool whole)
{
    if (held && ref_journal_find(router, incoming->origin)) {
        return flooding_judge(&dialect_spec, held, incoming, whole);
    }
    /* Parts of bulletins leave no number behind (IV.5), so the origin is as good as unknown. */
    if (!whole) {
        return incoming->count > 0 ? FLOOD_MERGE_PART : FLOOD_KNOWN;
    }
    return incoming->subsequence == 0 ? FLOOD_REPLACE : FLOOD_MERGE;
}

/* A full bulletin that its own news overtook. Replaying both keeps that news' deletions. */
static void replay_journal(const RefRouter *router, LsdbEntry *held)
{
    const GPtrArray *journal = ref_journal_find(router, held->bulletin->origin);
    FOR_EACH (Bulletin, bulletin, journal) {
        flooding_apply(held, bulletin->subsequence == 0 ? FLOOD_REPLACE : FLOOD_MERGE, bulletin,
                       true);
    }
}

static void take(RefRouter *router, Bulletin *incoming, bool whole)
{
    LsdbEntry *held = lsdb_find(router->database, incoming->origin);
    const FloodVerdict verdict = judge(router, held, incoming, whole);
    if (!flooding_accepts(verdict)) {
        return;
    }
    held = held ? held : add_origin(router, incoming);
    if (!held) {
        return;
    }
    const uint64_t links_hash = held->bulletin->links_hash;
    if (whole) {
        ref_journal_record(router, incoming);
        ref_append_relayed(router->relays, incoming);
    }
    if (verdict == FLOOD_UNDERLAY) {
        replay_journal(router, held);
    } else {
        flooding_apply(held, verdict, incoming, whole);
    }
    router->routes_stale |= held->bulletin->links_hash != links_hash;
}

static void note_claim(GArray *claims, Bulletin *bulletin, bool whole)
{
    FOR_EACH_VALUE (Claim, claim, claims) {
        if (claim->bulletin->origin == bulletin->origin) {
            if (flooding_compare(&dialect_spec, bulletin, claim->bulletin) > 0) {
                bulletin_set(&claim->bulletin, bulletin);
                claim->whole = whole;
            }
            return;
        }
    }
    const Claim claim = {bulletin_ref(bulletin), whole};
    g_array_append_val(claims, claim);
}

static void release_claim(void *claim)
{
    bulletin_unref(((Claim *)claim)->bulletin);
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

/* IV.3. Horizons may keep back just the part that the sender lacks. The rest would then look stale
 * in turn, and two routers would correct each other without end. */
static void correct(const RefRouter *router, const RefPeer *sender, const Bulletin *stale,
                    const Bulletin *stored, GPtrArray *replies)
{
    const guint before = replies->len;
    ref_append_journal(router, stale->origin, replies);
    if (replies->len > before &&
        flooding_compare(&dialect_spec, replies->pdata[replies->len - 1], stale) > 0) {
        return;
    }
    g_ptr_array_set_size(replies, (gint)before);
    if (is_origin_itself(router, sender, stale->origin)) {
        /* It has restarted, and needs its number back even if no link may be relayed. */
        g_ptr_array_add(replies,
                        linkless(router, stored->origin, stored->sequence, stored->subsequence));
    }
}

static void reply(RefRouter *router, const RefPeer *sender, const Claim *claim, GPtrArray *replies)
{
    const Bulletin *claimed = claim->bulletin;
    if (claimed->origin == router->config->address) {
        ref_origin_heard(router, claimed, replies);
        return;
    }
    const Bulletin *stored = ref_journal_latest(router, claimed->origin);
    const int order = stored ? flooding_compare(&dialect_spec, claimed, stored) : 1;
    if (stored && order < 0) {
        correct(router, sender, claimed, stored, replies);
    } else if (order > 0 && !claim->whole) { /* IV.5: poll with the number still stored */
        g_ptr_array_add(replies, stored ? linkless(router, stored->origin, stored->sequence,
                                                   stored->subsequence)
                                        : just_before(router, claimed));
    }
}

static const Dialect *dialect_of(const RefStation *station)
{
    return station ? dialect_recognise(station->version, station->sent_last_flag) : &dialect_spec;
}

static bool is_poll(const RefRouter *router, const RefPeer *sender, const RspfBulletin *wire)
{
    const RefStation *origin = NULL;
    FOR_EACH (const RefStation, station, router->stations) {
        origin = station->address == wire->router ? station : origin;
    }
    return rspf_is_poll(
        wire, dialect_of(ref_station_find_router(router, sender)),
        is_origin_itself(router, sender, wire->router),
        bulletin_as_latest(ref_journal_latest(router, wire->router), dialect_of(origin)));
}

void ref_flood_envelope(RefRouter *router, const RefPeer *sender, const RspfEnvelope *envelope)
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
    g_autoptr(GArray) claims = g_array_new(false, false, sizeof(Claim));
    g_array_set_clear_func(claims, release_claim);
    RspfBulletin wire;
    RspfBulletinWalk walk = rspf_bulletins(envelope);
    /* With a fragment missing, the count of bulletins has not been checked. */
    for (unsigned i = 0; i < UINT8_MAX && rspf_next_bulletin(&walk, &wire); i++) {
        if (rspf_adjacency_total(&wire) > LIMIT_ADJACENCIES) {
            ref_notice(router, REF_NOTICE_ADJACENCIES);
            continue;
        }
        g_autoptr(Bulletin) incoming = bulletin_from_wire(router->pool, &wire);
        const bool poll = wire.link_count == 0 && is_poll(router, sender, &wire);
        if (!poll && incoming->origin != router->config->address) {
            take(router, incoming, wire.whole);
        }
        note_claim(claims, incoming, wire.whole);
    }
    g_autoptr(GPtrArray) replies = ref_bulletins_new();
    FOR_EACH_VALUE (const Claim, claim, claims) {
        reply(router, sender, claim, replies);
    }
    ref_send_bulletins(router, sender, replies);
}
