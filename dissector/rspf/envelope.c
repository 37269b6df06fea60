#include "dissector/rspf/envelope.h"

RspfEnvelope rspf_envelope_of(const RspfFragment *fragment, RspfPiece *piece)
{
    *piece = (RspfPiece){fragment->number, fragment->sync, fragment->node_count, 0,
                         fragment->body.length};
    return (RspfEnvelope){
        .body = fragment->body, .pieces = piece, .piece_count = 1, .total = fragment->total};
}

/* IV.6: the sync byte points at it. Fragment 1 starts with one whatever that byte says. */
static bool find_node_header(const RspfPiece *piece, size_t *offset)
{
    if (piece->number == 1) {
        *offset = piece->offset;
        return true;
    }
    if (piece->sync < RSPF_SYNC_AT_START) {
        return false;
    }
    *offset = piece->offset + piece->sync - RSPF_SYNC_AT_START;
    return *offset < piece->offset + piece->length;
}

bool rspf_start_next_run(RspfBulletinWalk *walk)
{
    const RspfPiece *pieces = walk->envelope->pieces;
    const size_t count = walk->envelope->piece_count;
    size_t i = walk->next_piece;
    size_t offset = 0;
    while (i < count && !find_node_header(&pieces[i], &offset)) {
        i++;
    }
    if (i == count) {
        return false;
    }
    while (i + 1 < count && pieces[i + 1].number == pieces[i].number + 1) {
        i++;
    }
    walk->offset = offset;
    walk->run =
        bytes_after(bytes_first(walk->envelope->body, pieces[i].offset + pieces[i].length), offset);
    walk->next_piece = i + 1;
    return true;
}

uint8_t rspf_first_missing(const RspfEnvelope *envelope)
{
    size_t present = 0;
    while (present < envelope->piece_count && envelope->pieces[present].number == present + 1) {
        present++;
    }
    return present < envelope->total ? (uint8_t)(present + 1) : 0;
}

bool rspf_may_cut_at(const RspfBulletin *bulletin, size_t offset)
{
    if (offset == bulletin->offset || offset == bulletin->offset + RSPF_NODE_SIZE) {
        return true;
    }
    RspfLink link;
    for (RspfLinkWalk walk = rspf_links(bulletin); rspf_next_link(&walk, &link);) {
        const size_t first = link.offset + RSPF_LINK_SIZE;
        if (offset >= first && offset <= first + link.adjacencies.length) {
            return (offset - first) % RSPF_ADJACENCY_SIZE == 0;
        }
    }
    return false;
}

typedef struct {
    RspfPiece *pieces;
    size_t count;
    size_t max_length;
    bool has_node; /* the current piece holds a node header already */
    bool failed;
} Splitter;

static void append_item(Splitter *splitter, size_t offset, size_t size, bool is_node)
{
    if (splitter->count == 0 ||
        splitter->pieces[splitter->count - 1].length + size > splitter->max_length) {
        if (splitter->count == RSPF_MAXIMUM_FRAGMENTS) {
            splitter->failed = true;
            return;
        }
        splitter->count++;
        splitter->pieces[splitter->count - 1] =
            (RspfPiece){.number = (uint8_t)splitter->count, .offset = offset};
        splitter->has_node = false;
    }
    RspfPiece *piece = &splitter->pieces[splitter->count - 1];
    if (is_node && !splitter->has_node) {
        piece->sync = rspf_sync_for(piece->length);
        splitter->has_node = true;
    }
    piece->length += size;
}

static void append_bulletin(Splitter *splitter, const RspfBulletin *bulletin)
{
    RspfLink link;
    append_item(splitter, bulletin->offset, RSPF_NODE_SIZE, true);
    for (RspfLinkWalk walk = rspf_links(bulletin); rspf_next_link(&walk, &link);) {
        append_item(splitter, link.offset, RSPF_LINK_SIZE, false);
        for (uint8_t i = 0; i < link.present; i++) {
            append_item(splitter, rspf_adjacency(&link, i).offset, RSPF_ADJACENCY_SIZE, false);
        }
    }
}

size_t rspf_split(Bytes body, size_t max_length, RspfPiece pieces[RSPF_MAXIMUM_FRAGMENTS])
{
    Splitter splitter = {.pieces = pieces, .max_length = max_length};
    size_t nodes = 0;
    RspfBulletin bulletin;
    for (size_t offset = 0; offset < body.length; offset += bulletin.bytes.length, nodes++) {
        if (!rspf_bulletin_parse(bytes_after(body, offset), offset, &bulletin) || !bulletin.whole) {
            return 0;
        }
        append_bulletin(&splitter, &bulletin);
    }
    if (splitter.failed || nodes > UINT8_MAX || max_length < RSPF_NODE_SIZE) {
        return 0;
    }
    for (size_t i = 0; i < splitter.count; i++) {
        pieces[i].node_count = (uint8_t)nodes; /* IV.6: the whole envelope's, in each */
    }
    return splitter.count;
}
