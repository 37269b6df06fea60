#include "analyzer/capture/repeats.h"

/* A cache of fixed size rather than a GHashTable: every frame passes here, and this needs
 * neither allocation nor expiry. A copy is still found thousands of frames after its original. */
enum {
    BUCKETS = 2048,
    WAYS = 4,
    FRAMES_PER_SECOND_UNTIMED = 2
};

typedef struct {
    uint64_t hash;
    Time time;
    uint64_t channels; /* a bit for each channel that it was seen on */
    uint32_t frame;
} Sighting;

struct Repeats {
    Sighting buckets[BUCKETS][WAYS];
};

Repeats *repeats_new(void)
{
    return g_new0(Repeats, 1);
}

void repeats_free(Repeats *repeats)
{
    g_free(repeats);
}

static bool is_recent(const Sighting *sighting, const Frame *frame, Time window)
{
    if (sighting->frame == 0) {
        return false;
    }
    if (!frame->timed) {
        return frame->number - sighting->frame <= window * FRAMES_PER_SECOND_UNTIMED / SECOND;
    }
    return ABS(frame->time - sighting->time) <= window;
}

bool repeats_check(Repeats *repeats, uint64_t hash, Time window, Packet *packet)
{
    if (!repeats) {
        return false;
    }
    Sighting *bucket = repeats->buckets[(hash >> 32) % BUCKETS];
    Sighting *slot = bucket;
    for (size_t i = 1; i < WAYS && slot->hash != hash; i++) {
        if (bucket[i].hash == hash || bucket[i].frame < slot->frame) {
            slot = &bucket[i];
        }
    }
    const uint64_t channel = UINT64_C(1) << packet->channel->id % 64;
    if (slot->hash != hash || !is_recent(slot, packet->frame, window)) {
        *slot = (Sighting){hash, packet->frame->time, channel, packet->frame->number};
        return false;
    }
    packet->copy = (slot->channels & channel) ? COPY_REPEATED : COPY_ELSEWHERE;
    packet->original_frame = slot->frame;
    slot->channels |= channel;
    return true;
}
