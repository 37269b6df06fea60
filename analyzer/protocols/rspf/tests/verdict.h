/* What an audit found, in forms that tests can compare. */
#pragma once

#include "analyzer/pipeline/analysis.h"
#include "dissector/tests/test.h"

/* Each finding of this rule, as "warning B 2" (severity, router, count), joined by commas. */
char *verdict_of(const Analysis *analysis, const char *rule);

/* Which of a capture's frames the monitor gets. */
typedef struct {
    uint32_t first;
    uint32_t last;
    unsigned percent_lost;
    unsigned seed;
} Reception;

/* Audits a capture as a monitor with this reception would have heard it. */
Analysis *audit_capture(const char *path, Reception reception);
