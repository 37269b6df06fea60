#include "conformance/harness/run/schedule.h"

#include <glib/gstdio.h>
#include <poll.h>

#include "analyzer/base/signals.h"
#include "conformance/harness/run/device.h"
#include "conformance/harness/run/pace.h"
#include "conformance/harness/run/worker.h"
#include "conformance/harness/verdict/repeats.h"
#include "conformance/posix/system.h"

enum {
    TICK_MILLISECONDS = 25,
    SAMPLES_OF_A_CAUSE = 2
};

static const Time least_budget = 30 * SECOND; /* for a round of repeats */

typedef struct {
    const Vector *vector;
    Time longest; /* on our clock */
    Worker worker;
    bool crowded;        /* its present run has had company */
    GPtrArray *runs;     /* Result */
    char *setup_failure; /* the cause that kept its first run from the test, or NULL */
    Result *result;      /* once it is judged */
} Job;

typedef struct {
    const ScheduleSettings *settings;
    WorkerSetup setup;
    int signals;
    bool interrupted;
    GArray *jobs;
    GQueue waiting;
    GPtrArray *running; /* Job */
    Pace pace;
    Time next_start;
    uint32_t next_block;
} Schedule;

/* Vectors cannot share a real port, or a device that they do not start. */
static uint32_t jobs_asked_for(const ScheduleSettings *settings)
{
    const Profile *profile = settings->profile;
    const YamlNode *path = profile->attachment.device;
    if (profile->running || (path && !strstr(node_text(path, ""), "folder"))) {
        return 1;
    }
    return settings->jobs ? settings->jobs : profile->jobs;
}

static Pace pace_of(const ScheduleSettings *settings)
{
    const Profile *profile = settings->profile;
    const Time startup = (Time)((double)values_timer(profile->values, "startup") / profile->speed);
    return pace_for(&settings->cost, startup, jobs_asked_for(settings), usable_processors());
}

static bool reuses_device(const Profile *profile)
{
    return profile->running && !profile->reset;
}

static void publish(const Schedule *schedule, Job *job, Result *result)
{
    const ScheduleSettings *settings = schedule->settings;
    job->result = result;
    result->known = profile_known_failure(settings->profile, job->vector->id);
    if (settings->on_result) {
        settings->on_result(settings->context, result);
    }
}

static void publish_unrun(const Schedule *schedule, Job *job, Verdict verdict, const char *reason)
{
    Result *result = result_new(job->vector);
    result_conclude(result, verdict, "%s", reason);
    publish(schedule, job, result);
}

/* A failure that the profile expects needs no second opinion. */
static Proof proof_for(const Schedule *schedule, const Job *job)
{
    const ScheduleSettings *settings = schedule->settings;
    if (settings->no_second_runs) {
        return PROOF_ONE_RUN;
    }
    return profile_known_failure(settings->profile, job->vector->id) ? PROOF_ONE_FAILURE
                                                                     : PROOF_TWO_RUNS;
}

static char *path_of_run(const Schedule *schedule, const Job *job, guint run, const char *ending)
{
    return g_strdup_printf("%s/%s.run%u.%s", schedule->setup.folder, job->vector->id, run, ending);
}

static void remove_old_runs(const Schedule *schedule, const Job *job)
{
    for (guint run = 1; run < RUN_LIMIT; run++) {
        g_autofree char *capture = path_of_run(schedule, job, run, "pcapng");
        g_autofree char *log = path_of_run(schedule, job, run, "log");
        (void)g_unlink(capture);
        (void)g_unlink(log);
    }
}

/* The next run would overwrite the evidence of a failure that may not come again. */
static void keep_latest_run(const Schedule *schedule, const Job *job)
{
    const char *folder = schedule->setup.folder;
    Result *latest = job->runs->pdata[job->runs->len - 1];
    g_autofree char *log = g_strdup_printf("%s/%s.device/device.log", folder, job->vector->id);
    g_autofree char *kept_log = path_of_run(schedule, job, job->runs->len, "log");
    (void)g_rename(log, kept_log);
    if (latest->capture) {
        g_autofree char *capture = g_build_filename(folder, latest->capture, NULL);
        g_autofree char *kept = path_of_run(schedule, job, job->runs->len, "pcapng");
        g_free(latest->capture);
        latest->capture = g_rename(capture, kept) == 0 ? g_path_get_basename(kept) : NULL;
    }
}

static void launch(Schedule *schedule, Job *job)
{
    if (job->runs->len == 0) {
        remove_old_runs(schedule, job);
    } else {
        keep_latest_run(schedule, job);
    }
    const uint32_t block = reuses_device(schedule->setup.profile) ? schedule->next_block++ : 0;
    job->worker = worker_start(&schedule->setup, job->vector, block, job->longest);
    g_ptr_array_add(schedule->running, job);
    FOR_EACH (Job, each, schedule->running) {
        each->crowded |= schedule->running->len > 1;
    }
    schedule->next_start = job->worker.started + schedule->pace.gap;
}

/* One fault in a preamble may stop most of the suite, and a few repeats are enough to confirm it.
 */
static bool setup_failure_is_confirmed(const Schedule *schedule, const Job *job)
{
    uint32_t confirmations = 0;
    FOR_EACH_VALUE (const Job, other, schedule->jobs) {
        if (job->setup_failure && other->result &&
            g_strcmp0(other->setup_failure, job->setup_failure) == 0) {
            g_autofree char *cause = result_cause(other->result);
            if (g_strcmp0(cause, job->setup_failure) != 0) {
                return false;
            }
            confirmations++;
        }
    }
    return job->runs->len == 1 && confirmations >= SAMPLES_OF_A_CAUSE;
}

static bool lacks_addresses(const Schedule *schedule)
{
    const Profile *profile = schedule->setup.profile;
    return reuses_device(profile) &&
           schedule->next_block >= plan_block_count(&profile->plan, profile->ports);
}

static void take_up(Schedule *schedule, Job *job)
{
    const bool has_run = job->runs->len > 0;
    if (schedule->interrupted && !has_run) {
        publish_unrun(schedule, job, VERDICT_ERROR, "the run was interrupted");
    } else if (schedule->interrupted) {
        publish(schedule, job, repeats_judge(job->runs, proof_for(schedule, job)));
    } else if (has_run &&
               (lacks_addresses(schedule) || setup_failure_is_confirmed(schedule, job))) {
        publish(schedule, job, repeats_judge(job->runs, PROOF_ONE_RUN));
    } else {
        launch(schedule, job);
    }
}

static void add_run(Schedule *schedule, Job *job, Result *run)
{
    const Proof proof = proof_for(schedule, job);
    run->alone = !job->crowded;
    job->crowded = false;
    if (job->runs->len == 0 && !run->stalled && !result_is_judged(run)) {
        job->setup_failure = result_cause(run);
    }
    g_ptr_array_add(job->runs, run);
    pace_adjust(&schedule->pace, run->stalled, job->worker.started, monotonic_time());
    if (repeats_suffice(job->runs, proof)) {
        publish(schedule, job, repeats_judge(job->runs, proof));
    }
}

static void reap_jobs(Schedule *schedule)
{
    for (guint i = schedule->running->len; i > 0; i--) {
        Result *run = worker_collect(&((Job *)schedule->running->pdata[i - 1])->worker);
        if (run) {
            add_run(schedule, g_ptr_array_steal_index(schedule->running, i - 1), run);
        }
    }
}

static void interrupt(Schedule *schedule)
{
    schedule->interrupted = true;
    FOR_EACH (Job, job, schedule->running) {
        worker_stop(&job->worker);
    }
}

static bool has_room(const Schedule *schedule, uint32_t limit)
{
    const guint running = schedule->running->len;
    uint32_t starting = 0;
    FOR_EACH (const Job, job, schedule->running) {
        starting += worker_is_starting(&job->worker);
    }
    return running == 0 ||
           (running < MIN(limit, schedule->pace.jobs) && starting < schedule->pace.starts &&
            monotonic_time() >= schedule->next_start);
}

static void run_round(Schedule *schedule, uint32_t limit)
{
    while (schedule->running->len > 0 || schedule->waiting.length > 0) {
        while (schedule->waiting.length > 0 &&
               (schedule->interrupted || has_room(schedule, limit))) {
            take_up(schedule, g_queue_pop_head(&schedule->waiting));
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

/* Queues the jobs that have no verdict yet. Returns how long their latest runs took together. */
static Time queue_undecided(Schedule *schedule)
{
    double seconds = 0;
    FOR_EACH_VALUE (Job, job, schedule->jobs) {
        if (!job->result) {
            const guint count = job->runs->len;
            seconds += count > 0 ? ((const Result *)job->runs->pdata[count - 1])->seconds : 0;
            g_queue_push_tail(&schedule->waiting, job);
        }
    }
    if (schedule->pace.ceiling > 1) {
        g_queue_sort(&schedule->waiting, longest_first, NULL);
    }
    return (Time)(seconds * (double)SECOND);
}

static void run_rounds(Schedule *schedule)
{
    const Time start = monotonic_time();
    (void)queue_undecided(schedule);
    run_round(schedule, schedule->pace.ceiling);
    const Time budget = MAX(monotonic_time() - start, least_budget);
    for (uint32_t round = 1; round <= RUN_LIMIT; round++) {
        const Time work = queue_undecided(schedule);
        run_round(schedule, pace_for_repeats(&schedule->pace, round, work, budget));
    }
}

static void plan_jobs(Schedule *schedule, const GPtrArray *vectors)
{
    const Profile *profile = schedule->settings->profile;
    g_array_set_size(schedule->jobs, vectors->len);
    for (guint i = 0; i < vectors->len; i++) {
        Job *job = &g_array_index(schedule->jobs, Job, i);
        const DryRun dry_run = vector_dry_run(vectors->pdata[i], profile);
        job->vector = vectors->pdata[i];
        job->runs = g_ptr_array_new_with_free_func((GDestroyNotify)result_free);
        job->longest = (Time)((double)dry_run.longest / profile->speed) +
                       2 * values_timer(profile->values, "hello");
        if (dry_run.skip_reason) {
            publish_unrun(schedule, job, VERDICT_NOT_APPLICABLE, dry_run.skip_reason);
        }
        g_free(dry_run.skip_reason);
    }
}

static GPtrArray *take_results(GArray *jobs)
{
    GPtrArray *results = g_ptr_array_new_with_free_func((GDestroyNotify)result_free);
    FOR_EACH_VALUE (const Job, job, jobs) {
        g_ptr_array_add(results, job->result);
        g_ptr_array_unref(job->runs);
        g_free(job->setup_failure);
    }
    return results;
}

GPtrArray *schedule_run(const ScheduleSettings *settings, const GPtrArray *vectors,
                        bool *interrupted)
{
    g_autoptr(GArray) jobs = g_array_new(false, true, sizeof(Job));
    g_autoptr(GPtrArray) running = g_ptr_array_new();
    Schedule schedule = {.settings = settings,
                         .setup = {.profile = settings->profile, .folder = settings->folder},
                         .interrupted = settings->interrupted,
                         .jobs = jobs,
                         .running = running,
                         .pace = pace_of(settings),
                         .next_block = settings->first_block};
    const sigset_t stoppers = ending_signals();
    (void)signal(SIGCHLD, SIG_DFL); /* if it is ignored, waitpid gives no status */
    (void)sigprocmask(SIG_BLOCK, &stoppers, &schedule.setup.signal_mask);
    schedule.signals = signalfd(-1, &stoppers, SFD_CLOEXEC);
    plan_jobs(&schedule, vectors);
    run_rounds(&schedule);
    *interrupted = schedule.interrupted;
    close(schedule.signals);
    (void)sigprocmask(SIG_SETMASK, &schedule.setup.signal_mask, NULL);
    return take_results(jobs);
}

bool schedule_check(const ScheduleSettings *settings, const GPtrArray *vectors, GError **error)
{
    const Profile *profile = settings->profile;
    if (!profile->running) {
        return device_check_clock(profile, error) && worker_check_machine(profile, error);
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
