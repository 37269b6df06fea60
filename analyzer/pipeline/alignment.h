/* Puts the files of several monitors on one clock, and those of one monitor in order. */
#pragma once

#include "analyzer/capture/files/merge.h"
#include "analyzer/pipeline/clock_event.h"

typedef struct {
    MergeInput *inputs; /* ends with one that has no capture */
    CaptureList *list;
} Alignment;

/* Reads the files, if there are several. Adds an event for each that it moves, which is valid as
 * long as the alignment. */
Alignment *alignment_new(CaptureList *list, ClockEvents *events);
void alignment_free(Alignment *alignment);
