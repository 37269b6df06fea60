#include "conformance/router/logic/journal.h"

#include "analyzer/base/table_limits.h"
#include "conformance/router/logic/reach.h"

enum {
    MAXIMUM_BULLETINS = UINT8_MAX + 1, /* a full one, and news under every subsequence */
    MAXIMUM_ENTRIES = 2 * LIMIT_ADJACENCIES
};

const GPtrArray *ref_journal_find(const RefRouter *router, uint32_t origin)
{
    return g_hash_table_lookup(router->journals, GUINT_TO_POINTER(origin));
}

const Bulletin *ref_journal_latest(const RefRouter *router, uint32_t origin)
{
    const GPtrArray *journal = ref_journal_find(router, origin);
    return journal ? journal->pdata[journal->len - 1] : NULL;
}

bool ref_journal_has_basis_of(const RefRouter *router, const Bulletin *news)
{
    const GPtrArray *journal = ref_journal_find(router, news->origin);
    for (guint i = 0; journal && i < journal->len; i++) {
        const Bulletin *earlier = journal->pdata[i];
        if (earlier->sequence == news->sequence && earlier->subsequence < news->subsequence) {
            return true;
        }
    }
    return false;
}

static bool displaces(const Bulletin *bulletin, const Bulletin *old)
{
    return bulletin_same_number(bulletin, old) ||
           (bulletin->subsequence == 0 && bulletin->sequence != old->sequence);
}

/* Drops the oldest bulletins at the limits. The later ones are still valid as news (2.1 IV.5). */
static void trim(GPtrArray *journal)
{
    size_t entries = 0;
    guint kept = 0;
    for (; kept < journal->len && kept < MAXIMUM_BULLETINS; kept++) {
        entries += ((const Bulletin *)journal->pdata[journal->len - 1 - kept])->count;
        if (entries > MAXIMUM_ENTRIES) {
            break;
        }
    }
    g_ptr_array_remove_range(journal, 0, journal->len - kept);
}

void ref_journal_record(RefRouter *router, Bulletin *bulletin)
{
    GPtrArray *journal = g_hash_table_lookup(router->journals, GUINT_TO_POINTER(bulletin->origin));
    if (!journal) {
        journal = ref_bulletins_new();
        g_hash_table_insert(router->journals, GUINT_TO_POINTER(bulletin->origin), journal);
    }
    for (guint i = journal->len; i > 0; i--) {
        if (displaces(bulletin, journal->pdata[i - 1])) {
            g_ptr_array_remove_index(journal, i - 1);
        }
    }
    g_ptr_array_insert(journal, bulletin->subsequence == 0 ? 0 : -1, bulletin_ref(bulletin));
    trim(journal);
}

void ref_append_relayed(GPtrArray *bulletins, Bulletin *bulletin)
{
    Bulletin *relayed = bulletin_relayed(bulletin);
    if (relayed->count > 0) {
        g_ptr_array_add(bulletins, bulletin_ref(relayed));
    }
}

void ref_append_journal(const RefRouter *router, uint32_t origin, GPtrArray *bulletins)
{
    const GPtrArray *journal = ref_journal_find(router, origin);
    for (guint i = 0; journal && i < journal->len; i++) {
        ref_append_relayed(bulletins, journal->pdata[i]);
    }
}

/* NOS gets each bulletin after one that lists its origin. The rest go by address. */
void ref_append_journals(const RefRouter *router, GPtrArray *bulletins)
{
    g_autoptr(GHashTable) reached = g_hash_table_new(NULL, NULL);
    if (router->config->dialect->drops_unreachable) {
        g_autoptr(GPtrArray) order = ref_reach(router, reached);
        for (guint i = 0; i < order->len; i++) {
            ref_append_journal(router, GPOINTER_TO_UINT(order->pdata[i]), bulletins);
        }
    }
    FOR_EACH_VALUE (const LsdbEntry, lsdb_entry, router->database) {
        const uint32_t origin = lsdb_entry->bulletin->origin;
        if (!g_hash_table_contains(reached, GUINT_TO_POINTER(origin))) {
            ref_append_journal(router, origin, bulletins);
        }
    }
}

static void remove_origin(GPtrArray *bulletins, uint32_t origin)
{
    for (guint i = bulletins->len; i > 0; i--) {
        if (((const Bulletin *)bulletins->pdata[i - 1])->origin == origin) {
            g_ptr_array_remove_index(bulletins, i - 1);
        }
    }
}

void ref_relay_newly_reached(RefRouter *router)
{
    if (!router->config->dialect->drops_unreachable) {
        return;
    }
    g_autoptr(GHashTable) before = router->reached;
    router->reached = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) order = ref_reach(router, router->reached);
    for (guint i = 0; i < order->len; i++) {
        if (!g_hash_table_contains(before, order->pdata[i])) {
            remove_origin(router->relays, GPOINTER_TO_UINT(order->pdata[i]));
            ref_append_journal(router, GPOINTER_TO_UINT(order->pdata[i]), router->relays);
        }
    }
}
