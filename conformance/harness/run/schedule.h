/* Runs vectors side by side, and then repeats those that did not pass on a quieter machine. */
#pragma once

#include "conformance/harness/verdict/result.h"

/* From `jobs` on, zero means the default. */
typedef struct {
    const Profile *profile;
    const char *folder;                                     /* an absolute path */
    uint32_t jobs;                                          /* 0: as many as suit the profile */
    void (*on_result)(void *context, const Result *result); /* once for each vector */
    void *context;
    bool no_second_runs;  /* the first run that the machine did not hold up decides */
    uint32_t first_block; /* of addresses, for a running device that is not reset */

    /* probe_device sets these. */
    DeviceCost cost;
    bool interrupted; /* already, so that nothing is to run */
} ScheduleSettings;

/* Says what this machine, or the profile's networks, lack for these vectors. */
bool schedule_check(const ScheduleSettings *settings, const GPtrArray *vectors, GError **error);

/* Returns a Result for each vector, in their order. SIGINT, SIGTERM and SIGHUP end the run early,
 * and set `interrupted`; what had not finished is then in error. */
GPtrArray *schedule_run(const ScheduleSettings *settings, const GPtrArray *vectors,
                        bool *interrupted);
