/* How many vectors run at a time, and how fast their devices are started. */
#pragma once

#include "conformance/harness/verdict/result.h"

typedef struct {
    uint32_t ceiling;
    uint32_t jobs;   /* for now: fewer after a stall */
    uint32_t starts; /* under way at a time */
    Time gap;        /* between two starts */
    Time last_cut;
} Pace;

/* `jobs` is the number that the user asked for, or 0. `cost` is all zero if it is not known.
 * `startup` is the time that the device has to start in. */
Pace pace_for(const DeviceCost *cost, Time startup, uint32_t jobs, uint32_t processors);

/* Takes note of a run that has ended. */
void pace_adjust(Pace *pace, bool stalled, Time started, Time now);

/* How many vectors to repeat at a time: one, unless their `work` would then outlast the `budget`.
 * The first repeats are round 1. */
uint32_t pace_for_repeats(const Pace *pace, uint32_t round, Time work, Time budget);
