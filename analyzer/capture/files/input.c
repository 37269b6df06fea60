#include "analyzer/capture/files/input.h"

#include <fcntl.h>
#include <sys/stat.h>

#include "analyzer/base/descriptor.h"
#include "analyzer/base/table_limits.h"

/* What is under all layers. */
typedef struct {
    int descriptor;
    bool is_pipe;
    bool is_part; /* the descriptor is borrowed, and read from `offset` up to `end` */
    uint64_t offset;
    uint64_t end;
    uint64_t octets[LIMIT_NESTING + 1]; /* given so far by the layers of each depth */
    char *excess;
} SavedFile;

struct Input {
    InputFilter filter;
    Input *below;
    bool owns_below;
    SavedFile *file;
    unsigned depth;
    bool ended;
    char *failure;
    uint64_t position;
    size_t start;
    size_t end;
    uint8_t buffer[INPUT_BUFFER_SIZE];
};

static size_t read_file(Input *input, void *state, uint8_t *to, size_t count)
{
    SavedFile *file = state;
    if (file->is_part && file->offset == file->end) {
        return 0;
    }
    const ssize_t got = TEMP_FAILURE_RETRY(
        file->is_part ? pread(file->descriptor, to, (size_t)MIN(count, file->end - file->offset),
                              (off_t)file->offset)
                      : read(file->descriptor, to, count));
    if (got < 0) {
        input_fail(input, "%s", g_strerror(errno));
        return 0;
    }
    file->offset += (size_t)got;
    return (size_t)got;
}

static void close_file(void *state)
{
    SavedFile *file = state;
    if (!file->is_part) {
        close_descriptor(&file->descriptor);
    }
    g_free(file->excess);
    g_free(file);
}

static Input *input_of_file(SavedFile file)
{
    Input *input = g_new0(Input, 1);
    input->file = g_memdup2(&file, sizeof file);
    input->filter = (InputFilter){read_file, input->file, close_file};
    return input;
}

Input *input_open(const char *path, GError **error)
{
    const int descriptor =
        strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        SET_ERROR(error, "%s", g_strerror(errno));
        return NULL;
    }
    struct stat status;
    const bool regular = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
    return input_of_file((SavedFile){.descriptor = descriptor, .is_pipe = !regular});
}

Input *input_open_part(int descriptor, uint64_t start, uint64_t length)
{
    return input_of_file((SavedFile){
        .descriptor = descriptor, .is_part = true, .offset = start, .end = start + length});
}

Input *input_open_member(Input *below, InputFilter filter)
{
    Input *input = g_new0(Input, 1);
    input->filter = filter;
    input->below = below;
    input->file = below->file;
    input->depth = below->depth + 1;
    if (input->depth > LIMIT_NESTING && !input->file->excess) {
        input->file->excess = g_strdup_printf(
            "it is packed more than %d times over; if it is a capture, unpack it first",
            LIMIT_NESTING);
    }
    return input;
}

Input *input_add_layer(Input *below, InputFilter filter)
{
    Input *input = input_open_member(below, filter);
    input->owns_below = true;
    return input;
}

Input *input_below(const Input *layer)
{
    return layer->below;
}

void input_close(Input *input)
{
    while (input) {
        Input *below = input->owns_below ? input->below : NULL;
        if (input->filter.free_state) {
            input->filter.free_state(input->filter.state);
        }
        g_free(input->failure);
        g_free(input);
        input = below;
    }
}

/* Each layer is measured against the file as saved, so that layers cannot multiply the limit. */
static void count_octets(const Input *input, size_t count)
{
    SavedFile *file = input->file;
    const uint64_t total = file->octets[input->depth] += count;
    if (total > LIMIT_FREE_EXPANSION && total / LIMIT_EXPANSION > file->octets[0] &&
        !file->excess) {
        file->excess = g_strdup_printf("it expands further than any capture does, by more than %d "
                                       "times; if it is one, unpack it first",
                                       LIMIT_EXPANSION);
    }
}

static void fill(Input *input, size_t wanted)
{
    memmove(input->buffer, input->buffer + input->start, input->end - input->start);
    input->end -= input->start;
    input->start = 0;
    while (input->end < wanted && !input->ended && !input->file->excess) {
        const size_t got = input->filter.read(
            input, input->filter.state, input->buffer + input->end, INPUT_BUFFER_SIZE - input->end);
        input->end += got;
        input->ended = got == 0;
        count_octets(input, got);
    }
}

Bytes input_peek(Input *input, size_t wanted)
{
    wanted = MIN(wanted, (size_t)INPUT_BUFFER_SIZE);
    if (input->end - input->start < wanted && !input->ended) {
        fill(input, wanted);
    }
    return (Bytes){input->buffer + input->start, input->end - input->start};
}

Bytes input_look_ahead(Input *input, size_t wanted)
{
    return input_peek(input, input_is_pipe(input) ? wanted : INPUT_BUFFER_SIZE);
}

void input_consume(Input *input, size_t count)
{
    input->start += count;
    input->position += count;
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

bool input_skip_zeros(Input *input)
{
    Bytes next;
    while ((next = input_peek(input, 1)).length > 0 && next.data[0] == 0) {
        input_consume(input, 1);
    }
    return next.length > 0;
}

uint64_t input_position(const Input *input)
{
    return input->position;
}

bool input_is_pipe(const Input *input)
{
    return input->file->is_pipe;
}

void input_fail(Input *input, const char *format, ...)
{
    if (!input->failure) {
        input->failure = FORMATTED(format);
    }
}

/* The lowest failure is the cause of those above it. */
const char *input_failure(const Input *input)
{
    const char *failure = input->failure;
    for (const Input *layer = input->below; layer; layer = layer->below) {
        failure = layer->failure ? layer->failure : failure;
    }
    return input->file->excess ? input->file->excess : failure;
}

const char *input_excess(const Input *input)
{
    return input->file->excess;
}

const char *input_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}
