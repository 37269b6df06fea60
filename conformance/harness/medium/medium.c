#include "conformance/harness/medium/medium.h"

#include <poll.h>

#include "analyzer/protocols/protocols.h"
#include "analyzer/report/decode.h"
#include "dissector/rspf/bulletin.h"

enum {
    FRAME_LIMIT = 20000,
    LINES_AT_EACH_END = 12,
    LINES_AROUND_CITED = 2,
    LONGEST_SLEEP_MILLISECONDS = 50,
    RETRY_MILLISECONDS = 10,
    ETHERNET_MINIMUM = 60
};

typedef struct {
    uint8_t port;
    size_t length;
    uint8_t data[];
} QueuedFrame;

/* In a namespace all frames are the device's. A real channel has other users. */
static bool is_from_device(const Medium *medium, MediumPort *own_port, const Packet *packet)
{
    const AddressPlan *plan = &medium->scope->plan;
    const LinkAddress sender = {packet->ax25.source, packet->ethernet.source};
    const uint32_t source = packet_has(packet, LAYER_IP) ? packet->ip.source : 0;
    if (!medium->profile->running ||
        (!own_port->device_heard && (source == plan->ports[0].address ||
                                     source == plan->ports[own_port->interface.id].address))) {
        own_port->device = sender;
        own_port->device_heard = true;
    }
    return profile_speaks_ax25(medium->profile)
               ? callsign_equal(sender.callsign, own_port->device.callsign)
               : memcmp(&sender.mac, &own_port->device.mac, sizeof sender.mac) == 0;
}

static uint32_t receivers_of(const Medium *medium, uint8_t port, const Packet *packet)
{
    const AddressPlan *plan = &medium->scope->plan;
    uint32_t receivers = 0;
    for (uint8_t station = 0; station < (uint8_t)STATION_COUNT; station++) {
        const Mac mac = plan_station_mac(plan, station);
        const bool named =
            packet_has(packet, LAYER_AX25)
                ? callsign_equal(packet->ax25.destination, plan_station_callsign(plan, station))
                : memcmp(&packet->ethernet.destination, &mac, sizeof mac) == 0;
        if (port_of_station(station) == port && (named || packet_is_to_group(packet))) {
            receivers |= UINT32_C(1) << station;
        }
    }
    return receivers;
}

static bool is_station(const AddressPlan *plan, uint32_t address)
{
    for (uint8_t station = 0; station < (uint8_t)STATION_COUNT; station++) {
        if (plan_station_address(plan, station) == address) {
            return true;
        }
    }
    return false;
}

/* Five bits hold 32 as 0. From here on a host has 32, whatever the device calls it. */
static void read_hosts(Medium *medium, const Event *bulletin)
{
    FOR_EACH_VALUE (RspfEntry, entry, bulletin->entries) {
        if (medium->form.prefix_bits == 0 && entry->bits % IPV4_HOST_BITS == 0 &&
            is_station(&medium->scope->plan, entry->address)) {
            medium->form.prefix_bits = entry->bits == 0 ? TEXT_PREFIX_BITS : USUAL_PREFIX_BITS;
            medium->form.host_frame = bulletin->frame;
        }
        if (entry->bits == 0 && medium->profile->prefix_bits == TEXT_PREFIX_BITS) {
            entry->bits = IPV4_HOST_BITS;
        }
    }
}

static void read_wire_form(Medium *medium, guint first_event)
{
    for (guint i = first_event; i < medium->events->len; i++) {
        const Event *event = &g_array_index(medium->events, Event, i);
        if (event->kind == EVENT_BULLETIN) {
            read_hosts(medium, event);
        } else if (event->kind == EVENT_PACKET && !medium->form.heard) {
            medium->form.heard = true;
            medium->form.version = (uint8_t)event->values[FIELD_VERSION];
            medium->form.checksum = (RspfChecksum)event->values[FIELD_CHECKSUM];
        }
    }
}

static void on_packet(void *context, const Packet *packet)
{
    Medium *medium = context;
    const uint8_t port = (uint8_t)packet->frame->interface->id;
    MediumPort *own_port = &medium->ports[port];
    if (medium->lines->len < packet->frame->number) {
        GString *line = g_string_new(NULL);
        decode_append_line(line, &(Output){0}, packet);
        g_ptr_array_add(medium->lines, g_string_free(line, false));
    }
    const bool on_our_link =
        packet_has(packet, profile_speaks_ax25(medium->profile) ? LAYER_AX25 : LAYER_ETHERNET);
    if (!medium->incoming || !on_our_link || !is_from_device(medium, own_port, packet)) {
        return;
    }
    own_port->device_frames += !medium->from_device;
    medium->from_device = true;
    const EventContext event = {&medium->scope->plan,
                                port,
                                packet->frame->time - medium->epoch,
                                receivers_of(medium, port, packet),
                                own_port->device_frames,
                                medium->profile->tests_by_arp};
    const guint first_event = medium->events->len;
    events_add(medium->events, &event, packet);
    read_wire_form(medium, first_event);
    medium->handler(medium->context, packet, event.receivers);
}

static void record(Medium *medium, uint8_t port, Bytes bytes, const char *comment)
{
    if (medium->lines->len >= FRAME_LIMIT && !medium->error) {
        SET_ERROR(&medium->error, "the channel carried more than %d frames", FRAME_LIMIT);
    }
    if (medium->error) {
        return;
    }
    const Frame frame = {.number = medium->lines->len + 1,
                         .time = medium->epoch + medium_now(medium),
                         .timed = true,
                         .interface = &medium->ports[port].interface,
                         .bytes = bytes,
                         .original_length = (uint32_t)bytes.length};
    g_autoptr(GPtrArray) comments = g_ptr_array_new();
    if (comment) {
        g_ptr_array_add(comments, without_const(comment));
    }
    (void)pcapng_writer_add(medium->writer, &frame, NULL, comments, &medium->error);
    medium->from_device = false;
    unwrapper_add(medium->unwrapper, &frame);
    if (medium->lines->len < frame.number) {
        g_ptr_array_add(medium->lines, g_strdup_printf("%u", frame.number));
    }
    if (medium->from_device) {
        analysis_add_frame(medium->analysis, &frame);
    }
}

static void on_frame(void *context, uint8_t port, Bytes frame)
{
    Medium *medium = context;
    medium->incoming = true;
    record(medium, port, frame, NULL);
    medium->incoming = false;
}

static bool open_port(Medium *medium, uint8_t port, Placeholders *placeholders, GError **error)
{
    const Profile *profile = medium->profile;
    medium->ports[port] = (MediumPort){
        .attachment = attachment_open(profile, medium->scope, port, placeholders, error),
        .interface = {profile->attachment.kind == ATTACH_TAP ? LINK_ETHERNET : LINK_KISS, port,
                      port == 0 ? "port1" : "port2", 0, port},
        .device = {profile->plan.device_callsign, link_broadcast.mac},
    };
    return medium->ports[port].attachment != NULL;
}

Medium *medium_open(const Profile *profile, const Scope *scope, Placeholders *placeholders,
                    const char *capture_path, GError **error)
{
    Medium *medium = g_new(Medium, 1);
    *medium = (Medium){
        .profile = profile,
        .scope = scope,
        .opened = monotonic_time(),
        .epoch = g_get_real_time() * 1000,
        .due = TIME_LIMIT,
        .unwrapper = unwrapper_new(all_protocols, (PacketHandlers){on_packet, NULL, medium}),
        .analysis = analysis_new((AnalysisOptions){.audit = true}),
        .events = events_new(),
        .lines = g_ptr_array_new_with_free_func(g_free),
    };
    unwrapper_expect_no_copies(medium->unwrapper);
    bool opened = true;
    for (uint8_t port = 0; port < scope->ports && opened; port++) {
        opened = open_port(medium, port, placeholders, error);
    }
    if (!opened || !(medium->capture = destination_open(capture_path, error)) ||
        !(medium->writer = pcapng_writer_new(medium->capture, NULL, NULL, error))) {
        medium_free(medium);
        return NULL;
    }
    return medium;
}

void medium_free(Medium *medium)
{
    for (uint8_t port = 0; port < (uint8_t)PORT_LIMIT; port++) {
        g_clear_pointer(&medium->ports[port].attachment, attachment_close);
    }
    g_queue_clear_full(&medium->send_queue, g_free);
    g_clear_pointer(&medium->writer, pcapng_writer_free);
    g_clear_pointer(&medium->capture, destination_free);
    unwrapper_free(medium->unwrapper);
    analysis_free(medium->analysis);
    g_array_unref(medium->events);
    g_ptr_array_unref(medium->lines);
    g_clear_error(&medium->error);
    g_free(medium);
}

Time medium_now(const Medium *medium)
{
    return (Time)((double)(monotonic_time() - medium->opened) * medium->profile->speed);
}

static void enqueue(Medium *medium, uint8_t port, const Writer *writer)
{
    QueuedFrame *queued = g_malloc(sizeof *queued + writer->length);
    queued->port = port;
    queued->length = writer->length;
    memcpy(queued->data, writer->data, writer->length);
    g_queue_push_tail(&medium->send_queue, queued);
}

void medium_send_ethernet(Medium *medium, uint8_t port, const Ethernet *frame)
{
    uint8_t space[KISS_MAXIMUM_FRAME] = {0};
    Writer writer = writer_on(space, sizeof space);
    ethernet_write(&writer, frame);
    writer.length = MAX(writer.length, (size_t)ETHERNET_MINIMUM);
    enqueue(medium, port, &writer);
}

void medium_send_ax25(Medium *medium, uint8_t port, const Ax25Frame *frame)
{
    uint8_t space[KISS_MAXIMUM_FRAME];
    Writer writer = writer_on(space, sizeof space);
    write_u8(&writer, 0);
    ax25_write(&writer, frame);
    if (!medium->profile->attachment.bpq) {
        enqueue(medium, port, &writer);
        return;
    }
    uint8_t bpq_space[KISS_MAXIMUM_FRAME];
    Writer bpq = writer_on(bpq_space, sizeof bpq_space);
    bpq_write(&bpq, bytes_after(writer_bytes(&writer), 1));
    /* Linux takes BPQ frames only as broadcasts. */
    medium_send_ethernet(medium, port,
                         &(Ethernet){.destination = link_broadcast.mac,
                                     .source = plan_station_mac(&medium->scope->plan, 0),
                                     .type = ETHERTYPE_BPQ,
                                     .payload = writer_bytes(&bpq)});
}

void medium_flush(Medium *medium, const char *comment)
{
    for (QueuedFrame *queued; (queued = g_queue_pop_head(&medium->send_queue)); g_free(queued)) {
        const Bytes frame = {queued->data, queued->length};
        record(medium, queued->port, frame, comment);
        attachment_write(medium->ports[queued->port].attachment, frame);
    }
}

static void note_stall(Medium *medium)
{
    medium->longest_stall = MAX(medium->longest_stall, medium_now(medium) - medium->due);
}

bool medium_poll(Medium *medium, Time deadline)
{
    const double per_millisecond = (double)MILLISECOND * medium->profile->speed;
    struct pollfd waits[PORT_LIMIT];
    double longest = LONGEST_SLEEP_MILLISECONDS;
    medium_flush(medium, NULL);
    note_stall(medium);
    for (uint8_t port = 0; port < medium->scope->ports; port++) {
        waits[port] =
            (struct pollfd){attachment_descriptor(medium->ports[port].attachment), POLLIN, 0};
        longest = waits[port].fd < 0 ? RETRY_MILLISECONDS : longest;
    }
    const Time now = medium_now(medium);
    const int sleep =
        deadline <= now ? 0 : (int)MIN((double)(deadline - now) / per_millisecond + 1, longest);
    medium->due = now + (Time)(sleep * per_millisecond);
    (void)poll(waits, medium->scope->ports, sleep);
    for (uint8_t port = 0; port < medium->scope->ports; port++) {
        attachment_read(medium->ports[port].attachment, on_frame, medium);
    }
    medium_flush(medium, NULL);
    note_stall(medium);
    return !medium->error;
}

const char *medium_frame_line(const Medium *medium, uint32_t frame)
{
    return frame > 0 && frame <= medium->lines->len ? medium->lines->pdata[frame - 1] : NULL;
}

static bool is_listed(uint32_t frame, uint32_t first, uint32_t last, const GArray *cited)
{
    FOR_EACH_VALUE (const uint32_t, other, cited) {
        if (frame + LINES_AROUND_CITED >= *other && frame <= *other + LINES_AROUND_CITED) {
            return true;
        }
    }
    return frame >= first && frame <= last &&
           (frame - first < LINES_AT_EACH_END || last - frame < LINES_AT_EACH_END);
}

void medium_list_frames(const Medium *medium, uint32_t first, uint32_t last, const GArray *cited,
                        GPtrArray *lines)
{
    uint32_t previous = 0;
    for (uint32_t frame = 1; frame <= medium->lines->len; frame++) {
        if (!is_listed(frame, first, last, cited)) {
            continue;
        }
        const uint32_t left_out = previous > 0 ? frame - previous - 1 : 0;
        if (left_out == 1) {
            g_ptr_array_add(lines, g_strdup(medium_frame_line(medium, frame - 1)));
        } else if (left_out > 1) {
            g_ptr_array_add(lines, g_strdup_printf("      (%u more)", left_out));
        }
        g_ptr_array_add(lines, g_strdup(medium_frame_line(medium, frame)));
        previous = frame;
    }
}

const char *medium_attachment_problem(const Medium *medium)
{
    const char *problem = NULL;
    for (uint8_t port = 0; port < medium->scope->ports && !problem; port++) {
        problem = attachment_problem(medium->ports[port].attachment);
    }
    return problem;
}
