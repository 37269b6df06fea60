#include "analyzer/live/clock.h"

#include <time.h>

static const Time least_step = 2 * SECOND;

static Time read_clock(clockid_t which)
{
    struct timespec now = {0};
    (void)clock_gettime(which, &now);
    return time_of((uint64_t)MAX(now.tv_sec, 0), (uint64_t)now.tv_nsec);
}

Time time_since_boot(void)
{
    return read_clock(CLOCK_BOOTTIME);
}

Time time_suspended(void)
{
    return time_since_boot() - read_clock(CLOCK_MONOTONIC);
}

Time wall_time(void)
{
    return read_clock(CLOCK_REALTIME);
}

Clock clock_start(void)
{
    return (Clock){wall_time() - time_since_boot(), 0};
}

void clock_resume(Clock *clock, Time time, Time offset)
{
    const Time ahead = MAX(time - clock_now(clock), -offset);
    clock->origin += ahead;
    clock->offset -= ahead;
}

Time clock_follow_wall(Clock *clock)
{
    const Time before = clock_now(clock);
    const Time step = wall_time() - before - clock->offset;
    /* Being held up between the two readings would look like a step. */
    if (ABS(step) < least_step || clock_now(clock) - before > least_step / 2) {
        return 0;
    }
    clock->offset += step;
    return step;
}
