#include "analyzer/base/index.h"

#include "dissector/tests/test.h"

enum {
    KEYS = 600
};

/* Few enough keys that they collide, and come and go. */
TEST(an_index_finds_what_a_plain_array_holds)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    uint64_t keys[KEYS] = {0};
    bool present[KEYS] = {false};
    for (size_t i = 1; i < KEYS; i++) {
        keys[i] = (uint64_t)g_rand_int(random) << 32 | i;
    }
    Index index = {0};
    index_remove(&index, 0);
    for (unsigned step = 0; step < 5000; step++) {
        const int chosen = g_rand_int_range(random, 0, (int)MIN(step / 4 + 1, (unsigned)KEYS));
        if (present[chosen]) {
            index_remove(&index, keys[chosen]);
        } else {
            index_add(&index, keys[chosen], &present[chosen]);
        }
        present[chosen] = !present[chosen];
        unsigned count = 0;
        unsigned wrong = 0;
        for (size_t i = 0; i < KEYS; i++) {
            count += present[i];
            wrong += index_find(&index, keys[i]) != (present[i] ? &present[i] : NULL);
        }
        g_autoptr(GPtrArray) values = index_values(&index);
        CHECK_NUMBER(wrong, 0);
        CHECK_NUMBER(values->len, count);
    }
    index_clear(&index);
}
