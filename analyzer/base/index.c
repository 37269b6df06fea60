#include "analyzer/base/index.h"

enum {
    FIRST_CAPACITY = 8
};

static uint32_t capacity_of(const Index *index)
{
    return index->slots ? index->mask + 1 : 0;
}

static void grow(Index *index)
{
    const Index old = *index;
    const uint32_t capacity = MAX(2 * capacity_of(&old), (uint32_t)FIRST_CAPACITY);
    index->slots = g_new0(IndexSlot, capacity);
    index->mask = capacity - 1;
    for (uint32_t i = 0; i < capacity_of(&old); i++) {
        if (old.slots[i].value) {
            *index_slot(index, old.slots[i].key) = old.slots[i];
        }
    }
    g_free(old.slots);
}

void index_add(Index *index, uint64_t key, void *value)
{
    if (index->count >= capacity_of(index) / 2) {
        grow(index);
    }
    *index_slot(index, key) = (IndexSlot){key, value};
    index->count++;
}

/* Linear probing: later keys of the same run move up, so that the gap ends no search early. */
void index_remove(Index *index, uint64_t key)
{
    if (!index_find(index, key)) {
        return;
    }
    IndexSlot *slots = index->slots;
    uint32_t gap = (uint32_t)(index_slot(index, key) - slots);
    for (uint32_t i = (gap + 1) & index->mask; slots[i].value; i = (i + 1) & index->mask) {
        if (((i - index_home(index, slots[i].key)) & index->mask) >= ((i - gap) & index->mask)) {
            slots[gap] = slots[i];
            gap = i;
        }
    }
    slots[gap] = (IndexSlot){0};
    index->count--;
}

void index_clear(Index *index)
{
    g_free(index->slots);
    *index = (Index){0};
}

GPtrArray *index_values(const Index *index)
{
    GPtrArray *values = g_ptr_array_sized_new(index->count);
    for (uint32_t i = 0; i < capacity_of(index); i++) {
        if (index->slots[i].value) {
            g_ptr_array_add(values, index->slots[i].value);
        }
    }
    return values;
}
