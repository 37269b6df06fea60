/* Plays steps at a device, one at a time. */
#pragma once

#include "conformance/harness/medium/stations.h"
#include "conformance/harness/run/device.h"

/* A place in the run, from which a step looks and counts. */
typedef struct {
    guint event;
    uint32_t frame;
    Time time;
} RunPosition;

typedef struct {
    Scope *scope;
    Medium *medium;
    Stations *stations;
    Device *device;
    int stop_pipe; /* becomes readable when the run is to stop */

    RunPosition positions[SINCE_START + 1];
    uint16_t probes;
    const char *interruption; /* why no step can go on, or NULL */

    /* What the latest step has to say, if it did not hold. */
    GString *expected;
    GString *seen;
    RunPosition evidence;
} Runner;

/* Sets all the marks. The first five members must have been set. */
void runner_begin(Runner *runner);
void runner_end(Runner *runner);

/* Returns false if the step did not hold, or was interrupted. */
bool runner_run_step(Runner *runner, Step *step);

/* Silence proves nothing of a dead router. This waits for RSPF from it after the mark; a ping would
 * not do, since a kernel answers that on a crashed daemon's behalf. */
bool runner_check_alive(Runner *runner, RunPosition after);

/* For the steps themselves. */

RunPosition runner_position(const Runner *runner);

/* Lets time pass, until a frame arrives or the deadline does. False once interrupted. */
bool runner_wait(Runner *runner, Time deadline);

/* The next event from `*index`, which moves past it; NULL if there is none yet. */
const Event *runner_next_event(const Runner *runner, guint *index);

bool runner_check_route(Runner *runner, const Step *step);
