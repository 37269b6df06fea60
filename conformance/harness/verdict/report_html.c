/* The certificate: one page, without scripts, that needs no other file. */
#include "conformance/harness/verdict/certificate.h"

#include "analyzer/base/markup.h"

extern const char certificate_css[];

static void add_badge(GString *page, const char *status)
{
    markup_add(page, "<span class=\"badge %s\">%s</span>", status, status);
}

static const char *headline(const Certificate *certificate)
{
    const uint32_t *counts = certificate->counts;
    if (!certificate->passed) {
        return counts[VERDICT_FAIL] == 0 && counts[VERDICT_INCONCLUSIVE] + counts[VERDICT_ERROR] > 0
                   ? "No conclusion: some vectors could not be completed"
                   : "Does not conform";
    }
    FOR_EACH_VALUE (const RequirementStatus, coverage, certificate->coverage) {
        if (coverage->verdict == VERDICT_FAIL) {
            return "Does not conform, but only in the ways that its profile declares";
        }
    }
    if (counts[VERDICT_PASS] + counts[VERDICT_WARN] == 0) {
        return "No conclusion: no vector applied";
    }
    return counts[VERDICT_WARN] > 0 ? "Meets every MUST that was tested, but not every SHOULD"
                                    : "Meets every requirement that was tested";
}

static void add_summary(GString *page, const Certificate *certificate)
{
    static const char *const statuses[] = {"pass",  "warn",           "fail",    "inconclusive",
                                           "error", "not-applicable", "untested"};
    const Profile *profile = certificate->profile;
    g_autofree char *totals = certificate_totals(certificate);
    const bool clean = certificate->passed && certificate->counts[VERDICT_FAIL] == 0;
    markup_add(page, "<h1>RSPF conformance: %s</h1>\n<p class=\"headline %s\">%s</p>\n<dl>\n",
               profile->name, clean ? "pass" : "fail", headline(certificate));
    markup_add(page, "<dt>Device</dt><dd>%s</dd>\n",
               *profile->description ? profile->description : profile->name);
    markup_add(page,
               "<dt>Tested as</dt><dd>RSPF version %u; %s; clock at %g times real speed</dd>\n",
               profile_version(profile), profile_attachment_text(profile), profile->speed);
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

static void add_result(GString *page, const Result *result)
{
    markup_add(page, "<div class=\"row\" id=\"%s\">", result->vector->id);
    add_badge(page, verdict_name(result->verdict));
    markup_add(page, "<div><b>%s</b><br>%s", result->vector->id, result->vector->title);
    if (result->verdict == VERDICT_NOT_APPLICABLE) {
        markup_add(page, "<br><small>Not run: %s.</small>", result->reason);
    } else if (result->verdict != VERDICT_PASS) {
        g_autofree char *details = result_details(result);
        markup_add(page, "<pre tabindex=\"0\">%s</pre>", details);
    }
    FOR_EACH_VALUE (const PacketFinding, finding, result->findings) {
        markup_add(page, "<br><small>Packet check %s (%s), frame %u: %s</small>",
                   finding->rule->name, severity_name(finding->severity), finding->frame,
                   finding->message);
    }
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
    add_coverage(page, certificate);
    g_string_append(page, "<h2 id=\"_vectors\">Vectors</h2>\n");
    FOR_EACH (const Result, result, certificate->results) {
        add_result(page, result);
    }
    g_string_append(page, "<h2 id=\"_profile\">Profile</h2>\n");
    FOR_EACH (const Document, document, certificate->profile->documents) {
        g_autofree char *name = g_filename_display_basename(document->path);
        markup_add(page, "<h3>%s</h3>\n<pre tabindex=\"0\">%s</pre>\n", name, document->text);
    }
    return g_string_append(page, "</main>\n</html>\n");
}
