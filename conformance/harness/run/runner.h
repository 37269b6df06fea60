/* Runs a vector's steps against a device, one at a time. */
#pragma once

#include "conformance/harness/medium/stations.h"
#include "conformance/harness/run/device.h"
#include "conformance/harness/run/device_load.h"

/* Where a step starts to search the events, and to measure its time. */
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

    /* The device's start ends with its first RSPF packet, and is measured apart from the rest. */
    LoadMeter *meter;
    DeviceLoad start_load;
    Time start_end; /* monotonic; 0 until then */

    RunPosition positions[SINCE_START + 1];
    uint16_t probes;
    const char *interruption; /* why no step can go on, or NULL */

    /* For the report, if the latest step failed. The frames are listed from `report_from` on. */
    GString *expected;
    GString *seen;
    RunPosition report_from;
} Runner;

/* Returns false if the step did not hold, or was interrupted. */
bool runner_run_step(Runner *runner, Step *step);

/* A dead router passes every step that expects silence, so this waits for an RSPF packet from it.
 * A ping would not do, since the kernel answers that even if the daemon has crashed. */
bool runner_check_alive(Runner *runner, RunPosition after);

/* For the steps themselves. */

RunPosition runner_position(const Runner *runner);

/* Waits for a frame, until the deadline at most. False once interrupted. */
bool runner_wait(Runner *runner, Time deadline);

/* The next event from `*index`, which moves past it; NULL if there is none yet. */
const Event *runner_next_event(const Runner *runner, guint *index);

bool runner_check_route(Runner *runner, const Step *step);
