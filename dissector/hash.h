/* A fast 64-bit hash, to recognise the same octets again. It is not proof against forgery. */
#pragma once

#include "dissector/bytes.h"

#define HASH_MULTIPLIER UINT64_C(0x9E3779B97F4A7C15)

static inline uint64_t hash_number(uint64_t hash, uint64_t value)
{
    hash = (hash ^ value) * HASH_MULTIPLIER;
    return hash ^ hash >> 29;
}

static inline uint64_t hash_bytes(uint64_t hash, Bytes bytes)
{
    uint64_t word = 0;
    size_t i = 0;
    for (; i + sizeof word <= bytes.length; i += sizeof word) {
        memcpy(&word, bytes.data + i, sizeof word);
        hash = hash_number(hash, word);
    }
    for (word = 0; i < bytes.length; i++) {
        word = word << 8 | bytes.data[i];
    }
    return hash_number(hash_number(hash, word), bytes.length);
}
