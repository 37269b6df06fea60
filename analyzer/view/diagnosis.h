/* Why a path ends where it does. */
#pragma once

#include "analyzer/view/path.h"

/* A sentence that names the router and the cause. The caller frees it. */
char *path_diagnose(Atlas *atlas, const Snapshot *snapshot, const Path *path, uint32_t destination);

/* True if the second path passes the routers of the first in reverse order. */
bool paths_mirror(const Network *network, const Path *out, const Path *back);
