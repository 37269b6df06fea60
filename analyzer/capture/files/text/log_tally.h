/* What could not be used of a text log. */
#pragma once

#include "analyzer/base/common.h"

typedef struct {
    uint32_t strange_lines; /* those that were not understood */
    uint32_t first_strange_line;
    uint32_t partial_frames;
} LogTally;

void log_tally_lines(LogTally *tally, uint32_t first, uint32_t count);

/* A sentence for the user, or NULL if there is nothing to say. */
char *log_tally_text(const LogTally *tally);
