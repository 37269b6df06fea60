#include "analyzer/capture/files/text/log_kind.h"

#include "analyzer/base/table_limits.h"
#include "analyzer/capture/files/text/hex_block.h"
#include "analyzer/capture/files/text/jnos_trace.h"
#include "analyzer/capture/files/text/link_guess.h"
#include "analyzer/capture/files/text/rebuild.h"
#include "dissector/link/kiss.h"

typedef struct {
    bool heading;
    bool frames;
    bool file;
    bool listen;
} LogSigns;

/* With short offsets, a block that starts with a FEND is one frame, as Dire Wolf dumps it. */
static void judge_block(const HexBlock *block, LogSigns *signs)
{
    Bytes bytes = hex_block_bytes(block);
    if (bytes.length > 0) {
        signs->frames |= (!block->of_file && bytes.data[0] == KISS_FEND) ||
                         link_type_guess(&bytes) != LINK_UNKNOWN;
        signs->file |= block->of_file;
    }
}

LogKind log_kind_of(Bytes head, bool complete)
{
    if (!is_text_file(head)) {
        return LOG_NONE;
    }
    g_auto(PastedLines) lines = pasted_lines_start(head);
    g_auto(HexBlock) block = hex_block_new(LIMIT_FRAME_OCTETS);
    LogSigns signs = {0};
    for (PastedLine line; pasted_lines_next(&lines, &head, complete, &line);) {
        TraceHeading heading;
        /* A mail may say "ax0 sent:" too, but not with a date or a decoded header. */
        const bool is_heading = trace_heading_parse(line.text, &heading);
        if ((is_heading && heading.timed) || (signs.heading && is_first_header(line.text))) {
            return LOG_JNOS_TRACE;
        }
        signs.heading |= is_heading;
        signs.listen |= strstr(line.text, ": fm ") && strstr(line.text, " ctl ");
        if (hex_block_add(&block, line.text) == HEX_FIRST_ROW) {
            judge_block(&block, &signs);
            hex_block_restart(&block);
        }
    }
    judge_block(&block, &signs);
    if (signs.frames || !complete) {
        return signs.frames ? LOG_FRAME_DUMP : LOG_NONE;
    }
    return signs.file ? LOG_FILE_DUMP : signs.listen ? LOG_LISTEN : LOG_NONE;
}
