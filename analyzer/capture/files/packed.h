/* Compressed files and archives, through libarchive. */
#pragma once

#include "analyzer/capture/files/input.h"

/* Adds a layer for each compression that the input shows, and returns the topmost. */
Input *input_decompress(Input *input);

typedef struct Archive Archive;

/* NULL unless the input is a tar or zip archive. The input must stay open. */
Archive *archive_begin(Input *input);
void archive_end(Archive *archive);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Archive, archive_end)

/* The next member that is no folder, to be closed before the next call; its name is valid as long.
 * NULL at the end, where the archive's input has a failure if that came early. */
Input *archive_next_member(Archive *archive, const char **name);
