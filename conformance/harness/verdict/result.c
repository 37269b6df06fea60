#include "conformance/harness/verdict/result.h"

#include <math.h>

#include "analyzer/base/json.h"

const char *verdict_name(Verdict verdict)
{
    return word_at(VERDICT_NAMES, (int)verdict);
}

static void clear_finding(void *finding)
{
    g_free(((PacketFinding *)finding)->message);
    g_free(((PacketFinding *)finding)->line);
}

static void clear_run(void *run)
{
    g_free(((RunSummary *)run)->reason);
    g_free(((RunSummary *)run)->capture);
}

Result *result_new(const Vector *vector)
{
    Result *result = g_new(Result, 1);
    *result = (Result){.vector = vector,
                       .verdict = VERDICT_PASS,
                       .frames = g_ptr_array_new_with_free_func(g_free),
                       .findings = g_array_new(false, false, sizeof(PacketFinding)),
                       .runs = g_array_new(false, false, sizeof(RunSummary))};
    g_array_set_clear_func(result->runs, clear_run);
    g_array_set_clear_func(result->findings, clear_finding);
    return result;
}

void result_free(Result *result)
{
    g_free(result->reason);
    g_free(result->file);
    g_free(result->expected);
    g_free(result->seen);
    g_free(result->capture);
    g_ptr_array_unref(result->frames);
    g_array_unref(result->findings);
    g_array_unref(result->runs);
    g_free(result);
}

void result_conclude(Result *result, Verdict verdict, const char *format, ...)
{
    char *reason = FORMATTED(format);
    g_free(result->reason);
    result->reason = reason;
    result->verdict = verdict;
    result->broken = verdict >= VERDICT_WARN ? result->broken : 0;
    result->ruling = verdict >= VERDICT_WARN ? result->ruling : NULL;
}

char *ruling_suffix(const char *ruling)
{
    return ruling ? g_strdup_printf("; this verdict rests on our ruling '%s', not on clear text",
                                    ruling)
                  : g_strdup("");
}

void result_set_broken(Result *result, uint32_t requirements, const char *reason,
                       const char *ruling)
{
    g_autoptr(GString) reasons = g_string_new(result->broken != 0 ? result->reason : NULL);
    g_autofree char *caveat = ruling_suffix(ruling);
    add_phrase(reasons, "; and ", "%s%s", reason, caveat);
    const bool clear_already = result->broken != 0 && !result->ruling;
    result->ruling = clear_already ? NULL : g_intern_string(ruling);
    Verdict verdict = VERDICT_WARN;
    result->broken |= requirements;
    result->shown &= ~requirements;
    for (guint i = 0; i < result->vector->requirements->len; i++) {
        verdict = MAX(verdict, result->broken >> i & 1 ? result_verdict_on(result, i) : verdict);
    }
    result_conclude(result, verdict, "%s", reasons->str);
}

Verdict result_verdict_on(const Result *result, guint position)
{
    if (result->broken >> position & 1) {
        return verdict_for_breaking(result->vector->requirements->pdata[position]);
    }
    if (result->shown >> position & 1) {
        return VERDICT_PASS;
    }
    return result->verdict >= VERDICT_WARN ? VERDICT_INCONCLUSIVE : result->verdict;
}

static void add_cited_frames(GArray *frames, const char *text)
{
    static const char word[] = "frame ";
    for (const char *at = text; at && (at = strstr(at, word));) {
        at += strlen(word);
        const uint32_t frame = (uint32_t)g_ascii_strtoull(at, NULL, 10);
        if (frame > 0) {
            g_array_append_val(frames, frame);
        }
    }
}

GArray *result_cited_frames(const Result *result)
{
    GArray *frames = g_array_new(false, false, sizeof(uint32_t));
    add_cited_frames(frames, result->reason);
    add_cited_frames(frames, result->seen);
    return frames;
}

char *result_cause(const Result *result)
{
    const char *verdict = verdict_name(result->verdict);
    if (result->stalled) {
        return g_strdup("stalled");
    }
    if (result->verdict >= VERDICT_WARN && result->in_packets) {
        g_autofree char *ids = vector_requirement_ids(result->vector, result->broken, " ");
        return g_strdup_printf("%s %s %s", verdict, result->known ? "known" : "new", ids);
    }
    if (result->verdict != VERDICT_INCONCLUSIVE && result->verdict != VERDICT_ERROR) {
        return NULL;
    }
    /* An error comes at whichever step happens to be running. */
    const bool has_place = result->file && result->verdict != VERDICT_ERROR;
    return g_strdup_printf("%s %s:%u %s", verdict, has_place ? result->file : "",
                           has_place ? result->line : 0, result->reason);
}

bool result_is_bad(const Result *result)
{
    return result->verdict == VERDICT_INCONCLUSIVE || result->verdict == VERDICT_ERROR ||
           (result->verdict == VERDICT_FAIL && !result->known);
}

static json_t *json_of_string(const char *text)
{
    return text ? json_of_text(bytes_of_string(text)) : json_null();
}

static json_t *json_of_requirements(const Vector *vector, uint32_t chosen)
{
    json_t *ids = json_array();
    for (guint i = 0; i < vector->requirements->len; i++) {
        if (chosen >> i & 1) {
            json_push(ids, json_string(((const Requirement *)vector->requirements->pdata[i])->id));
        }
    }
    return ids;
}

static json_t *json_of_step(const Result *result)
{
    json_t *frames = json_array();
    FOR_EACH (const char, line, result->frames) {
        json_push(frames, json_of_string(line));
    }
    return json_pack("{so sI so so so sb}", "file", json_of_string(result->file), "line",
                     (json_int_t)result->line, "expected", json_of_string(result->expected), "seen",
                     json_of_string(result->seen), "frames", frames, "packet_check",
                     result->in_packets);
}

static json_t *json_of_runs(const Result *result)
{
    json_t *runs = json_array();
    FOR_EACH_VALUE (const RunSummary, run, result->runs) {
        json_push(runs, json_pack("{ss so sb sb so}", "verdict", verdict_name(run->verdict),
                                  "reason", json_of_string(run->reason), "stalled", run->stalled,
                                  "alone", run->alone, "capture", json_of_string(run->capture)));
    }
    return runs;
}

json_t *result_to_json(const Result *result)
{
    const Vector *vector = result->vector;
    json_t *findings = json_array();
    FOR_EACH_VALUE (const PacketFinding, finding, result->findings) {
        const Rule *rule = finding->rule;
        json_push(findings,
                  json_pack("{ss ss ss sI sI so so so}", "rule", rule->name, "severity",
                            severity_name(finding->severity), "requirement", rule->requirement,
                            "frame", (json_int_t)finding->frame, "count",
                            (json_int_t)finding->count, "message", json_of_string(finding->message),
                            "line", json_of_string(finding->line), "ruling",
                            json_of_string(finding->ruling)));
    }
    json_t *object = json_object();
    json_put(object, "vector", json_string(vector->id));
    json_put(object, "title", json_string(vector->title));
    json_put(object, "requirements", json_of_requirements(vector, UINT32_MAX));
    json_put(object, "verdict", json_string(verdict_name(result->verdict)));
    json_put(object, "reason", json_of_string(result->reason));
    json_put(object, "ruling", json_of_string(result->ruling));
    json_put(object, "known_failure", json_of_string(result->known));
    json_put(object, "broken", json_of_requirements(vector, result->broken));
    json_put(object, "shown", json_of_requirements(vector, result->shown));
    json_put(object, "step", result->file ? json_of_step(result) : json_null());
    json_put(object, "findings", findings);
    json_put(object, "capture", json_of_string(result->capture));
    json_put(object, "seconds", json_real(round(result->seconds * 100) / 100));
    json_put(object, "stalled", json_boolean(result->stalled));
    json_put(object, "varied", json_boolean(result->varied));
    json_put(object, "runs", json_of_runs(result));
    return object;
}

static const char *string_at(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

static uint32_t count_at(const json_t *object, const char *key)
{
    return (uint32_t)json_integer_value(json_object_get(object, key));
}

static uint32_t bits_of_ids(const Vector *vector, const json_t *ids)
{
    uint32_t bits = 0;
    for (guint i = 0; i < vector->requirements->len; i++) {
        const Requirement *requirement = vector->requirements->pdata[i];
        for (size_t j = 0; j < json_array_size(ids); j++) {
            bits |=
                (uint32_t)g_str_equal(json_string_value(json_array_get(ids, j)), requirement->id)
                << i;
        }
    }
    return bits;
}

bool result_from_json(Result *result, json_t *object)
{
    const json_t *step = json_object_get(object, "step");
    const json_t *frames = json_object_get(step, "frames");
    const json_t *findings = json_object_get(object, "findings");
    if (!findings) {
        return false;
    }
    result->verdict = (Verdict)word_position(VERDICT_NAMES, string_at(object, "verdict"));
    result->reason = g_strdup(string_at(object, "reason"));
    result->ruling = g_intern_string(string_at(object, "ruling"));
    result->broken = bits_of_ids(result->vector, json_object_get(object, "broken"));
    result->shown = bits_of_ids(result->vector, json_object_get(object, "shown"));
    result->capture = g_strdup(string_at(object, "capture"));
    result->stalled = json_is_true(json_object_get(object, "stalled"));
    result->file = g_strdup(string_at(step, "file"));
    result->in_packets = json_is_true(json_object_get(step, "packet_check"));
    result->line = count_at(step, "line");
    result->expected = g_strdup(string_at(step, "expected"));
    result->seen = g_strdup(string_at(step, "seen"));
    for (size_t i = 0; i < json_array_size(frames); i++) {
        g_ptr_array_add(result->frames, g_strdup(json_string_value(json_array_get(frames, i))));
    }
    for (size_t i = 0; i < json_array_size(findings); i++) {
        const json_t *item = json_array_get(findings, i);
        const PacketFinding finding = {
            rspf_rule(rspf_rule_named(string_at(item, "rule"))),
            (Severity)word_position("note warning error", string_at(item, "severity")),
            count_at(item, "frame"),
            count_at(item, "count"),
            g_strdup(string_at(item, "message")),
            g_strdup(string_at(item, "line")),
            g_intern_string(string_at(item, "ruling"))};
        g_array_append_val(result->findings, finding);
    }
    return true;
}
