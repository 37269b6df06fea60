/* Zeroed memory for a variable that frees itself. */
#pragma once

#include <stddef.h>

/* Like g_new0, but never NULL. It is out of line because clang-tidy 14 does not see the cleanup of
 * g_autofree, and would take each array that never leaves its function for a leak. */
#define SCRATCH(Type, count) ((Type *)scratch_new(count, sizeof(Type)))

void *scratch_new(size_t count, size_t size);
