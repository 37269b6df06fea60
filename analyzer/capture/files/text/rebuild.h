/* Puts a frame together again from the lines in which a NOS trace has decoded it. */
#pragma once

#include "analyzer/capture/files/text/trace_lines.h"
#include "analyzer/capture/frame.h"
#include "analyzer/seam/protocol.h"

enum {
    REBUILT_FRAME_SIZE = IPV4_MAXIMUM_SIZE + 256
};

typedef struct {
    TraceLines *lines;
    const Protocol *const *protocols;
    Writer writer;            /* on REBUILT_FRAME_SIZE octets */
    const uint8_t *shown_end; /* where the text stops showing what matters, or NULL */

} Rebuild;

/* Returns the frame's link type, which is LINK_UNKNOWN if no line is a header. */
LinkType rebuild_frame(Rebuild *rebuild);

/* True if a frame can begin with this line. */
bool is_first_header(const char *line);

/* For the layers. */
void rebuild_ax25(Rebuild *rebuild, Writer *writer, unsigned depth);
void rebuild_ip(Rebuild *rebuild, Writer *writer, unsigned depth);

/* Nothing after what the writer has now is known. */
static inline void rebuild_cut(Rebuild *rebuild, const Writer *writer)
{
    if (!rebuild->shown_end) {
        rebuild->shown_end = writer->data + writer->length;
    }
}
