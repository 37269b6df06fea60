/* Groups findings under the one thing that explains them. docs/audit.md gives the order. */
#pragma once

#include "analyzer/audit/cause.h"

/* Each finding above a note belongs to one of them. The worst come first. */
GArray *causes_of(const Network *network, const GPtrArray *findings);
