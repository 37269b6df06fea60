/* Flooding where the monitor cannot see it. */
#pragma once

#include "analyzer/protocols/rspf/inference/snapshot.h"

/* Passes each bulletin on, within its horizon, over every link whose traffic we did not hear.
 * What this adds to a database is marked as assumed. */
void assume_flooding(Snapshot *snapshot);
