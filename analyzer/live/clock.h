/* The monitor's time. It runs evenly whatever is done to the wall clock: a board without a battery
 * starts days behind, and is then stepped. */
#pragma once

#include "analyzer/base/common.h"

typedef struct {
    Time origin; /* added to the time since boot */
    Time offset; /* added to our time, it gives the wall clock's */
} Clock;

/* Includes time spent suspended. */
Time time_since_boot(void);

/* How much of that was spent so. */
Time time_suspended(void);

Time wall_time(void);

Clock clock_start(void);

static inline Time clock_now(const Clock *clock)
{
    return clock->origin + time_since_boot();
}

/* Goes on from an earlier recording, which ended at this time and with this offset. Our time is
 * then no earlier than that. */
void clock_resume(Clock *clock, Time time, Time offset);

/* How far the wall clock has been stepped since the last call; 0 if it has not. */
Time clock_follow_wall(Clock *clock);
