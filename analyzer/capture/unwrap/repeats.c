#include "analyzer/capture/unwrap/repeats.h"

#include "dissector/link/duplicates.h"

enum {
    FRAMES_PER_SECOND_UNTIMED = 2
};

struct Repeats {
    DuplicateCache sightings;
};

Repeats *repeats_new(void)
{
    return g_new0(Repeats, 1);
}

void repeats_free(Repeats *repeats)
{
    g_free(repeats);
}

static bool is_recent(const SeenFrame *sighting, const Frame *frame, Time window)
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
    SeenFrame *slot = duplicate_cache_slot(&repeats->sightings, hash);
    const uint64_t channel = UINT64_C(1) << packet->channel->id % 64;
    if (slot->hash != hash || !is_recent(slot, packet->frame, window)) {
        *slot = (SeenFrame){hash, packet->frame->time, channel, packet->frame->number};
        return false;
    }
    packet->copy = (slot->channels & channel) ? COPY_REPEATED : COPY_ELSEWHERE;
    packet->original_frame = slot->frame;
    slot->channels |= channel;
    return true;
}
