#include "analyzer/base/nearest.h"

#include <string.h>

typedef struct {
    const char *name;
    unsigned distance;
} Candidate;

unsigned edit_distance(const char *a, const char *b)
{
    const unsigned length = (unsigned)strlen(b);
    unsigned *row = g_new0(unsigned, length + 1);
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
    const unsigned distance = row[length];
    g_free(row);
    return distance;
}

static gint compare_candidates(const void *first, const void *second)
{
    const Candidate *a = first;
    const Candidate *b = second;
    return a->distance != b->distance ? COMPARE(a->distance, b->distance)
                                      : strcmp(a->name, b->name);
}

char *nearest_names(const char *typed, const GPtrArray *names, guint count)
{
    g_autoptr(GArray) candidates = g_array_new(false, false, sizeof(Candidate));
    FOR_EACH (const char, name, names) {
        const Candidate candidate = {name, edit_distance(typed, name)};
        g_array_append_val(candidates, candidate);
    }
    g_array_sort(candidates, compare_candidates);
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < MIN(count, candidates->len); i++) {
        g_string_append_printf(text, "%s%s", i > 0 ? ", " : "",
                               g_array_index(candidates, Candidate, i).name);
    }
    return g_string_free(text, false);
}
