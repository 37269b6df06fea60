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

/* `missed` is how many occurrences are known to have gone unheard since the last. */
void interval_add(Interval *interval, Time now, uint32_t missed);

/* The time to the next occurrence will say nothing of the period, as after a restart. */
static inline void interval_break(Interval *interval)
{
    interval->started = false;
}
