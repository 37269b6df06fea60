#include "analyzer/protocols/rspf/rules/context.h"

typedef struct {
    uint32_t key[3];
    Time used;
    Time value[]; /* the record, aligned for any of its fields */
} RecordEntry;

DEFINE_KEY_FUNCTIONS(uint32_t[3])

GHashTable *records_new(void)
{
    return g_hash_table_new_full(hash_key, keys_equal, g_free, NULL);
}

void *record_for(const Audit *audit, RecordKind kind, uint32_t a, uint32_t b, size_t size)
{
    const uint32_t key[] = {kind, a, b};
    RecordEntry *entry = g_hash_table_lookup(rspf_audit(audit)->records, key);
    if (!entry) {
        entry = g_malloc0(sizeof *entry + size);
        memcpy(entry->key, key, sizeof key);
        g_hash_table_add(rspf_audit(audit)->records, entry);
    }
    entry->used = audit->network->now;
    return entry->value;
}

static gboolean is_unused_since(void *entry, void *value, void *before)
{
    (void)value;
    return ((const RecordEntry *)entry)->used < *(const Time *)before;
}

void records_forget(GHashTable *records, Time before)
{
    g_hash_table_foreach_remove(records, is_unused_since, &before);
}

uint32_t count_within(const Audit *audit, EventCount *events, Time window)
{
    if (events->count == 0 || audit->network->now - events->time > window) {
        *events = (EventCount){.frame = audit->network->frame, .time = audit->network->now};
    }
    return ++events->count;
}

bool has_just_started(const Audit *audit, const Router *router)
{
    const Time started = router->restarts.count > 0 ? router->restarts.time : router->first_heard;
    const bool young =
        router->restarts.count > 0 ||
        (own_belief(router) &&
         dialect_is_boot_sequence(dialect_of(router), own_belief(router)->held.bulletin->sequence));
    return young &&
           audit->network->now - started <= 4 * router_update_period(audit->network, router);
}

NameText number_of(const Bulletin *bulletin)
{
    NameText number;
    g_snprintf(number.text, sizeof number.text, bulletin->subsequence > 0 ? "#%u.%u" : "#%u",
               bulletin->sequence, bulletin->subsequence);
    return number;
}
