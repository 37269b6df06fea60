/* The unwrapper's radio layers: KISS, AX.25, segments and NET/ROM. */
#include "analyzer/capture/unwrap/unwrap_layers.h"

#include "dissector/hash.h"
#include "dissector/link/checksum.h"

/* A digipeater's copy comes within seconds; two captures of one frame come almost together. */
static const Time digipeater_window = 28 * SECOND;
static const Time capture_window = 5 * MILLISECOND;

/* An APRS report starts with one of these, and goes to a software name or an encoded position. */
static bool is_aprs(const Ax25Frame *frame)
{
    if (frame->type != AX25_UI || frame->info.length == 0 || frame->info.data[0] == 0) {
        return false;
    }
    const bool to_aprs = memcmp(frame->destination.characters, "AP", 2) == 0;
    return strchr(to_aprs ? "!#$%')*,/:;<=>?@T[_`{}" : "!$');=@_`}/", frame->info.data[0]) != NULL;
}

static Traffic traffic_of_pid(const Ax25Frame *frame, uint8_t pid)
{
    switch (pid) {
    case AX25_PID_TEXT:
        return is_aprs(frame) ? TRAFFIC_APRS : TRAFFIC_TEXT;
    case AX25_PID_NETROM:
        return TRAFFIC_NETROM;
    case AX25_PID_FLEXNET:
        return TRAFFIC_FLEXNET;
    case AX25_PID_ROSE:
        return TRAFFIC_ROSE;
    case AX25_PID_COMPRESSED_TCP:
    case AX25_PID_UNCOMPRESSED_TCP:
        return TRAFFIC_COMPRESSED_TCP;
    default:
        return TRAFFIC_UNKNOWN_PID;
    }
}

static void unwrap_by_pid(Unwrapper *unwrapper, uint8_t pid, Bytes bytes)
{
    Packet *packet = &unwrapper->packet;
    packet->payload = bytes;
    if (pid == AX25_PID_IP) {
        unwrap_ipv4(unwrapper, bytes);
    } else if (pid == AX25_PID_ARP) {
        unwrap_arp(unwrapper, bytes);
    } else if (pid == AX25_PID_NETROM && netrom_parse_ip(bytes, &packet->netrom)) {
        packet->layers |= LAYER_NETROM;
        unwrap_ipv4(unwrapper, packet->netrom.datagram);
    } else if (pid == AX25_PID_NETROM && unwrapper->cut && bytes.length < NETROM_HEADER_SIZE) {
        unwrap_emit(unwrapper, TRAFFIC_TRUNCATED);
    } else {
        unwrap_emit(unwrapper, traffic_of_pid(&packet->ax25, pid));
    }
}

static void unwrap_segment(Unwrapper *unwrapper)
{
    Packet *packet = &unwrapper->packet;
    if (!ax25_parse_segment(packet->ax25.info, &packet->segment) || unwrapper->cut) {
        unwrap_emit_broken(unwrapper, "an empty AX.25 segment");
        return;
    }
    packet->layers |= LAYER_SEGMENT;
    g_autoptr(GByteArray) joined = packet->copy == COPY_ORIGINAL
                                       ? connections_add_segment(unwrapper->connections, packet)
                                       : NULL;
    if (joined) {
        unwrap_by_pid(unwrapper, joined->data[0], (Bytes){joined->data + 1, joined->len - 1});
    } else {
        unwrap_emit(unwrapper, TRAFFIC_PART);
    }
}

/* The path is left out of the comparison, since a digipeater changes it. */
static bool is_heard_again(Unwrapper *unwrapper)
{
    Packet *packet = &unwrapper->packet;
    const Ax25Frame *frame = &packet->ax25;
    if (frame->type == AX25_UI && frame->pid == AX25_PID_IP) {
        return false; /* the datagram itself is compared, which also finds it on other links */
    }
    const uint64_t ends =
        hash_number(hash_number(0, callsign_key(frame->source)), callsign_key(frame->destination));
    return (packet->frame->rebuilt ? repeats_check_loosely : repeats_check)(
        unwrapper->repeats, hash_bytes(ends, frame->after_addresses),
        ax25_was_digipeated(frame) ? digipeater_window : capture_window, packet);
}

/* FlexNet's short header sets a bit that is clear in any address, and packs six 6-bit letters. */
static bool is_flexnet_header(Bytes bytes)
{
    Reader reader = reader_on(bytes);
    const bool flagged = read_be16(&reader) & 1;
    const uint64_t high = read_be32(&reader);
    const uint64_t packed = high << 8 | read_u8(&reader);
    Callsign callsign = {{0}, 0};
    for (unsigned i = 0; i < CALLSIGN_CHARACTERS; i++) {
        callsign.characters[i] = (uint8_t)(' ' + (packed >> (34 - 6 * i) & 0x3F));
    }
    return flagged && reader_rest(&reader).length > 0 && callsign_is_regular(callsign);
}

static void unwrap_foreign(Unwrapper *unwrapper, Bytes bytes)
{
    const Traffic traffic = is_flexnet_header(bytes) ? TRAFFIC_FLEXNET : TRAFFIC_NOT_AX25;
    unwrapper->packet.payload = bytes;
    unwrap_emit(unwrapper, unwrapper->cut ? TRAFFIC_TRUNCATED : traffic);
}

static void unwrap_after_addresses(Unwrapper *unwrapper)
{
    Packet *packet = &unwrapper->packet;
    Ax25Frame *frame = &packet->ax25;
    if (!ax25_parse_control(frame, connections_modulus(unwrapper->connections, packet))) {
        unwrap_emit_broken(unwrapper, "an AX.25 frame that ends inside its header");
        return;
    }
    packet->layers |= LAYER_AX25;
    packet->payload = frame->info;
    /* A cut frame would not match a whole copy of itself, so the connection treats it as missed. */
    if (!is_heard_again(unwrapper) && !unwrapper->cut) {
        connections_follow(unwrapper->connections, packet);
    }
    if (!ax25_has_pid(frame)) {
        unwrap_emit(unwrapper, TRAFFIC_LINK_CONTROL);
    } else if (frame->pid == AX25_PID_SEGMENT) {
        unwrap_segment(unwrapper);
    } else {
        unwrap_by_pid(unwrapper, frame->pid, frame->info);
    }
}

void unwrap_ax25(Unwrapper *unwrapper, Bytes bytes)
{
    if (ax25_parse_addresses(bytes, &unwrapper->packet.ax25)) {
        unwrap_after_addresses(unwrapper);
    } else {
        unwrap_foreign(unwrapper, bytes);
    }
}

/* An IP datagram gives its own length, and so shows what follows it. That settles the trailer for
 * the channel's other frames, where a checksum might hold by chance. */
static bool learn_trailer(Channel *channel, const Ax25Frame *frame, Bytes bytes, uint8_t kiss_type)
{
    Reader reader = reader_on(frame->after_addresses);
    const bool ip_in_ui = ax25_is_unnumbered(frame) && (read_be16(&reader) & 0xFF) == AX25_PID_IP;
    const size_t present = reader_rest(&reader).length;
    read_skip(&reader, 2);
    const size_t declared = read_be16(&reader);
    if (!ip_in_ui || reader.overrun) {
        return false;
    }
    if (present == declared + FCS_SIZE && checksum_fcs_holds(bytes)) {
        channel->trailer = TRAILER_FCS;
    } else if (present == declared + 1 && checksum_xor(bytes) == kiss_type) {
        channel->trailer = TRAILER_XOR;
    } else if (present == declared) {
        channel->trailer = TRAILER_NONE;
    } else {
        return false;
    }
    return true;
}

static size_t trailer_size(Packet *packet, Bytes bytes, uint8_t kiss_type)
{
    const bool verified = learn_trailer(packet->channel, &packet->ax25, bytes, kiss_type);
    const size_t remaining = packet->ax25.after_addresses.length;
    switch (packet->channel->trailer) {
    case TRAILER_UNKNOWN:
    case TRAILER_FCS:
        packet->had_fcs = remaining > FCS_SIZE && (verified || checksum_fcs_holds(bytes));
        return packet->had_fcs ? FCS_SIZE : 0;
    case TRAILER_XOR:
        return remaining > 1 && checksum_xor(bytes) == kiss_type;
    case TRAILER_NONE:
        break;
    }
    return 0;
}

void unwrap_ax25_maybe_with_trailer(Unwrapper *unwrapper, Bytes bytes, uint8_t kiss_type)
{
    Packet *packet = &unwrapper->packet;
    if (!ax25_parse_addresses(bytes, &packet->ax25)) {
        unwrap_foreign(unwrapper, bytes);
        return;
    }
    packet->ax25.after_addresses =
        bytes_without_last(packet->ax25.after_addresses, trailer_size(packet, bytes, kiss_type));
    unwrap_after_addresses(unwrapper);
}

void unwrap_kiss(Unwrapper *unwrapper, Bytes bytes)
{
    Packet *packet = &unwrapper->packet;
    const KissFrame kiss = packet->kiss = kiss_parse(bytes);
    if (kiss.kind == KISS_NOISE || (kiss.kind == KISS_PARAMETER && unwrapper->cut)) {
        packet->payload = bytes;
        unwrap_emit(unwrapper, unwrapper->cut ? TRAFFIC_TRUNCATED : TRAFFIC_KISS_NOISE);
        return;
    }
    packet->layers |= LAYER_KISS;
    packet->channel = channel_of_port(unwrapper->channels, packet->channel, kiss.port);
    if (kiss.kind == KISS_PARAMETER) {
        packet->payload = kiss.payload;
        unwrap_emit(unwrapper, TRAFFIC_KISS_PARAMETER);
        return;
    }
    switch (kiss_content(kiss.payload)) {
    case KISS_HOLDS_TUN:
        unwrap_ipv4(unwrapper, bytes_after(kiss.payload, TUN_HEADER_SIZE));
        break;
    case KISS_HOLDS_ETHERNET:
        unwrap_ethernet(unwrapper, kiss.payload);
        break;
    case KISS_HOLDS_AX25:
        unwrap_ax25_maybe_with_trailer(unwrapper, kiss.payload, bytes.data[0]);
        break;
    }
}
