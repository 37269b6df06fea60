#include "conformance/harness/run/worker.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include "conformance/harness/medium/tap.h"
#include "conformance/harness/run/isolation.h"
#include "conformance/harness/run/vector_run.h"
#include "conformance/posix/system.h"

static const Time grace_to_finish = 60 * SECOND;
static const Time grace_to_stop = 5 * SECOND;

static Result *run_isolated(const WorkerSetup *setup, const Vector *vector, uint32_t block,
                            int channel)
{
    const Profile *profile = setup->profile;
    const char *const needed[] = {setup->folder, profile->folder, "/proc/self/exe", NULL};
    g_autoptr(GError) error = NULL;
    if (profile->running || isolation_enter(needed, &error)) {
        return vector_run(vector, profile, setup->folder, block, channel);
    }
    Result *result = result_new(vector);
    result_conclude(result, VERDICT_ERROR, "%s", error->message);
    return result;
}

/* The report is the result's `observed` as it lies in memory, and then the rest in JSON. */
_Noreturn static void work(const WorkerSetup *setup, const Worker *worker, uint32_t block,
                           int channel)
{
    /* Ctrl-C is for the parent alone, which then stops each worker. */
    (void)setpgid(0, 0);
    (void)sigprocmask(SIG_SETMASK, &setup->signal_mask, NULL);
    (void)signal(SIGPIPE, SIG_IGN);
    die_with_parent();
    const Result *result = run_isolated(setup, worker->vector, block, channel);
    _exit(write(worker->report, &result->observed, sizeof result->observed) < 0 ||
          json_dumpfd(result_to_json(result), worker->report, 0) != 0);
}

Worker worker_start(const WorkerSetup *setup, const Vector *vector, uint32_t block, Time longest)
{
    const Time now = monotonic_time();
    Worker worker = {.vector = vector,
                     .report = memfd_create("result", MFD_CLOEXEC),
                     .started = now,
                     .deadline = now + longest + grace_to_finish};
    int ends[2] = {-1, -1};
    const bool ready =
        worker.report >= 0 && socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) == 0;
    worker.process = ready ? fork() : -1;
    worker.failure = errno;
    if (worker.process == 0) {
        work(setup, &worker, block, ends[1]);
    }
    close_descriptor(&ends[1]);
    worker.channel = ends[0];
    return worker;
}

bool worker_is_starting(const Worker *worker)
{
    char octet;
    return recv(worker->channel, &octet, 1, MSG_PEEK | MSG_DONTWAIT) < 0;
}

/* Closing would not do, since later workers have inherited the descriptor. */
void worker_stop(Worker *worker)
{
    (void)shutdown(worker->channel, SHUT_WR);
    worker->deadline = MIN(worker->deadline, monotonic_time() + grace_to_stop);
}

static bool read_report(int report, Result *result)
{
    if (lseek(report, 0, SEEK_SET) != 0 ||
        read(report, &result->observed, sizeof result->observed) <= 0) {
        return false;
    }
    json_auto_t *object = json_loadfd(report, 0, NULL);
    return result_from_json(result, object);
}

static Time time_of_timeval(struct timeval time)
{
    return time_of((uint64_t)time.tv_sec, (uint64_t)time.tv_usec * 1000);
}

Result *worker_collect(Worker *worker)
{
    int status = 0;
    struct rusage usage = {0};
    const bool overdue = monotonic_time() > worker->deadline;
    if (worker->process > 0 && wait4(worker->process, &status, WNOHANG, &usage) == 0) {
        if (overdue) {
            (void)kill(worker->process, SIGKILL);
        }
        return NULL;
    }
    Result *result = result_new(worker->vector);
    if (worker->process < 0) {
        result_conclude(result, VERDICT_ERROR, "cannot start a process: %s",
                        g_strerror(worker->failure));
    } else if (!read_report(worker->report, result)) {
        result_conclude(result, VERDICT_ERROR, "the harness %s (wait status %d)",
                        overdue ? "hung, and was killed" : "ended without a verdict", status);
    }
    close_descriptor(&worker->report);
    close_descriptor(&worker->channel);
    result->seconds = time_seconds(monotonic_time() - worker->started);

    /* Only this total includes the setup commands, and whatever else has ended by now. */
    const Time total = time_of_timeval(usage.ru_utime) + time_of_timeval(usage.ru_stime);
    DeviceCost *cost = &result->observed.cost;
    cost->start_work = MAX(cost->start_work, total - cost->later_work);
    return result;
}

/* Tries the namespaces and a tap beforehand, so that a fault is not reported for every vector. */
bool worker_check_machine(const Profile *profile, GError **error)
{
    int ends[2];
    const pid_t process = pipe2(ends, O_CLOEXEC) == 0 ? fork() : -1;
    if (process < 0) {
        return fail_to(error, NULL, "start a process");
    }
    if (process == 0) {
        GError *cause = NULL;
        if (isolation_enter((const char *[]){NULL}, &cause) &&
            profile->attachment.kind == ATTACH_TAP) {
            (void)tap_open("tap0", &cause);
        }
        _exit(cause && write(ends[1], cause->message, strlen(cause->message)) < 0);
    }
    close(ends[1]);
    char message[512] = "";
    const bool failed = read(ends[0], message, sizeof message - 1) > 0;
    close(ends[0]);
    (void)waitpid(process, NULL, 0);
    return !failed || FAIL_WITH(error, "%s", message);
}
