#include "conformance/harness/run/pace.h"

enum {
    MOST_JOBS_PER_PROCESSOR = 24, /* a vector spends nearly all of its time waiting */
    LEAST_JOBS_PER_PROCESSOR = 2, /* for a device that never sleeps */
    MOST_PROCESSORS = 4,
    START_MARGIN = 8 /* the starts under way are in time even on a machine this much slower */
};

static const Time least_gap = 25 * MILLISECOND;

/* Of the processors: what the starts may take, and likewise the devices that have started. */
static const double usable_share = 0.6;

static uint32_t usual_jobs(const DeviceCost *cost, uint32_t processors)
{
    const uint32_t most = MOST_JOBS_PER_PROCESSOR * MIN(processors, (uint32_t)MOST_PROCESSORS);
    const double fitting = cost->share > 0 ? usable_share * processors / cost->share : most;
    return (uint32_t)MIN(MAX(fitting, LEAST_JOBS_PER_PROCESSOR * processors), most);
}

Pace pace_for(const DeviceCost *cost, Time startup, uint32_t jobs, uint32_t processors)
{
    const uint32_t ceiling = jobs ? jobs : usual_jobs(cost, processors);
    const Time gap = (Time)((double)cost->start_work / (usable_share * processors));
    const Time starts = startup / START_MARGIN * processors / MAX(cost->start_work, 1);
    return (Pace){.ceiling = ceiling,
                  .jobs = ceiling,
                  .starts = (uint32_t)MIN(MAX(starts, processors), ceiling),
                  .gap = MAX(gap, least_gap)};
}

/* One stall hits all that run at the time, so only a run that began after a cut causes another. */
void pace_adjust(Pace *pace, bool stalled, Time started, Time now)
{
    if (started < pace->last_cut) {
        return;
    }
    if (stalled) {
        pace->jobs = MAX(pace->jobs / 2, 1U);
        pace->last_cut = now;
    } else {
        pace->jobs = MIN(pace->jobs + 1, pace->ceiling);
    }
}

uint32_t pace_for_repeats(const Pace *pace, uint32_t round, Time work, Time budget)
{
    const Time needed = work / (budget * round) + 1;
    return (uint32_t)MIN(needed, MAX(pace->ceiling >> round, 1U));
}
