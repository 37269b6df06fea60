#include "analyzer/capture/files/input.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>
#include <zlib.h>

#include "analyzer/base/table_limits.h"

enum {
    GZIP_FIRST_OCTET = 0x1F,
    GZIP_WINDOW_BITS = 15 + 16
};

struct Input {
    int descriptor;
    bool ended;
    const char *failure;
    uint8_t buffer[INPUT_BUFFER_SIZE];
    size_t start;
    size_t end;

    /* gzip only. zlib's own gzread is not used because it waits for a full buffer on a pipe. */
    uint8_t *compressed;
    z_stream stream;
    bool between_members;
    uint64_t packed; /* octets so far, of all members */
    uint64_t unpacked;
};

static size_t read_some(Input *input, uint8_t *to, size_t count)
{
    ssize_t got;
    do {
        got = read(input->descriptor, to, count);
    } while (got < 0 && errno == EINTR);
    if (got < 0) {
        input->failure = g_strerror(errno);
    }
    input->ended = got <= 0;
    return got > 0 ? (size_t)got : 0;
}

/* Files may be joined with cat, or padded with zeros. Returns true when another member begins. */
static bool find_member(Input *input)
{
    z_stream *stream = &input->stream;
    while (stream->avail_in > 0 && *stream->next_in == 0) {
        stream->next_in++;
        stream->avail_in--;
    }
    if (stream->avail_in > 0 && *stream->next_in == GZIP_FIRST_OCTET) {
        input->between_members = false;
    } else if (stream->avail_in > 0) {
        input->ended = true;
        input->failure = "something else follows the gzip data";
    }
    return !input->between_members;
}

static void inflate_some(Input *input)
{
    z_stream *stream = &input->stream;
    if (stream->avail_in == 0) {
        stream->next_in = input->compressed;
        stream->avail_in = (uInt)read_some(input, input->compressed, INPUT_BUFFER_SIZE);
    }
    if (input->between_members && !find_member(input)) {
        return;
    }
    stream->next_out = input->buffer + input->end;
    stream->avail_out = (uInt)(INPUT_BUFFER_SIZE - input->end);
    const uInt offered = stream->avail_in;
    const int status = inflate(stream, Z_NO_FLUSH);
    const size_t produced = INPUT_BUFFER_SIZE - stream->avail_out - input->end;
    input->end += produced;
    input->packed += offered - stream->avail_in;
    input->unpacked += produced;
    if (input->unpacked > LIMIT_GZIP_FREE_OCTETS &&
        input->unpacked / LIMIT_GZIP_RATIO > input->packed) {
        input->ended = true;
        input->failure =
            "the gzip data expands further than any capture does; if it is one, unpack it first";
    } else if (status == Z_STREAM_END) {
        input->between_members = true;
        (void)inflateReset(stream);
    } else if (status != Z_OK && status != Z_BUF_ERROR) {
        input->ended = true;
        input->failure = "the gzip data is damaged";
    } else if (produced > 0) {
        input->ended = false; /* zlib may hold more output */
    } else if (input->ended && !input->failure) {
        input->failure = "the gzip data is cut off";
    }
}

Bytes input_peek(Input *input, size_t wanted)
{
    wanted = MIN(wanted, (size_t)INPUT_BUFFER_SIZE);
    if (input->end - input->start < wanted) {
        memmove(input->buffer, input->buffer + input->start, input->end - input->start);
        input->end -= input->start;
        input->start = 0;
    }
    while (input->end - input->start < wanted && !input->ended) {
        if (input->compressed) {
            inflate_some(input);
        } else {
            input->end +=
                read_some(input, input->buffer + input->end, INPUT_BUFFER_SIZE - input->end);
        }
    }
    return (Bytes){input->buffer + input->start, input->end - input->start};
}

void input_consume(Input *input, size_t count)
{
    input->start += count;
}

size_t input_read(Input *input, void *to, size_t count)
{
    size_t done = 0;
    while (done < count) {
        const Bytes some = bytes_first(input_peek(input, 1), count - done);
        if (some.length == 0) {
            break;
        }
        if (to) {
            memcpy((uint8_t *)to + done, some.data, some.length);
        }
        input_consume(input, some.length);
        done += some.length;
    }
    return done;
}

static void detect_gzip(Input *input)
{
    const Bytes head = input_peek(input, strlen(GZIP_MAGIC));
    if (!bytes_have_prefix(head, GZIP_MAGIC)) {
        return;
    }
    input->compressed = g_malloc(INPUT_BUFFER_SIZE);
    memcpy(input->compressed, head.data, head.length);
    input->stream.next_in = input->compressed;
    input->stream.avail_in = (uInt)head.length;
    input->start = input->end = 0;
    if (inflateInit2(&input->stream, GZIP_WINDOW_BITS) != Z_OK) {
        input->ended = true;
        input->failure = "zlib could not start";
    }
}

const char *input_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

int input_open_descriptor(const char *path, GError **error)
{
    const int descriptor =
        strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        SET_ERROR(error, "%s", g_strerror(errno));
    }
    return descriptor;
}

Input *input_open(const char *path, GError **error)
{
    const int descriptor = input_open_descriptor(path, error);
    if (descriptor < 0) {
        return NULL;
    }
    Input *input = g_new0(Input, 1);
    input->descriptor = descriptor;
    detect_gzip(input);
    return input;
}

void input_close(Input *input)
{
    if (input->compressed) {
        (void)inflateEnd(&input->stream);
        g_free(input->compressed);
    }
    (void)close(input->descriptor);
    g_free(input);
}

const char *input_failure(const Input *input)
{
    return input->failure;
}
