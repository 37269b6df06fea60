/* AX.25 frames, without flags or FCS. */
#pragma once

#include "dissector/link/callsign.h"

enum {
    AX25_MAXIMUM_DIGIPEATERS = 8
};

typedef enum {
    AX25_PID_ROSE = 0x01,
    AX25_PID_COMPRESSED_TCP = 0x06,
    AX25_PID_UNCOMPRESSED_TCP = 0x07,
    AX25_PID_SEGMENT = 0x08,
    AX25_PID_IP = 0xCC,
    AX25_PID_ARP = 0xCD,
    AX25_PID_FLEXNET = 0xCE,
    AX25_PID_NETROM = 0xCF,
    AX25_PID_TEXT = 0xF0
} Ax25Pid;

typedef enum {
    AX25_I,
    AX25_RR,
    AX25_RNR,
    AX25_REJ,
    AX25_SREJ,
    AX25_UI,
    AX25_SABM,
    AX25_SABME,
    AX25_UA,
    AX25_DISC,
    AX25_DM,
    AX25_FRMR,
    AX25_XID,
    AX25_TEST,
    AX25_UNKNOWN_U
} Ax25Type;

typedef enum {
    AX25_MODULUS_UNKNOWN = 0,
    AX25_MODULO_8 = 8,
    AX25_MODULO_128 = 128
} Ax25Modulus;

typedef enum {
    AX25_UNMARKED, /* both C bits alike, as in version 1 and Linux's datagrams */
    AX25_COMMAND,
    AX25_RESPONSE
} Ax25Role;

typedef struct {
    Callsign callsign;
    bool repeated;
} Ax25Digipeater;

typedef struct {
    Callsign destination;
    Callsign source;
    Ax25Digipeater digipeaters[AX25_MAXIMUM_DIGIPEATERS];
    uint8_t digipeater_count;
    Ax25Role role;
    bool marked_extended; /* Linux marks modulo 128 in the source's SSID octet */
    Bytes after_addresses;

    /* Set by ax25_parse_control. */
    Ax25Type type;
    Ax25Modulus modulus;
    bool poll_final;
    uint8_t send_number;
    uint8_t receive_number;
    uint8_t pid;
    Bytes info;
} Ax25Frame;

enum {
    AX25_SEGMENT_FIRST = 0x80 /* in the header octet; the rest counts the segments to come */
};

/* One piece of a payload that was too long for a frame (PID 0x08). */
typedef struct {
    bool first;
    uint8_t remaining;
    Bytes data; /* in the first segment, this starts with the payload's PID */
} Ax25Segment;

/* Parsing has two steps, because the control field's size depends on the link's history. */
bool ax25_parse_addresses(Bytes bytes, Ax25Frame *frame);
bool ax25_parse_control(Ax25Frame *frame, Ax25Modulus modulus);

/* What an I or S frame itself shows of its modulus, for a link whose start was not heard. */
Ax25Modulus ax25_guess_modulus(const Ax25Frame *frame);

/* True if the frame leaves no doubt that the link does not use this modulus. */
bool ax25_refutes_modulus(const Ax25Frame *frame, Ax25Modulus modulus);

/* True if the bytes begin with regular callsigns and a control field. */
bool ax25_is_plausible(Bytes bytes);

bool ax25_parse_segment(Bytes info, Ax25Segment *segment);
void ax25_write(Writer *writer, const Ax25Frame *frame);

const char *ax25_type_name(Ax25Type type);
bool ax25_was_digipeated(const Ax25Frame *frame);

static inline bool ax25_has_pid(const Ax25Frame *frame)
{
    return frame->type == AX25_I || frame->type == AX25_UI;
}

/* I and S frames carry sequence numbers. */
static inline bool ax25_is_numbered(const Ax25Frame *frame)
{
    return frame->type <= AX25_SREJ;
}

/* True for a U frame. It can be asked before ax25_parse_control. */
static inline bool ax25_is_unnumbered(const Ax25Frame *frame)
{
    return (frame->after_addresses.data[0] & 0x03) == 0x03;
}
