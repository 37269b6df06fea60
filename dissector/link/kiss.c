#include "dissector/link/kiss.h"

#include "dissector/link/arp.h"
#include "dissector/link/ax25.h"
#include "dissector/link/checksum.h"
#include "dissector/link/ethernet.h"
#include "dissector/link/ipv4.h"

enum {
    FESC = 0xDB,
    TFEND = 0xDC,
    TFESC = 0xDD,
    COMMAND_DATA = 0,
    COMMAND_DUPLEX = 5,
    COMMAND_HARDWARE = 6,
    COMMAND_TIMESTAMP = 9,
    COMMAND_ACKMODE = 0x0C,
    COMMAND_POLL = 0x0E,
    COMMAND_RETURN = 0x0F,
    TYPE_RETURN = 0xFF,
    TYPE_SMACK = 0x80,
    TYPE_FLEXNET = 0x20,
    FLEXNET_RESIDUE = 0x7070,
    ACKMODE_TAG_SIZE = 2,
    CRC_SIZE = 2
};

static void keep_octet(KissDeframer *deframer, uint8_t octet)
{
    if (deframer->length == sizeof deframer->frame) {
        deframer->dropping = true;
        deframer->oversize += deframer->length;
        deframer->length = 0;
    }
    if (deframer->dropping) {
        deframer->oversize++;
    } else {
        deframer->frame[deframer->length++] = octet;
    }
}

/* After any other octet the escape is dropped, which is what linbpq's D700 option needs. */
static uint8_t unescape(uint8_t octet)
{
    if (octet == TFEND) {
        return KISS_FEND;
    }
    return octet == TFESC ? FESC : octet;
}

Bytes kiss_deframer_flush(KissDeframer *deframer)
{
    const Bytes frame = {deframer->frame, deframer->length};
    deframer->length = 0;
    deframer->dropping = false;
    deframer->escaped = false;
    return frame;
}

bool kiss_deframe(KissDeframer *deframer, Bytes *input, Bytes *frame)
{
    for (size_t i = 0; i < input->length; i++) {
        const uint8_t octet = input->data[i];
        /* FEND separates frames: some TNCs send only one between two. */
        if (octet == KISS_FEND) {
            *frame = kiss_deframer_flush(deframer);
            if (frame->length > 0) {
                *input = bytes_after(*input, i + 1);
                return true;
            }
        } else if (deframer->escaped) {
            deframer->escaped = false;
            keep_octet(deframer, unescape(octet));
        } else if (octet == FESC) {
            deframer->escaped = true;
        } else {
            keep_octet(deframer, octet);
        }
    }
    *input = bytes_after(*input, input->length);
    return false;
}

/* Linux probes with one SMACK and one FlexNet frame, whose type octets also mean ports 8 and 2.
 * Only the CRC tells them apart. */
static void strip_crc(Bytes bytes, KissFrame *frame)
{
    if (frame->payload.length <= CRC_SIZE) {
        return;
    }
    if ((bytes.data[0] & TYPE_SMACK) && checksum_smack(bytes) == 0) {
        frame->variant = KISS_SMACK;
        frame->port &= 0x07;
    } else if (bytes.data[0] == TYPE_FLEXNET && checksum_flexnet(bytes) == FLEXNET_RESIDUE) {
        frame->variant = KISS_FLEXNET;
        frame->port = 0;
    } else {
        return;
    }
    frame->payload = bytes_without_last(frame->payload, CRC_SIZE);
}

static bool is_parameter(uint8_t type, const KissFrame *frame)
{
    const size_t length = frame->payload.length;
    switch (frame->command) {
    case COMMAND_HARDWARE:
        return true;
    case COMMAND_ACKMODE:
        return length >= ACKMODE_TAG_SIZE;
    case COMMAND_POLL:
        return length == 0;
    default:
        return type == TYPE_RETURN ? length == 0 : frame->command <= COMMAND_DUPLEX && length == 1;
    }
}

KissFrame kiss_parse(Bytes bytes)
{
    KissFrame frame = {.kind = KISS_NOISE, .payload = bytes_after(bytes, 1)};
    if (bytes.length == 0 || bytes_are_text(bytes)) {
        /* A setting for port 2 or above can be two printable octets, but so can a prompt. */
        return frame;
    }
    frame.port = bytes.data[0] >> 4;
    frame.command = bytes.data[0] & 0x0F;
    if (frame.command == COMMAND_DATA) {
        frame.kind = frame.payload.length > 0 ? KISS_DATA : KISS_NOISE;
        strip_crc(bytes, &frame);
    } else if (frame.command == COMMAND_ACKMODE && frame.payload.length > ACKMODE_TAG_SIZE + 1) {
        frame.kind = KISS_DATA;
        frame.variant = KISS_ACKMODE;
        frame.payload = bytes_after(frame.payload, ACKMODE_TAG_SIZE);
    } else if (is_parameter(bytes.data[0], &frame)) {
        frame.kind = KISS_PARAMETER;
    }
    return frame;
}

bool kiss_timestamp(Bytes bytes, uint64_t *milliseconds)
{
    Reader reader = reader_on(bytes);
    const uint8_t type = read_u8(&reader);
    const uint64_t high = read_be32(&reader);
    *milliseconds = high << 32 | read_be32(&reader);
    return type == COMMAND_TIMESTAMP && bytes.length == 1 + sizeof *milliseconds &&
           high <= UINT16_MAX;
}

/* Both headers end with an Ethertype. ARP starts with its hardware and protocol types. */
static bool holds_network_layer_after(Bytes bytes, size_t header_size)
{
    Reader reader = reader_on(bytes_after(bytes, header_size - sizeof(uint16_t)));
    const uint16_t type = read_be16(&reader);
    if (type == ETHERTYPE_ARP && header_size == ETHERNET_HEADER_SIZE) {
        return arp_is_for_ethernet(reader_rest(&reader));
    }
    return type == ETHERTYPE_IPV4 && ipv4_is_plausible(reader_rest(&reader));
}

KissContent kiss_content(Bytes payload)
{
    if (holds_network_layer_after(payload, TUN_HEADER_SIZE)) {
        return KISS_HOLDS_TUN;
    }
    return holds_network_layer_after(payload, ETHERNET_HEADER_SIZE) ? KISS_HOLDS_ETHERNET
                                                                    : KISS_HOLDS_AX25;
}

bool kiss_is_plausible(Bytes bytes)
{
    const KissFrame frame = kiss_parse(bytes);
    return frame.kind == KISS_DATA &&
           (ax25_is_plausible(frame.payload) || kiss_content(frame.payload) != KISS_HOLDS_AX25);
}

const char *kiss_command_name(uint8_t command)
{
    static const char *const names[16] = {
        [COMMAND_DATA] = "data",
        [1] = "TXDELAY",
        [2] = "persistence",
        [3] = "slot time",
        [4] = "TX tail",
        [COMMAND_DUPLEX] = "duplex",
        [COMMAND_HARDWARE] = "hardware",
        [COMMAND_ACKMODE] = "acknowledgement",
        [COMMAND_POLL] = "poll",
        [COMMAND_RETURN] = "leave KISS",
    };
    const char *name = names[command & 0x0F];
    return name ? name : "unknown";
}

void kiss_write(Writer *writer, Bytes frame)
{
    write_u8(writer, KISS_FEND);
    for (size_t i = 0; i < frame.length; i++) {
        const uint8_t octet = frame.data[i];
        if (octet == KISS_FEND || octet == FESC) {
            write_u8(writer, FESC);
            write_u8(writer, octet == KISS_FEND ? TFEND : TFESC);
        } else {
            write_u8(writer, octet);
        }
    }
    write_u8(writer, KISS_FEND);
}

CookedContent cooked_ax25_content(Bytes *payload)
{
    if (ipv4_is_plausible(bytes_after(*payload, 1)) && payload->data[0] == AX25_PID_IP) {
        *payload = bytes_after(*payload, 1);
    }
    if (ipv4_is_plausible(*payload)) {
        return COOKED_IP;
    }
    return !kiss_is_plausible(*payload) && ax25_is_plausible(*payload) ? COOKED_AX25 : COOKED_KISS;
}
