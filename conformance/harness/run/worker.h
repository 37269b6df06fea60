/* One run of one vector, in a process of its own. */
#pragma once

#include <signal.h>

#include "conformance/harness/verdict/result.h"

/* What all the workers of a run share. */
typedef struct {
    const Profile *profile;
    const char *folder; /* an absolute path */
    sigset_t signal_mask;
} WorkerSetup;

typedef struct {
    const Vector *vector;
    pid_t process; /* negative if none could be started, and `failure` is then the errno */
    int failure;
    int report;
    int channel; /* our end of vector_run's `stop_pipe` */
    Time started;
    Time deadline; /* it is killed after this */
} Worker;

/* `longest` is the most that the vector's steps can take, on our clock. */
Worker worker_start(const WorkerSetup *setup, const Vector *vector, uint32_t block, Time longest);

/* True until its device has sent RSPF. */
bool worker_is_starting(const Worker *worker);

/* Tells it to stop its device and report. */
void worker_stop(Worker *worker);

/* NULL while it runs. Once it has returned a result, the worker is gone. */
Result *worker_collect(Worker *worker);

/* Says what this machine lacks for the profile's workers. */
bool worker_check_machine(const Profile *profile, GError **error);
