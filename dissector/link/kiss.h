/* KISS: the byte stream between a computer and its TNC, and the frames in it. */
#pragma once

#include "dissector/bytes.h"

enum {
    KISS_FEND = 0xC0,
    KISS_MAXIMUM_FRAME = 4096,
    TUN_HEADER_SIZE = 4
};

typedef enum {
    KISS_DATA,
    KISS_PARAMETER, /* a setting, a poll or an acknowledgement: nothing that went on the air */
    KISS_NOISE      /* text or garbage between frames */
} KissKind;

typedef enum {
    KISS_PLAIN,
    KISS_ACKMODE,
    KISS_SMACK,
    KISS_FLEXNET
} KissVariant;

typedef struct {
    KissKind kind;
    KissVariant variant;
    uint8_t port;
    uint8_t command;
    Bytes payload; /* without tag or CRC. Nothing marks BPQ's checksum, so that is left on */
} KissFrame;

/* Splits a stream that arrives in pieces of any size. Start it all zero. */
typedef struct {
    uint8_t frame[KISS_MAXIMUM_FRAME];
    size_t length;
    size_t oversize; /* octets dropped, in total, because no FEND came in time */
    bool dropping;
    bool escaped;
} KissDeframer;

/* Consumes `input` up to the end of the next frame. The frame is valid until the next call. */
bool kiss_deframe(KissDeframer *deframer, Bytes *input, Bytes *frame);

/* Takes the octets that no FEND has closed yet. */
Bytes kiss_deframer_flush(KissDeframer *deframer);

/* Reads an unescaped frame that starts with its type octet. */
KissFrame kiss_parse(Bytes bytes);

/* gr-satellites puts a frame of type 9 before each other, with the time since 1970. */
bool kiss_timestamp(Bytes bytes, uint64_t *milliseconds);

/* tncattach puts an Ethernet frame or a TUN packet where AX.25 would be. */
typedef enum {
    KISS_HOLDS_AX25,
    KISS_HOLDS_TUN,
    KISS_HOLDS_ETHERNET
} KissContent;
KissContent kiss_content(Bytes payload);

/* True for a data frame with regular content. Used to recognise KISS. */
bool kiss_is_plausible(Bytes bytes);

const char *kiss_command_name(uint8_t command);

/* Writes a frame, type octet included, with its escapes and both FENDs. */
void kiss_write(Writer *writer, Bytes frame);

/* Linux hands over received AX.25 frames with their KISS octet. Outgoing ones may start further
 * in, so the content of a cooked payload must tell. `*payload` is moved to that start. */
typedef enum {
    COOKED_KISS,
    COOKED_AX25,
    COOKED_IP
} CookedContent;
CookedContent cooked_ax25_content(Bytes *payload);
