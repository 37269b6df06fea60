/* Why a path ends where it does. */
#pragma once

#include "analyzer/view/health.h"

/* A sentence that names the router and the cause. The caller frees it. */
char *path_diagnose(const Path *path);

/* Why a route is doubtful or broken, in a clause; NULL if it is good. The caller frees it. */
char *health_reason(const View *view, Health health);

Style health_style(HealthLevel level);

/* True if the second path passes the routers of the first in reverse order. */
bool paths_mirror(const Path *out, const Path *back);
