/* Times and counts in words, for reports and findings alike. */
#pragma once

#include "analyzer/base/common.h"

typedef struct {
    char text[40];
} TimeText;

/* "2025-03-01 14:30:00", in UTC. */
TimeText time_text(Time time);

/* "14:30:00.250", in UTC. */
TimeText time_of_day_text(Time time);

/* "20 s", "3 min 10 s", "2 h 5 min". */
TimeText duration_text(Time duration);

static inline const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}
