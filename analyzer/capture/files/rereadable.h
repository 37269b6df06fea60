/* Input that can be read twice. */
#pragma once

#include "analyzer/base/common.h"

typedef struct {
    char **paths;
    char **names;      /* what the user calls each of `paths`, for messages */
    GPtrArray *copies; /* private */
} Rereadable;

/* Returns a copy of `paths` in which "-", and anything else that
 * is not a regular file (a pipe, /dev/fd/63), is replaced by a temporary copy. */
Rereadable *rereadable_new(const char *const *paths, GError **error);

/* Deletes the temporary copies. */
void rereadable_free(Rereadable *rereadable);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rereadable, rereadable_free)
