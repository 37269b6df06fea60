#include "dissector/wireshark/radio.h"

#include <epan/proto_data.h>
#include <stdlib.h>

#include "dissector/hash.h"
#include "dissector/link/checksum.h"
#include "dissector/link/history.h"
#include "dissector/link/kiss.h"
#include "dissector/wireshark/fields.h"

/* One direction between two stations. */
typedef struct {
    Ax25History history;
    Ax25Joiner joiner;
    int64_t latest_segment;
    uint64_t latest_hash; /* of its latest frame, to know that frame's copies */
    uint32_t latest_frame;
} Ax25Direction;

/* What the first pass found out about a frame. */
typedef struct {
    uint32_t repeat_of;
    Bytes joined; /* the payload that it completes, PID first */
} FrameState;

static struct {
    int protocol;
    int first;
    int remaining;
    int pid;
    int data;
    int repeat_of;
    int subtree;
} segments;

static int sender_field;
static wmem_map_t *directions;
static dissector_table_t pid_table;

/* Wireshark passes on a kept FCS or a KISS variant's CRC as if it were payload. */
static Bytes without_trailer(Bytes source, size_t start)
{
    const Bytes frame = bytes_after(source, start);
    const KissVariant variant =
        start > 0 ? kiss_parse(bytes_after(source, start - 1)).variant : KISS_PLAIN;
    const bool has_crc =
        variant == KISS_SMACK || variant == KISS_FLEXNET || checksum_fcs_holds(frame);
    return bytes_without_last(frame, has_crc ? FCS_SIZE : 0);
}

/* The addresses mostly come first, or after a KISS octet, so those are tried before memmem. */
static const uint8_t *find_octets(Bytes source, Bytes wanted)
{
    for (size_t offset = 0; offset <= 1; offset++) {
        if (bytes_equal(bytes_first(bytes_after(source, offset), wanted.length), wanted)) {
            return source.data + offset;
        }
    }
    return source.length > 0 ? memmem(source.data, source.length, wanted.data, wanted.length)
                             : NULL;
}

/* Wireshark's AX.25 dissector tells others the addresses but not the control field, so the frame
 * is found again by those addresses. */
static bool find_frame(packet_info *pinfo, Ax25Frame *frame)
{
    uint8_t ends[2 * CALLSIGN_WIRE_SIZE];
    if (pinfo->dl_src.type != AT_AX25 || pinfo->dl_dst.type != AT_AX25) {
        return false;
    }
    memcpy(ends, pinfo->dl_dst.data, CALLSIGN_WIRE_SIZE);
    memcpy(ends + CALLSIGN_WIRE_SIZE, pinfo->dl_src.data, CALLSIGN_WIRE_SIZE);
    for (const GSList *item = pinfo->data_src; item; item = item->next) {
        const Bytes source = bytes_of_tvb(get_data_source_tvb(item->data));
        const uint8_t *start = find_octets(source, (Bytes){ends, sizeof ends});
        if (!start) {
            continue;
        }
        const size_t offset = (size_t)(start - source.data);
        if (!ax25_parse_addresses(bytes_after(source, offset), frame) ||
            !ax25_parse_control(frame, AX25_MODULO_8)) {
            return false;
        }
        const bool self_delimiting = frame->type == AX25_UI && frame->pid == AX25_PID_IP;
        return self_delimiting || (ax25_parse_addresses(without_trailer(source, offset), frame) &&
                                   ax25_parse_control(frame, AX25_MODULO_8));
    }
    return false;
}

static Ax25Direction *direction_between(Callsign source, Callsign destination)
{
    return file_map_entry(
        directions, hash_number(hash_number(0, callsign_key(source)), callsign_key(destination)),
        sizeof(Ax25Direction));
}

static void reset_direction(Ax25Direction *direction)
{
    direction->history = (Ax25History){0};
    ax25_joiner_clear(&direction->joiner);
}

static Bytes join_segment(const packet_info *pinfo, Ax25Direction *direction,
                          const Ax25Frame *frame, int64_t position)
{
    const int64_t now = time_of_frame(pinfo);
    if (ABS(now - direction->latest_segment) > AX25_SEGMENT_SECONDS * SECOND) {
        ax25_joiner_clear(&direction->joiner);
    }
    direction->latest_segment = now;
    size_t length = 0;
    uint8_t *joined = ax25_joiner_add(&direction->joiner, frame, position, &length);
    const Bytes kept =
        joined ? (Bytes){wmem_memdup(wmem_file_scope(), joined, length), length} : (Bytes){0};
    free(joined);
    return kept;
}

static FrameState follow_new_frame(const packet_info *pinfo, const Ax25Frame *frame)
{
    Ax25Direction *direction = direction_between(frame->source, frame->destination);
    Ax25Direction *reverse = direction_between(frame->destination, frame->source);
    const uint64_t hash = hash_bytes(0, frame->after_addresses);
    if (hash == direction->latest_hash && (ax25_was_digipeated(frame) || frame->type == AX25_UI)) {
        return (FrameState){.repeat_of = direction->latest_frame};
    }
    direction->latest_hash = hash;
    direction->latest_frame = pinfo->num;
    if (frame->type == AX25_SABM || frame->type == AX25_DISC || frame->type == AX25_DM) {
        reset_direction(direction);
        reset_direction(reverse);
    } else if (ax25_is_numbered(frame)) {
        ax25_history_acknowledge(&reverse->history, frame);
    }
    const Ax25Placement placement = frame->type == AX25_I
                                        ? ax25_history_add(&direction->history, frame, pinfo->num)
                                        : (Ax25Placement){0};
    FrameState state = {.repeat_of = placement.repeat_of};
    if (frame->pid == AX25_PID_SEGMENT && state.repeat_of == 0 &&
        pinfo->fd->cap_len == pinfo->fd->pkt_len) {
        state.joined = join_segment(pinfo, direction, frame, placement.position);
    }
    return state;
}

/* Records the frame on the first call. Later calls return the stored state. */
static FrameState follow(packet_info *pinfo, const Ax25Frame *frame)
{
    if (frame->type == AX25_UI && frame->pid != AX25_PID_SEGMENT) {
        return (FrameState){0};
    }
    const FrameState *known = p_get_proto_data(wmem_file_scope(), pinfo, segments.protocol, 0);
    if (known || PINFO_FD_VISITED(pinfo)) {
        return known ? *known : (FrameState){0};
    }
    const FrameState state = follow_new_frame(pinfo, frame);
    p_add_proto_data(wmem_file_scope(), pinfo, segments.protocol, 0,
                     wmem_memdup(wmem_file_scope(), &state, sizeof state));
    return state;
}

/* Over NET/ROM this is the origin, and the frame is then not found. */
static Callsign sender_of(const packet_info *pinfo)
{
    Callsign sender = {{0}, 0};
    if (pinfo->dl_src.type == AT_AX25) {
        Reader reader = reader_on((Bytes){pinfo->dl_src.data, CALLSIGN_WIRE_SIZE});
        uint8_t flags;
        (void)callsign_read(&reader, &sender, &flags);
    }
    return sender;
}

RadioFrame radio_frame(packet_info *pinfo)
{
    RadioFrame radio = {.sender = sender_of(pinfo)};
    Ax25Frame frame;
    if (find_frame(pinfo, &frame)) {
        radio.connected = frame.type == AX25_I;
        radio.repeat_of = follow(pinfo, &frame).repeat_of;
    }
    return radio;
}

/* A postdissector: acknowledgements reach no dissector table, but retransmissions need them.
 * It also gives every frame its sender, for a column. */
static int watch_frame(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    (void)data;
    const Callsign sender = sender_of(pinfo);
    if (callsign_is_set(sender)) {
        proto_item_set_hidden(
            proto_tree_add_string(tree, sender_field, tvb, 0, 0, callsign_text(sender).text));
    }
    Ax25Frame frame;
    if (!PINFO_FD_VISITED(pinfo) && find_frame(pinfo, &frame)) {
        (void)follow(pinfo, &frame);
    }
    return 0;
}

static void dissect_joined(tvbuff_t *tvb, packet_info *pinfo, proto_tree *parent, Bytes joined)
{
    tvbuff_t *payload = tvb_new_child_real_data(tvb, joined.data + 1, (guint)joined.length - 1,
                                                (gint)joined.length - 1);
    add_new_data_source(pinfo, payload, "Reassembled AX.25");
    if (joined.data[0] == AX25_PID_SEGMENT ||
        !dissector_try_uint(pid_table, joined.data[0], payload, pinfo, parent)) {
        call_data_dissector(payload, pinfo, parent);
    }
}

static int dissect_segment(tvbuff_t *tvb, packet_info *pinfo, proto_tree *parent, void *data)
{
    (void)data;
    Ax25Frame frame;
    Ax25Segment segment;
    if (!find_frame(pinfo, &frame) || frame.pid != AX25_PID_SEGMENT ||
        !ax25_parse_segment(bytes_of_tvb(tvb), &segment)) {
        return 0;
    }
    const FrameState state = follow(pinfo, &frame);
    col_set_str(pinfo->cinfo, COL_PROTOCOL, "AX.25 segment");
    col_add_fstr(pinfo->cinfo, COL_INFO, "%s, %u to come",
                 segment.first ? "First segment" : "Segment", segment.remaining);
    proto_tree *tree = proto_item_add_subtree(
        proto_tree_add_item(parent, segments.protocol, tvb, 0, -1, ENC_NA), segments.subtree);
    proto_tree_add_item(tree, segments.first, tvb, 0, 1, ENC_NA);
    proto_tree_add_item(tree, segments.remaining, tvb, 0, 1, ENC_NA);
    if (segment.first) {
        proto_tree_add_item(tree, segments.pid, tvb, 1, 1, ENC_NA);
    }
    proto_tree_add_item(tree, segments.data, tvb, 1 + segment.first,
                        (gint)segment.data.length - segment.first, ENC_NA);
    if (state.repeat_of != 0) {
        generated(proto_tree_add_uint(tree, segments.repeat_of, tvb, 0, 0, state.repeat_of));
        col_append_fstr(pinfo->cinfo, COL_INFO, " [copy of frame %u]", state.repeat_of);
    }
    if (state.joined.length > 0) {
        dissect_joined(tvb, pinfo, parent, state.joined);
    }
    return (int)tvb_captured_length(tvb);
}

static void release_direction(void *key, void *direction, void *unused)
{
    (void)key;
    (void)unused;
    reset_direction(direction);
}

static void release_directions(void)
{
    wmem_map_foreach(directions, release_direction, NULL);
}

void radio_register(void)
{
    const int protocol = segments.protocol =
        proto_register_protocol("AX.25 segmentation", "AX.25 segment", "ax25_segment");
    field_register(protocol, FIELD(segments.first, "First", "ax25_segment.first", FT_BOOLEAN, 8,
                                   NULL, AX25_SEGMENT_FIRST, NULL));
    field_register(protocol, FIELD(segments.remaining, "Segments to come", "ax25_segment.remaining",
                                   FT_UINT8, BASE_DEC, NULL, 0xFF & ~AX25_SEGMENT_FIRST, NULL));
    field_register(protocol, FIELD(segments.pid, "Protocol ID", "ax25_segment.pid", FT_UINT8,
                                   BASE_HEX, NULL, 0, NULL));
    field_register(protocol, FIELD(segments.data, "Data", "ax25_segment.data", FT_BYTES, BASE_NONE,
                                   NULL, 0, NULL));
    field_register(protocol,
                   FIELD(segments.repeat_of, "Copy of frame", "ax25_segment.duplicate_of",
                         FT_FRAMENUM, BASE_NONE, FRAMENUM_TYPE(FT_FRAMENUM_RETRANS_PREV), 0, NULL));
    field_register(protocol, FIELD(sender_field, "Callsign of the sender", "ax25_link.callsign",
                                   FT_STRING, BASE_NONE, NULL, 0, NULL));
    subtree_register(&segments.subtree);
    directions = file_map_new();
    register_cleanup_routine(release_directions);
    register_postdissector(register_dissector("ax25_watch", watch_frame, protocol));
}

void radio_hand_off(void)
{
    pid_table = find_dissector_table("ax25.pid");
    dissector_add_uint("ax25.pid", AX25_PID_SEGMENT,
                       create_dissector_handle(dissect_segment, segments.protocol));
}
