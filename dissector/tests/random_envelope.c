#include "dissector/tests/random_envelope.h"

static void fill_bulletin(Random *random, RandomBulletin *bulletin)
{
    bulletin->header.router = random_next(random);
    bulletin->header.sequence = (uint16_t)random_next(random);
    bulletin->header.subsequence = (uint8_t)random_between(random, 0, 2);
    bulletin->entry_count = random_between(random, 0, random_next(random) % 4 ? 6 : RANDOM_ENTRIES);
    RspfEntry entry = {.cost = 1, .horizon = 1};
    for (size_t i = 0; i < bulletin->entry_count; i++) {
        if (random_next(random) % 3 == 0) {
            entry.cost = (uint8_t)random_between(random, RSPF_MINIMUM_COST, RSPF_MAXIMUM_COST);
            entry.horizon = (uint8_t)random_between(random, 1, UINT8_MAX);
            entry.erp = (uint8_t)random_between(random, 0, IPV4_HOST_BITS);
        }
        entry.address = random_next(random);
        entry.bits = (uint8_t)random_between(random, 0, IPV4_HOST_BITS);
        bulletin->entries[i] = entry;
    }
}

void random_envelope(Random *random, RandomEnvelope *envelope)
{
    Writer writer = wire_start();
    envelope->bulletin_count = random_between(random, 1, RANDOM_BULLETINS);
    for (size_t i = 0; i < envelope->bulletin_count; i++) {
        RandomBulletin *bulletin = &envelope->bulletins[i];
        fill_bulletin(random, bulletin);
        const size_t offset = bulletin->header.offset = writer.length;
        rspf_write_bulletin(&writer, &bulletin->header, bulletin->entries, bulletin->entry_count,
                            true);
        bulletin->header.bytes = wire_copy(bytes_after(writer_bytes(&writer), offset));
    }
    envelope->body = wire_finish(&writer);
    const uint32_t least = RSPF_NODE_SIZE + (uint32_t)envelope->body.length / 200;
    envelope->max_length =
        random_between(random, least, least + (random_next(random) % 3 ? 40 : 500));
    envelope->piece_count = rspf_split(envelope->body, envelope->max_length, envelope->pieces);
    REQUIRE(envelope->piece_count > 0);
}

RspfFragment random_envelope_fragment(const RandomEnvelope *envelope, size_t index)
{
    const RspfPiece *piece = &envelope->pieces[index];
    return (RspfFragment){
        .number = piece->number,
        .total = (uint8_t)envelope->piece_count,
        .sync = piece->sync,
        .node_count = piece->node_count,
        .envelope_id = 7,
        .body = bytes_first(bytes_after(envelope->body, piece->offset), piece->length)};
}

/* How many octets from `offset` on lie in fragments that were heard without a break. */
static size_t heard_from(const RandomEnvelope *sent, const bool *heard, size_t offset)
{
    for (size_t i = 0; i < sent->piece_count; i++) {
        const RspfPiece *piece = &sent->pieces[i];
        if (!heard[i] && piece->offset + piece->length > offset) {
            return piece->offset > offset ? piece->offset - offset : 0;
        }
    }
    return SIZE_MAX;
}

static bool sync_points_at(const RandomEnvelope *sent, size_t offset)
{
    for (size_t i = 0; i < sent->piece_count; i++) {
        if (sent->pieces[i].sync > 0 &&
            sent->pieces[i].offset + sent->pieces[i].sync - 4 == offset) {
            return true;
        }
    }
    return false;
}

void check_recovered_bulletins(const RandomEnvelope *sent, const bool *heard,
                               const RspfEnvelope *seen)
{
    RspfBulletinWalk walk = rspf_bulletins(seen);
    RspfBulletin found;
    bool in_step = false;
    for (size_t i = 0; i < sent->bulletin_count; i++) {
        const RspfBulletin *bulletin = &sent->bulletins[i].header;
        const size_t available = heard_from(sent, heard, bulletin->offset);
        const bool findable = available > 0 && (in_step || sync_points_at(sent, bulletin->offset));
        in_step = findable && available >= bulletin->bytes.length;
        if (findable) {
            REQUIRE(rspf_next_bulletin(&walk, &found));
            CHECK_BYTES(found.bytes, bytes_first(bulletin->bytes, available));
            CHECK_NUMBER(found.whole, in_step);
        }
    }
    CHECK(!rspf_next_bulletin(&walk, &found));
}
