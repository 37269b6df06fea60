/* The AGWPE socket protocol, as far as it carries raw AX.25 frames. */
#pragma once

#include "dissector/bytes.h"

enum {
    AGWPE_HEADER_SIZE = 36,
    AGWPE_MAXIMUM_DATA = 4096,
    AGWPE_RAW_FRAME = 'K',
    AGWPE_REQUEST_RAW_FRAMES = 'k'
};

typedef struct {
    uint8_t port;
    uint8_t kind;
    Bytes data;
} AgwpeMessage;

/* Splits a stream that arrives in pieces of any size. Start it all zero. */
typedef struct {
    uint8_t message[AGWPE_HEADER_SIZE + AGWPE_MAXIMUM_DATA];
    size_t length;
    size_t skipped; /* octets passed over, in total, in search of a header */
    bool searching;
} AgwpeDeframer;

/* Consumes `input` up to the end of the next message, which is valid until the next call. */
bool agwpe_deframe(AgwpeDeframer *deframer, Bytes *input, AgwpeMessage *message);

/* The AX.25 frame of a raw-frame message; no bytes for any other kind. */
Bytes agwpe_raw_frame(const AgwpeMessage *message);

void agwpe_write(Writer *writer, const AgwpeMessage *message);
