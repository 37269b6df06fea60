#include "conformance/router/logic/origin.h"

#include "analyzer/protocols/rspf/routing/flooding.h"
#include "conformance/router/logic/journal.h"
#include "conformance/router/logic/stations.h"
#include "conformance/router/logic/transmit.h"

/* 2.1 Appendix I */
static uint8_t horizon_for(const RefConfig *config, const RefStation *station)
{
    if (!ref_state_rests_on_arp(station->state)) {
        return config->horizons.link;
    }
    FOR_EACH_VALUE (const RefGroup, group, config->groups) {
        if (prefix_contains(group->prefix, station->address)) {
            return config->horizons.local;
        }
    }
    return config->horizons.portable;
}

static gint compare_costs(const void *a, const void *b)
{
    return COMPARE(((const RspfEntry *)a)->cost, ((const RspfEntry *)b)->cost);
}

static gint compare_destinations(const void *a, const void *b)
{
    return COMPARE(prefix_key(rspf_entry_prefix(a)), prefix_key(rspf_entry_prefix(b)));
}

static Bulletin *own_bulletin(const RefRouter *router, uint16_t sequence, uint8_t subsequence,
                              const GArray *entries)
{
    const RspfBulletin header = {
        .router = router->config->address, .sequence = sequence, .subsequence = subsequence};
    return bulletin_from_entries(router->pool, &header, (const void *)entries->data, entries->len);
}

static Bulletin *list_links(const RefRouter *router, bool (*wanted)(RefState), uint16_t sequence,
                            uint8_t subsequence)
{
    const RefConfig *config = router->config;
    g_autoptr(GArray) entries = g_array_new(false, false, sizeof(RspfEntry));
    FOR_EACH (const RefStation, station, router->stations) {
        if (wanted(station->state)) {
            const RspfEntry entry = {station->address, IPV4_HOST_BITS,
                                     ref_station_cost(router, station),
                                     horizon_for(config, station), 0};
            g_array_append_val(entries, entry);
        }
    }
    FOR_EACH_VALUE (const RefGroup, group, config->groups) {
        const RspfEntry entry = {group->prefix.address, group->prefix.bits, group->cost,
                                 config->horizons.group, 0};
        g_array_append_val(entries, entry);
    }
    /* A neighbour that is heard on two interfaces is listed once, at the lower cost. */
    g_array_sort(entries, compare_costs);
    array_sort_unique(entries, compare_destinations);
    return own_bulletin(router, sequence, subsequence, entries);
}

Bulletin *ref_origin_usable_links(const RefRouter *router)
{
    return list_links(router, ref_state_is_usable, 0, 0);
}

/* The router's complete link list as last announced, with its latest number. */
static Bulletin *published(const RefRouter *router)
{
    return lsdb_find(router->database, router->config->address)->bulletin;
}

static void publish(RefRouter *router, Bulletin *list)
{
    lsdb_put(router->database,
             &(LsdbEntry){.bulletin = list, .evidence = EVIDENCE_PROVEN, .horizon = list->horizon});
}

/* The number goes to 0 where the dialect's numbers wrap (2.1 IV.6). */
static uint16_t sequence_after(const RefRouter *router, uint16_t sequence)
{
    return dialect_sequence_step(&router->rules, &sequence, 1) ? sequence : 0;
}

/* Returns a new reference to the full bulletin that follows this sequence number (2.1 IV.6). */
static Bulletin *publish_full(RefRouter *router, uint16_t after)
{
    Bulletin *full = list_links(router, ref_state_is_listed, sequence_after(router, after), 0);
    publish(router, full);
    return full;
}

void ref_origin_start(RefRouter *router)
{
    g_autoptr(Bulletin) list = list_links(router, ref_state_is_listed, 0, 0);
    publish(router, list);
}

/* 2.1 IV.6. Bad news keeps the horizon with which its link was announced. */
static Bulletin *news_between(const RefRouter *router, const Bulletin *old, const Bulletin *list)
{
    g_autoptr(GArray) changes = g_array_new(false, false, sizeof(RspfEntry));
    for (const RspfEntry *entry = list->entries; entry < list->entries + list->count; entry++) {
        const RspfEntry *before = bulletin_find(old, rspf_entry_prefix(entry));
        if (!before || before->cost != entry->cost || before->horizon != entry->horizon) {
            g_array_append_vals(changes, entry, 1);
        }
    }
    for (uint32_t i = 0; i < old->count; i++) {
        RspfEntry entry = old->entries[i];
        if (!bulletin_find(list, rspf_entry_prefix(&entry))) {
            entry.cost = RSPF_COST_LOST;
            g_array_append_val(changes, entry);
        }
    }
    return own_bulletin(router, list->sequence, list->subsequence, changes);
}

/* 2.1 IV.6: a full bulletin may always take the place of news. It must where relays merge news into
 * their list: they pass on no loss (specs/dialects.md, "Flooding"). */
static bool can_send_news(const RefRouter *router)
{
    /* specs/procedures.md, "Originating": a full bulletin follows the last subsequence. */
    return !router->needs_full && !router->config->dialect->relays_merged_news &&
           published(router)->subsequence < UINT8_MAX;
}

static void append_news(RefRouter *router, GPtrArray *bulletins)
{
    const Bulletin *old = published(router);
    g_autoptr(Bulletin) list =
        list_links(router, ref_state_is_listed, old->sequence, (uint8_t)(old->subsequence + 1));
    g_autoptr(Bulletin) news = news_between(router, old, list);
    if (news->count == 0) {
        return;
    }
    if (!can_send_news(router)) {
        g_ptr_array_add(bulletins, publish_full(router, old->sequence));
    } else {
        publish(router, list);
        g_ptr_array_add(bulletins, bulletin_ref(news));
    }
}

/* A list that has changed since the last full bulletin needs a new number to be sent whole. Every
 * neighbour must hear that number, since later news builds on it (2.1 IV.6). */
static void append_full_if_changed(RefRouter *router, GPtrArray *broadcast)
{
    if (published(router)->subsequence > 0) {
        g_ptr_array_add(broadcast, publish_full(router, published(router)->sequence));
    }
}

static void send_database(RefRouter *router, const RefPeer *to)
{
    g_autoptr(GPtrArray) bulletins = ref_bulletins_new();
    g_ptr_array_add(bulletins, bulletin_ref(published(router)));
    ref_append_journals(router, bulletins);
    ref_send_bulletins(router, to, bulletins);
}

/* The news and the full bulletin share an envelope. If they were sent separately, the relays of the
 * news would arrive after the full bulletin, and be corrected as stale (2.1 IV.3). */
void ref_origin_announce(RefRouter *router)
{
    g_autoptr(GPtrArray) broadcast = ref_bulletins_new();
    append_news(router, broadcast);
    router->needs_full = false;
    FOR_EACH (const RefStation, station, router->stations) {
        if (station->needs_database) {
            append_full_if_changed(router, broadcast);
        }
    }
    ref_broadcast_bulletins(router, broadcast);
    FOR_EACH (RefStation, station, router->stations) {
        if (station->needs_database) {
            station->needs_database = false;
            send_database(router, &station->peer); /* 2.1 IV.3 */
        }
    }
}

void ref_origin_update(RefRouter *router)
{
    g_autoptr(GPtrArray) bulletins = ref_bulletins_new();
    g_ptr_array_add(bulletins, publish_full(router, published(router)->sequence));
    ref_append_journals(router, bulletins);
    ref_broadcast_bulletins(router, bulletins);
    router->restarts = 0;
}

/* specs/procedures.md, "Restart". The jumps are limited, because two routers with one address would
 * raise each other's sequence number for ever. */
void ref_origin_heard(RefRouter *router, const Bulletin *heard, GPtrArray *replies)
{
    /* Half way round NOS's circle neither number is the newer. Ours must then give way, or the two
     * routers would correct each other for ever. */
    const int order = -flooding_compare(&router->rules, published(router), heard);
    if (order < 0) {
        append_full_if_changed(router, router->relays);
        g_ptr_array_add(replies, bulletin_ref(published(router)));
    } else if (order > 0 && router->restarts == REF_LIMIT_RESTARTS) {
        ref_log_limit(router, "newer bulletins keep coming under our address; is it used twice?");
    } else if (order > 0) {
        router->restarts++;
        ref_log(router, "the network holds our sequence %u; continuing after it", heard->sequence);
        g_ptr_array_add(router->relays, publish_full(router, heard->sequence));
    }
}
