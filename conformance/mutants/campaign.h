/* Tries many mutants, side by side. */
#pragma once

#include "conformance/mutants/trial.h"

/* Returns an Outcome for each Mutation, for the caller to free. The plays are put in another order.
 */
Outcome *campaign_run(const GArray *mutations, GPtrArray *plays, const char *folder, uint32_t jobs);
