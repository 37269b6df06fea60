/* Finds KISS, AGWPE and AXIP inside captured TCP, on any port, by content. */
#pragma once

#include "analyzer/capture/unwrap/channel.h"

typedef struct TcpStreams TcpStreams;

typedef enum {
    STREAM_UNKNOWN,
    STREAM_KISS,
    STREAM_AGWPE,
    STREAM_AXIP, /* linbpq frames it as KISS does, but with an FCS and no type octet */
    STREAM_OTHER
} StreamKind;

typedef struct {
    StreamKind kind;
    Endpoint server;
    uint8_t port; /* AGWPE only */
    Bytes bytes;  /* KISS: from the type octet on. Otherwise the AX.25 frame */
} StreamFrame;

typedef void StreamFrameHandler(void *context, const StreamFrame *frame);

typedef struct {
    uint32_t medium;
    Endpoint source;
    Endpoint destination;
    Tcp tcp;
    size_t missing; /* octets that the snap length cut off its end */
} TcpSegment;

TcpStreams *tcp_streams_new(StreamFrameHandler *handler, void *context);
void tcp_streams_free(TcpStreams *streams);

/* Calls the handler for each frame that the segment completes. The handler must not add more. */
void tcp_streams_add(TcpStreams *streams, const TcpSegment *segment);
