#include "analyzer/base/nearest.h"

#include "analyzer/base/auto_new.h"

#include <string.h>

unsigned edit_distance(const char *a, const char *b)
{
    const unsigned length = (unsigned)strlen(b);
    g_autofree unsigned *row = AUTO_NEW(unsigned, length + 1);
    for (unsigned j = 0; j <= length; j++) {
        row[j] = j;
    }
    for (; *a; a++) {
        unsigned diagonal = row[0]++;
        for (unsigned j = 1; j <= length; j++) {
            const unsigned changed = diagonal + (g_ascii_tolower(*a) != g_ascii_tolower(b[j - 1]));
            const unsigned added = MIN(row[j], row[j - 1]) + 1;
            diagonal = row[j];
            row[j] = MIN(changed, added);
        }
    }
    return row[length];
}

static gint compare_by_distance(const void *first, const void *second, void *typed)
{
    const char *a = *(const char *const *)first;
    const char *b = *(const char *const *)second;
    const int nearer = (int)edit_distance(typed, a) - (int)edit_distance(typed, b);
    return nearer != 0 ? nearer : strcmp(a, b);
}

char *nearest_names(const char *typed, const GPtrArray *names, guint count)
{
    g_autoptr(GPtrArray) sorted = g_ptr_array_new();
    g_ptr_array_extend(sorted, without_const(names), NULL, NULL);
    g_ptr_array_sort_with_data(sorted, compare_by_distance, without_const(typed));
    g_ptr_array_insert(sorted, (gint)MIN(count, sorted->len), NULL);
    return g_strjoinv(", ", (char **)sorted->pdata);
}
