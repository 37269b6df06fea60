/* Runs vectors side by side, each in a process of its own. */
#pragma once

#include "conformance/harness/verdict/result.h"

typedef struct {
    const Profile *profile;
    const char *folder; /* an absolute path */
    uint32_t jobs;      /* 0: as many as suit the profile */
    void (*on_result)(void *context, const Result *result);
    void *context;
} ScheduleSettings;

/* Says what this machine, or the profile's networks, lack for these vectors. */
bool schedule_check(const ScheduleSettings *settings, const GPtrArray *vectors, GError **error);

/* Returns a Result for each vector, in their order. SIGINT, SIGTERM and SIGHUP end the run early,
 * and set `interrupted`; what had not finished is then in error. */
GPtrArray *schedule_run(const ScheduleSettings *settings, const GPtrArray *vectors,
                        bool *interrupted);
