/* Learns the period of something that recurs. Real timers run from seconds to hours. */
#pragma once

#include "analyzer/base/common.h"

enum {
    INTERVAL_SAMPLES = 7
};

typedef struct {
    bool started;
    Time latest;
    Time period; /* 0 until it is known */
    Time gaps[INTERVAL_SAMPLES];
    uint32_t gap_count;
} Interval;

void interval_add(Interval *interval, Time now);

/* The time to the next occurrence will say nothing of the period, as after a restart. */
static inline void interval_break(Interval *interval)
{
    interval->started = false;
}
