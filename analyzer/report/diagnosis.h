/* Why a path ends where it does. */
#pragma once

#include "analyzer/view/path.h"

/* A sentence that names the router and the cause. The caller frees it. */
char *path_diagnose(const Path *path);

/* True if the second path passes the routers of the first in reverse order. */
bool paths_mirror(const Path *out, const Path *back);
