/* The octets of a file or of standard input, with gzip undone. It never seeks. */
#pragma once

#include "analyzer/base/common.h"
#include "dissector/bytes.h"

#define GZIP_MAGIC "\x1F\x8B\x08"

enum {
    INPUT_BUFFER_SIZE = 65536
};

typedef struct Input Input;

/* "-" is standard input. */
Input *input_open(const char *path, GError **error);
void input_close(Input *input);

/* Shows what is buffered, waiting for at least `wanted` octets unless the input ends first. */
Bytes input_peek(Input *input, size_t wanted);
void input_consume(Input *input, size_t count);

/* Returns fewer than `count` only at the end. A NULL `to` skips. */
size_t input_read(Input *input, void *to, size_t count);

/* Why the input ended early, or NULL if it has not. */
const char *input_failure(const Input *input);

/* What to call a path in a message. */
const char *input_name(const char *path);

/* Opens the path as input_open does, for a caller that wants the octets as saved. -1 on failure. */
int input_open_descriptor(const char *path, GError **error);
