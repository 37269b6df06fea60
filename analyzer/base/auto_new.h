/* Zeroed memory for a variable that frees itself. */
#pragma once

#include <stddef.h>

/* Like g_new0, but never NULL. It is out of line because clang-tidy 14 does not see the cleanup of
 * g_autofree and g_autoptr, and would report a leak on each path that relies on it. */
#define AUTO_NEW(Type, count) ((Type *)auto_new(count, sizeof(Type)))

void *auto_new(size_t count, size_t size);
