/* The checks on one packet or envelope, which the Wireshark plugin shares, as findings. */
#include "analyzer/protocols/rspf/rules/checks.h"

static uint32_t frame_of(const RspfProblem *problem, const Envelope *envelope, uint32_t otherwise)
{
    for (size_t i = 0; envelope && i < envelope->content.piece_count; i++) {
        const RspfPiece *piece = &envelope->content.pieces[i];
        const bool holds_it =
            problem->place == RSPF_IN_BODY && problem->offset - piece->offset < piece->length;
        if (problem->fragment != 0 ? piece->number == problem->fragment : holds_it) {
            return envelope->frames[i];
        }
    }
    return otherwise;
}

static Severity severity_of(RspfCheck check, const Router *router)
{
    /* A habit of NOS, but a fault in a router that otherwise sets the flag. */
    if (check == RSPF_LAST_FLAG_MISSING && router && dialect_of(router)->sends_last_flag) {
        return SEVERITY_WARNING;
    }
    return rspf_check_info(check)->severity;
}

void check_problems(Audit *audit, const RspfProblems *problems, uint32_t source,
                    const Envelope *envelope, uint32_t frame)
{
    for (uint8_t i = 0; i < problems->count; i++) {
        const RspfProblem *problem = &problems->items[i];
        if (problem->check == RSPF_FRAGMENT_MISSING && envelope && envelope->unfinished) {
            continue;
        }
        const Router *router = router_find(audit->network, source);
        Fault fault = fault_event(
            rspf_rule((RuleId)problem->check), severity_of(problem->check, router),
            router ? router->address : source, 0, frame_of(problem, envelope, frame), 0);
        fault.traits.habit =
            problem->check == RSPF_LAST_FLAG_MISSING && fault.severity == SEVERITY_NOTE;
        report(audit, fault, "%s", rspf_problem_text(problem).text);
    }
}
