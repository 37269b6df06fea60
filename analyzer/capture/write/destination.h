/* A file that appears whole or not at all. What is not a regular file is written directly. */
#pragma once

#include "analyzer/base/common.h"
#include "dissector/bytes.h"

typedef struct Destination Destination;

/* "-" is standard output. Every error names the file. */
Destination *destination_open(const char *path, GError **error);
bool destination_write(Destination *destination, Bytes bytes, GError **error);

/* Puts the file in place. Nothing may be written afterwards. */
bool destination_finish(Destination *destination, GError **error);

/* Discards a file that was not finished, which leaves an older one as it was. */
void destination_free(Destination *destination);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Destination, destination_free)

/* Deletes what killed programs left unfinished in a folder that nobody else is writing to. */
void destination_sweep(const char *folder);

/* True if the two are one regular file, under whichever names. Either may be "-". */
bool destination_would_overwrite(const char *path, const char *input_path);

/* What messages call this path. */
const char *destination_name(const char *path);
