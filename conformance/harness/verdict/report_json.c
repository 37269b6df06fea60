#include "conformance/harness/verdict/certificate.h"

#include "analyzer/base/json.h"

static json_t *json_of_coverage(const RequirementStatus *coverage)
{
    json_t *vectors = json_array();
    FOR_EACH (const Result, result, coverage->results) {
        json_push(vectors, json_string(result->vector->id));
    }
    const Requirement *requirement = coverage->requirement;
    return json_pack("{ss ss sb ss so}", "requirement", requirement->id, "level",
                     level_name(requirement->level), "testable", requirement->active, "status",
                     coverage_status(coverage), "vectors", vectors);
}

json_t *probe_notes_to_json(const Profile *profile)
{
    json_t *notes = json_array();
    FOR_EACH (const ProbeNote, note, profile->notes) {
        json_push(notes, json_pack("{ss ss? ss? ss}", "key", note->key, "value", note->value,
                                   "ruling", note->ruling, "message", note->message));
    }
    return notes;
}

static json_t *json_of_problem(const Problem *problem)
{
    const Result *first = problem->first;
    json_t *vectors = json_pack("[s]", first->vector->id);
    FOR_EACH (const Result, result, problem->others) {
        json_push(vectors, json_string(result->vector->id));
    }
    return json_pack("{ss so so}", "verdict", verdict_name(first->verdict), "reason",
                     json_of_text(bytes_of_string(first->reason)), "vectors", vectors);
}

void report_json(const Certificate *certificate, const Output *output)
{
    json_t *counts = json_object();
    for (Verdict verdict = 0; verdict < VERDICT_COUNT; verdict++) {
        json_put_number(counts, verdict_name(verdict), certificate->counts[verdict]);
    }
    JsonDocument document = json_document_start(output);
    json_document_put(&document, "profile", json_string(certificate->profile->name));
    json_document_put(&document, "suite", json_string(certificate->suite->version));
    json_document_put(&document, "folder", json_of_text(bytes_of_string(certificate->folder)));
    json_document_put(&document, "passed", json_boolean(certificate->passed));
    json_document_put(&document, "counts", counts);
    json_document_put(&document, "probe", probe_notes_to_json(certificate->profile));
    json_document_start_list(&document, "causes");
    FOR_EACH_VALUE (const Problem, problem, certificate->problems) {
        json_document_push(&document, json_of_problem(problem));
    }
    json_document_start_list(&document, "results");
    FOR_EACH (const Result, result, certificate->results) {
        json_document_push(&document, result_to_json(result));
    }
    json_document_start_list(&document, "coverage");
    FOR_EACH_VALUE (const RequirementStatus, coverage, certificate->coverage) {
        json_document_push(&document, json_of_coverage(coverage));
    }
    json_document_end(&document);
}
