/* When a finding or a cause held. One that ends and comes back has several periods. */
#pragma once

#include "analyzer/base/common.h"

#define STILL_HOLDS TIME_LIMIT

/* Its times are as the capture's timestamps have them. */
typedef struct {
    Time began;
    Time ended;     /* or STILL_HOLDS */
    uint32_t frame; /* at which the audit found it */
} Period;

/* An array of Period in order of time. */
GArray *periods_new(void);

/* Sorts them, and makes one of those that overlap. */
void periods_join(GArray *periods);

static inline bool periods_overlap(const Period *a, const Period *b)
{
    return a->began <= b->ended && b->began <= a->ended;
}

/* These need at least one period. */

static inline Period *periods_latest(const GArray *periods)
{
    return &g_array_index(periods, Period, periods->len - 1);
}

static inline Time periods_began(const GArray *periods)
{
    return g_array_index(periods, Period, 0).began;
}

static inline Time periods_ended(const GArray *periods)
{
    return periods_latest(periods)->ended;
}

static inline bool periods_go_on(const GArray *periods)
{
    return periods_ended(periods) == STILL_HOLDS;
}
