/* Private namespaces for one vector. When their first process ends, for whatever reason, the
 * kernel ends all the others in them and removes their interfaces. */
#pragma once

#include "analyzer/base/common.h"

/* Enters new network, process and mount namespaces, inside a user namespace if it lacks the
 * privilege otherwise. It returns in a child, the first process there; the caller's process only
 * waits for that and exits. No private mount hides a path in `needed`. */
bool isolation_enter(const char *const *needed, GError **error);

/* True if /proc shows only this process and its descendants. */
bool isolation_has_own_proc(void);

/* Has this process killed when its parent ends. */
void die_with_parent(void);
