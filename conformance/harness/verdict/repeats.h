/* One verdict from several runs of a vector. docs/certify.md has the rules. */
#pragma once

#include "conformance/harness/verdict/result.h"

enum {
    RUN_LIMIT = 5
};

/* What it takes to settle any verdict but a pass. A run that the machine held up never counts. */
typedef enum {
    PROOF_TWO_RUNS,
    PROOF_ONE_FAILURE, /* but two runs that do not reach the test */
    PROOF_ONE_RUN
} Proof;

/* True if these Results, in the order of their runs, call for no further one. */
bool repeats_suffice(const GPtrArray *runs, Proof proof);

/* Takes the run that shows most out of the array, and gives it the verdict of them all. */
Result *repeats_judge(GPtrArray *runs, Proof proof);
