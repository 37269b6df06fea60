/* Faults in what the router stores, relays and originates. */
#include "analyzer/protocols/rspf/routing/flooding.h"
#include "conformance/harness/tests/faulty/fault.h"

static bool is_listed_anywhere(uint32_t address)
{
    FOR_EACH_VALUE (const LsdbEntry, lsdb_entry, faulty_router()->database) {
        if (bulletin_lists_host(lsdb_entry->bulletin, address)) {
            return true;
        }
    }
    return false;
}

static bool is_misread_away(const RspfBulletin *wire, const RspfAdjacency *adjacency)
{
    return (fault_is("first-bulletin-only") && wire->offset > 0) ||
           (fault_is("drops-unreachable-origins") && !is_listed_anywhere(wire->router)) ||
           (fault_is("chokes-on-last-flag") && adjacency->last) ||
           (fault_is("rejects-host-bits") &&
            prefix_masked(adjacency->prefix).address != adjacency->prefix.address);
}

/* A host is 0. The sixth bit is reserved, and spoils the adjacency. */
static uint8_t read_five_bits(uint8_t bits)
{
    return bits == 0 ? IPV4_HOST_BITS : bits % IPV4_HOST_BITS;
}

WRAP(Bulletin *, bulletin_from_wire, BulletinPool *pool, const RspfBulletin *wire)
{
    g_autoptr(GArray) entries = g_array_sized_new(false, false, sizeof(RspfEntry), 1);
    RspfLink link;
    for (RspfLinkWalk walk = rspf_links(wire); rspf_next_link(&walk, &link);) {
        for (uint8_t i = 0; i < link.present; i++) {
            const RspfAdjacency adjacency = rspf_adjacency(&link, i);
            RspfEntry entry = {adjacency.prefix.address, adjacency.prefix.bits, link.cost,
                               link.horizon, link.erp};
            entry.cost = fault_is("counts-hops") ? 1 : entry.cost;
            entry.cost =
                fault_is("cost-255-is-a-cost") ? MIN(entry.cost, RSPF_MAXIMUM_COST) : entry.cost;
            entry.bits = fault_is("whole-octets-only") ? entry.bits / 8 * 8 : entry.bits;
            entry.bits = fault_is("five-bit-prefixes") ? read_five_bits(entry.bits) : entry.bits;
            if (!is_misread_away(wire, &adjacency)) {
                g_array_append_val(entries, entry);
            }
        }
    }
    return bulletin_from_entries(pool, wire, &g_array_index(entries, RspfEntry, 0), entries->len);
}

WRAP(Bulletin *, bulletin_from_entries, BulletinPool *pool, const RspfBulletin *header,
     const RspfEntry *entries, size_t count)
{
    /* The router numbers the list that it routes by 0, and the ones that it sends from 1. */
    const bool omits_suspects =
        faulty_router() && header->router == faulty_router()->config->address &&
        fault_is(header->sequence == 0 ? "suspect-is-not-routed" : "suspect-is-not-listed");
    g_autoptr(GArray) kept = g_array_sized_new(false, false, sizeof(RspfEntry), 1);
    for (size_t i = 0; i < count; i++) {
        if (!omits_suspects || !has_station_in(REF_SUSPECT, entries[i].address)) {
            g_array_append_vals(kept, &entries[i], 1);
        }
    }
    return real_bulletin_from_entries(pool, header, &g_array_index(kept, RspfEntry, 0), kept->len);
}

WRAP(bool, dialect_is_newer, const Dialect *dialect, uint16_t sequence, uint16_t than)
{
    dialect = fault_is("no-wrap")            ? &dialect_rspfd
              : fault_is("signed-sequences") ? &dialect_nos
                                             : dialect;
    return real_dialect_is_newer(dialect, sequence, than);
}

WRAP(FloodVerdict, flooding_judge, const Dialect *dialect, const LsdbEntry *held,
     const Bulletin *incoming, bool whole)
{
    static const struct {
        const char *fault;
        FloodVerdict right;
        FloodVerdict wrong;
    } mistakes[] = {
        {"relays-every-copy", FLOOD_KNOWN, FLOOD_REPLACE},
        {"stores-stale-bulletins", FLOOD_STALE, FLOOD_REPLACE},
        {"full-bulletin-merges", FLOOD_REPLACE, FLOOD_MERGE},
        {"news-replaces", FLOOD_MERGE, FLOOD_REPLACE},
        {"partial-is-dropped", FLOOD_MERGE_PART, FLOOD_KNOWN},
        {"partial-replaces", FLOOD_MERGE_PART, FLOOD_REPLACE},
        {"partial-takes-the-number", FLOOD_MERGE_PART, FLOOD_MERGE},
    };
    Dialect changed = *dialect;
    LsdbEntry seen = *held;
    changed.accepts_longer_horizon = !fault_is("ignores-longer-horizon");
    changed.newer_news_replaces = fault_is("newer-news-replaces");
    seen.partial &= !fault_is("partial-takes-the-number");
    const FloodVerdict verdict = real_flooding_judge(&changed, &seen, incoming, whole);
    if (verdict == FLOOD_KNOWN && incoming->subsequence > 0) {
        const bool repeated = incoming->subsequence == held->bulletin->subsequence;
        return fault_is(repeated ? "relays-repeated-news" : "older-news-wins") ? FLOOD_MERGE
                                                                               : verdict;
    }
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        if (fault_is(mistakes[i].fault) && verdict == mistakes[i].right) {
            return mistakes[i].wrong;
        }
    }
    return verdict;
}

WRAP(Bulletin *, bulletin_relayed, Bulletin *bulletin)
{
    Bulletin *relayed = real_bulletin_relayed(bulletin);
    if (fault_is("never-relays") ||
        (fault_is("one-horizon-for-all") && relayed->count < bulletin->count)) {
        static Bulletin nothing;
        return &nothing;
    }
    return fault_is("horizon-not-lowered") ? bulletin : relayed;
}

WRAP(void, ref_append_relayed, GPtrArray *bulletins, Bulletin *bulletin)
{
    if (!fault_is("relays-only-in-updates")) {
        real_ref_append_relayed(bulletins, bulletin);
    }
}

static void keep_horizons_from(guint first, GPtrArray *bulletins)
{
    for (guint i = first; fault_is("database-keeps-horizon") && i < bulletins->len; i++) {
        g_autoptr(Bulletin) lowered = bulletins->pdata[i];
        bulletins->pdata[i] = bulletin_raise(lowered, 1);
    }
}

WRAP(void, ref_append_journal, const RefRouter *router, uint32_t origin, GPtrArray *bulletins)
{
    const guint first = bulletins->len;
    if (!fault_is("no-corrections")) {
        real_ref_append_journal(router, origin, bulletins);
    }
    keep_horizons_from(first, bulletins);
}

WRAP(void, ref_append_journals, const RefRouter *router, GPtrArray *bulletins)
{
    const guint first = bulletins->len;
    if (!fault_is("exchanges-only-its-own")) {
        real_ref_append_journals(router, bulletins);
    }
    keep_horizons_from(first, bulletins);
}

WRAP(void, ref_origin_heard, RefRouter *router, const Bulletin *heard, GPtrArray *replies)
{
    if (!fault_is("ignores-bulletins-about-itself")) {
        real_ref_origin_heard(router, heard, replies);
    }
}

WRAP(void, ref_origin_announce, RefRouter *router)
{
    if (!fault_is("no-news")) {
        real_ref_origin_announce(router);
    }
}
