#include "dissector/rspf/check.h"

static RspfProblem in_header(RspfCheck check, size_t offset, size_t length, size_t seen,
                             size_t expected)
{
    return (RspfProblem){check,          RSPF_IN_HEADER,    offset, length, 0,
                         (uint32_t)seen, (uint32_t)expected};
}

static RspfProblem in_body(RspfCheck check, size_t offset, size_t length, size_t seen)
{
    return (RspfProblem){check, RSPF_IN_BODY, offset, length, 0, (uint32_t)seen, 0};
}

RspfProblem rspf_problem_ip_fragmented(size_t length)
{
    return in_header(RSPF_IP_FRAGMENTED, 0, 0, length, 0);
}

static RspfProblem fragment_missing(uint8_t number, uint8_t total)
{
    return in_header(RSPF_FRAGMENT_MISSING, RSPF_FRAGMENT_AT_NUMBER, 1, number, total);
}

RspfProblem rspf_problem_interleaved(uint16_t envelope_id, uint16_t other_id)
{
    return in_header(RSPF_ENVELOPES_INTERLEAVED, RSPF_FRAGMENT_AT_ENVELOPE_ID, 2, other_id,
                     envelope_id);
}

static void explain_unreadable(const Ipv4 *datagram, const RspfPacket *packet,
                               RspfProblems *problems)
{
    const size_t length = datagram->payload.length;
    const bool hello = packet->type == RSPF_TYPE_HELLO;
    const size_t needed = hello ? RSPF_HELLO_SIZE : RSPF_FRAGMENT_HEADER_SIZE;
    if (length > RSPF_AT_VERSION && !rspf_version_is_known(packet->version)) {
        rspf_problems_add(problems,
                          in_header(RSPF_UNKNOWN_VERSION, RSPF_AT_VERSION, 1, packet->version, 0));
    } else if (length > RSPF_AT_TYPE && !hello && packet->type != RSPF_TYPE_ENVELOPE) {
        rspf_problems_add(problems, in_header(RSPF_UNKNOWN_TYPE, RSPF_AT_TYPE, 1, packet->type, 0));
    } else if (length + datagram->missing < needed) {
        rspf_problems_add(
            problems, in_header(RSPF_SHORT_PACKET, 0, length, length + datagram->missing, needed));
    }
}

void rspf_check_packet(const Ipv4 *datagram, const RspfPacket *packet, RspfProblems *problems)
{
    if (packet->kind == RSPF_UNREADABLE) {
        explain_unreadable(datagram, packet, problems);
        return;
    }
    const size_t checksum_at = rspf_checksum_offset(packet->kind);
    if (packet->checksum_form == RSPF_CHECKSUM_BAD) {
        /* Any other problem may come from the same corruption. */
        rspf_problems_add(problems, in_header(RSPF_BAD_CHECKSUM, checksum_at, 2, packet->checksum,
                                              packet->expected_checksum));
        return;
    }
    if (packet->checksum_form == RSPF_CHECKSUM_PLAIN) {
        rspf_problems_add(problems, in_header(RSPF_PLAIN_CHECKSUM, checksum_at, 2, 0, 0));
    }
    if (datagram->ttl != 1) { /* I.4 */
        rspf_problems_add(problems, in_header(RSPF_TTL_NOT_1, 0, 0, datagram->ttl, 1));
    }
    const uint8_t reserved = (uint8_t)(packet->hello.flags & ~RSPF_HELLO_CONNECTIONLESS);
    if (reserved != 0) { /* table II-1 */
        rspf_problems_add(problems,
                          in_header(RSPF_RESERVED_BITS, RSPF_HELLO_AT_FLAGS, 1, reserved, 0));
    }
    const RspfFragment *fragment = &packet->fragment;
    if (packet->kind == RSPF_FRAGMENT &&
        (fragment->number == 0 || fragment->number > fragment->total)) { /* IV.6 */
        rspf_problems_add(problems, in_header(RSPF_FRAGMENT_NUMBERING, RSPF_FRAGMENT_AT_NUMBER, 2,
                                              fragment->number, fragment->total));
    }
}

/* IV.6: cost 255 belongs in bad news only. IV.2: a link at horizon 0 goes no further. */
static void check_link(const RspfBulletin *bulletin, const RspfLink *link, RspfProblems *problems)
{
    const bool bad_news = link->cost == RSPF_COST_LOST && bulletin->subsequence > 0;
    if (!bad_news && (link->cost < RSPF_MINIMUM_COST || link->cost > RSPF_MAXIMUM_COST)) {
        rspf_problems_add(problems, in_body(RSPF_COST_OUT_OF_RANGE,
                                            link->offset + RSPF_LINK_AT_COST, 1, link->cost));
    }
    if (link->horizon == 0) {
        rspf_problems_add(problems,
                          in_body(RSPF_HORIZON_ZERO, link->offset + RSPF_LINK_AT_HORIZON, 1, 0));
    }
}

/* IV.6: the octet of significant bits. */
static void check_adjacency(RspfAdjacency adjacency, RspfProblems *problems)
{
    if (adjacency.prefix.bits > IPV4_HOST_BITS) {
        rspf_problems_add(
            problems, in_body(RSPF_PREFIX_TOO_LONG, adjacency.offset, 1, adjacency.prefix.bits));
    }
    if (adjacency.reserved) {
        rspf_problems_add(problems,
                          in_body(RSPF_RESERVED_BITS, adjacency.offset, 1, RSPF_RESERVED_BIT));
    }
}

/* Returns true if the bulletin has a Last flag, which IV.5 puts on its final adjacency. */
static bool check_bulletin(const RspfBulletin *bulletin, RspfProblems *problems)
{
    size_t previous = 0;       /* the offset of the adjacency before; none lies at 0 */
    size_t flagged = SIZE_MAX; /* and of the latest with the flag */
    RspfLink link;
    for (RspfLinkWalk walk = rspf_links(bulletin); rspf_next_link(&walk, &link);) {
        check_link(bulletin, &link, problems);
        for (uint8_t i = 0; i < link.present; i++) {
            if (previous == flagged) {
                rspf_problems_add(problems, in_body(RSPF_LAST_FLAG_MISPLACED, previous, 1, 0));
            }
            const RspfAdjacency adjacency = rspf_adjacency(&link, i);
            check_adjacency(adjacency, problems);
            previous = adjacency.offset;
            flagged = adjacency.last ? previous : flagged;
        }
    }
    if (previous != 0 && bulletin->whole && previous != flagged) {
        rspf_problems_add(problems, in_body(RSPF_LAST_FLAG_MISSING, previous, 1, 0));
    }
    return flagged != SIZE_MAX;
}

static void add_count_mismatch(RspfProblems *problems, size_t offset, size_t length, size_t used)
{
    RspfProblem problem = in_body(RSPF_COUNT_MISMATCH, offset, length - offset, length);
    problem.expected = (uint32_t)used;
    rspf_problems_add(problems, problem);
}

/* Where the unbroken series of fragments that ends the envelope begins; SIZE_MAX if its end is
 * missing. */
static size_t last_run_start(const RspfEnvelope *envelope)
{
    size_t start = SIZE_MAX;
    size_t number = envelope->cut_by_capture ? 0 : envelope->total;
    for (size_t i = envelope->piece_count; i > 0 && envelope->pieces[i - 1].number == number; i--) {
        start = envelope->pieces[i - 1].offset;
        number--;
    }
    return start;
}

/* The result of checking each of an envelope's bulletins. */
typedef struct {
    size_t count;
    RspfBulletin final;
    bool has_last_flag;
    RspfProblems problems;
} BulletinChecks;

static void check_bulletins(const RspfEnvelope *envelope, BulletinChecks *checked)
{
    checked->count = 0;
    checked->final = (RspfBulletin){.whole = true};
    checked->has_last_flag = false;
    rspf_problems_clear(&checked->problems);
    for (RspfBulletinWalk walk = rspf_bulletins(envelope);
         rspf_next_bulletin(&walk, &checked->final); checked->count++) {
        checked->has_last_flag |= check_bulletin(&checked->final, &checked->problems);
    }
}

/* IV.6. The counts can be compared with the length only if no fragment is missing between the final
 * bulletin and the envelope's end. */
static void check_counts(const RspfEnvelope *envelope, const RspfBulletin *final, size_t count,
                         RspfProblems *problems)
{
    const size_t length = envelope->body.length;
    const size_t end = final->offset + final->bytes.length;
    if (!rspf_envelope_is_whole(envelope) &&
        (count == 0 || final->offset < last_run_start(envelope))) {
        return;
    }
    if (!final->whole) {
        add_count_mismatch(problems, final->offset, length, length);
    } else if (end < length) {
        add_count_mismatch(problems, end, length, end);
    }
    for (size_t i = 0; rspf_envelope_is_whole(envelope) && i < envelope->piece_count; i++) {
        if (envelope->pieces[i].node_count != count) {
            RspfProblem problem = in_header(RSPF_COUNT_MISMATCH, RSPF_FRAGMENT_AT_NODE_COUNT, 1,
                                            count, envelope->pieces[i].node_count);
            problem.fragment = envelope->pieces[i].number;
            rspf_problems_add(problems, problem);
        }
    }
}

static void check_sync(const RspfPiece *piece, uint8_t expected, RspfProblems *problems)
{
    if (piece->sync != expected) {
        RspfProblem problem =
            in_header(RSPF_WRONG_SYNC_BYTE, RSPF_FRAGMENT_AT_SYNC, 1, piece->sync, expected);
        problem.fragment = piece->number;
        rspf_problems_add(problems, problem);
    }
}

/* IV.7: each fragment starts between two items, and its sync byte finds its first node header. */
static void check_pieces(const RspfEnvelope *envelope, RspfProblems *problems)
{
    RspfBulletinWalk walk = rspf_bulletins(envelope);
    RspfBulletin bulletin;
    bool more = rspf_next_bulletin(&walk, &bulletin);
    for (size_t i = 0; i < envelope->piece_count; i++) {
        const RspfPiece *piece = &envelope->pieces[i];
        while (more && bulletin.offset < piece->offset) {
            const bool spans = piece->offset < bulletin.offset + bulletin.bytes.length;
            if (spans && !rspf_may_cut_at(&bulletin, piece->offset)) {
                RspfProblem problem = in_body(RSPF_CUT_INSIDE_ADJACENCY, piece->offset - 1, 2, 0);
                problem.fragment = (uint8_t)(piece->number - 1);
                rspf_problems_add(problems, problem);
            }
            if (bulletin.offset + bulletin.bytes.length > piece->offset + piece->length) {
                break;
            }
            more = rspf_next_bulletin(&walk, &bulletin);
        }
        const bool starts_here = more && bulletin.offset >= piece->offset &&
                                 bulletin.offset < piece->offset + piece->length;
        if (envelope->body.length > 0) {
            check_sync(piece, starts_here ? rspf_sync_for(bulletin.offset - piece->offset) : 0,
                       problems);
        }
    }
}

static void check_gaps(const RspfEnvelope *envelope, RspfProblems *problems)
{
    const uint8_t missing = rspf_first_missing(envelope);
    if (missing > 0) {
        rspf_problems_add(problems, fragment_missing(missing, envelope->total));
    }
    if (missing != 1 && envelope->piece_count > 0) {
        check_sync(&envelope->pieces[0], RSPF_SYNC_AT_START, problems);
    }
}

bool rspf_check_envelope(const RspfEnvelope *envelope, RspfProblems *problems)
{
    BulletinChecks checked;
    check_bulletins(envelope, &checked);
    check_counts(envelope, &checked.final, checked.count, problems);
    if (rspf_problems_have(problems, RSPF_COUNT_MISMATCH)) {
        return false; /* the fields are not where the counts say, so no other check is valid */
    }
    if (!rspf_envelope_is_whole(envelope)) {
        check_gaps(envelope, problems);
    } else if (envelope->total > 1) {
        check_pieces(envelope, problems);
    } else if (checked.count > 0) {
        check_sync(envelope->pieces, RSPF_SYNC_AT_START, problems);
    }
    rspf_problems_add_all(problems, &checked.problems);
    return checked.has_last_flag;
}

void rspf_check_after_gap(const RspfFragment *fragment, uint8_t first_missing,
                          RspfProblems *problems)
{
    RspfPiece piece;
    const RspfEnvelope envelope = rspf_envelope_of(fragment, &piece);
    rspf_problems_add(problems, fragment_missing(first_missing, fragment->total));
    (void)rspf_check_envelope(&envelope, problems);
}
