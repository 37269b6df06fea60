/* A lawful envelope with random bulletins, cut into fragments of a random size. */
#pragma once

#include "dissector/rspf/envelope.h"
#include "dissector/tests/wire.h"

enum {
    RANDOM_BULLETINS = 8,
    RANDOM_ENTRIES = 70 /* enough to put a node header beyond the sync byte's reach */
};

typedef struct {
    RspfBulletin header; /* with its offset and bytes */
    RspfEntry entries[RANDOM_ENTRIES];
    size_t entry_count;
} RandomBulletin;

typedef struct {
    RandomBulletin bulletins[RANDOM_BULLETINS];
    size_t bulletin_count;
    Bytes body;
    size_t max_length;
    RspfPiece pieces[RSPF_MAXIMUM_FRAGMENTS];
    size_t piece_count;
} RandomEnvelope;

void random_envelope(Random *random, RandomEnvelope *envelope);
RspfFragment random_envelope_fragment(const RandomEnvelope *envelope, size_t index);

/* Checks that `seen` yields just the bulletins that the heard fragments lead to. */
void check_recovered_bulletins(const RandomEnvelope *sent, const bool *heard,
                               const RspfEnvelope *seen);
