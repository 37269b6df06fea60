/* The trace of JNOS and its relatives: for each frame a heading, its headers decoded, and then
 * nothing, its data as text, or all of it in hex. */
#pragma once

#include "analyzer/base/pasted_lines.h"
#include "analyzer/capture/files/text/log_tally.h"
#include "analyzer/capture/frame.h"
#include "analyzer/seam/protocol.h"

typedef struct {
    bool timed;
    Time time;
    char port[32];
    Direction direction;
} TraceHeading;

/* "Mon Dec 21 17:30:34 2026 - ax0 sent:". Older versions print no time. */
bool trace_heading_parse(const char *line, TraceHeading *heading);

typedef struct JnosTrace JnosTrace;

JnosTrace *jnos_trace_new(Protocols protocols, LogTally *tally);
void jnos_trace_free(void *state);

/* Takes the next line, or NULL to end the frame in hand. Returns true if that ends a frame, which
 * is valid until the next call. */
bool jnos_trace_add(void *state, const PastedLine *line, Frame *frame);

/* Nothing marks the end of a frame but the next heading. For a file that is still growing, this
 * says whether the frame in hand has all the lines that it should. */
bool jnos_trace_looks_whole(JnosTrace *trace);
