#include "analyzer/protocols/rspf/routing/pool_use.h"

/* Of an origin or a prefix. */
typedef struct {
    uint32_t mentions;
    uint32_t links; /* an origin's only */
} Count;

static Count *mention(Index *index, uint64_t key)
{
    Count *count = index_find(index, key);
    if (!count) {
        count = g_new0(Count, 1);
        index_add(index, key, count);
    }
    count->mentions++;
    return count;
}

/* Returns an origin's links if this was its last mention, and otherwise 0. */
static uint32_t withdraw(Index *index, uint64_t key)
{
    Count *count = index_find(index, key);
    if (--count->mentions > 0) {
        return 0;
    }
    const uint32_t links = count->links;
    index_remove(index, key);
    g_free(count);
    return links;
}

void pool_use_add(PoolUse *use, uint32_t origin, const RspfEntry *entries, uint32_t count)
{
    Count *mentions = mention(&use->origins, origin);
    const uint32_t links = MAX(mentions->links, count + 1);
    use->links += links - mentions->links;
    mentions->links = links;

    for (uint32_t i = 0; i < count; i++) {
        (void)mention(&use->prefixes, prefix_key(rspf_entry_prefix(&entries[i])));
    }
}

void pool_use_remove(PoolUse *use, uint32_t origin, const RspfEntry *entries, uint32_t count)
{
    use->links -= withdraw(&use->origins, origin);

    for (uint32_t i = 0; i < count; i++) {
        (void)withdraw(&use->prefixes, prefix_key(rspf_entry_prefix(&entries[i])));
    }
}

void pool_use_clear(PoolUse *use)
{
    index_clear(&use->origins);
    index_clear(&use->prefixes);
}

uint32_t pool_use_links(const PoolUse *use, uint32_t origin)
{
    const Count *count = index_find(&use->origins, origin);
    return count ? count->links : 0;
}
