/* Groups findings under the one thing that explains them. */
#pragma once

#include "analyzer/audit/cause.h"

/* Each finding above a note belongs to one of them. The worst come first. */
GArray *causes_of(const Network *network, const GPtrArray *findings);
