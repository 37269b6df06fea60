/* How sure a monitor is of what it says about a router. */
#pragma once

#include "analyzer/base/table.h"

/* From the weakest to the strongest. */
typedef enum {
    EVIDENCE_ASSUMED,  /* flooding should have brought it there */
    EVIDENCE_INFERRED, /* it was sent where the router is known to hear */
    EVIDENCE_PROVEN    /* the router itself sent it */
} Evidence;

const char *evidence_name(Evidence evidence);
void table_add_evidence(Table *table, Evidence evidence);
