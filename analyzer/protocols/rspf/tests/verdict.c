#include "analyzer/protocols/rspf/tests/verdict.h"

#include "analyzer/tests/air.h"

char *verdict_of(const Analysis *analysis, const char *rule)
{
    g_autoptr(GPtrArray) findings = findings_sorted(analysis->audit->findings);
    GString *text = g_string_new(NULL);
    FOR_EACH (const Finding, finding, findings) {
        if (g_str_equal(finding->rule->name, rule)) {
            g_string_append_printf(
                text, "%s%s %c %u", text->len > 0 ? ", " : "", severity_name(finding->severity),
                (char)('A' + (uint8_t)(finding->router - air_address('A'))), finding->count);
        }
    }
    return g_string_free(text, false);
}

Analysis *audit_capture(const char *path, Reception reception)
{
    Analysis *analysis = analysis_new((AnalysisOptions){.audit = true});
    Random random = {reception.seed};
    uint32_t heard = 0;
    analysis->merge = merge_open((const char *const[]){path, NULL}, NULL);
    REQUIRE(analysis->merge);
    for (Frame frame; merge_next(analysis->merge, &frame);) {
        const bool lost = random_between(&random, 1, 100) <= reception.percent_lost;
        if (!lost && frame.number >= reception.first && frame.number <= reception.last) {
            frame.number = ++heard;
            analysis_add_recorded(analysis, &frame, merge_details(analysis->merge));
        }
    }
    analysis_finish(analysis);
    return analysis;
}
