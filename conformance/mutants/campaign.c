#include "conformance/mutants/campaign.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include "analyzer/base/auto_new.h"
#include "conformance/harness/run/isolation.h"

typedef struct {
    pid_t process; /* 0 while it is free */
    guint place;
    Outcome outcome;
} Worker;

/* A vector that has caught nothing gets the first try, so that each can show what it is worth. Then
 * come those that caught the latest mutants, which were changed in nearly the same place. */
static gint compare_plays(const void *first, const void *second)
{
    const Play *a = *(const Play *const *)first;
    const Play *b = *(const Play *const *)second;
    if (a->judges != b->judges) {
        return COMPARE(b->judges, a->judges);
    }
    return (a->catches == 0) != (b->catches == 0) ? COMPARE(a->catches, b->catches)
                                                  : COMPARE(b->latest_catch, a->latest_catch);
}

static void start_worker(Worker *worker, const Mutation *mutation, const GPtrArray *plays,
                         const char *folder)
{
    worker->outcome = (Outcome){STATUS_NOT_BUILT, NULL};
    const pid_t process = fork();
    if (process == 0) {
        die_with_parent();
        (void)dup2(open("/dev/null", O_WRONLY | O_CLOEXEC), STDERR_FILENO); /* GLib's complaints */
        (void)g_mkdir_with_parents(folder, 0700);
        trial_of_mutant(mutation, plays, folder, &worker->outcome);
        _exit(0);
    }
    if (process < 0) {
        g_error("cannot start a process: %s", g_strerror(errno));
    }
    worker->process = process;
}

/* Returns the worker that has ended, or NULL if none was running. */
static Worker *await_worker(Worker *workers, uint32_t jobs, Outcome *outcomes)
{
    const pid_t ended = wait(NULL);
    for (Worker *worker = workers; ended > 0 && worker < workers + jobs; worker++) {
        if (worker->process == ended) {
            outcomes[worker->place] = worker->outcome;
            if (worker->outcome.status == STATUS_CAUGHT ||
                worker->outcome.status == STATUS_WARNED) {
                worker->outcome.play->catches++;
                worker->outcome.play->latest_catch = worker->place;
            }
            return worker;
        }
    }
    return NULL;
}

Outcome *campaign_run(const GArray *mutations, GPtrArray *plays, const char *folder, uint32_t jobs)
{
    Outcome *outcomes = AUTO_NEW(Outcome, mutations->len + 1);
    Worker *workers = mmap(NULL, jobs * sizeof(Worker), PROT_READ | PROT_WRITE,
                           MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    g_assert(workers != MAP_FAILED);
    for (guint place = 0; place < mutations->len; place++) {
        Worker *worker = place < jobs ? &workers[place] : await_worker(workers, jobs, outcomes);
        g_autofree char *own_folder = g_strdup_printf("%s/%td", folder, worker - workers);
        worker->place = place;
        g_ptr_array_sort(plays, compare_plays);
        start_worker(worker, &g_array_index(mutations, Mutation, place), plays, own_folder);
        if (isatty(STDERR_FILENO)) {
            (void)fprintf(stderr, "%u of %u\r", place + 1, mutations->len);
        }
    }
    while (await_worker(workers, jobs, outcomes)) {
    }
    (void)munmap(workers, jobs * sizeof(Worker));
    return outcomes;
}
