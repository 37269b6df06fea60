#include "analyzer/stations/interval.h"

#include <stdlib.h>

static int compare_times(const void *a, const void *b)
{
    return COMPARE(*(const Time *)a, *(const Time *)b);
}

/* The median ignores both the long gaps of missed frames and the short ones of extra frames. */
void interval_add(Interval *interval, Time now, uint32_t missed)
{
    const Time gap = (now - interval->latest) / (missed + 1);
    const bool usable = interval->started && gap > 0;
    interval->started = true;
    interval->latest = now;
    if (!usable) {
        return;
    }
    interval->gaps[interval->gap_count++ % INTERVAL_SAMPLES] = MIN(gap, SECOND * 86400 * 7);
    const size_t count = MIN(interval->gap_count, (uint32_t)INTERVAL_SAMPLES);
    Time sorted[INTERVAL_SAMPLES];
    memcpy(sorted, interval->gaps, sizeof sorted);
    qsort(sorted, count, sizeof *sorted, compare_times);
    interval->period = sorted[(count - 1) / 2];
}
