#include "conformance/harness/run/pace.h"

enum {
    MOST_JOBS_PER_PROCESSOR = 24, /* a vector spends nearly all of its time waiting */
    LEAST_JOBS_PER_PROCESSOR = 2, /* for a device that never sleeps */
    MOST_PROCESSORS = 4,
    STARTS_PER_PROCESSOR = 2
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

Pace pace_for(const DeviceCost *cost, uint32_t jobs, uint32_t processors)
{
    const uint32_t ceiling = jobs ? jobs : usual_jobs(cost, processors);
    const Time when_idle = (Time)((double)cost->start_work / (usable_share * processors));
    const Time when_busy =
        (cost->start_work + cost->start_wait) / ((Time)STARTS_PER_PROCESSOR * processors);
    return (Pace){
        .ceiling = ceiling, .jobs = ceiling, .gap = MAX(least_gap, MAX(when_idle, when_busy))};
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
