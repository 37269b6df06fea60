/* Times and counts in words, for reports and findings alike. */
#pragma once

#include "analyzer/base/common.h"

typedef struct {
    char text[40];
} TimeText;

/* Times are shown in UTC, unless this has been called. */
void time_use_local_zone(void);

/* How far the zone that times are shown in is ahead of UTC at that time, and its name then. */
Time time_zone_offset(Time time);
const char *time_zone_name(Time time);

/* The time at which a clock in that zone shows this. */
Time time_from_shown(Time shown);

/* "2025-03-01 14:30:00"; the same with its zone after it; and the same always in UTC. */
TimeText time_text(Time time);
TimeText zoned_time_text(Time time);
TimeText utc_text(Time time);

/* "14:30:00.250". */
TimeText time_of_day_text(Time time);

/* Reads "90", "1.5s", "5m", "5 min", "1h30m" or "7d". */
bool duration_from_text(const char *text, Time *duration);

/* "20 s", "3 min 10 s", "2 h 5 min". */
TimeText duration_text(Time duration);

static inline const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}
