/* The certificate: one page, without scripts, that needs no other file. */
#include "conformance/harness/verdict/certificate.h"

#include "analyzer/base/markup.h"

extern const char certificate_css[];

static void add_badge(GString *page, const char *status)
{
    markup_add(page, "<span class=\"badge %s\">%s</span>", status, status);
}

/* NULL if no MUST is broken, beyond those that the profile declares. */
static const char *headline_of_failures(const Certificate *certificate)
{
    uint32_t failures = 0;
    uint32_t by_ruling = 0;
    FOR_EACH (const Result, result, certificate->results) {
        const bool failed = result->verdict == VERDICT_FAIL && !result->known;
        failures += failed;
        by_ruling += failed && result->ruling;
    }
    FOR_EACH_VALUE (const RequirementStatus, coverage, certificate->coverage) {
        failures += coverage_fails_run(coverage);
        by_ruling += coverage_fails_run(coverage) && coverage->finding->ruling;
    }
    if (failures == 0) {
        return NULL;
    }
    return by_ruling < failures ? "Does not conform"
                                : "Does not conform to our rulings, where the text is not clear";
}

static bool only_varies(const Certificate *certificate)
{
    FOR_EACH (const Result, result, certificate->results) {
        if (result_is_bad(result) && !result->varied) {
            return false;
        }
    }
    return true;
}

static const char *headline(const Certificate *certificate)
{
    const uint32_t *counts = certificate->counts;
    const char *failures = headline_of_failures(certificate);
    if (failures) {
        return failures;
    }
    if (!certificate->passed) {
        return only_varies(certificate) ? "No conclusion: some verdicts vary from run to run"
                                        : "No conclusion: some vectors could not be completed";
    }
    FOR_EACH_VALUE (const RequirementStatus, coverage, certificate->coverage) {
        if (coverage->verdict == VERDICT_FAIL) {
            return "Does not conform, but only in the ways that its profile declares";
        }
    }
    if (counts[VERDICT_PASS] + counts[VERDICT_WARN] == 0) {
        return "No conclusion: no vector applied";
    }
    if (counts[VERDICT_WARN] > 0) {
        return "Meets every MUST that was tested, but not every SHOULD";
    }
    return certificate->varied > 0
               ? "Meets every requirement that was tested, though not in every run"
               : "Meets every requirement that was tested";
}

static void add_summary(GString *page, const Certificate *certificate)
{
    static const char *const statuses[] = {"pass",  "warn",           "fail",    "inconclusive",
                                           "error", "not-applicable", "untested"};
    const Profile *profile = certificate->profile;
    g_autofree char *totals = certificate_totals(certificate);
    const bool failed = certificate->counts[VERDICT_FAIL] > 0 || headline_of_failures(certificate);
    markup_add(page, "<h1>RSPF conformance: %s</h1>\n<p class=\"headline %s\">%s</p>\n<dl>\n",
               profile->name,
               failed                ? "fail"
               : certificate->passed ? "pass"
                                     : "inconclusive",
               headline(certificate));
    markup_add(page, "<dt>Device</dt><dd>%s</dd>\n",
               *profile->description ? profile->description : profile->name);
    markup_add(page,
               "<dt>Tested as</dt><dd>RSPF version %u; %s; clock at %g times real speed</dd>\n",
               profile_version(profile), profile_attachment_text(profile), profile->speed);
    FOR_EACH (const ProbeNote, note, profile->notes) {
        markup_add(page, "<dt>%s</dt><dd>%s</dd>\n", note->value ? "Adapted" : "Probe",
                   note->message);
    }
    markup_add(page, "<dt>Suite</dt><dd>rspfcert %s, which has %u vectors</dd>\n",
               certificate->suite->version, certificate->suite->bundled_count);
    markup_add(page, "<dt>Run</dt><dd>%s UTC, %.0f s</dd>\n", time_text(certificate->started).text,
               certificate->seconds);
    markup_add(page, "<dt>Vectors</dt><dd>%u: %s</dd>\n<dt>Requirements</dt><dd>",
               certificate->results->len, totals);
    for (size_t i = 0; i < COUNT_OF(statuses); i++) {
        uint32_t count = 0;
        FOR_EACH_VALUE (const RequirementStatus, coverage, certificate->coverage) {
            count += strcmp(coverage_status(coverage), statuses[i]) == 0;
        }
        if (count > 0) {
            markup_add(page, "<span class=\"badge %s\">%u %s</span> ", statuses[i], count,
                       statuses[i]);
        }
    }
    g_string_append(page,
                    "</dd>\n</dl>\n<nav><a href=\"#_requirements\">Requirements</a> "
                    "<a href=\"#_vectors\">Vectors</a> <a href=\"#_profile\">Profile</a></nav>\n");
}

static void add_capture_link(GString *page, const Certificate *certificate, const char *capture,
                             const char *label)
{
    if (capture) {
        markup_add(page, "<a href=\"%s%s\">%s</a> ",
                   certificate->folder_link ? certificate->folder_link : "", capture, label);
    }
}

static void add_links(GString *page, const Certificate *certificate, const Result *result)
{
    markup_add(page, "<br><small><a href=\"#%s\">%s</a> ", result->vector->id,
               result->capture ? "Frames" : "Details");
    add_capture_link(page, certificate, result->capture, "Capture");
    g_string_append(page, "</small>");
}

static void add_others(GString *page, const Problem *problem)
{
    const guint count = problem->others->len;
    if (count > 0) {
        markup_add(page,
                   "<details><summary>%u more vector%s ended in the same way</summary><small>",
                   count, plural(count));
        FOR_EACH (const Result, other, problem->others) {
            markup_add(page, "<a href=\"#%s\">%s</a> ", other->vector->id, other->vector->id);
        }
        g_string_append(page, "</small></details>");
    }
}

static void add_problem(GString *page, const Certificate *certificate, const Problem *problem)
{
    const Result *result = problem->first;
    g_autofree char *broken = vector_requirement_ids(result->vector, result->broken, ", ");
    g_string_append(page, "<div class=\"row\">");
    add_badge(page, verdict_name(result->verdict));
    markup_add(page, "<div><b>%s</b>: %s<br>", result->vector->id, result->vector->title);
    if (*broken) {
        markup_add(page, "It breaks %s: %s.", broken, result->reason);
    } else {
        markup_add(page, "%c%s.", g_ascii_toupper(result->reason[0]), result->reason + 1);
    }
    if (result->file && !result->in_packets && !result->stalled) {
        markup_add(page, "<br><small>Expected: %s.<br>Seen: %s.</small>", result->expected,
                   *result->seen ? result->seen : "nothing");
    }
    if (result->known && *broken) {
        markup_add(page, "<br><small>Known: %s.</small>", result->known);
    }
    add_links(page, certificate, result);
    add_others(page, problem);
    g_string_append(page, "</div></div>\n");
}

static void add_failed_check(GString *page, const Certificate *certificate,
                             const RequirementStatus *coverage)
{
    const PacketFinding *finding = coverage->finding;
    g_autofree char *caveat = ruling_suffix(finding->ruling);
    g_string_append(page, "<div class=\"row\">");
    add_badge(page, verdict_name(verdict_for_breaking(coverage->requirement)));
    markup_add(page, "<div><b>Packet check %s</b>%s<br>It breaks %s in frame %u: %s%s.",
               finding->rule->name, coverage->known ? " (known)" : "", coverage->requirement->id,
               finding->frame, finding->message, caveat);
    add_links(page, certificate, coverage->failing_result);
    g_string_append(page, "</div></div>\n");
}

static void add_problems(GString *page, const Certificate *certificate)
{
    g_autoptr(GString) rows = g_string_new(NULL);
    FOR_EACH_VALUE (const RequirementStatus, coverage, certificate->coverage) {
        if (coverage_has_own_failure(coverage)) {
            add_failed_check(rows, certificate, coverage);
        }
    }
    FOR_EACH_VALUE (const Problem, problem, certificate->problems) {
        add_problem(rows, certificate, problem);
    }
    if (rows->len > 0) {
        g_string_append_printf(page, "<h2 id=\"_failures\">Failures and doubts</h2>\n%s",
                               rows->str);
    }
}

static void add_evidence(GString *page, const RequirementStatus *coverage)
{
    const Requirement *requirement = coverage->requirement;
    FOR_EACH (const Result, result, coverage->results) {
        markup_add(page, "<a href=\"#%s\">%s</a> ", result->vector->id, result->vector->id);
    }
    if (coverage->finding) {
        markup_add(page, "Packet check %s, in <a href=\"#%s\">%s</a>.",
                   coverage->finding->rule->name, coverage->failing_result->vector->id,
                   coverage->failing_result->vector->id);
    } else if (!coverage->tested) {
        g_string_append(page, requirement->active ? "No vector for it was run."
                              : requirement->passive
                                  ? "It shows only in a capture of real traffic."
                                  : "It cannot be seen from outside the router.");
    }
}

static void add_coverage(GString *page, const Certificate *certificate)
{
    const char *chapter = "";
    g_string_append(page, "<h2 id=\"_requirements\">Requirements</h2>\n");
    FOR_EACH_VALUE (const RequirementStatus, coverage, certificate->coverage) {
        const Requirement *requirement = coverage->requirement;
        if (strcmp(chapter, chapter_title(requirement)) != 0) {
            chapter = chapter_title(requirement);
            markup_add(page, "<h3>%s</h3>\n", chapter);
        }
        g_string_append(page, "<div class=\"row\">");
        add_badge(page, coverage_status(coverage));
        markup_add(page, "<div><b>%s</b> <small>%s</small><br>%s<br><small>", requirement->id,
                   level_name(requirement->level), requirement->text);
        add_evidence(page, coverage);
        g_string_append(page, "</small></div></div>\n");
    }
}

/* The frames that the message cites are marked. */
static void add_details(GString *page, const Result *result)
{
    g_autofree char *summary = result_summary(result);
    g_autoptr(GArray) cited = result_cited_frames(result);
    array_sort_unique(cited, compare_addresses);
    markup_add(page, "<pre class=\"prose\">%s</pre>", summary);
    g_string_append(page, result->frames->len > 0 ? "<pre tabindex=\"0\">" : "");
    FOR_EACH (const char, line, result->frames) {
        const uint32_t frame = (uint32_t)g_ascii_strtoull(line, NULL, 10);
        const bool marked = array_search(cited, &frame, compare_addresses) != NULL;
        markup_add(page, marked ? "<mark>%s</mark>\n" : "%s\n", line);
    }
    g_string_append(page, result->frames->len > 0 ? "</pre>" : "");
}

static void add_captures(GString *page, const Certificate *certificate, const Result *result)
{
    g_string_append(page, "<div><small>");
    FOR_EACH_VALUE (const RunSummary, run, result->runs) {
        add_capture_link(page, certificate, run->capture, run->capture);
    }
    g_string_append(page, "</small></div>");
}

static void add_finding(GString *page, const PacketFinding *finding)
{
    markup_add(page, "<div><small>Packet check %s (%s), frame %u: %s</small></div>",
               finding->rule->name, severity_name(finding->severity), finding->frame,
               finding->message);
    if (finding->severity > SEVERITY_NOTE && finding->line) {
        markup_add(page, "<pre tabindex=\"0\">%s</pre>", finding->line);
    }
}

static void add_result(GString *page, const Certificate *certificate, const Result *result)
{
    const Problem *problem = certificate_problem_of(certificate, result);
    markup_add(page, "<div class=\"row\" id=\"%s\">", result->vector->id);
    add_badge(page, verdict_name(result->verdict));
    markup_add(page, "<div><b>%s</b><br>%s", result->vector->id, result->vector->title);
    if (result->verdict == VERDICT_NOT_APPLICABLE) {
        markup_add(page, "<br><small>Not run: %s.</small>", result->reason);
    } else if (problem && problem->first != result) {
        markup_add(page, "<br><small>The cause is the same as in <a href=\"#%s\">%s</a></small>",
                   problem->first->vector->id, problem->first->vector->id);
    } else if (problem) {
        add_details(page, result);
    }
    FOR_EACH_VALUE (const PacketFinding, finding, result->findings) {
        add_finding(page, finding);
    }
    add_captures(page, certificate, result);
    g_string_append(page, "</div></div>\n");
}

GString *report_html(const Certificate *certificate)
{
    GString *page = g_string_new(NULL);
    markup_add(page,
               "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
               "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
               "<link rel=\"icon\" href=\"data:,\">\n<title>RSPF conformance: %s</title>\n",
               certificate->profile->name);
    g_string_append_printf(page, "<style>\n%s</style>\n<main>\n", certificate_css);
    add_summary(page, certificate);
    add_problems(page, certificate);
    add_coverage(page, certificate);
    g_string_append(page, "<h2 id=\"_vectors\">Vectors</h2>\n");
    FOR_EACH (const Result, result, certificate->results) {
        add_result(page, certificate, result);
    }
    g_string_append(page, "<h2 id=\"_profile\">Profile</h2>\n");
    FOR_EACH (const Document, document, certificate->profile->documents) {
        g_autofree char *name = g_filename_display_basename(document->path);
        markup_add(page, "<h3>%s</h3>\n<pre tabindex=\"0\">%s</pre>\n", name, document->text);
    }
    return g_string_append(page, "</main>\n</html>\n");
}
