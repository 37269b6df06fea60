#include "dissector/rspf/problem.h"

#include <inttypes.h>
#include <stdio.h>

static const RspfCheckInfo checks[RSPF_CHECK_COUNT] = {
    [RSPF_BAD_CHECKSUM] = {"bad-checksum", "The checksum holds in neither form", SEVERITY_WARNING,
                           true},
    [RSPF_PLAIN_CHECKSUM] = {"plain-checksum", "The checksum leaves out the pseudo-header",
                             SEVERITY_NOTE, false},
    [RSPF_UNKNOWN_VERSION] = {"unknown-version", "The version is neither 1 nor 20 to 29",
                              SEVERITY_WARNING, true},
    [RSPF_UNKNOWN_TYPE] = {"unknown-type", "The packet is neither a hello nor an envelope",
                           SEVERITY_WARNING, true},
    [RSPF_SHORT_PACKET] = {"short-packet", "The packet is shorter than its header",
                           SEVERITY_WARNING, true},
    [RSPF_TTL_NOT_1] = {"ttl-not-1", "The IP time to live is not 1", SEVERITY_WARNING, false},
    [RSPF_IP_FRAGMENTED] = {"ip-fragmented", "IP fragmented the packet", SEVERITY_NOTE, false},
    [RSPF_RESERVED_BITS] = {"reserved-bits", "A reserved bit is set", SEVERITY_WARNING, false},
    [RSPF_FRAGMENT_NUMBERING] = {"fragment-numbering", "The fragment number does not fit the total",
                                 SEVERITY_WARNING, true},
    [RSPF_FRAGMENT_MISSING] = {"fragment-missing", "A fragment of the envelope was not captured",
                               SEVERITY_NOTE, false},
    [RSPF_ENVELOPES_INTERLEAVED] = {"envelopes-interleaved",
                                    "Another envelope began before this one ended",
                                    SEVERITY_WARNING, false},
    [RSPF_CUT_INSIDE_ADJACENCY] = {"cut-inside-adjacency",
                                   "A fragment ends inside an adjacency or a header",
                                   SEVERITY_WARNING, false},
    [RSPF_WRONG_SYNC_BYTE] = {"wrong-sync-byte",
                              "The sync byte does not point at the first node header",
                              SEVERITY_WARNING, false},
    [RSPF_COUNT_MISMATCH] = {"count-mismatch", "The counts disagree with the length",
                             SEVERITY_ERROR, true},
    [RSPF_COST_OUT_OF_RANGE] = {"cost-out-of-range", "A link cost is outside 1 to 127",
                                SEVERITY_WARNING, false},
    [RSPF_PREFIX_TOO_LONG] = {"prefix-too-long", "An adjacency has more than 32 significant bits",
                              SEVERITY_ERROR, true},
    [RSPF_HORIZON_ZERO] = {"horizon-zero", "A link was sent with no horizon left", SEVERITY_WARNING,
                           false},
    [RSPF_LAST_FLAG_MISSING] = {"last-flag-missing",
                                "A bulletin's final adjacency lacks the Last flag", SEVERITY_NOTE,
                                false},
    [RSPF_LAST_FLAG_MISPLACED] = {"last-flag-misplaced",
                                  "The Last flag is set before the end of a bulletin",
                                  SEVERITY_WARNING, false},
};

const RspfCheckInfo *rspf_check_info(RspfCheck check)
{
    return &checks[check];
}

void rspf_problems_add(RspfProblems *problems, RspfProblem problem)
{
    if (!rspf_problems_have(problems, problem.check)) {
        problems->found |= UINT32_C(1) << problem.check;
        problems->fatal |= checks[problem.check].fatal;
        problems->items[problems->count++] = problem;
    }
}

void rspf_problems_add_all(RspfProblems *problems, const RspfProblems *more)
{
    for (uint8_t i = 0; i < more->count; i++) {
        rspf_problems_add(problems, more->items[i]);
    }
}

static const char *count_mismatch_noun(const RspfProblem *problem)
{
    return problem->place == RSPF_IN_HEADER ? "bulletins" : "octets of bulletins";
}

#define SAY(...) (void)snprintf(result.text, sizeof result.text, __VA_ARGS__)

RspfProblemText rspf_problem_text(const RspfProblem *problem)
{
    RspfProblemText result;
    const uint32_t seen = problem->seen;
    const uint32_t expected = problem->expected;
    switch (problem->check) {
    case RSPF_BAD_CHECKSUM:
        SAY("checksum 0x%04" PRIx32 ", expected 0x%04" PRIx32, seen, expected);
        break;
    case RSPF_PLAIN_CHECKSUM:
        SAY("checksum over the packet alone, where real routers expect a pseudo-header too");
        break;
    case RSPF_UNKNOWN_VERSION:
        SAY("version %" PRIu32 ", expected 1 or 20 to 29", seen);
        break;
    case RSPF_UNKNOWN_TYPE:
        SAY("type %" PRIu32 ", expected 1 (envelope) or 3 (hello)", seen);
        break;
    case RSPF_SHORT_PACKET:
        SAY("%" PRIu32 " octets, expected at least %" PRIu32, seen, expected);
        break;
    case RSPF_TTL_NOT_1:
        SAY("TTL %" PRIu32 ", expected 1", seen);
        break;
    case RSPF_IP_FRAGMENTED:
        SAY("%" PRIu32 " octets sent in IP fragments, expected RSPF's own fragments", seen);
        break;
    case RSPF_RESERVED_BITS:
        SAY("reserved bits 0x%02" PRIx32 " set, expected 0", seen);
        break;
    case RSPF_FRAGMENT_NUMBERING:
        SAY("fragment %" PRIu32 " of %" PRIu32 ", expected a number from 1 to the total", seen,
            expected);
        break;
    case RSPF_FRAGMENT_MISSING:
        SAY("fragment %" PRIu32 " of %" PRIu32 " was not captured", seen, expected);
        break;
    case RSPF_ENVELOPES_INTERLEAVED:
        SAY("envelope %" PRIu32 " went on after envelope %" PRIu32 " had begun", expected, seen);
        break;
    case RSPF_CUT_INSIDE_ADJACENCY:
        SAY("fragment %u ends inside an adjacency or header, expected a cut between them",
            problem->fragment);
        break;
    case RSPF_WRONG_SYNC_BYTE:
        SAY("sync byte %" PRIu32 " in fragment %u, expected %" PRIu32, seen, problem->fragment,
            expected);
        break;
    case RSPF_COUNT_MISMATCH:
        SAY("%" PRIu32 " %s, where the counts call for %s%" PRIu32, seen,
            count_mismatch_noun(problem),
            problem->place == RSPF_IN_BODY && expected == seen ? "more than " : "", expected);
        break;
    case RSPF_COST_OUT_OF_RANGE:
        SAY("cost %" PRIu32 ", expected 1 to 127, or 255 in bad news", seen);
        break;
    case RSPF_PREFIX_TOO_LONG:
        SAY("%" PRIu32 " significant bits, expected at most 32", seen);
        break;
    case RSPF_HORIZON_ZERO:
        SAY("a link with horizon 0, expected it to be left out");
        break;
    case RSPF_LAST_FLAG_MISSING:
        SAY("no Last flag on a bulletin's final adjacency");
        break;
    case RSPF_LAST_FLAG_MISPLACED:
    case RSPF_CHECK_COUNT:
        SAY("Last flag on an adjacency that the counts say is not the final one");
        break;
    }
    return result;
}
