/* Time, errors and loops, as the whole analyzer uses them. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

#include "dissector/hash.h"
#include "dissector/link/ipv4.h"

/* Nanoseconds: since 1970 for a timestamp, or the length of an interval. */
typedef int64_t Time;

#define MILLISECOND INT64_C(1000000)
#define SECOND INT64_C(1000000000)

/* Timestamps are kept below this (the year 2116), so that sums and differences cannot overflow. */
#define TIME_LIMIT (INT64_MAX / 2)

static inline Time time_of(uint64_t seconds, uint64_t nanoseconds)
{
    if (seconds >= (uint64_t)(TIME_LIMIT / SECOND) || nanoseconds >= (uint64_t)SECOND) {
        return (Time)MIN(seconds, (uint64_t)(TIME_LIMIT / SECOND) - 1) * SECOND;
    }
    return (Time)seconds * SECOND + (Time)nanoseconds;
}

static inline double time_seconds(Time time)
{
    return (double)time / (double)SECOND;
}

/* For timers. It stands still while the machine is suspended. */
static inline Time monotonic_time(void)
{
    return g_get_monotonic_time() * (SECOND / G_USEC_PER_SEC);
}

/* Every error is a message for the user, so one domain and code serve. */
#define SET_ERROR(error, ...)                                                                      \
    g_set_error(error, g_quark_from_static_string("rspfscope"), 0, __VA_ARGS__)

/* Sets the error, and is false: for a function that returns whether it succeeded. */
#define FAIL_WITH(error, ...) (SET_ERROR(error, __VA_ARGS__), false)

/* In a function like printf: its text, which the caller frees. */
#define FORMATTED(format)                                                                          \
    __extension__({                                                                                \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        char *formatted = g_strdup_vprintf(format, arguments);                                     \
        va_end(arguments);                                                                         \
        formatted;                                                                                 \
    })

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are a type and a name. */

/* Visits each pointer in a GPtrArray, which must not grow meanwhile. */
#define FOR_EACH(Type, item, array)                                                                \
    for (Type * item, **item##_slot = (Type **)(void *)(array)->pdata;                             \
         (array)->len > 0 && item##_slot < (Type **)(void *)(array)->pdata + (array)->len &&       \
         (item = *item##_slot, true);                                                              \
         item##_slot++)

/* Visits each element of a GArray, by pointer. */
#define FOR_EACH_VALUE(Type, item, array)                                                          \
    for (Type *item = (Type *)(void *)(array)->data;                                               \
         (array)->len > 0 && item < (Type *)(void *)(array)->data + (array)->len; item++)

/* NOLINTEND(bugprone-macro-parentheses) */

/* For GLib's containers, which take no const pointers. */
static inline void *without_const(const void *pointer)
{
    return (void *)(uintptr_t)pointer;
}

static inline bool bytes_have_prefix(Bytes bytes, const char *prefix)
{
    return bytes_equal(bytes_first(bytes, strlen(prefix)), bytes_of_string(prefix));
}

/* The GDestroyNotify of a GArray. */
static inline void array_release(void *array)
{
    g_array_unref(array);
}

/* The sign of a - b, for sorting. */
#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

/* These two also serve for structs that start with an address, or with a prefix. */
static inline gint compare_addresses(const void *a, const void *b)
{
    return COMPARE(*(const uint32_t *)a, *(const uint32_t *)b);
}

static inline gint compare_prefixes(const void *a, const void *b)
{
    return COMPARE(prefix_key(*(const Prefix *)a), prefix_key(*(const Prefix *)b));
}

/* An element of a sorted array that compares equal to the key, or NULL. */
static inline void *array_search(const GArray *array, const void *key, GCompareFunc compare)
{
    const guint size = g_array_get_element_size(without_const(array));
    return array->len > 0 ? bsearch(key, array->data, array->len, size, compare) : NULL;
}

/* Sorts, and keeps the first of each run of equal elements. */
static inline void array_sort_unique(GArray *array, GCompareFunc compare)
{
    const size_t size = g_array_get_element_size(array);
    guint kept = 0;
    g_array_sort(array, compare);
    for (guint i = 0; i < array->len; i++) {
        if (kept == 0 || compare(array->data + (kept - 1) * size, array->data + i * size) != 0) {
            memmove(array->data + kept++ * size, array->data + i * size, size);
        }
    }
    g_array_set_size(array, kept);
}

/* Defines hash_key and keys_equal for a GHashTable whose keys are this struct, without padding. */
#define DEFINE_KEY_FUNCTIONS(Type)                                                                 \
    static guint hash_key(const void *key)                                                         \
    {                                                                                              \
        return (guint)hash_bytes(0, (Bytes){key, sizeof(Type)});                                   \
    }                                                                                              \
    static gboolean keys_equal(const void *a, const void *b)                                       \
    {                                                                                              \
        return memcmp(a, b, sizeof(Type)) == 0;                                                    \
    }

/* Where an address is, or belongs, in an array of pointers to structs that start with an address
 * and are sorted by it. */
static inline guint place_by_address(const GPtrArray *array, uint32_t address)
{
    guint low = 0;
    for (guint high = array->len; low < high;) {
        const guint middle = low + (high - low) / 2;
        if (*(const uint32_t *)array->pdata[middle] < address) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}
