#include "conformance/harness/run/packet_checks.h"

/* The other checks rest on clear text, even where their requirement has a ruling. */
static const char *const rulings[RSPF_CHECK_COUNT] = {
    [RSPF_BAD_CHECKSUM] = "checksum",
    [RSPF_PLAIN_CHECKSUM] = "checksum",
    [RSPF_UNKNOWN_VERSION] = "version",
    [RSPF_WRONG_SYNC_BYTE] = "sync-byte",
    [RSPF_PREFIX_TOO_LONG] = "significant-bits",
    [RSPF_HORIZON_ZERO] = "horizon",
};

static void break_requirement(Result *result, const char *id, const char *seen, const char *reason,
                              const char *ruling)
{
    const Vector *vector = result->vector;
    for (guint i = 0; result_is_judged(result) && i < vector->requirements->len; i++) {
        if (strcmp(((const Requirement *)vector->requirements->pdata[i])->id, id) == 0) {
            result_set_broken(result, UINT32_C(1) << i, reason, ruling);
        }
    }
    if (result->broken != 0 && !result->file) {
        result->file = g_strdup(vector->node->document->path);
        result->line = vector->node->line;
        result->expected = g_strdup("well-formed packets");
        result->seen = g_strdup(seen);
        result->in_packets = true;
    }
}

static void add_finding(Result *result, const Medium *medium, const Finding *found)
{
    const uint32_t frame = found->frames[0];
    const PacketFinding finding = {.rule = found->rule,
                                   .severity = found->severity,
                                   .frame = frame,
                                   .count = found->count,
                                   .message = g_strdup(found->message),
                                   .line = g_strdup(medium_frame_line(medium, frame)),
                                   .ruling = rulings[rspf_rule_named(found->rule->name)]};
    g_array_append_val(result->findings, finding);
    if (finding.severity > SEVERITY_NOTE) {
        g_autofree char *reason = g_strdup_printf("frame %u fails the packet check %s: %s", frame,
                                                  finding.rule->name, finding.message);
        break_requirement(result, finding.rule->requirement, finding.message, reason,
                          finding.ruling);
    }
}

/* The stations put up with five bits so that the rest can be tested, but no real router does. */
static void check_prefix_bits(Result *result, const WireForm *form)
{
    if (form->prefix_bits == TEXT_PREFIX_BITS) {
        g_autofree char *reason = g_strdup_printf(
            "frame %u lists a host with 0 significant bits, which real routers take for the "
            "default route",
            form->host_frame);
        break_requirement(result, "IV.6-significant-bits", "a host with 0 significant bits, not 32",
                          reason, "significant-bits");
    }
}

void apply_packet_checks(Result *result, const Medium *medium)
{
    analysis_finish(medium->analysis);
    g_autoptr(GPtrArray) all = findings_sorted(medium->analysis->audit->findings);
    FOR_EACH (const Finding, found, all) {
        if ((int)rspf_rule_named(found->rule->name) < RSPF_CHECK_COUNT) {
            add_finding(result, medium, found);
        }
    }
    check_prefix_bits(result, &medium->form);
}
