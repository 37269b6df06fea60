#include "analyzer/capture/unwrap/tcp_streams.h"

#include "analyzer/base/table_limits.h"
#include "dissector/link/agwpe.h"
#include "dissector/link/ax25.h"
#include "dissector/link/checksum.h"
#include "dissector/link/kiss.h"

enum {
    RECOGNITION_OCTETS = 65536, /* a stream with no AX.25 frame by then is something else */
    EARLY_SEGMENTS = 8,
    EARLY_OCTETS = 65536,
    LARGEST_WINDOW = 1 << 24
};

/* One direction of a connection. It has no padding. */
typedef struct {
    Endpoint source;
    Endpoint destination;
    uint32_t medium;
} TcpStreamKey;

typedef struct {
    uint32_t sequence;
    size_t length;
    uint8_t data[];
} EarlySegment;

typedef struct {
    TcpStreamKey key;
    StreamKind kind;
    Endpoint server;
    uint32_t next_sequence;
    uint32_t settled; /* octets missing before this sequence number are lost for good */
    bool resuming;    /* no frame has ended since a gap */
    uint64_t octets;
    uint64_t last_used;
    GSList *early; /* segments that wait for an earlier one, in order */
    size_t early_octets;
    KissDeframer kiss;
    AgwpeDeframer agwpe;
} TcpStream;

struct TcpStreams {
    GHashTable *streams;
    uint64_t segments;
    StreamFrameHandler *handler;
    void *context;
};

DEFINE_KEY_FUNCTIONS(TcpStreamKey)

static void free_stream(void *data)
{
    TcpStream *stream = data;
    g_slist_free_full(stream->early, g_free);
    g_free(stream);
}

TcpStreams *tcp_streams_new(StreamFrameHandler *handler, void *context)
{
    TcpStreams *streams = g_new(TcpStreams, 1);
    *streams = (TcpStreams){.handler = handler, .context = context};
    streams->streams = g_hash_table_new_full(hash_key, keys_equal, NULL, free_stream);
    return streams;
}

void tcp_streams_free(TcpStreams *streams)
{
    g_hash_table_unref(streams->streams);
    g_free(streams);
}

/* Radio streams are evicted last, however busy the other TCP traffic is. */
static uint64_t eviction_rank(const TcpStream *stream)
{
    const bool radio = stream->kind != STREAM_UNKNOWN && stream->kind != STREAM_OTHER;
    return stream->last_used + (radio ? UINT64_MAX / 2 : 0);
}

static void evict_one(TcpStreams *streams)
{
    const TcpStream *least = NULL;
    GHashTableIter iterator;
    g_hash_table_iter_init(&iterator, streams->streams);
    for (void *stream; g_hash_table_iter_next(&iterator, NULL, &stream);) {
        least = !least || eviction_rank(stream) < eviction_rank(least) ? stream : least;
    }
    if (least) {
        g_hash_table_remove(streams->streams, &least->key);
    }
}

/* Without the handshake: TNC servers mostly listen from 8000 up, and clients' ports are higher,
 * except that NOS numbers its own from 1024. */
static Endpoint find_server(const TcpSegment *segment)
{
    if (segment->tcp.flags & TCP_SYN) {
        return (segment->tcp.flags & TCP_ACK) ? segment->source : segment->destination;
    }
    const int from = ABS(segment->source.port - 8000);
    const int to = ABS(segment->destination.port - 8000);
    return from < to ? segment->source : segment->destination;
}

/* A sequence number far outside any window is a new connection whose start was not captured. */
static bool continues(const TcpStream *stream, const Tcp *tcp)
{
    const uint32_t ahead = tcp->sequence - stream->next_sequence;
    return MIN(ahead, 0U - ahead) <= LARGEST_WINDOW || stream->kind == STREAM_OTHER;
}

static TcpStream *stream_for(TcpStreams *streams, const TcpSegment *segment)
{
    const TcpStreamKey key = {segment->source, segment->destination, segment->medium};
    const bool opens = segment->tcp.flags & TCP_SYN;
    TcpStream *stream = g_hash_table_lookup(streams->streams, &key);
    if (!opens &&
        (segment->tcp.payload.length == 0 || (stream && continues(stream, &segment->tcp)))) {
        return stream;
    }
    if (!stream && g_hash_table_size(streams->streams) == LIMIT_TCP_STREAMS) {
        evict_one(streams);
    }
    stream = g_new0(TcpStream, 1);
    stream->key = key;
    stream->server = find_server(segment);
    stream->next_sequence = stream->settled = segment->tcp.sequence + opens;
    g_hash_table_replace(streams->streams, &stream->key, stream);
    return stream;
}

static void scan_agwpe(TcpStreams *streams, TcpStream *stream, Bytes bytes)
{
    for (AgwpeMessage message; agwpe_deframe(&stream->agwpe, &bytes, &message);) {
        const StreamFrame frame = {STREAM_AGWPE, stream->server, message.port,
                                   agwpe_raw_frame(&message)};
        if (ax25_is_plausible(frame.bytes)) {
            stream->kind = STREAM_AGWPE;
        }
        if (stream->kind == STREAM_AGWPE && frame.bytes.length > 0) {
            streams->handler(streams->context, &frame);
        }
    }
}

static bool take_axip(TcpStreams *streams, TcpStream *stream, Bytes bytes)
{
    if (stream->kind == STREAM_KISS || !ax25_is_plausible(bytes) || !checksum_fcs_holds(bytes)) {
        return stream->kind == STREAM_AXIP;
    }
    stream->kind = STREAM_AXIP;
    const StreamFrame frame = {STREAM_AXIP, stream->server, 0, bytes_without_last(bytes, FCS_SIZE)};
    streams->handler(streams->context, &frame);
    return true;
}

static void scan_kiss(TcpStreams *streams, TcpStream *stream, Bytes bytes)
{
    StreamFrame frame = {.kind = STREAM_KISS, .server = stream->server};
    while (kiss_deframe(&stream->kiss, &bytes, &frame.bytes)) {
        if (take_axip(streams, stream, frame.bytes)) {
            continue;
        }
        const bool plausible = kiss_is_plausible(frame.bytes);
        const bool leftover = stream->resuming && !plausible;
        stream->resuming = false;
        if (plausible) {
            stream->kind = STREAM_KISS;
        }
        if (stream->kind == STREAM_KISS && !leftover &&
            kiss_parse(frame.bytes).kind != KISS_NOISE) {
            streams->handler(streams->context, &frame);
        }
    }
}

/* Takes what is new in a segment that starts at or before the next expected octet. */
static void accept_data(TcpStreams *streams, TcpStream *stream, uint32_t sequence, Bytes bytes)
{
    bytes = bytes_after(bytes, stream->next_sequence - sequence);
    stream->next_sequence += (uint32_t)bytes.length;
    stream->octets += bytes.length;
    if (stream->kind == STREAM_UNKNOWN || stream->kind == STREAM_AGWPE) {
        scan_agwpe(streams, stream, bytes);
    }
    if (stream->kind != STREAM_AGWPE && stream->kind != STREAM_OTHER) {
        scan_kiss(streams, stream, bytes);
    }
    if (stream->kind == STREAM_UNKNOWN && stream->octets > RECOGNITION_OCTETS) {
        stream->kind = STREAM_OTHER;
    }
}

static bool is_after(uint32_t a, uint32_t b)
{
    return a != b && a - b < UINT32_MAX / 2;
}

static void take_early_segments(TcpStreams *streams, TcpStream *stream)
{
    while (stream->early) {
        EarlySegment *segment = stream->early->data;
        if (is_after(segment->sequence, stream->next_sequence)) {
            return;
        }
        stream->early = g_slist_delete_link(stream->early, stream->early);
        stream->early_octets -= segment->length;
        accept_data(streams, stream, segment->sequence, (Bytes){segment->data, segment->length});
        g_free(segment);
    }
}

/* Gives up on octets that the capture lacks, and on the frame that they were part of. */
static void skip_to(TcpStreams *streams, TcpStream *stream, uint32_t sequence)
{
    stream->next_sequence = sequence;
    stream->resuming = true;
    (void)kiss_deframer_flush(&stream->kiss);
    stream->agwpe.length = 0;
    stream->agwpe.searching = true;
    take_early_segments(streams, stream);
}

static uint32_t first_early(const TcpStream *stream)
{
    return ((const EarlySegment *)stream->early->data)->sequence;
}

/* Nothing is skipped until later data waits, since a capture may show an acknowledgement before
 * the data that it is for. */
static void settle(TcpStreams *streams, TcpStream *stream, uint32_t sequence)
{
    if (is_after(sequence, stream->settled)) {
        stream->settled = sequence;
    }
    while (stream->early && is_after(stream->settled, stream->next_sequence)) {
        const uint32_t early = first_early(stream);
        skip_to(streams, stream, is_after(early, stream->settled) ? stream->settled : early);
    }
}

static gint compare_early(const void *a, const void *b)
{
    return is_after(((const EarlySegment *)a)->sequence, ((const EarlySegment *)b)->sequence) ? 1
                                                                                              : -1;
}

static void hold_early_segment(TcpStreams *streams, TcpStream *stream, uint32_t sequence,
                               Bytes bytes)
{
    EarlySegment *segment = g_malloc(sizeof *segment + bytes.length);
    *segment = (EarlySegment){sequence, bytes.length};
    memcpy(segment->data, bytes.data, bytes.length);
    stream->early = g_slist_insert_sorted(stream->early, segment, compare_early);
    stream->early_octets += bytes.length;
    while (stream->early && (g_slist_length(stream->early) > EARLY_SEGMENTS ||
                             stream->early_octets > EARLY_OCTETS)) {
        skip_to(streams, stream, first_early(stream));
    }
}

/* What the peer acknowledges will not be sent again, so the capture has lost it for good. */
static void follow_acknowledgement(TcpStreams *streams, const TcpSegment *segment)
{
    const TcpStreamKey key = {segment->destination, segment->source, segment->medium};
    TcpStream *stream = g_hash_table_lookup(streams->streams, &key);
    if (stream) {
        settle(streams, stream, segment->tcp.acknowledgement);
    }
}

void tcp_streams_add(TcpStreams *streams, const TcpSegment *segment)
{
    const Tcp *tcp = &segment->tcp;
    if (tcp->flags & TCP_ACK) {
        follow_acknowledgement(streams, segment);
    }
    TcpStream *stream = stream_for(streams, segment);
    if (!stream) {
        return;
    }
    stream->last_used = ++streams->segments;
    if (stream->kind == STREAM_OTHER || tcp->payload.length == 0) {
        return;
    }
    const uint32_t sequence = tcp->sequence + ((tcp->flags & TCP_SYN) ? 1 : 0);
    if (is_after(sequence, stream->next_sequence)) {
        hold_early_segment(streams, stream, sequence, tcp->payload);
    } else {
        accept_data(streams, stream, sequence, tcp->payload);
        take_early_segments(streams, stream);
    }
    const uint32_t end = sequence + (uint32_t)(tcp->payload.length + segment->missing);
    settle(streams, stream, segment->missing > 0 ? end : stream->next_sequence);
}
