/* Remembers recent frames by their hash, to recognise duplicates. It is a cache of fixed size:
 * every frame passes here, and this needs neither allocation nor expiry. A copy is still found
 * thousands of frames after its original. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "dissector/link/ax25.h"

enum {
    DUPLICATE_BUCKETS = 2048,
    DUPLICATE_WAYS = 4
};

typedef struct {
    uint64_t hash;
    int64_t time;
    uint64_t channels; /* a bit for each channel that it was seen on */
    Callsign sender;   /* none if the link has no callsigns */
    uint32_t frame;    /* 0 in an unused slot */
} SeenFrame;

/* All zero at first. */
typedef struct {
    SeenFrame buckets[DUPLICATE_BUCKETS][DUPLICATE_WAYS];
} DuplicateCache;

/* The slot with this hash, or else the oldest of its bucket, to be overwritten. */
static inline SeenFrame *duplicate_cache_slot(DuplicateCache *cache, uint64_t hash)
{
    SeenFrame *bucket = cache->buckets[(hash >> 32) % DUPLICATE_BUCKETS];
    SeenFrame *slot = bucket;
    for (size_t i = 1; i < DUPLICATE_WAYS && slot->hash != hash; i++) {
        if (bucket[i].hash == hash || bucket[i].frame < slot->frame) {
            slot = &bucket[i];
        }
    }
    return slot;
}

/* Two stations that use one address send equal hellos, and neither is a copy. */
static inline bool is_from_other_station(const SeenFrame *seen, Callsign sender)
{
    return callsign_is_set(sender) && callsign_is_set(seen->sender) &&
           !callsign_equal(sender, seen->sender);
}
