/* Finds an object by a number, and owns nothing. Each frame needs a dozen such lookups, which take
 * a sixth of an audit's time in a GHashTable. This one is small enough to be inlined. */
#pragma once

#include "analyzer/base/common.h"

typedef struct {
    uint64_t key;
    void *value; /* NULL in a vacant slot */
} IndexSlot;

/* All zero when empty. */
typedef struct {
    IndexSlot *slots;
    uint32_t mask;
    uint32_t count;
} Index;

/* The key must be new, and the value not NULL. */
void index_add(Index *index, uint64_t key, void *value);
void index_remove(Index *index, uint64_t key);
void index_clear(Index *index);

/* In no useful order. The caller frees the array, and may change the index meanwhile. */
GPtrArray *index_values(const Index *index);

static inline uint32_t index_home(const Index *index, uint64_t key)
{
    return (uint32_t)(((key ^ key >> 32) * HASH_MULTIPLIER) >> 40) & index->mask;
}

/* The slot that holds the key, or else the vacant one where it belongs. */
static inline IndexSlot *index_slot(const Index *index, uint64_t key)
{
    uint32_t place = index_home(index, key);
    while (index->slots[place].key != key && index->slots[place].value) {
        place = (place + 1) & index->mask;
    }
    return &index->slots[place];
}

static inline void *index_find(const Index *index, uint64_t key)
{
    return index->slots ? index_slot(index, key)->value : NULL;
}
