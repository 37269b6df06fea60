/* Bulletins as routers store them. They never change, and equal ones are one object: a thousand
 * databases share a single copy, and comparing pointers compares contents. */
#pragma once

#include "analyzer/base/common.h"
#include "dissector/rspf/procedures.h"

typedef struct BulletinPool BulletinPool;
typedef struct PoolUse PoolUse;
typedef struct Bulletin Bulletin;

struct Bulletin {
    uint32_t origin;
    uint16_t sequence;
    uint8_t subsequence;
    uint8_t horizon; /* the longest of its entries' */
    uint32_t count;
    uint64_t links_hash; /* equal for bulletins with the same prefixes at the same costs */

    guint hash;
    guint references;
    BulletinPool *pool;
    Bulletin *relayed;
    GArray *advertised;  /* the entries as the view takes them, once it has asked */
    RspfEntry entries[]; /* sorted by prefix, then by cost */
};

BulletinPool *bulletin_pool_new(void);

/* Every bulletin must have been released first. */
void bulletin_pool_free(BulletinPool *pool);

/* How many distinct bulletins are alive. */
size_t bulletin_pool_size(const BulletinPool *pool);

const PoolUse *bulletin_pool_use(const BulletinPool *pool);

/* These return a new reference. `header` gives the router and the numbers. */
Bulletin *bulletin_from_wire(BulletinPool *pool, const RspfBulletin *wire);
Bulletin *bulletin_from_entries(BulletinPool *pool, const RspfBulletin *header,
                                const RspfEntry *entries, size_t count);

/* `base` with the changes applied (2.1 IV.6), under the numbers of `numbered`. Endless news
 * cannot grow it past the limit on adjacencies. */
Bulletin *bulletin_merge(const Bulletin *base, const Bulletin *changes, const Bulletin *numbered);

/* The same bulletin as it stood some hops earlier, less the links that have run out since. */
Bulletin *bulletin_raise(const Bulletin *bulletin, unsigned hops);

/* `bulletin` plus those entries of `other` that a relay would leave out. */
Bulletin *bulletin_with_last_hop_of(const Bulletin *bulletin, const Bulletin *other);

/* What a relay sends (IV.2): each horizon lowered by 1, less the links that reach 0. The result
 * lives as long as `bulletin` does. */
Bulletin *bulletin_relayed(Bulletin *bulletin);

/* The cheapest entry for this prefix as sent, or NULL. */
const RspfEntry *bulletin_find(const Bulletin *bulletin, Prefix prefix);

/* For bulletin_unref alone. */
void bulletin_free(Bulletin *bulletin);

static inline void bulletin_unref(Bulletin *bulletin)
{
    if (bulletin && --bulletin->references == 0) {
        bulletin_free(bulletin);
    }
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Bulletin, bulletin_unref)

static inline Bulletin *bulletin_ref(Bulletin *bulletin)
{
    if (bulletin) {
        bulletin->references++;
    }
    return bulletin;
}

/* Makes `*slot` hold a reference to `bulletin`, which may be NULL. */
static inline void bulletin_set(Bulletin **slot, Bulletin *bulletin)
{
    Bulletin *old = *slot;
    *slot = bulletin_ref(bulletin);
    bulletin_unref(old);
}

static inline bool bulletin_same_number(const Bulletin *a, const Bulletin *b)
{
    return a->sequence == b->sequence && a->subsequence == b->subsequence;
}

static inline bool bulletin_lists_host(const Bulletin *bulletin, uint32_t address)
{
    const RspfEntry *entry = bulletin_find(bulletin, prefix_of_host(address));
    return entry && entry->cost != RSPF_COST_LOST;
}

/* For rspf_is_poll. `bulletin` is NULL if the origin is unknown. */
static inline RspfLatest bulletin_as_latest(const Bulletin *bulletin, const Dialect *dialect)
{
    return bulletin ? (RspfLatest){dialect, bulletin->count > 0, bulletin->subsequence,
                                   bulletin->sequence}
                    : (RspfLatest){0};
}
