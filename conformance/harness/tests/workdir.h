/* A scratch folder for a test's profiles, vectors and results, and rspfcert at work in it. */
#pragma once

#include "analyzer/tests/program.h"

typedef struct {
    char *folder;
    GString *script;
} Workdir;

Workdir *workdir_new(void);
void workdir_free(Workdir *workdir);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Workdir, workdir_free)

void workdir_write(const Workdir *workdir, const char *name, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* A shell command line, run in the folder. */
Run *workdir_run(const Workdir *workdir, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Runs are mostly waiting, so a test queues several and has them run side by side. Each gets the
 * profile NAME.yaml, made of these lines under a header, and leaves its results in NAME. */
void workdir_queue(Workdir *workdir, const char *name, const char *profile, const char *vectors);
void workdir_run_queue(Workdir *workdir);

/* The JSON report of a queued run. */
json_t *workdir_report(const Workdir *workdir, const char *name);

/* One vector's element of a report, which must be there. Failures that follow quote it. */
json_t *result_of(const json_t *report, const char *vector);
