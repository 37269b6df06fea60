#include "analyzer/protocols/rspf/routing/bulletin.h"

#include "analyzer/base/table_limits.h"
#include "analyzer/protocols/rspf/routing/pool_use.h"

enum {
    INSERTION_SORT_LIMIT = 24,
    RECENT_SLOTS = 8192,
    RECENT_OCTETS = 112
};

/* Flooding puts the same octets on the air many times, and periodic updates do so again. */
typedef struct {
    Bulletin *bulletin; /* no reference: it leaves when it is freed */
    size_t length;
    uint8_t octets[RECENT_OCTETS];
} Recent;

struct BulletinPool {
    GHashTable *bulletins;
    PoolUse use;
    Bulletin *draft; /* built here first, so that a known bulletin costs no allocation */
    size_t draft_capacity;
    Recent recent[RECENT_SLOTS];
};

static guint hash_of(const void *bulletin)
{
    return ((const Bulletin *)bulletin)->hash;
}

static gboolean are_equal(const void *first, const void *second)
{
    const Bulletin *a = first;
    const Bulletin *b = second;
    return a->origin == b->origin && bulletin_same_number(a, b) && a->count == b->count &&
           memcmp(a->entries, b->entries, a->count * sizeof *a->entries) == 0;
}

BulletinPool *bulletin_pool_new(void)
{
    BulletinPool *pool = g_new0(BulletinPool, 1);
    pool->bulletins = g_hash_table_new(hash_of, are_equal);
    return pool;
}

void bulletin_pool_free(BulletinPool *pool)
{
    g_hash_table_unref(pool->bulletins);
    pool_use_clear(&pool->use);
    g_free(pool->draft);
    g_free(pool);
}

size_t bulletin_pool_size(const BulletinPool *pool)
{
    return g_hash_table_size(pool->bulletins);
}

const PoolUse *bulletin_pool_use(const BulletinPool *pool)
{
    return &pool->use;
}

static Bulletin *start_draft(BulletinPool *pool, uint32_t origin, uint16_t sequence,
                             uint8_t subsequence, size_t capacity)
{
    if (!pool->draft || capacity > pool->draft_capacity) {
        pool->draft = g_realloc(pool->draft, sizeof(Bulletin) + capacity * sizeof(RspfEntry));
        pool->draft_capacity = capacity;
    }
    *pool->draft = (Bulletin){
        .origin = origin, .sequence = sequence, .subsequence = subsequence, .pool = pool};
    return pool->draft;
}

static Bulletin *draft_like(const Bulletin *model, size_t capacity)
{
    return start_draft(model->pool, model->origin, model->sequence, model->subsequence, capacity);
}

static uint64_t rank_of(const RspfEntry *entry)
{
    return prefix_key(rspf_entry_prefix(entry)) << 24 | (uint64_t)entry->cost << 16 |
           (uint64_t)entry->horizon << 8 | entry->erp;
}

static int compare_entries(const void *a, const void *b)
{
    return COMPARE(rank_of(a), rank_of(b));
}

/* Most bulletins are short, and one is sorted for every frame. */
static void sort_entries(RspfEntry *entries, size_t count)
{
    if (count > INSERTION_SORT_LIMIT) {
        qsort(entries, count, sizeof *entries, compare_entries);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        const RspfEntry moved = entries[i];
        const uint64_t rank = rank_of(&moved);
        size_t place = i;
        for (; place > 0 && rank_of(&entries[place - 1]) > rank; place--) {
            entries[place] = entries[place - 1];
        }
        entries[place] = moved;
    }
}

static Bulletin *finish_draft(Bulletin *draft)
{
    const size_t size = draft->count * sizeof *draft->entries;
    sort_entries(draft->entries, draft->count);
    const uint64_t head =
        (uint64_t)draft->origin << 32 | (uint64_t)draft->sequence << 8 | draft->subsequence;
    draft->hash =
        (guint)hash_bytes(hash_number(0, head), (Bytes){(const uint8_t *)draft->entries, size});
    Bulletin *bulletin = g_hash_table_lookup(draft->pool->bulletins, draft);
    if (!bulletin) {
        for (uint32_t i = 0; i < draft->count; i++) {
            draft->horizon = MAX(draft->horizon, draft->entries[i].horizon);
            draft->links_hash =
                hash_number(draft->links_hash + 1, rank_of(&draft->entries[i]) >> 16);
        }
        bulletin = g_memdup2(draft, sizeof *draft + size);
        pool_use_add(&draft->pool->use, draft->origin, draft->entries, draft->count);
        draft->pool->use.octets += sizeof *draft + size;
        g_hash_table_add(draft->pool->bulletins, bulletin);
    }
    return bulletin_ref(bulletin);
}

/* Each version takes the places of the one before, so that few slots are in use. */
static Recent *recent_slot(BulletinPool *pool, uint32_t origin, uint8_t subsequence,
                           uint8_t horizon)
{
    const uint64_t hash = hash_number(origin, (uint64_t)subsequence << 32) >> 32;
    return &pool->recent[(hash + horizon) % RECENT_SLOTS];
}

void bulletin_free(Bulletin *bulletin)
{
    do {
        Bulletin *relayed = bulletin->relayed;
        Recent *recent =
            recent_slot(bulletin->pool, bulletin->origin, bulletin->subsequence, bulletin->horizon);
        recent->bulletin = recent->bulletin == bulletin ? NULL : recent->bulletin;
        pool_use_remove(&bulletin->pool->use, bulletin->origin, bulletin->entries, bulletin->count);
        bulletin->pool->use.octets -=
            sizeof *bulletin + bulletin->count * sizeof *bulletin->entries;
        g_hash_table_remove(bulletin->pool->bulletins, bulletin);
        g_clear_pointer(&bulletin->advertised, g_array_unref);
        g_free(bulletin);
        bulletin = relayed;
    } while (bulletin && --bulletin->references == 0);
}

static Bulletin *read_wire(BulletinPool *pool, const RspfBulletin *wire)
{
    Bulletin *draft = start_draft(pool, wire->router, wire->sequence, wire->subsequence,
                                  wire->bytes.length / RSPF_ADJACENCY_SIZE);
    RspfLink link;
    for (RspfLinkWalk walk = rspf_links(wire); rspf_next_link(&walk, &link);) {
        for (uint8_t i = 0; i < link.present; i++) {
            const Prefix prefix = rspf_adjacency(&link, i).prefix;
            draft->entries[draft->count++] =
                (RspfEntry){prefix.address, prefix.bits, link.cost, link.horizon, link.erp};
        }
    }
    return finish_draft(draft);
}

Bulletin *bulletin_from_wire(BulletinPool *pool, const RspfBulletin *wire)
{
    const Bytes links = bytes_after(wire->bytes, RSPF_NODE_SIZE);
    const uint8_t horizon = links.length > 0 ? links.data[RSPF_LINK_AT_HORIZON] : 0;
    Recent *recent = recent_slot(pool, wire->router, wire->subsequence, horizon);
    if (recent->bulletin && bytes_equal(wire->bytes, (Bytes){recent->octets, recent->length})) {
        return bulletin_ref(recent->bulletin);
    }
    Bulletin *bulletin = read_wire(pool, wire);
    if (wire->bytes.length <= RECENT_OCTETS && bulletin->horizon == horizon) {
        recent->bulletin = bulletin;
        recent->length = wire->bytes.length;
        memcpy(recent->octets, wire->bytes.data, recent->length);
    }
    return bulletin;
}

Bulletin *bulletin_from_entries(BulletinPool *pool, const RspfBulletin *header,
                                const RspfEntry *entries, size_t count)
{
    Bulletin *draft =
        start_draft(pool, header->router, header->sequence, header->subsequence, count);
    for (size_t i = 0; i < count; i++) {
        draft->entries[draft->count++] = entries[i];
    }
    return finish_draft(draft);
}

const RspfEntry *bulletin_find(const Bulletin *bulletin, Prefix prefix)
{
    const uint64_t key = prefix_key(prefix);
    uint32_t low = 0;
    for (uint32_t high = bulletin->count; low < high;) {
        const uint32_t middle = low + (high - low) / 2;
        if (prefix_key(rspf_entry_prefix(&bulletin->entries[middle])) < key) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    const RspfEntry *entry = &bulletin->entries[low];
    return low < bulletin->count && prefix_key(rspf_entry_prefix(entry)) == key ? entry : NULL;
}

Bulletin *bulletin_merge(const Bulletin *base, const Bulletin *changes, const Bulletin *numbered)
{
    Bulletin *draft = draft_like(numbered, (size_t)base->count + changes->count);
    for (uint32_t i = 0; i < base->count; i++) {
        if (!bulletin_find(changes, rspf_entry_prefix(&base->entries[i]))) {
            draft->entries[draft->count++] = base->entries[i];
        }
    }
    /* Endless news must not grow a bulletin for ever. */
    for (uint32_t i = 0; i < changes->count && draft->count < LIMIT_ADJACENCIES; i++) {
        if (changes->entries[i].cost != RSPF_COST_LOST) {
            draft->entries[draft->count++] = changes->entries[i];
        }
    }
    return finish_draft(draft);
}

Bulletin *bulletin_raise(const Bulletin *bulletin, unsigned hops)
{
    Bulletin *draft = draft_like(bulletin, bulletin->count);
    for (; draft->count < bulletin->count; draft->count++) {
        RspfEntry entry = bulletin->entries[draft->count];
        entry.horizon = (uint8_t)MIN(entry.horizon + hops, (unsigned)UINT8_MAX);
        draft->entries[draft->count] = entry;
    }
    return finish_draft(draft);
}

Bulletin *bulletin_with_last_hop_of(const Bulletin *bulletin, const Bulletin *other)
{
    Bulletin *draft = draft_like(bulletin, (size_t)bulletin->count + other->count);
    memcpy(draft->entries, bulletin->entries, bulletin->count * sizeof *draft->entries);
    draft->count = bulletin->count;
    for (uint32_t i = 0; i < other->count; i++) {
        const RspfEntry *entry = &other->entries[i];
        if (entry->horizon <= 1 && !bulletin_find(bulletin, rspf_entry_prefix(entry))) {
            draft->entries[draft->count++] = *entry;
        }
    }
    return finish_draft(draft);
}

static Bulletin *make_relayed(Bulletin *bulletin)
{
    if (bulletin->count == 0) {
        return bulletin;
    }
    Bulletin *draft = draft_like(bulletin, bulletin->count);
    for (uint32_t i = 0; i < bulletin->count; i++) {
        if (bulletin->entries[i].horizon > 1) {
            draft->entries[draft->count] = bulletin->entries[i];
            draft->entries[draft->count++].horizon--;
        }
    }
    return bulletin->relayed = finish_draft(draft);
}

Bulletin *bulletin_relayed(Bulletin *bulletin)
{
    return bulletin->relayed ? bulletin->relayed : make_relayed(bulletin);
}
