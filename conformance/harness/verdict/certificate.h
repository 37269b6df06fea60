/* The outcome of a whole run, by vector and by requirement, and the reports of it. */
#pragma once

#include "analyzer/base/text.h"
#include "conformance/harness/script/vectors/suite.h"
#include "conformance/harness/verdict/result.h"

typedef struct {
    const Requirement *requirement;
    bool tested; /* otherwise no vector of this run cites it, and `verdict` means nothing */
    Verdict verdict;
    GPtrArray *results;

    /* The first result in whose capture a packet check found it broken, and that finding. */
    const Result *failing_result;
    const PacketFinding *finding;
    bool known; /* the profile lists a vector for it as a known failure */
} RequirementStatus;

typedef struct {
    const Profile *profile;
    const Suite *suite;
    const GPtrArray *results;
    const char *folder; /* as the user named it */
    Time started;
    double seconds;

    GArray *coverage; /* one for each requirement of the catalogue */
    uint32_t counts[VERDICT_COUNT];
    uint32_t known_failures;
    bool passed;
} Certificate;

/* Works out the rest from the first six members. The caller releases `coverage`. */
void certificate_complete(Certificate *certificate);

/* A verdict's name, or "untested". */
const char *coverage_status(const RequirementStatus *coverage);

/* "3 pass, 1 fail", for the caller to free. */
char *certificate_totals(const Certificate *certificate);

/* Where it failed, what was expected and seen, and the frames, as lines of plain text. */
char *result_details(const Result *result);

void report_text(const Certificate *certificate, const Output *output, bool verbose);
void report_json(const Certificate *certificate, const Output *output);
GString *report_junit(const Certificate *certificate);
GString *report_html(const Certificate *certificate);
