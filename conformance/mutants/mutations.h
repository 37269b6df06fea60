/* Mechanical changes to C source. They rely on clang-format's layout, and one that does not compile
 * is simply dropped. */
#pragma once

#include "analyzer/base/common.h"

typedef struct {
    const char *path; /* from the project's top */
    const char *source;
    size_t start;
    size_t end;
    char *replacement;
    char *function; /* or the table, or whatever else begins at the margin */
    uint32_t line;
    char *description; /* the line, with [old => new] in it */
} Mutation;

/* Appends a Mutation for each change. Both texts must outlive them. */
void mutations_find(const char *path, const char *source, GArray *mutations);
void mutation_clear(void *data);

/* The whole file, changed. */
char *mutation_apply(const Mutation *mutation);
