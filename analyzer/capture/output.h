/* A file that appears whole or not at all. What is not a regular file is written directly. */
#pragma once

#include "analyzer/common.h"
#include "dissector/bytes.h"

typedef struct Output Output;

/* "-" is standard output. Every error names the file. */
Output *output_open(const char *path, GError **error);
bool output_write(Output *output, Bytes bytes, GError **error);

/* Puts the file in place. Nothing may be written afterwards. */
bool output_finish(Output *output, GError **error);

/* Discards a file that was not finished, which leaves an older one as it was. */
void output_free(Output *output);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Output, output_free)

/* True if the two are one regular file, under whichever names. Either may be "-". */
bool output_would_overwrite(const char *path, const char *input_path);

/* What messages call this path. */
const char *output_name(const char *path);
