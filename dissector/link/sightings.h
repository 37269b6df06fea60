/* Remembers recent frames by their hash, to know their copies. It is a cache of fixed size: every
 * frame passes here, and this needs neither allocation nor expiry. A copy is still found thousands
 * of frames after its original. */
#pragma once

#include <stddef.h>
#include <stdint.h>

enum {
    SIGHTING_BUCKETS = 2048,
    SIGHTING_WAYS = 4
};

typedef struct {
    uint64_t hash;
    int64_t time;
    uint64_t channels; /* a bit for each channel that it was seen on */
    uint32_t frame;    /* 0 in an unused slot */
} Sighting;

/* All zero at first. */
typedef struct {
    Sighting buckets[SIGHTING_BUCKETS][SIGHTING_WAYS];
} Sightings;

/* The sighting with this hash, or else the one that should make way for it. */
static inline Sighting *sightings_slot(Sightings *sightings, uint64_t hash)
{
    Sighting *bucket = sightings->buckets[(hash >> 32) % SIGHTING_BUCKETS];
    Sighting *slot = bucket;
    for (size_t i = 1; i < SIGHTING_WAYS && slot->hash != hash; i++) {
        if (bucket[i].hash == hash || bucket[i].frame < slot->frame) {
            slot = &bucket[i];
        }
    }
    return slot;
}
