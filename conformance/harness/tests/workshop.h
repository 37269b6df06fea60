/* A scratch folder for a test's profiles, vectors and results, and rspfcert at work in it. */
#pragma once

#include "analyzer/tests/program.h"

typedef struct {
    char *folder;
    GString *script;
} Workshop;

Workshop *workshop_new(void);
void workshop_free(Workshop *workshop);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Workshop, workshop_free)

void workshop_write(const Workshop *workshop, const char *name, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* A shell command line, run in the folder. */
Run *workshop_run(const Workshop *workshop, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Runs are mostly waiting, so a test queues several and has them run side by side. Each gets the
 * profile NAME.yaml, made of these lines under a header, and leaves its results in NAME. */
void workshop_queue(Workshop *workshop, const char *name, const char *profile, const char *vectors);
void workshop_run_queue(Workshop *workshop);

/* The JSON report of a queued run. */
json_t *workshop_report(const Workshop *workshop, const char *name);

/* One vector's element of a report, which must be there. Failures that follow quote it. */
json_t *result_of(const json_t *report, const char *vector);
