#include "dissector/link/ax25.h"

#include "dissector/link/ipv4.h"

enum {
    FLAG_LAST_ADDRESS = 0x01,
    FLAG_RESERVED = 0x60,
    FLAG_MODULO_8 = 0x40,
    FLAG_COMMAND = 0x80,
    FLAG_REPEATED = 0x80,
    CONTROL_POLL = 0x10
};

static const struct {
    const char *name;
    uint8_t control;
} types[] = {
    [AX25_I] = {"I", 0x00},       [AX25_RR] = {"RR", 0x01},       [AX25_RNR] = {"RNR", 0x05},
    [AX25_REJ] = {"REJ", 0x09},   [AX25_SREJ] = {"SREJ", 0x0D},   [AX25_UI] = {"UI", 0x03},
    [AX25_SABM] = {"SABM", 0x2F}, [AX25_SABME] = {"SABME", 0x6F}, [AX25_UA] = {"UA", 0x63},
    [AX25_DISC] = {"DISC", 0x43}, [AX25_DM] = {"DM", 0x0F},       [AX25_FRMR] = {"FRMR", 0x87},
    [AX25_XID] = {"XID", 0xAF},   [AX25_TEST] = {"TEST", 0xE3},   [AX25_UNKNOWN_U] = {"U?", 0xEF},
};

const char *ax25_type_name(Ax25Type type)
{
    return types[type].name;
}

static Ax25Role role_of(uint8_t destination_flags, uint8_t source_flags)
{
    if (((destination_flags ^ source_flags) & FLAG_COMMAND) == 0) {
        return AX25_UNMARKED;
    }
    return (destination_flags & FLAG_COMMAND) ? AX25_COMMAND : AX25_RESPONSE;
}

bool ax25_parse_addresses(Bytes bytes, Ax25Frame *frame)
{
    Reader reader = reader_on(bytes);
    uint8_t destination_flags;
    uint8_t flags;
    if (!callsign_read(&reader, &frame->destination, &destination_flags) ||
        (destination_flags & FLAG_LAST_ADDRESS) ||
        !callsign_read(&reader, &frame->source, &flags)) {
        return false;
    }
    frame->role = role_of(destination_flags, flags);
    frame->marked_extended = (flags & FLAG_RESERVED) == (FLAG_RESERVED & ~FLAG_MODULO_8);
    frame->digipeater_count = 0;
    while (!(flags & FLAG_LAST_ADDRESS)) {
        if (frame->digipeater_count == AX25_MAXIMUM_DIGIPEATERS) {
            return false;
        }
        Ax25Digipeater *digipeater = &frame->digipeaters[frame->digipeater_count++];
        if (!callsign_read(&reader, &digipeater->callsign, &flags)) {
            return false;
        }
        digipeater->repeated = flags & FLAG_REPEATED;
    }
    frame->after_addresses = reader_rest(&reader);
    return frame->after_addresses.length > 0;
}

static Ax25Type type_of(uint8_t control)
{
    if ((control & 1) == 0) {
        return AX25_I;
    }
    const uint8_t bits = (uint8_t)(control & ((control & 2) ? ~CONTROL_POLL : 0x0F));
    for (Ax25Type type = AX25_RR; type < AX25_UNKNOWN_U; type++) {
        if (types[type].control == bits) {
            return type;
        }
    }
    return AX25_UNKNOWN_U;
}

bool ax25_parse_control(Ax25Frame *frame, Ax25Modulus modulus)
{
    Reader reader = reader_on(frame->after_addresses);
    const uint8_t control = read_u8(&reader);
    frame->type = type_of(control);
    frame->modulus = AX25_MODULO_8;
    frame->poll_final = control & CONTROL_POLL;
    frame->send_number = 0;
    frame->receive_number = 0;
    if (ax25_is_numbered(frame) && modulus == AX25_MODULO_128) {
        const uint8_t second = read_u8(&reader);
        frame->modulus = AX25_MODULO_128;
        frame->poll_final = second & 1;
        frame->receive_number = second >> 1;
    } else if (ax25_is_numbered(frame)) {
        frame->receive_number = control >> 5;
    }
    if (frame->type == AX25_I) {
        frame->send_number = (uint8_t)((control >> 1) % (int)frame->modulus);
    }
    frame->pid = ax25_has_pid(frame) ? read_u8(&reader) : 0;
    frame->info = reader_rest(&reader);
    return !reader.overrun;
}

/* How well the bytes read as a PID and its payload: 0 not at all, 1 possibly, 2 for certain. */
static int payload_score(Bytes bytes)
{
    Reader reader = reader_on(bytes);
    const uint8_t pid = read_u8(&reader);
    Ax25Segment segment;
    if (pid == AX25_PID_IP) {
        return ipv4_is_plausible(reader_rest(&reader)) ? 2 : 0;
    }
    if (pid == AX25_PID_SEGMENT && ax25_parse_segment(reader_rest(&reader), &segment)) {
        const bool starts_ip = segment.first && segment.data.data[0] == AX25_PID_IP &&
                               ipv4_is_plausible(bytes_after(segment.data, 1));
        return starts_ip ? 2 : 1;
    }
    return pid == AX25_PID_TEXT || pid == AX25_PID_NETROM || pid == AX25_PID_ARP ||
           pid == AX25_PID_COMPRESSED_TCP || pid == AX25_PID_UNCOMPRESSED_TCP ||
           pid == AX25_PID_FLEXNET || pid == AX25_PID_ROSE;
}

Ax25Modulus ax25_guess_modulus(const Ax25Frame *frame)
{
    const Bytes bytes = frame->after_addresses;
    const Ax25Type type = type_of(bytes.data[0]);
    if (type > AX25_SREJ) {
        return AX25_MODULUS_UNKNOWN;
    }
    if (type != AX25_I) {
        if (bytes.length == 1) {
            return AX25_MODULO_8;
        }
        return bytes.length == 2 && bytes.data[0] < 0x10 ? AX25_MODULO_128 : AX25_MODULUS_UNKNOWN;
    }
    const int modulo_8 = payload_score(bytes_after(bytes, 1));
    const int modulo_128 = payload_score(bytes_after(bytes, 2));
    if (modulo_8 == modulo_128) {
        return frame->marked_extended ? AX25_MODULO_128 : AX25_MODULUS_UNKNOWN;
    }
    return modulo_128 > modulo_8 ? AX25_MODULO_128 : AX25_MODULO_8;
}

bool ax25_refutes_modulus(const Ax25Frame *frame, Ax25Modulus modulus)
{
    const Bytes bytes = frame->after_addresses;
    const Ax25Type type = type_of(bytes.data[0]);
    if (type != AX25_I) {
        return type <= AX25_SREJ && modulus == AX25_MODULO_128 && bytes.length == 1;
    }
    const size_t control_size = modulus == AX25_MODULO_128 ? 2 : 1;
    return payload_score(bytes_after(bytes, 3 - control_size)) == 2 &&
           payload_score(bytes_after(bytes, control_size)) < 2;
}

bool ax25_is_plausible(Bytes bytes)
{
    /* Most frames that are asked about start with a KISS octet, and fail the first test. */
    Ax25Frame frame;
    return bytes.length > 0 && bytes.data[0] >> 1 >= '0' && ax25_parse_addresses(bytes, &frame) &&
           callsign_is_regular(frame.source) && callsign_is_regular(frame.destination);
}

bool ax25_was_digipeated(const Ax25Frame *frame)
{
    return frame->digipeater_count > 0 && frame->digipeaters[0].repeated;
}

bool ax25_parse_segment(Bytes info, Ax25Segment *segment)
{
    Reader reader = reader_on(info);
    const uint8_t header = read_u8(&reader);
    segment->first = header & AX25_SEGMENT_FIRST;
    segment->remaining = (uint8_t)(header & ~AX25_SEGMENT_FIRST);
    segment->data = reader_rest(&reader);
    return !reader.overrun && (!segment->first || segment->data.length > 0);
}

static void write_addresses(Writer *writer, const Ax25Frame *frame)
{
    const bool direct = frame->digipeater_count == 0;
    callsign_write(writer, frame->destination,
                   FLAG_RESERVED | (frame->role == AX25_COMMAND ? FLAG_COMMAND : 0));
    callsign_write(writer, frame->source,
                   (uint8_t)((FLAG_RESERVED & ~(frame->marked_extended ? FLAG_MODULO_8 : 0)) |
                             (frame->role == AX25_RESPONSE ? FLAG_COMMAND : 0) |
                             (direct ? FLAG_LAST_ADDRESS : 0)));
    for (uint8_t i = 0; i < frame->digipeater_count; i++) {
        callsign_write(writer, frame->digipeaters[i].callsign,
                       FLAG_RESERVED | (frame->digipeaters[i].repeated ? FLAG_REPEATED : 0) |
                           (i + 1 == frame->digipeater_count ? FLAG_LAST_ADDRESS : 0));
    }
}

void ax25_write(Writer *writer, const Ax25Frame *frame)
{
    write_addresses(writer, frame);
    const int control =
        frame->type == AX25_I ? frame->send_number << 1 : types[frame->type].control;
    if (ax25_is_numbered(frame) && frame->modulus == AX25_MODULO_128) {
        write_u8(writer, (uint8_t)control);
        write_u8(writer, (uint8_t)(frame->receive_number << 1 | frame->poll_final));
    } else {
        write_u8(writer, (uint8_t)(control | (frame->poll_final ? CONTROL_POLL : 0) |
                                   (ax25_is_numbered(frame) ? frame->receive_number << 5 : 0)));
    }
    if (ax25_has_pid(frame)) {
        write_u8(writer, frame->pid);
    }
    write_bytes(writer, frame->info);
}
