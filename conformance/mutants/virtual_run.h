/* Plays a vector on the virtual clock. The harness is the real one: the linker puts the functions
 * of virtual_run.c in the place of its clock, its attachments and its device. */
#pragma once

#include "conformance/harness/verdict/result.h"
#include "conformance/mutants/replay.h"

/* The caller frees the result and the replay. */
Result *virtual_run(const RouterEntry *entry, const Vector *vector, const Profile *profile,
                    const char *folder, Replay **replay);
