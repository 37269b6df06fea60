/* What can be wrong with one packet or one envelope. The analyzer and the Wireshark plugin both
 * report these, under the same names. */
#pragma once

#include "dissector/bytes.h"
#include "dissector/severity.h"

typedef enum {
    RSPF_BAD_CHECKSUM,
    RSPF_PLAIN_CHECKSUM,
    RSPF_UNKNOWN_VERSION,
    RSPF_UNKNOWN_TYPE,
    RSPF_SHORT_PACKET,
    RSPF_TTL_NOT_1,
    RSPF_IP_FRAGMENTED,
    RSPF_RESERVED_BITS,
    RSPF_FRAGMENT_NUMBERING,
    RSPF_FRAGMENT_MISSING,
    RSPF_ENVELOPES_INTERLEAVED,
    RSPF_CUT_INSIDE_ADJACENCY,
    RSPF_WRONG_SYNC_BYTE,
    RSPF_COUNT_MISMATCH,
    RSPF_COST_OUT_OF_RANGE,
    RSPF_PREFIX_TOO_LONG,
    RSPF_HORIZON_ZERO,
    RSPF_LAST_FLAG_MISSING,
    RSPF_LAST_FLAG_MISPLACED,
    RSPF_CHECK_COUNT
} RspfCheck;

typedef struct {
    const char *name;
    const char *summary;
    Severity severity;
    bool fatal; /* the packet or envelope cannot be trusted, and changes no table */
} RspfCheckInfo;

/* What `offset` counts from. */
typedef enum {
    RSPF_IN_HEADER, /* the start of the packet */
    RSPF_IN_BODY    /* the start of the envelope's joined body */
} RspfPlace;

typedef struct {
    RspfCheck check;
    RspfPlace place;
    size_t offset;
    size_t length;
    uint8_t fragment; /* the fragment at fault, or 0 if it is not one in particular */
    uint32_t seen;
    uint32_t expected;
} RspfProblem;

/* The first occurrence of each check. Clear it with rspf_problems_clear. */
typedef struct {
    uint32_t found; /* a bit for each check */
    uint8_t count;
    bool fatal;
    RspfProblem items[RSPF_CHECK_COUNT];
} RspfProblems;

typedef struct {
    char text[112];
} RspfProblemText;

const RspfCheckInfo *rspf_check_info(RspfCheck check);
/* Cold, so that the checks are compiled for the packets that pass them. */
__attribute__((cold)) void rspf_problems_add(RspfProblems *problems, RspfProblem problem);
void rspf_problems_add_all(RspfProblems *problems, const RspfProblems *more);

/* What was seen and what was expected, in words. */
RspfProblemText rspf_problem_text(const RspfProblem *problem);

static inline void rspf_problems_clear(RspfProblems *problems)
{
    problems->found = 0;
    problems->count = 0;
    problems->fatal = false;
}

static inline bool rspf_problems_have(const RspfProblems *problems, RspfCheck check)
{
    return problems->found >> check & 1;
}
