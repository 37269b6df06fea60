/* One vector, run from beginning to end in the calling process. */
#pragma once

#include "conformance/harness/verdict/result.h"

typedef struct {
    const Profile *profile;
    const char *folder; /* for the results; an absolute path */
    uint32_t block;
    int stop_pipe;
} VectorRunSettings;

/* Leaves ID.pcapng and the device's own folder ID.device in the results folder. */
Result *vector_run(const Vector *vector, const VectorRunSettings *settings);
