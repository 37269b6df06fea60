/* Puts the files of several monitors on one clock, and those of one monitor in order. */
#pragma once

#include "analyzer/capture/files/merge.h"
#include "analyzer/capture/files/rereadable.h"
#include "analyzer/pipeline/clock_event.h"
#include "analyzer/seam/protocol.h"

typedef struct {
    MergeInput *inputs; /* ends with one that has no path */
    Rereadable *copies; /* private */
} Alignment;

/* Reads the files, if there are several. Adds an event for each that it moves, which is valid as
 * long as the alignment. */
Alignment *alignment_new(const char *const *paths, Protocols protocols, ClockEvents *events,
                         GError **error);
void alignment_free(Alignment *alignment);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Alignment, alignment_free)
