/* The octets of a file or a pipe, or of a layer inside one, such as what it unpacks to. It never
 * seeks. */
#pragma once

#include "analyzer/base/common.h"
#include "dissector/bytes.h"

enum {
    INPUT_BUFFER_SIZE = 65536
};

typedef struct Input Input;

/* Makes a layer's octets from those below it. `read` gives at least one, or 0 at the end. */
typedef struct {
    size_t (*read)(Input *layer, void *state, uint8_t *to, size_t count);
    void *state;
    GDestroyNotify free_state; /* or NULL */
} InputFilter;

/* "-" is standard input. */
Input *input_open(const char *path, GError **error);

/* A part of a file that the caller keeps open. */
Input *input_open_part(int descriptor, uint64_t start, uint64_t length);

/* A layer on top of `below`. The first closes that with it, and the second leaves it open. */
Input *input_add_layer(Input *below, InputFilter filter);
Input *input_open_member(Input *below, InputFilter filter);
Input *input_below(const Input *layer);

void input_close(Input *input);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Input, input_close)

/* Shows what is buffered, waiting for at least `wanted` octets unless the input ends first. */
Bytes input_peek(Input *input, size_t wanted);

/* The same, but it fills the buffer unless the input is a pipe, whose writer may take its time. */
Bytes input_look_ahead(Input *input, size_t wanted);
void input_consume(Input *input, size_t count);

/* Returns fewer than `count` only at the end. A NULL `to` skips. */
size_t input_read(Input *input, void *to, size_t count);

/* Consumes padding. True if something else follows it. */
bool input_skip_zeros(Input *input);

/* How many octets have been consumed. */
uint64_t input_position(const Input *input);

/* True unless it comes from a regular file. */
bool input_is_pipe(const Input *input);

/* Says why the input ends early. The first reason stays. */
void input_fail(Input *input, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Why this layer or one below it ended early, or NULL if none has. */
const char *input_failure(const Input *input);

/* The same for the limits on nesting and expansion, which all layers of a file share. */
const char *input_excess(const Input *input);

/* What to call a path in a message. */
const char *input_name(const char *path);
