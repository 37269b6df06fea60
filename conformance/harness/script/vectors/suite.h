/* The vectors of one run, from the bundled files and the user's. */
#pragma once

#include "conformance/harness/script/vectors/vector.h"

enum {
    VECTOR_FORMAT = 1
};

typedef struct {
    Catalogue *catalogue;
    GPtrArray *documents;
    GHashTable *preambles;
    GPtrArray *vectors; /* all that were read */
    GPtrArray *chosen;  /* in the order of their first requirements */
    guint bundled_count;
    char *version; /* the release, and a digest of the bundled files that ignores line ends */
} Suite;

/* Each word is a file, a folder, or a pattern for the ids of vectors or requirements. Without any,
 * all bundled vectors are chosen. Every vector is checked before this returns. */
Suite *suite_load(const char *const *words, GError **error);
void suite_free(Suite *suite);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Suite, suite_free)

/* Checks the chosen vectors with the profile's values, and its known failures against the suite. */
bool suite_check_profile(const Suite *suite, const Profile *profile, GError **error);
