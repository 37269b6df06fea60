/* Runs the built rspfscope as a user would. */
#pragma once

#include <jansson.h>

#include "analyzer/base/common.h"
#include "dissector/tests/test.h"

typedef struct {
    int status;
    char *out;
    char *err;
} Run;

/* Ours, with the programs just built first on PATH. */
GStrv program_environment(void);

/* Runs a shell command line, in which `rspfscope` is the program just built. */
Run *run(const char *format, ...) G_GNUC_PRINTF(1, 2);
void run_free(Run *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Run, run_free)

/* The same, for a command that must print one JSON document and not fail. */
json_t *run_json(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* The member as a string; "" if it is absent or null. */
const char *text_at(const json_t *object, const char *key);
json_int_t number_at(const json_t *object, const char *key);

/* The first object of the array whose member has this value, or NULL. */
json_t *find_by(const json_t *array, const char *key, const char *value);
bool has_text(const json_t *array, const char *value);

/* The paths that match a shell pattern, of which there must be some. */
GStrv files_matching(const char *pattern);
