#include "conformance/router/logic/journal.h"

#include "analyzer/base/table_limits.h"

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

void ref_append_journals(const RefRouter *router, GPtrArray *bulletins)
{
    FOR_EACH_VALUE (const LsdbEntry, lsdb_entry, router->database) {
        ref_append_journal(router, lsdb_entry->bulletin->origin, bulletins);
    }
}
