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
    REQUIRE(analysis_open(analysis, (const char *const[]){path, NULL}, NULL));
    for (const SteadyFrame *next; (next = analysis_next(analysis));) {
        const bool lost = random_between(&random, 1, 100) <= reception.percent_lost;
        if (next->frame.number < reception.first || next->frame.number > reception.last) {
            continue;
        }
        SteadyFrame renumbered = *next;
        renumbered.frame.number = heard + 1;
        if (lost) {
            analysis_follow_jump(analysis, &renumbered, next->frame.time);
        } else {
            analysis_add_next(analysis, &renumbered);
            heard++;
        }
    }
    analysis_finish(analysis);
    return analysis;
}
