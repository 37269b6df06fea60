#include "conformance/mutants/trial.h"

#include <dlfcn.h>
#include <malloc.h>
#include <sys/resource.h>
#include <sys/time.h>

#include "analyzer/base/program.h"
#include "conformance/mutants/virtual_run.h"

enum {
    PROCESSOR_SECONDS = 2, /* for one vector, which takes some milliseconds */
    MEMORY_LIMIT = 1 << 30
};

/* The changed file's functions take the place of the library's. Memory is filled with a pattern, so
 * that a mutant which reads what it has not written does the same each time. */
static const RouterEntry *build(const char *source, const char *folder)
{
    g_autofree char *path = g_build_filename(folder, "mutant.c", NULL);
    g_autofree char *module = g_build_filename(folder, "mutant.so", NULL);
    g_autofree char *files = g_strdup_printf("-o '%s' '%s'", module, path);
    g_autofree char *command = g_strjoin(" ", MUTANT_COMPILER, files, MUTANT_LIBRARIES, NULL);
    g_autofree char *complaints = NULL;
    int status = -1;
    if (!g_file_set_contents(path, source, -1, NULL) ||
        !g_spawn_command_line_sync(command, NULL, &complaints, &status, NULL) || status != 0) {
        return NULL;
    }
    void *loaded = dlopen(module, RTLD_NOW);
    (void)mallopt(M_PERTURB, 1);
    return loaded ? dlsym(loaded, ROUTER_ENTRY_NAME) : NULL;
}

void play_free(void *play)
{
    g_clear_pointer(&((Play *)play)->replay, replay_free);
    g_free(play);
}

bool trial_of_original(GPtrArray *plays, const char *folder, GError **error)
{
    const RouterEntry *entry = build("", folder);
    if (!entry) {
        return FAIL_WITH(error, "cannot build the router with %s", MUTANT_COMPILER);
    }
    bool passed = true;
    FOR_EACH (Play, play, plays) {
        Result *result = virtual_run(entry, play->vector, play->profile, folder, &play->replay);
        if (result->verdict != VERDICT_PASS) {
            passed = false;
            complain("%s:%u: %s: expected %s, seen %s", result->file ? result->file : "",
                     result->line, play->vector->id,
                     result->expected ? result->expected : "a verdict",
                     result->seen ? result->seen : result->reason);
        }
        result_free(result);
    }
    return passed || FAIL_WITH(error, "the unchanged router does not pass every vector");
}

static Status play_one(const RouterEntry *entry, const Play *play, const char *folder)
{
    (void)setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_sec = PROCESSOR_SECONDS},
                    NULL);
    if (replay_is_answered_alike(play->replay, entry)) {
        return STATUS_UNCHANGED;
    }
    if (!play->judges) {
        return STATUS_SURVIVED;
    }
    Replay *replay;
    Result *result = virtual_run(entry, play->vector, play->profile, folder, &replay);
    const Verdict verdict = result->verdict;
    result_free(result);
    replay_free(replay);
    switch (verdict) {
    case VERDICT_PASS:
        return STATUS_SURVIVED;
    case VERDICT_WARN:
        return STATUS_WARNED;
    case VERDICT_INCONCLUSIVE:
        return STATUS_INCONCLUSIVE;
    default:
        return STATUS_CAUGHT;
    }
}

void trial_of_mutant(const Mutation *mutation, const GPtrArray *plays, const char *folder,
                     volatile Outcome *outcome)
{
    g_autofree char *source = mutation_apply(mutation);
    const RouterEntry *entry = build(source, folder);
    if (!entry) {
        return;
    }
    (void)setrlimit(RLIMIT_AS, &(struct rlimit){MEMORY_LIMIT, MEMORY_LIMIT});
    (void)setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    Outcome worst = {STATUS_UNCHANGED, NULL};
    FOR_EACH (Play, play, plays) {
        const Status if_it_dies = play->judges ? STATUS_CAUGHT : STATUS_SURVIVED;
        if (worst.status < if_it_dies) {
            *outcome = (Outcome){if_it_dies, play};
            const Status status = play_one(entry, play, folder);
            worst = status > worst.status ? (Outcome){status, play} : worst;
        }
    }
    *outcome = worst;
}
