#include "analyzer/capture/files/gzip.h"

#define ZLIB_CONST
#include <zlib.h>

enum {
    GZIP_FIRST_OCTET = 0x1F,
    GZIP_WINDOW_BITS = 15 + 16
};

typedef struct {
    z_stream stream;
    bool between_members;
    bool output_was_full; /* so zlib may hold more */
    bool failed;
} Inflater;

/* Files may be joined with cat, or padded with zeros. Returns true when another member begins. */
static bool find_member(Input *layer)
{
    Input *below = input_below(layer);
    const bool follows = input_skip_zeros(below);
    if (follows && input_peek(below, 1).data[0] != GZIP_FIRST_OCTET) {
        input_fail(layer, "something else follows the gzip data");
        return false;
    }
    return follows;
}

static size_t inflate_some(Input *layer, Inflater *inflater, uint8_t *to, size_t count)
{
    z_stream *stream = &inflater->stream;
    const bool needs_input = !inflater->output_was_full;
    const Bytes packed = input_peek(input_below(layer), needs_input);
    stream->next_in = packed.data;
    stream->avail_in = (uInt)packed.length;
    stream->next_out = to;
    stream->avail_out = (uInt)count;
    const int status = inflate(stream, Z_NO_FLUSH);
    const size_t produced = count - stream->avail_out;
    input_consume(input_below(layer), packed.length - stream->avail_in);
    inflater->output_was_full = produced == count;
    inflater->between_members = status == Z_STREAM_END;
    if (status == Z_STREAM_END) {
        (void)inflateReset(stream);
    } else if (status != Z_OK && (status != Z_BUF_ERROR || needs_input)) {
        inflater->failed = true;
        input_fail(layer, "the gzip data is %s", status == Z_BUF_ERROR ? "cut off" : "damaged");
    }
    return produced;
}

static size_t read_inflated(Input *layer, void *state, uint8_t *to, size_t count)
{
    Inflater *inflater = state;
    size_t produced = 0;
    while (produced == 0 && !inflater->failed &&
           (!inflater->between_members || find_member(layer))) {
        produced = inflate_some(layer, inflater, to, count);
    }
    return produced;
}

static void free_inflater(void *state)
{
    (void)inflateEnd(&((Inflater *)state)->stream);
    g_free(state);
}

Input *gzip_add_layer(Input *below)
{
    Inflater *inflater = g_new0(Inflater, 1);
    Input *layer = input_add_layer(below, (InputFilter){read_inflated, inflater, free_inflater});
    if (inflateInit2(&inflater->stream, GZIP_WINDOW_BITS) != Z_OK) {
        inflater->failed = true;
        input_fail(layer, "zlib could not start");
    }
    return layer;
}
