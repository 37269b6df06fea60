/* The report for a terminal, laid out by the chapters of the specification. */
#include "conformance/harness/verdict/certificate.h"

static const Style verdict_styles[] = {STYLE_FAINT, STYLE_GOOD,    STYLE_WARNING,
                                       STYLE_BAD,   STYLE_WARNING, STYLE_BAD};

G_GNUC_PRINTF(3, 4)
static void print_escaped(const Output *output, Style style, const char *format, ...)
{
    g_autofree char *text = FORMATTED(format);
    g_autoptr(GString) line = g_string_new(NULL);
    text_append_escaped(line, bytes_of_string(text));
    output_line(output, style, "%s", line->str);
}

static void print_verdict(const Output *output, const Result *result, int id_width, guint hidden)
{
    g_autoptr(GString) line = g_string_new("  ");
    g_autofree char *verdict = g_strdup_printf("%-14s", verdict_name(result->verdict));
    text_append_styled(line, output, verdict_styles[result->verdict], verdict);
    g_string_append_printf(line, " %-*s  ", id_width, result->vector->id);
    const bool skipped = result->verdict == VERDICT_NOT_APPLICABLE;
    text_append_escaped(line, bytes_of_string(skipped ? result->reason : result->vector->title));
    if (result->varied) {
        text_append_styled(line, output, STYLE_WARNING, " (varies)");
    } else if (result->known && result->verdict >= VERDICT_WARN) {
        text_append_styled(line, output, STYLE_FAINT, " (known)");
    } else if (result->known && result->verdict == VERDICT_PASS) {
        text_append_styled(line, output, STYLE_WARNING, " (listed as a known failure)");
    }
    if (hidden > 0) {
        g_string_append_printf(line, " (and %u more)", hidden);
    }
    output_write(output, g_string_append_c(line, '\n'));
}

static void print_verdicts(const Certificate *certificate, const Output *output, bool verbose)
{
    size_t width = 0;
    const char *chapter = "";
    FOR_EACH (const Result, result, certificate->results) {
        width = MAX(width, strlen(result->vector->id));
    }
    FOR_EACH (const Result, result, certificate->results) {
        const Problem *problem = certificate_problem_of(certificate, result);
        const bool folded = !verbose && !result_is_judged(result) && problem;
        if (folded && problem->first != result) {
            continue;
        }
        const char *title = chapter_title(result->vector->requirements->pdata[0]);
        if (strcmp(title, chapter) != 0) {
            chapter = title;
            output_line(output, STYLE_HEADING, "\n%s", title);
        }
        print_verdict(output, result, (int)width, folded ? problem->others->len : 0);
    }
}

void report_text_details(const Result *result, const Output *output)
{
    g_autofree char *details = result_details(result);
    g_auto(GStrv) lines = g_strsplit(g_strchomp(details), "\n", -1);
    for (char **line = lines; *line; line++) {
        output_line(output, STYLE_PLAIN, "  %s", *line);
    }
}

static void print_result(const Output *output, const Result *result)
{
    output_line(output, STYLE_PLAIN, "%s", "");
    print_escaped(output, verdict_styles[result->verdict], "%s %s: %s",
                  verdict_name(result->verdict), result->vector->id, result->vector->title);
    report_text_details(result, output);
}

static void print_problem(const Output *output, const Problem *problem, bool verbose)
{
    const guint others = problem->others->len;
    print_result(output, problem->first);
    for (guint i = 0; verbose && i < others; i++) {
        print_result(output, problem->others->pdata[i]);
    }
    if (!verbose && others > 0) {
        output_line(output, verdict_styles[problem->first->verdict],
                    "  %u more vector%s ended in the same way; -v shows each.", others,
                    plural(others));
    }
}

static void print_details(const Certificate *certificate, const Output *output, bool verbose)
{
    FOR_EACH_VALUE (const Problem, problem, certificate->problems) {
        if (verbose || !problem->first->known || problem->first->verdict < VERDICT_WARN) {
            print_problem(output, problem, verbose);
        }
    }
}

/* They come last, where a reader of a long report looks. */
static void print_notes(const Profile *profile, const Output *output)
{
    const char *heading = "\nFound by the probe\n";
    FOR_EACH (const ProbeNote, note, profile->notes) {
        output_line(output, STYLE_WARNING, "%s  %s", heading, note->message);
        heading = "";
    }
}

static void print_findings(const Certificate *certificate, const Output *output)
{
    const char *heading = "\nPacket checks\n";
    FOR_EACH_VALUE (const RequirementStatus, coverage, certificate->coverage) {
        if (coverage->finding) {
            g_autofree char *caveat = ruling_suffix(coverage->finding->ruling);
            output_line(output, verdict_styles[coverage->verdict],
                        "%s  %s%s: %s, %s (%s frame %u)%s", heading, coverage->requirement->id,
                        coverage->known ? " (known)" : "", coverage->finding->rule->name,
                        coverage->finding->message, coverage->failing_result->capture,
                        coverage->finding->frame, caveat);
            heading = "";
        }
    }
}

void report_text_remarks(const Certificate *certificate, const Output *output)
{
    print_findings(certificate, output);
    print_notes(certificate->profile, output);
}

void report_text(const Certificate *certificate, const Output *output, bool verbose)
{
    const Profile *profile = certificate->profile;
    g_autofree char *totals = certificate_totals(certificate);
    print_escaped(output, STYLE_HEADING, "%s: RSPF version %u, %s; suite %s", profile->name,
                  profile_version(profile), profile_attachment_text(profile),
                  certificate->suite->version);
    print_verdicts(certificate, output, verbose);
    print_details(certificate, output, verbose);
    report_text_remarks(certificate, output);
    uint32_t testable = 0;
    uint32_t met = 0;
    FOR_EACH_VALUE (const RequirementStatus, coverage, certificate->coverage) {
        testable += coverage->requirement->active;
        met += coverage->requirement->active && coverage->verdict == VERDICT_PASS;
    }
    output_line(output, certificate->passed ? STYLE_GOOD : STYLE_BAD, "\n%u vector%s in %.0f s: %s",
                certificate->results->len, plural(certificate->results->len), certificate->seconds,
                totals);
    output_line(output, STYLE_PLAIN,
                "Shown to be met: %u of the %u requirements that can be tested", met, testable);
    print_escaped(output, STYLE_PLAIN, "Captures, logs and reports: %s", certificate->folder);
}
