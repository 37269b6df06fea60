#include "conformance/harness/verdict/certificate.h"

static RequirementStatus *coverage_of(const Certificate *certificate,
                                      const Requirement *requirement)
{
    return &g_array_index(certificate->coverage, RequirementStatus, requirement->position);
}

static void add_findings(Certificate *certificate, const Result *result)
{
    FOR_EACH_VALUE (const PacketFinding, finding, result->findings) {
        const Requirement *requirement =
            catalogue_find(certificate->suite->catalogue, finding->rule->requirement);
        RequirementStatus *coverage = requirement ? coverage_of(certificate, requirement) : NULL;
        if (coverage && finding->severity > SEVERITY_NOTE && !coverage->finding) {
            coverage->tested = true;
            coverage->verdict = MAX(coverage->verdict, verdict_for_breaking(requirement));
            coverage->failing_result = result;
            coverage->finding = finding;
            certificate->passed &= !coverage_fails_run(coverage);
        }
    }
}

static void add_result(Certificate *certificate, Result *result)
{
    certificate->counts[result->verdict]++;
    certificate->known_failures += result->known && result->verdict >= VERDICT_WARN;
    certificate->varied += result->varied;
    certificate->passed &= !result_is_bad(result);
    for (guint i = 0; i < result->vector->requirements->len; i++) {
        RequirementStatus *coverage =
            coverage_of(certificate, result->vector->requirements->pdata[i]);
        coverage->tested = true;
        coverage->verdict = MAX(coverage->verdict, result_verdict_on(result, i));
        g_ptr_array_add(coverage->results, result);
    }
    add_findings(certificate, result);
}

static void add_to_problems(GArray *problems, Result *result)
{
    g_autofree char *key = result_cause(result);
    FOR_EACH_VALUE (Problem, problem, problems) {
        if (key && g_strcmp0(problem->key, key) == 0) {
            const bool better_proven = result->runs->len > problem->first->runs->len;
            g_ptr_array_add(problem->others,
                            better_proven ? without_const(problem->first) : result);
            problem->first = better_proven ? result : problem->first;
            return;
        }
    }
    const Problem problem = {result, g_ptr_array_new(), g_steal_pointer(&key)};
    g_array_append_val(problems, problem);
}

static void clear_problem(void *data)
{
    Problem *problem = data;
    g_ptr_array_unref(problem->others);
    g_free(problem->key);
}

static int gravity_of(const void *problem)
{
    const Result *result = ((const Problem *)problem)->first;
    return result->known && result->verdict >= VERDICT_WARN ? 0 : (int)result->verdict;
}

static gint gravest_first(const void *a, const void *b)
{
    return COMPARE(gravity_of(b), gravity_of(a));
}

static GArray *problems_of(const GPtrArray *results)
{
    GArray *problems = g_array_new(false, false, sizeof(Problem));
    g_array_set_clear_func(problems, clear_problem);
    FOR_EACH (Result, result, results) {
        if (result->verdict > VERDICT_PASS || result->varied) {
            add_to_problems(problems, result);
        }
    }
    g_array_sort(problems, gravest_first);
    return problems;
}

static void clear_coverage(void *coverage)
{
    g_ptr_array_unref(((RequirementStatus *)coverage)->results);
}

void certificate_complete(Certificate *certificate)
{
    certificate->passed = true;
    certificate->coverage = g_array_new(false, false, sizeof(RequirementStatus));
    g_array_set_clear_func(certificate->coverage, clear_coverage);
    FOR_EACH_VALUE (const Requirement, requirement, certificate->suite->catalogue->requirements) {
        const RequirementStatus coverage = {.requirement = requirement,
                                            .results = g_ptr_array_new()};
        g_array_append_val(certificate->coverage, coverage);
    }
    FOR_EACH (const Vector, vector, certificate->suite->vectors) {
        FOR_EACH (const Requirement, requirement, vector->requirements) {
            coverage_of(certificate, requirement)->known |=
                profile_known_failure(certificate->profile, vector->id) != NULL;
        }
    }
    FOR_EACH (Result, result, certificate->results) {
        add_result(certificate, result);
    }
    certificate->problems = problems_of(certificate->results);
}

void certificate_clear(Certificate *certificate)
{
    g_clear_pointer(&certificate->coverage, g_array_unref);
    g_clear_pointer(&certificate->problems, g_array_unref);
}

const Problem *certificate_problem_of(const Certificate *certificate, const Result *result)
{
    FOR_EACH_VALUE (const Problem, problem, certificate->problems) {
        if (problem->first == result || g_ptr_array_find(problem->others, result, NULL)) {
            return problem;
        }
    }
    return NULL;
}

bool coverage_has_own_failure(const RequirementStatus *coverage)
{
    FOR_EACH (const Result, result, coverage->results) {
        guint position = 0;
        if (g_ptr_array_find(result->vector->requirements, coverage->requirement, &position) &&
            result->broken >> position & 1) {
            return false;
        }
    }
    return coverage->finding != NULL;
}

const char *coverage_status(const RequirementStatus *coverage)
{
    return coverage->tested ? verdict_name(coverage->verdict) : "untested";
}

char *certificate_totals(const Certificate *certificate)
{
    static const Verdict order[] = {VERDICT_PASS,         VERDICT_WARN,  VERDICT_FAIL,
                                    VERDICT_INCONCLUSIVE, VERDICT_ERROR, VERDICT_NOT_APPLICABLE};
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < COUNT_OF(order); i++) {
        if (certificate->counts[order[i]] > 0 || order[i] == VERDICT_PASS) {
            add_phrase(text, ", ", "%u %s", certificate->counts[order[i]], verdict_name(order[i]));
        }
    }
    if (certificate->varied > 0) {
        g_string_append_printf(text, "; %u varied from run to run", certificate->varied);
    }
    if (certificate->known_failures > 0) {
        g_string_append_printf(text, "; the profile lists %u as known",
                               certificate->known_failures);
    }
    return g_string_free(text, false);
}

static void add_detail(GString *text, const char *label, const char *value)
{
    if (value) {
        g_string_append_printf(text, "%-10s", label);
        text_append_escaped(text, bytes_of_string(value));
        g_string_append_c(text, '\n');
    }
}

/* "fail, pass (alone)"; NULL if there was only one. */
static char *describe_runs(const Result *result)
{
    GString *text = g_string_new(NULL);
    FOR_EACH_VALUE (const RunSummary, run, result->runs) {
        add_phrase(text, ", ", "%s%s", run->stalled ? "held up" : verdict_name(run->verdict),
                   run->alone ? " (alone)" : "");
    }
    return g_string_free(text, result->runs->len < 2);
}

char *result_summary(const Result *result)
{
    g_autofree char *runs = describe_runs(result);
    GString *text = g_string_new(NULL);
    g_autofree char *place =
        result->file ? g_strdup_printf("%s:%u", result->file, result->line) : NULL;
    add_detail(text, "because", result->reason);
    add_detail(text, "at", place);
    for (guint i = 0; i < result->vector->requirements->len; i++) {
        const Requirement *requirement = result->vector->requirements->pdata[i];
        g_autofree char *cited = g_strdup_printf("%s (%s): %s", requirement->id,
                                                 level_name(requirement->level), requirement->text);
        add_detail(text, "breaks", result->broken >> i & 1 ? cited : NULL);
    }
    add_detail(text, "expected", result->expected);
    add_detail(text, "seen", result->seen);
    add_detail(text, "known", result->known);
    add_detail(text, "runs", runs);
    add_detail(text, "capture", result->capture);
    return g_string_free(text, false);
}

char *result_details(const Result *result)
{
    g_autofree char *summary = result_summary(result);
    GString *text = g_string_new(summary);
    FOR_EACH (const char, line, result->frames) {
        g_string_append_printf(text, "%s\n", line); /* a monitor line is escaped already */
    }
    return g_string_free(text, false);
}
