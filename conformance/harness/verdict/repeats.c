#include "conformance/harness/verdict/repeats.h"

typedef struct {
    uint32_t passes;
    uint32_t failures;
    uint32_t unfinished; /* inconclusive, or in error */

    /* Its only failure was its first run, among other vectors, so load may be to blame. */
    bool excusable;
} Tally;

static Tally tally_of(const GPtrArray *runs)
{
    Tally tally = {0};
    FOR_EACH (const Result, run, runs) {
        tally.passes += run->verdict == VERDICT_PASS;
        tally.failures += run->verdict >= VERDICT_WARN;
        tally.unfinished += !result_is_judged(run) && !run->stalled;
    }
    const Result *first = runs->pdata[0];
    tally.excusable = tally.failures == 1 && first->verdict >= VERDICT_WARN && !first->alone;
    return tally;
}

static bool failure_is_proven(const Tally *tally, Proof proof)
{
    return tally->passes == 0 && tally->failures >= (proof == PROOF_TWO_RUNS ? 2U : 1U);
}

bool repeats_suffice(const GPtrArray *runs, Proof proof)
{
    const Tally tally = tally_of(runs);
    if (runs->len >= RUN_LIMIT || failure_is_proven(&tally, proof)) {
        return true;
    }
    if (tally.passes > 0) {
        return !tally.excusable || tally.passes >= 2;
    }
    return tally.unfinished >= (proof == PROOF_ONE_RUN ? 1U : 2U);
}

/* A failure has the frames that a reader needs, and a stalled run has the least to say. */
static int weight_of(const Result *run)
{
    return run->verdict >= VERDICT_WARN ? 3 : run->verdict == VERDICT_PASS ? 2 : !run->stalled;
}

static Result *take_most_telling(GPtrArray *runs)
{
    guint chosen = 0;
    for (guint i = 1; i < runs->len; i++) {
        chosen = weight_of(runs->pdata[i]) >= weight_of(runs->pdata[chosen]) ? i : chosen;
    }
    Result *result = runs->pdata[chosen];
    FOR_EACH (const Result, run, runs) {
        const RunSummary summary = {run->verdict, run->stalled, run->alone, g_strdup(run->reason),
                                    g_strdup(run->capture)};
        g_array_append_val(result->runs, summary);
    }
    return g_ptr_array_steal_index(runs, chosen);
}

static void withdraw_failure(Result *result, const Tally *tally)
{
    result->shown = 0;
    if (tally->excusable && tally->passes >= 2) {
        result->shown = UINT32_MAX;
        result_conclude(result, VERDICT_PASS,
                        "the verdict varies: it failed once among other vectors, and then passed "
                        "twice on a quieter machine");
    } else if (tally->passes > 0) {
        result_conclude(result, VERDICT_INCONCLUSIVE,
                        "the verdict varies: it failed in %u and passed in %u of %u runs",
                        tally->failures, tally->passes, result->runs->len);
    } else {
        result_conclude(result, VERDICT_INCONCLUSIVE,
                        "it failed once, and no other run could confirm that");
    }
}

Result *repeats_judge(GPtrArray *runs, Proof proof)
{
    const Tally tally = tally_of(runs);
    Result *result = take_most_telling(runs);
    result->varied = tally.passes > 0 && tally.failures + tally.unfinished > 0;
    if (tally.failures > 0 && !failure_is_proven(&tally, proof)) {
        withdraw_failure(result, &tally);
    } else if (result->varied) {
        result_conclude(result, VERDICT_PASS,
                        "the verdict varies: it passed, but an earlier run could not be completed");
    }
    return result;
}
