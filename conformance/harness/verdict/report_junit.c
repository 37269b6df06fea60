/* JUnit XML. It has a failure or an error exactly when the exit status is 1. */
#include "conformance/harness/verdict/certificate.h"

#include "analyzer/base/markup.h"

typedef struct {
    GString *cases;
    uint32_t tests;
    uint32_t failures;
    uint32_t errors;
    uint32_t skipped;
} TestCases;

static char *details_of(const Result *result, const Problem *problem)
{
    return problem && problem->first != result
               ? g_strdup_printf("The cause is the same as in %s.\n", problem->first->vector->id)
               : result_details(result);
}

static void add_result(TestCases *cases, const Result *result, const Problem *problem)
{
    const bool bad = result_is_bad(result);
    const bool skipped =
        !bad && (result->verdict == VERDICT_NOT_APPLICABLE || result->verdict == VERDICT_FAIL);
    const bool failed = bad && result->verdict == VERDICT_FAIL;
    g_autofree char *details = details_of(result, problem);
    g_autofree char *broken = vector_requirement_ids(result->vector, result->broken, ", ");
    g_autofree char *caveat = ruling_suffix(result->ruling);
    g_autofree char *failure = g_strconcat(broken, caveat, NULL);
    cases->tests++;
    cases->failures += failed;
    cases->errors += bad && !failed;
    cases->skipped += skipped;
    markup_add(cases->cases, "  <testcase classname=\"%s\" name=\"%s\" time=\"%.2f\">",
               chapter_title(result->vector->requirements->pdata[0]), result->vector->id,
               result->seconds);
    if (bad) {
        const char *element = failed ? "failure" : "error";
        markup_add(cases->cases, "<%s type=\"%s\" message=\"%s\">%s</%s>", element,
                   verdict_name(result->verdict), failed ? failure : result->reason, details,
                   element);
    } else if (skipped) {
        markup_add(cases->cases, "<skipped message=\"%s%s\"/>", *broken ? "known failure: " : "",
                   *broken ? result->known : result->reason);
    }
    if (!bad && problem) {
        markup_add(cases->cases, "<system-out>%s</system-out>", details);
    }
    g_string_append(cases->cases, "</testcase>\n");
}

static void add_notes(GString *xml, const Profile *profile)
{
    g_string_append(xml, profile->notes->len > 0 ? "  <properties>\n" : "");
    FOR_EACH (const ProbeNote, note, profile->notes) {
        markup_add(xml, "   <property name=\"probe.%s\" value=\"%s\"/>\n", note->key,
                   note->message);
    }
    g_string_append(xml, profile->notes->len > 0 ? "  </properties>\n" : "");
}

GString *report_junit(const Certificate *certificate)
{
    g_autoptr(GString) text = g_string_new(NULL);
    TestCases cases = {.cases = text};
    FOR_EACH (const Result, result, certificate->results) {
        add_result(&cases, result, certificate_problem_of(certificate, result));
    }
    FOR_EACH_VALUE (const RequirementStatus, coverage, certificate->coverage) {
        if (coverage_fails_run(coverage)) {
            g_autofree char *caveat = ruling_suffix(coverage->finding->ruling);
            cases.tests++;
            cases.failures++;
            markup_add(text,
                       "  <testcase classname=\"Packet checks\" name=\"%s\"><failure type=\"fail\" "
                       "message=\"%s%s\">%s frame %u</failure></testcase>\n",
                       coverage->requirement->id, coverage->finding->message, caveat,
                       coverage->failing_result->capture, coverage->finding->frame);
        }
    }
    GString *xml = g_string_new("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n");
    markup_add(xml,
               " <testsuite name=\"rspfcert %s\" tests=\"%u\" failures=\"%u\" errors=\"%u\" "
               "skipped=\"%u\" time=\"%.2f\">\n",
               certificate->profile->name, cases.tests, cases.failures, cases.errors, cases.skipped,
               certificate->seconds);
    add_notes(xml, certificate->profile);
    g_string_append(xml, text->str);
    return g_string_append(xml, " </testsuite>\n</testsuites>\n");
}
