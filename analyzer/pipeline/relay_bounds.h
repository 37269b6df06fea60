/* Relates the clocks of two monitors that hear no station in common. Neither can hear a relay of an
 * update before the other hears it from its origin, which bounds the offset from both sides. */
#pragma once

#include "analyzer/base/common.h"

/* When each of two files first has one update. */
typedef struct {
    Time times[2];
    bool first_hand[2];
} SharedUpdate;

/* By how much the second file's clock is ahead; 0 if the bounds allow that. False if the updates
 * give no bounds, or contradictory ones. */
bool relay_bounds_estimate(const GArray *updates, Time *offset);
