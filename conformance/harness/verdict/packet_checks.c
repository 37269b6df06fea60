#include "conformance/harness/verdict/packet_checks.h"

#include "analyzer/pipeline/analysis.h"
#include "analyzer/protocols/rspf/rules/catalogue.h"

struct PacketChecks {
    Analysis *analysis;
};

PacketChecks *packet_checks_new(void)
{
    PacketChecks *checks = g_new(PacketChecks, 1);
    checks->analysis = analysis_new((AnalysisOptions){.audit = true});
    return checks;
}

void packet_checks_free(PacketChecks *checks)
{
    analysis_free(checks->analysis);
    g_free(checks);
}

void packet_checks_add(PacketChecks *checks, const Frame *frame)
{
    analysis_add_frame(checks->analysis, frame);
}

void packet_checks_finish(PacketChecks *checks, GArray *findings)
{
    analysis_finish(checks->analysis);
    g_autoptr(GPtrArray) all = findings_sorted(checks->analysis->audit->findings);
    FOR_EACH (const Finding, found, all) {
        const RuleId id = rspf_rule_named(found->rule->name);
        if ((int)id < RSPF_CHECK_COUNT) {
            const PacketFinding finding = {(RspfCheck)id, found->severity, found->frames[0],
                                           found->count, g_strdup(found->message)};
            g_array_append_val(findings, finding);
        }
    }
}
