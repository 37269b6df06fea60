/* Copies captures to one pcapng, with comments on their frames. */
#pragma once

#include "analyzer/capture/files/merge.h"

/* Our comments start with this. Those that an input already has are dropped. */
#define ANNOTATE_PREFIX "rspfscope: "

typedef struct {
    uint32_t frame;
    char *text;
} FrameComment;

/* Copies the captures (merged as merge.h does, so with the same frame numbers and times) to
 * a pcapng, adding the comments, which are sorted by frame; several may name one frame. `out_path`
 * "-" is standard output. A damaged capture is copied as far as it can be read. A comment on a
 * record that is no packet goes to the next packet, and it is an error if none follows. Each input
 * is read twice. */
bool annotate_write(const MergeInput *inputs, const GArray *comments, const char *out_path,
                    GError **error);

/* Fails if writing to `out_path` would overwrite one of the files of the list. */
bool check_not_an_input(const CaptureList *list, const char *out_path, GError **error);
