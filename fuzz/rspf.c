/* One RSPF packet; and its body cut into fragments, of which some are lost. */
#include "analyzer/protocols/rspf/routing/bulletin.h"
#include "dissector/rspf/check.h"
#include "fuzz/support.h"

static void walk(const RspfEnvelope *envelope)
{
    RspfProblems problems;
    rspf_problems_clear(&problems);
    (void)rspf_check_envelope(envelope, &problems);
    BulletinPool *pool = bulletin_pool_new();
    RspfBulletin wire;
    for (RspfBulletinWalk walk = rspf_bulletins(envelope); rspf_next_bulletin(&walk, &wire);) {
        fuzz_check_printable(rspf_bulletin_text(&wire).text);
        g_autoptr(Bulletin) bulletin = bulletin_from_wire(pool, &wire);
        g_autoptr(Bulletin) merged = bulletin_merge(bulletin_relayed(bulletin), bulletin, bulletin);
        g_assert(bulletin->count <= rspf_adjacency_total(&wire) && merged->origin == wire.router);
    }
    bulletin_pool_free(pool);
}

/* The header's envelope id chooses the size of the pieces, and which of each eight are lost. */
static void walk_with_gaps(const RspfFragment *fragment)
{
    RspfPiece pieces[RSPF_MAXIMUM_FRAGMENTS];
    const size_t total = rspf_split(fragment->body, fragment->envelope_id >> 8, pieces);
    g_autoptr(GByteArray) body = g_byte_array_new();
    size_t kept = 0;
    for (size_t i = 0; i < total; i++) {
        if (!(fragment->envelope_id >> (i % 8) & 1)) {
            g_byte_array_append(body, fragment->body.data + pieces[i].offset,
                                (guint)pieces[i].length);
            pieces[kept] = pieces[i];
            pieces[kept++].offset = body->len - pieces[i].length;
        }
    }
    if (kept > 0) {
        walk(&(RspfEnvelope){.body = {body->data, body->len},
                             .pieces = pieces,
                             .piece_count = kept,
                             .total = (uint8_t)total});
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const Ipv4 datagram = {.protocol = IP_PROTOCOL_RSPF, .ttl = 1, .payload = {data, size}};
    RspfPacket packet;
    RspfProblems problems;
    rspf_parse(&datagram, &packet);
    rspf_problems_clear(&problems);
    rspf_check_packet(&datagram, &packet, &problems);
    if (packet.kind == RSPF_FRAGMENT) {
        RspfPiece piece;
        const RspfEnvelope envelope = rspf_envelope_of(&packet.fragment, &piece);
        rspf_check_after_gap(&packet.fragment, 1, &problems);
        walk(&envelope);
        walk_with_gaps(&packet.fragment);
    }
    return 0;
}
