/* A world of its own for one vector. When its first process ends, for whatever reason, the kernel
 * ends all the others in it and removes its interfaces. */
#pragma once

#include "analyzer/base/common.h"

/* Enters new network, process and mount namespaces, inside a user namespace if it lacks the
 * privilege otherwise. It returns in a child, the first process there; the caller's process only
 * waits for that and exits. The paths that are `needed` stay in sight. */
bool isolation_enter(const char *const *needed, GError **error);

/* Has this process killed when its parent ends. */
void die_with_parent(void);
