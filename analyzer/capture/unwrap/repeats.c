#include "analyzer/capture/unwrap/repeats.h"

enum {
    FRAMES_PER_SECOND_UNTIMED = 2
};

static bool is_recent(const SeenFrame *seen, const Frame *frame, Time window)
{
    if (seen->frame == 0) {
        return false;
    }
    if (!frame->timed) {
        return frame->number - seen->frame <= window * FRAMES_PER_SECOND_UNTIMED / SECOND;
    }
    return ABS(frame->time - seen->time) <= window;
}

static bool check(DuplicateCache *repeats, uint64_t hash, Time window, bool may_repeat_here,
                  Packet *packet)
{
    if (!repeats) {
        return false;
    }
    SeenFrame *slot = duplicate_cache_slot(repeats, hash);
    const uint64_t channel = UINT64_C(1) << packet->channel->id % 64;
    const Callsign sender = packet_sender(packet);
    if (slot->hash != hash || !is_recent(slot, packet->frame, window) ||
        (!may_repeat_here && (slot->channels & channel)) ||
        (slot->channels == channel && is_from_other_station(slot, sender))) {
        *slot = (SeenFrame){hash, packet->frame->time, channel, sender, packet->frame->number};
        return false;
    }
    packet->copy = (slot->channels & channel) ? COPY_REPEATED : COPY_ELSEWHERE;
    packet->original_frame = slot->frame;
    slot->channels |= channel;
    return true;
}

bool repeats_check(DuplicateCache *repeats, uint64_t hash, Time window, Packet *packet)
{
    return check(repeats, hash, window, true, packet);
}

bool repeats_check_loosely(DuplicateCache *repeats, uint64_t hash, Time window, Packet *packet)
{
    const bool digipeated = packet_has(packet, LAYER_AX25) && ax25_was_digipeated(&packet->ax25);
    return check(repeats, hash, window, digipeated, packet);
}
