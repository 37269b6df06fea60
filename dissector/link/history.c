#include "dissector/link/history.h"

#include <stdlib.h>

#include "dissector/hash.h"
#include "dissector/link/ipv4.h"

struct Ax25Part {
    Ax25Part *next;
    bool first;
    uint8_t remaining;
    size_t length;
    uint8_t data[];
};

/* How far `number` lies past `position`, from 0 to the modulus less one. */
static int64_t distance(int64_t position, uint8_t number, int64_t modulus)
{
    return ((number - position) % modulus + modulus) % modulus;
}

/* The frames just before the first one heard may be sent again too. */
static void start(Ax25History *history, const Ax25Frame *frame)
{
    const int64_t modulus = frame->modulus;
    history->started = true;
    history->first = 2 * modulus + frame->send_number;
    history->highest = history->first - 1;
    history->acknowledged = history->first - (modulus / 2 - 1);
    for (int64_t back = 0; back < modulus / 2 - 1; back++) {
        history->slots[(history->highest - back) % modulus].missed = true;
    }
}

/* A position far from all others, so that this frame's segment is joined to none. */
static int64_t isolated_position(uint32_t number)
{
    return -2 * (int64_t)AX25_MODULO_128 * number;
}

Ax25Placement ax25_history_add(Ax25History *history, const Ax25Frame *frame, uint32_t number)
{
    const int64_t modulus = frame->modulus;
    if (!history->started) {
        start(history, frame);
    }
    const int64_t ahead = distance(history->highest, frame->send_number, modulus);
    const int64_t behind = history->highest - (modulus - ahead) % modulus;
    const uint32_t hash = (uint32_t)hash_bytes(frame->pid, frame->info);
    Ax25Slot *slot = &history->slots[frame->send_number];
    const bool requested = history->requested == behind;
    history->requested = 0;

    /* The window is smaller than the modulus, so the very next number is always new. Elsewhere
     * the content decides: Linux has been seen to reuse a number. */
    if (ahead != 1 && slot->frame != 0 && slot->hash == hash) {
        history->ambiguous = slot->ambiguous;
        return (Ax25Placement){behind, slot->frame};
    }
    /* More than half the modulus back, it may equally be a new frame after further losses. */
    const bool far_back = history->highest - behind >= modulus / 2;
    const bool may_be_late = ahead != 1 && slot->missed;
    const bool fills_gap = may_be_late && !(far_back && behind < history->first);
    history->ambiguous = fills_gap && !requested && (history->ambiguous || far_back);
    if (!fills_gap) {
        const int64_t step = ahead == 0 ? modulus : ahead;
        for (int64_t i = 1; i < step; i++) {
            history->slots[(history->highest + i) % modulus] = (Ax25Slot){.missed = true};
        }
        history->highest += step;
    }
    *slot = (Ax25Slot){.hash = hash, .frame = number, .ambiguous = history->ambiguous};
    if (history->ambiguous || may_be_late != fills_gap) {
        return (Ax25Placement){isolated_position(number), 0};
    }
    return (Ax25Placement){fills_gap ? behind : history->highest, 0};
}

void ax25_history_acknowledge(Ax25History *history, const Ax25Frame *reply)
{
    const int64_t modulus = reply->modulus;
    int64_t outstanding =
        (modulus - distance(history->highest + 1, reply->receive_number, modulus)) % modulus;
    /* N(R) never goes back, so this one covers frames beyond the newest that was heard. */
    if (history->highest + 1 - outstanding < history->acknowledged) {
        outstanding = 0;
    }
    history->acknowledged = history->highest + 1 - outstanding;
    for (int64_t back = outstanding; back < modulus && back <= history->highest; back++) {
        history->slots[(history->highest - back) % modulus].missed = false;
    }
    const bool rejects = reply->type == AX25_REJ || reply->type == AX25_SREJ;
    history->requested = rejects ? history->acknowledged : 0;
}

static void clear_assembly(Ax25Assembly *assembly)
{
    while (assembly->parts) {
        Ax25Part *next = assembly->parts->next;
        free(assembly->parts);
        assembly->parts = next;
    }
    assembly->size = 0;
}

void ax25_joiner_clear(Ax25Joiner *joiner)
{
    for (size_t i = 0; i < AX25_JOINER_SLOTS; i++) {
        clear_assembly(&joiner->assemblies[i]);
    }
    clear_assembly(&joiner->unnumbered);
}

/* All segments of one payload agree on where it ends, so a gap cannot splice two payloads. */
static Ax25Assembly *assembly_ending_at(Ax25Joiner *joiner, int64_t end)
{
    Ax25Assembly *spare = joiner->assemblies;
    for (size_t i = 0; i < AX25_JOINER_SLOTS; i++) {
        Ax25Assembly *assembly = &joiner->assemblies[i];
        if (assembly->parts && assembly->end == end) {
            return assembly;
        }
        if (spare->parts && (!assembly->parts || assembly->end < spare->end)) {
            spare = assembly;
        }
    }
    clear_assembly(spare);
    spare->end = end;
    return spare;
}

/* UI frames have no numbers, so only an unbroken countdown belongs together. */
static Ax25Assembly *assembly_for_unnumbered(Ax25Joiner *joiner, const Ax25Segment *segment)
{
    Ax25Assembly *assembly = &joiner->unnumbered;
    if (segment->first || segment->remaining + 1 != assembly->end) {
        clear_assembly(assembly);
    }
    assembly->end = segment->remaining;
    return assembly;
}

static void insert_part(Ax25Assembly *assembly, const Ax25Segment *segment)
{
    Ax25Part **place = &assembly->parts;
    while (*place && (*place)->remaining > segment->remaining) {
        place = &(*place)->next;
    }
    if ((*place && (*place)->remaining == segment->remaining) ||
        assembly->size + segment->data.length > IPV4_MAXIMUM_SIZE) {
        return;
    }
    Ax25Part *part = malloc(sizeof *part + segment->data.length);
    if (part) {
        *part = (Ax25Part){*place, segment->first, segment->remaining, segment->data.length};
        memcpy(part->data, segment->data.data, part->length);
        assembly->size += part->length;
        *place = part;
    }
}

static bool is_complete(const Ax25Assembly *assembly)
{
    size_t count = 0;
    for (const Ax25Part *part = assembly->parts; part; part = part->next) {
        count++;
    }
    return count > 0 && assembly->parts->first && count == assembly->parts->remaining + 1U;
}

uint8_t *ax25_joiner_add(Ax25Joiner *joiner, const Ax25Frame *frame, int64_t position,
                         size_t *length)
{
    Ax25Segment segment;
    if (!ax25_parse_segment(frame->info, &segment)) {
        return NULL;
    }
    Ax25Assembly *assembly = frame->type == AX25_I
                                 ? assembly_ending_at(joiner, position + segment.remaining)
                                 : assembly_for_unnumbered(joiner, &segment);
    insert_part(assembly, &segment);
    uint8_t *joined = is_complete(assembly) && assembly->size > 0 ? malloc(assembly->size) : NULL;
    if (joined) {
        Writer writer = writer_on(joined, assembly->size);
        for (const Ax25Part *part = assembly->parts; part; part = part->next) {
            write_bytes(&writer, (Bytes){part->data, part->length});
        }
        *length = writer.length;
        clear_assembly(assembly);
    }
    return joined;
}
