/* Hex dumps of single frames, with the lines that tcpdump, tshark and Dire Wolf put between them.
 */
#pragma once

#include "analyzer/base/pasted_lines.h"
#include "analyzer/capture/files/text/log_tally.h"
#include "analyzer/capture/frame.h"

typedef struct FrameDump FrameDump;

FrameDump *frame_dump_new(LogTally *tally);
void frame_dump_free(void *state);

/* Takes the next line, or NULL at the end. Returns true if that ends a frame, which is valid until
 * the next call. */
bool frame_dump_add(void *state, const PastedLine *line, Frame *frame);
