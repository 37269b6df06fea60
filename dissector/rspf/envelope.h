/* An envelope: the bodies of its fragments, joined (2.1 IV.7). Some may be missing. */
#pragma once

#include "dissector/rspf/bulletin.h"
#include "dissector/rspf/packet.h"

enum {
    RSPF_MAXIMUM_FRAGMENTS = 255
};

/* A piece is a fragment within its envelope: its header fields, and the place of its body in the
 * joined bytes. */
typedef struct {
    uint8_t number;
    uint8_t sync;
    uint8_t node_count;
    size_t offset;
    size_t length;
} RspfPiece;

/* A bit for each bulletin of an envelope, by its position. The node count (IV.6) is one octet. */
typedef struct {
    uint8_t bits[(UINT8_MAX + 1) / 8];
} RspfBulletinSet;

typedef struct {
    Bytes body;
    const RspfPiece *pieces; /* in rising order of number */
    size_t piece_count;
    uint8_t total;
    bool cut_by_capture;         /* the last piece is shorter than it was on the air */
    RspfBulletinSet empty_lists; /* bulletins without links that are not polls; see history.h */
} RspfEnvelope;

typedef struct {
    const RspfEnvelope *envelope;
    size_t count; /* of bulletins yielded */
    size_t next_piece;
    size_t offset;
    Bytes run; /* what is left of the current series of consecutive fragments */
} RspfBulletinWalk;

/* Views one fragment as an envelope. `piece` provides the storage. */
RspfEnvelope rspf_envelope_of(const RspfFragment *fragment, RspfPiece *piece);

/* A whole envelope, as most are, needs no search for the gaps. */
static inline RspfBulletinWalk rspf_bulletins(const RspfEnvelope *envelope)
{
    const bool whole = envelope->piece_count == envelope->total && envelope->piece_count > 0 &&
                       envelope->pieces[0].number == 1;
    return (RspfBulletinWalk){.envelope = envelope,
                              .next_piece = whole ? envelope->piece_count : 0,
                              .run = bytes_first(envelope->body, whole ? SIZE_MAX : 0)};
}

/* For rspf_next_bulletin alone: moves on to the next series of consecutive fragments. */
bool rspf_start_next_run(RspfBulletinWalk *walk);

/* Yields every bulletin whose node header can be found. After a gap it resumes at the sync byte;
 * a bulletin that runs into a gap is yielded as not whole. At the end, `bulletin` is left alone. */
__attribute__((always_inline)) static inline bool rspf_next_bulletin(RspfBulletinWalk *walk,
                                                                     RspfBulletin *bulletin)
{
    while (!rspf_bulletin_parse(walk->run, walk->offset, bulletin)) {
        if (walk->next_piece == walk->envelope->piece_count || !rspf_start_next_run(walk)) {
            return false;
        }
    }
    const size_t index = walk->count++;
    if (bulletin->poll && index <= UINT8_MAX) {
        bulletin->poll = !(walk->envelope->empty_lists.bits[index / 8] >> index % 8 & 1);
    }
    walk->offset += bulletin->bytes.length;
    walk->run = bytes_after(walk->run, bulletin->bytes.length);
    return true;
}

/* Cuts a body into pieces of at most `max_length` octets, never inside a header or an adjacency,
 * and sets their sync bytes. Returns how many, or 0 if it cannot be done. */
size_t rspf_split(Bytes body, size_t max_length, RspfPiece pieces[RSPF_MAXIMUM_FRAGMENTS]);

/* True if a fragment may end at `offset` within this bulletin (IV.7). */
bool rspf_may_cut_at(const RspfBulletin *bulletin, size_t offset);

/* The lowest number that no piece has, or 0 if all are there. */
uint8_t rspf_first_missing(const RspfEnvelope *envelope);

/* The sync byte for a node header that lies `distance` octets into a fragment's body. */
static inline uint8_t rspf_sync_for(size_t distance)
{
    return distance + RSPF_SYNC_AT_START <= UINT8_MAX ? (uint8_t)(distance + RSPF_SYNC_AT_START)
                                                      : 0;
}

static inline Bytes rspf_piece_body(const RspfEnvelope *envelope, const RspfPiece *piece)
{
    return bytes_first(bytes_after(envelope->body, piece->offset), piece->length);
}

static inline void rspf_bulletin_set_add(RspfBulletinSet *set, size_t index)
{
    if (index <= UINT8_MAX) {
        set->bits[index / 8] |= (uint8_t)(1U << index % 8);
    }
}

static inline bool rspf_envelope_is_whole(const RspfEnvelope *envelope)
{
    return envelope->piece_count == envelope->total && !envelope->cut_by_capture;
}
