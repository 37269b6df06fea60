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

/* Something to tell the reader, once, however many vectors it affects. */
typedef struct {
    const Result *first; /* the one to show */
    GPtrArray *others;   /* Result */
    char *key;
} Problem;

typedef struct {
    const Profile *profile;
    const Suite *suite;
    const GPtrArray *results;
    const char *folder; /* as the user named it */
    const char
        *folder_link; /* from the page to the folder: a URL's path that ends in "/", or NULL */
    Time started;
    double seconds;

    GArray *coverage; /* one for each requirement of the catalogue */
    GArray *problems; /* the gravest first */
    uint32_t counts[VERDICT_COUNT];
    uint32_t known_failures;
    uint32_t varied;
    bool passed;
} Certificate;

/* Works out the rest from the members before `coverage`. certificate_clear releases that. */
void certificate_complete(Certificate *certificate);
void certificate_clear(Certificate *certificate);

/* The problem that the result is part of, or NULL. */
const Problem *certificate_problem_of(const Certificate *certificate, const Result *result);

/* True if a packet check found it broken, and no vector says so. */
bool coverage_has_own_failure(const RequirementStatus *coverage);

/* True if a packet check makes the exit status 1. */
static inline bool coverage_fails_run(const RequirementStatus *coverage)
{
    return coverage->finding && !coverage->known && coverage->requirement->level == LEVEL_MUST;
}

/* A verdict's name, or "untested". */
const char *coverage_status(const RequirementStatus *coverage);

/* "3 pass, 1 fail", for the caller to free. */
char *certificate_totals(const Certificate *certificate);

/* Where it failed, what was expected and seen, and the frames, as lines of plain text. */
char *result_details(const Result *result);

/* The same without the frames. */
char *result_summary(const Result *result);

json_t *probe_notes_to_json(const Profile *profile);

/* Prints result_details, indented under a heading. */
void report_text_details(const Result *result, const Output *output);

/* The part of the text report that tells what the packet checks and the probe found. */
void report_text_remarks(const Certificate *certificate, const Output *output);

void report_text(const Certificate *certificate, const Output *output, bool verbose);
void report_json(const Certificate *certificate, const Output *output);
GString *report_junit(const Certificate *certificate);
GString *report_html(const Certificate *certificate);
