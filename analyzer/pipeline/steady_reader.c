#include "analyzer/pipeline/steady_reader.h"

#include "analyzer/base/table_limits.h"
#include "analyzer/capture/files/outage.h"
#include "analyzer/capture/unwrap/unwrap.h"

typedef struct {
    Frame frame;
    PcapngDetails details;
    uint8_t octets[]; /* of the frame, and then of its options */
} HeldFrame;

struct SteadyReader {
    Merge *merge;
    const Network *network;
    GQueue ahead;    /* HeldFrame */
    size_t octets;   /* in those */
    HeldFrame *held; /* behind `current`, if that was read ahead */
    SteadyFrame current;
    bool started;
    Time clock_offset;
    Time latest; /* the steady time of the previous frame */
    JumpFilter filter;
};

SteadyReader *steady_reader_new(Merge *merge, const Network *network)
{
    SteadyReader *reader = g_new0(SteadyReader, 1);
    reader->merge = merge;
    reader->network = network;
    if (network && network->timed) {
        reader->started = true;
        reader->latest = network->now;
        reader->clock_offset = network->clock_offset;
    }
    return reader;
}

void steady_reader_free(SteadyReader *reader)
{
    g_queue_clear_full(&reader->ahead, g_free);
    g_free(reader->held);
    g_free(reader);
}

static HeldFrame *hold(const Frame *frame, const PcapngDetails *details)
{
    const Bytes options = details->packet_options;
    const size_t size = frame->bytes.length + options.length;
    HeldFrame *held = g_malloc(sizeof *held + size);
    Writer writer = writer_on(held->octets, size);
    write_bytes(&writer, frame->bytes);
    write_bytes(&writer, options);
    held->frame = *frame;
    held->frame.bytes.data = held->octets;
    held->details =
        (PcapngDetails){.big_endian = details->big_endian,
                        .packet_options = {held->octets + frame->bytes.length, options.length}};
    return held;
}

static size_t size_of_held(const HeldFrame *held)
{
    return sizeof *held + held->frame.bytes.length + held->details.packet_options.length;
}

static void make_current(SteadyReader *reader, HeldFrame *held)
{
    reader->held = held;
    reader->current.frame = held->frame;
    reader->current.details = &held->details;
}

/* The frame after `link`, where NULL stands for the current one. NULL if there is none, or no room.
 */
static GList *look_past(SteadyReader *reader, const GList *link)
{
    GList *next = link ? link->next : reader->ahead.head;
    Frame frame;
    if (next || reader->octets >= LIMIT_READ_AHEAD_OCTETS || !merge_next(reader->merge, &frame)) {
        return next;
    }
    HeldFrame *held = hold(&frame, merge_details(reader->merge));
    reader->octets += size_of_held(held);
    g_queue_push_tail(&reader->ahead, held);
    return reader->ahead.tail;
}

static void pass_to_check(void *check, const Packet *packet)
{
    jump_check_add(check, packet);
}

static Time steady_time(const SteadyReader *reader, Time timestamp)
{
    return CLAMP(timestamp - reader->clock_offset, 0, TIME_LIMIT - 1);
}

static JumpVerdict check_jump(SteadyReader *reader, Time to)
{
    const Time from = reader->latest;
    g_autoptr(JumpCheck) check = jump_check_new(reader->network, from, to);
    Unwrapper *unwrapper = unwrapper_new(
        reader->network->protocols, (PacketHandlers){.on_packet = pass_to_check, .context = check});
    const Time first_timestamp = reader->held->frame.time;
    Frame frame = reader->held->frame;
    frame.time = to;
    Time fall = 0;
    for (const GList *link = NULL; fall < LEAST_CLOCK_STEP;) {
        unwrapper_add(unwrapper, &frame);
        link = jump_check_is_done(check) ? NULL : look_past(reader, link);
        if (!link) {
            break;
        }
        const Time previous = frame.time;
        frame = ((const HeldFrame *)link->data)->frame;
        frame.time = to + CLAMP(frame.time - first_timestamp, -TIME_LIMIT / 2, TIME_LIMIT / 2);
        fall = previous - frame.time;
    }
    unwrapper_free(unwrapper);
    /* A clock that is soon set back again was wrong in between. */
    if (to > from && fall >= LEAST_CLOCK_STEP && fall > (to - from) / 2) {
        return (JumpVerdict){.step = MIN(fall, to - from)};
    }
    return jump_check_verdict(check);
}

/* The recorder has said itself why it heard nothing. */
static bool is_marked(const PcapngDetails *details)
{
    Reader options = reader_on(details->packet_options);
    Outage outage;
    return outage_next(&options, details->big_endian, &outage);
}

static void follow_clock(SteadyReader *reader)
{
    SteadyFrame *current = &reader->current;
    /* Not yet clamped: the clock may have been set back by more than the steady time. */
    const Time to = MIN(current->frame.time - reader->clock_offset, TIME_LIMIT - 1);
    if (ABS(to - reader->latest) >= LEAST_CLOCK_STEP && reader->started &&
        jump_is_suspect(&reader->filter, reader->network, reader->latest, to) &&
        (to < reader->latest || !is_marked(current->details))) {
        if (!reader->held) {
            make_current(reader, hold(&current->frame, current->details));
        }
        current->jump = check_jump(reader, to);
        const Time steady = CLAMP(to - current->jump.step, 0, TIME_LIMIT - 1);
        reader->clock_offset = current->frame.time - steady;
    }
    reader->latest = current->frame.time = steady_time(reader, current->frame.time);
    current->clock_offset = reader->clock_offset;
    reader->started = true;
}

const SteadyFrame *steady_reader_next(SteadyReader *reader)
{
    SteadyFrame *current = &reader->current;
    g_clear_pointer(&reader->held, g_free);
    if (reader->ahead.length > 0) {
        make_current(reader, g_queue_pop_head(&reader->ahead));
        reader->octets -= size_of_held(reader->held);
    } else if (merge_next(reader->merge, &current->frame)) {
        current->details = merge_details(reader->merge);
    } else {
        return NULL;
    }
    current->jump = (JumpVerdict){0};
    if (reader->network && current->frame.timed) {
        follow_clock(reader);
    }
    return current;
}
