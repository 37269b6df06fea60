/* One vector, run from beginning to end in the calling process. */
#pragma once

#include "conformance/harness/verdict/result.h"

/* Leaves ID.pcapng and the device's own folder ID.device in `results`, an absolute path. It
 * stops when `stop_pipe` is readable. If that is a socket, it gets an octet once the device speaks.
 */
Result *vector_run(const Vector *vector, const Profile *profile, const char *results,
                   uint32_t block, int stop_pipe);
