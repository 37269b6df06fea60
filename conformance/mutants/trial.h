/* Builds one mutant, and plays vectors at it. */
#pragma once

#include "conformance/harness/script/vectors/vector.h"
#include "conformance/mutants/mutations.h"
#include "conformance/mutants/replay.h"

typedef struct {
    const Vector *vector;
    const Profile *profile;
    bool judges;    /* it is of the suite, and no noise */
    Replay *replay; /* of the unchanged router */
    uint32_t catches;
    uint32_t latest_catch; /* the place of that mutant */
} Play;

void play_free(void *play);

typedef enum {
    STATUS_NOT_BUILT,
    STATUS_UNCHANGED,    /* it sent just what the unchanged router sends */
    STATUS_SURVIVED,     /* it did not, and passed all the same */
    STATUS_WARNED,       /* only a SHOULD was found broken, so the exit status would be 0 */
    STATUS_INCONCLUSIVE, /* a preamble failed, and no MUST was found broken */
    STATUS_CAUGHT,       /* a vector failed, or the mutant crashed or hung in one */
    STATUS_COUNT
} Status;

/* It is kept up to date, so that it is right if the process dies. */
typedef struct {
    Status status;
    Play *play; /* the one that decided */
} Outcome;

/* Plays each at the unchanged router, which must pass, and fills in its replay. */
bool trial_of_original(GPtrArray *plays, const char *folder, GError **error);

/* For a process of its own. `folder` is for its files alone. */
void trial_of_mutant(const Mutation *mutation, const GPtrArray *plays, const char *folder,
                     volatile Outcome *outcome);
