/* One vector, run from beginning to end in the calling process. */
#pragma once

#include "conformance/harness/verdict/result.h"

/* Leaves ID.pcapng and the device's own folder ID.device in `results`, an absolute path. */
Result *vector_run(const Vector *vector, const Profile *profile, const char *results,
                   uint32_t block, int stop_pipe);
