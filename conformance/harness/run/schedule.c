#include "conformance/harness/run/schedule.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include "analyzer/base/signals.h"
#include "conformance/harness/medium/tap.h"
#include "conformance/harness/run/device.h"
#include "conformance/harness/run/isolation.h"
#include "conformance/harness/run/vector_run.h"
#include "conformance/posix/system.h"

enum {
    JOBS_PER_PROCESSOR = 24, /* a vector spends nearly all of its time waiting */
    ATTEMPTS = 3,
    TICK_MILLISECONDS = 25 /* also the least time between two starts */
};

static const Time grace_to_finish = 60 * SECOND;
static const Time grace_to_stop = 5 * SECOND;

typedef struct {
    Result *result;
    uint32_t block;
    Time longest; /* on our clock */
    uint8_t attempts;

    pid_t process; /* 0 unless it runs */
    int report;
    Time started;
    Time deadline;
} Job;

typedef struct {
    const ScheduleSettings *settings;
    GArray *jobs;
    GQueue waiting;
    uint32_t running;
    int stop_pipe[2];
    int signals;
    sigset_t old_mask;
} Schedule;

/* Vectors cannot share a real port, or a device that they do not start. */
static uint32_t job_limit(const ScheduleSettings *settings)
{
    const Profile *profile = settings->profile;
    const YamlNode *path = profile->attachment.device;
    if (profile->running || (path && !strstr(node_text(path, ""), "folder"))) {
        return 1;
    }
    const uint32_t usual = JOBS_PER_PROCESSOR * MIN(g_get_num_processors(), 4U);
    return settings->jobs ? settings->jobs : profile->jobs ? profile->jobs : usual;
}

static bool reuses_device(const Profile *profile)
{
    return profile->running && !profile->reset;
}

_Noreturn static void run_job(const Schedule *schedule, const Job *job)
{
    const Profile *profile = schedule->settings->profile;
    const char *folder = schedule->settings->folder;
    /* Ctrl-C is for the parent alone, which then closes the stop pipe. */
    (void)setpgid(0, 0);
    (void)sigprocmask(SIG_SETMASK, &schedule->old_mask, NULL);
    (void)signal(SIGPIPE, SIG_IGN);
    close(schedule->stop_pipe[1]);
    die_with_parent();
    GError *error = NULL;
    Result *result = job->result;
    if (profile->running ||
        isolation_enter((const char *[]){folder, profile->folder, "/proc/self/exe", NULL},
                        &error)) {
        result = vector_run(result->vector, profile, folder, job->block, schedule->stop_pipe[0]);
    } else {
        result_conclude(result, VERDICT_ERROR, "%s", error->message);
    }
    _exit(json_dumpfd(result_to_json(result), job->report, 0) != 0);
}

static void publish_result(const Schedule *schedule, Job *job)
{
    Result *result = job->result;
    result->known = profile_known_failure(schedule->settings->profile, result->vector->id);
    schedule->settings->on_result(schedule->settings->context, result);
}

static void launch(Schedule *schedule, Job *job)
{
    job->report = memfd_create("result", MFD_CLOEXEC);
    job->started = monotonic_time();
    job->deadline = job->started + job->longest + grace_to_finish;
    job->attempts++;
    const pid_t process = job->report >= 0 ? fork() : -1;
    if (process == 0) {
        run_job(schedule, job);
    }
    if (process > 0) {
        job->process = process;
        schedule->running++;
        return;
    }
    result_conclude(job->result, VERDICT_ERROR, "cannot start a process: %s", g_strerror(errno));
    publish_result(schedule, job);
    close_descriptor(&job->report);
}

static void collect(Schedule *schedule, Job *job, int status)
{
    const Vector *vector = job->result->vector;
    (void)lseek(job->report, 0, SEEK_SET);
    json_auto_t *report = json_loadfd(job->report, 0, NULL);
    close(job->report);
    job->process = 0;
    schedule->running--;
    if (!result_from_json(job->result, report)) {
        result_conclude(job->result, VERDICT_ERROR, "the harness %s (wait status %d)",
                        monotonic_time() > job->deadline ? "hung, and was killed"
                                                         : "ended without a verdict",
                        status);
    }
    job->result->seconds = time_seconds(monotonic_time() - job->started);
    if (job->result->stalled && job->attempts < ATTEMPTS &&
        !reuses_device(schedule->settings->profile)) {
        result_free(job->result);
        job->result = result_new(vector);
        g_queue_push_tail(&schedule->waiting, job);
    } else {
        publish_result(schedule, job);
    }
}

static void reap_jobs(Schedule *schedule)
{
    FOR_EACH_VALUE (Job, job, schedule->jobs) {
        int status = 0;
        if (job->process > 0 && waitpid(job->process, &status, WNOHANG) != 0) {
            collect(schedule, job, status);
        } else if (job->process > 0 && monotonic_time() > job->deadline) {
            (void)kill(job->process, SIGKILL);
        }
    }
}

static void interrupt(Schedule *schedule)
{
    close_descriptor(&schedule->stop_pipe[1]);
    FOR_EACH_VALUE (Job, job, schedule->jobs) {
        job->deadline = MIN(job->deadline, monotonic_time() + grace_to_stop);
    }
}

static void run_jobs(Schedule *schedule)
{
    const uint32_t limit = job_limit(schedule->settings);
    while (schedule->running > 0 || schedule->waiting.length > 0) {
        if (schedule->stop_pipe[1] < 0 && schedule->waiting.length > 0) {
            Job *job = g_queue_pop_head(&schedule->waiting);
            result_conclude(job->result, VERDICT_ERROR, "the run was interrupted");
            publish_result(schedule, job);
            continue;
        }
        if (schedule->running < limit && schedule->waiting.length > 0) {
            launch(schedule, g_queue_pop_head(&schedule->waiting));
        }
        struct signalfd_siginfo signal_info;
        if (poll(&(struct pollfd){schedule->signals, POLLIN, 0}, 1, TICK_MILLISECONDS) > 0 &&
            read(schedule->signals, &signal_info, sizeof signal_info) > 0) {
            interrupt(schedule);
        }
        reap_jobs(schedule);
    }
}

static gint longest_first(const void *a, const void *b, void *unused)
{
    (void)unused;
    return COMPARE(((const Job *)b)->longest, ((const Job *)a)->longest);
}

static void plan_jobs(Schedule *schedule, const GPtrArray *vectors)
{
    const Profile *profile = schedule->settings->profile;
    g_array_set_size(schedule->jobs, vectors->len);
    for (guint i = 0; i < vectors->len; i++) {
        Job *job = &g_array_index(schedule->jobs, Job, i);
        const DryRun dry_run = vector_dry_run(vectors->pdata[i], profile);
        job->result = result_new(vectors->pdata[i]);
        job->block = reuses_device(profile) ? schedule->waiting.length : 0;
        job->longest = (Time)((double)dry_run.longest / profile->speed) +
                       2 * values_timer(profile->values, "hello");
        if (dry_run.skip_reason) {
            result_conclude(job->result, VERDICT_NOT_APPLICABLE, "%s", dry_run.skip_reason);
            publish_result(schedule, job);
        } else {
            g_queue_push_tail(&schedule->waiting, job);
        }
        g_free(dry_run.skip_reason);
    }
    if (job_limit(schedule->settings) > 1) {
        g_queue_sort(&schedule->waiting, longest_first, NULL);
    }
}

GPtrArray *schedule_run(const ScheduleSettings *settings, const GPtrArray *vectors,
                        bool *interrupted)
{
    Schedule schedule = {
        .settings = settings, .jobs = g_array_new(false, true, sizeof(Job)), .stop_pipe = {-1, -1}};
    const sigset_t stoppers = ending_signals();
    (void)signal(SIGCHLD, SIG_DFL); /* if it is ignored, waitpid gives no status */
    (void)sigprocmask(SIG_BLOCK, &stoppers, &schedule.old_mask);
    schedule.signals = signalfd(-1, &stoppers, SFD_CLOEXEC);
    (void)!pipe2(schedule.stop_pipe, O_CLOEXEC);
    plan_jobs(&schedule, vectors);
    run_jobs(&schedule);
    *interrupted = schedule.stop_pipe[1] < 0;
    interrupt(&schedule);
    close(schedule.stop_pipe[0]);
    close(schedule.signals);
    (void)sigprocmask(SIG_SETMASK, &schedule.old_mask, NULL);
    GPtrArray *results = g_ptr_array_new_with_free_func((GDestroyNotify)result_free);
    FOR_EACH_VALUE (const Job, job, schedule.jobs) {
        g_ptr_array_add(results, job->result);
    }
    g_array_unref(schedule.jobs);
    return results;
}

/* Tries the namespaces and a tap beforehand, so that a fault is not reported for every vector. */
static bool check_machine(const Profile *profile, GError **error)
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

bool schedule_check(const ScheduleSettings *settings, const GPtrArray *vectors, GError **error)
{
    const Profile *profile = settings->profile;
    if (!profile->running) {
        return device_check_clock(profile, error) && check_machine(profile, error);
    }
    uint32_t needed = 0;
    FOR_EACH (const Vector, vector, vectors) {
        g_autofree char *skip_reason = vector_dry_run(vector, profile).skip_reason;
        needed += !skip_reason;
    }
    const uint32_t blocks = plan_block_count(&profile->plan, profile->ports);
    if (reuses_device(profile) && needed > blocks) {
        return FAIL_WITH(
            error,
            "a device that is not reset needs fresh addresses for each of %u vectors, and the "
            "profile's networks have room for %u; widen them, give 'reset', or run fewer",
            needed, blocks);
    }
    return true;
}
