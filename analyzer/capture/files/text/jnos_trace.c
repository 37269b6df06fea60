#include "analyzer/capture/files/text/jnos_trace.h"

#include "analyzer/base/table_limits.h"
#include "analyzer/capture/files/text/hex_block.h"
#include "analyzer/capture/files/text/log_time.h"
#include "analyzer/capture/files/text/rebuild.h"

enum {
    HEX_ROW_SIZE = 16,
    LONGEST_HEADER_LINE = 256,
    OFFSET_DIGITS = 4,
    AT_ROW_TEXT = OFFSET_DIGITS + 2
};

struct JnosTrace {
    const Protocol *const *protocols;
    LogTally *tally;
    bool in_frame;
    bool in_raw_dump; /* of the serial line, which shows each frame a second time */
    bool cut_off;     /* the text stopped in the middle of a line */
    bool had_hex;     /* the frame before */
    TraceHeading heading;
    uint32_t heading_line;
    GArray *lines;    /* TraceLine */
    GByteArray *text; /* the rows, read as text */
    HexBlock hex;     /* and as hex */

    /* Of the frame that was handed out last */
    TraceHeading shown;
    Interface interface;
    uint8_t octets[REBUILT_FRAME_SIZE];
};

bool trace_heading_parse(const char *line, TraceHeading *heading)
{
    const bool sent = g_str_has_suffix(line, " sent:");
    if (!sent && !g_str_has_suffix(line, " recv:")) {
        return false;
    }
    *heading = (TraceHeading){.direction = sent ? DIRECTION_SENT : DIRECTION_RECEIVED};
    const char *after_time = scan(scan_ctime(line, &heading->time), " - ", NULL);
    const char *port = after_time ? after_time : line;
    const size_t length = strcspn(port, " ");
    heading->timed = after_time != NULL;
    g_strlcpy(heading->port, port, MIN(length + 1, sizeof heading->port));
    /* Without a time, only the digit in a port's name tells it from "I sent:" in a mail. */
    return strlen(port + length) == strlen(" sent:") &&
           (heading->timed || strpbrk(heading->port, G_CSET_DIGITS));
}

static void clear_line(void *line)
{
    g_free(((TraceLine *)line)->text);
}

JnosTrace *jnos_trace_new(Protocols protocols, LogTally *tally)
{
    JnosTrace *trace = g_new0(JnosTrace, 1);
    trace->protocols = protocols;
    trace->tally = tally;
    trace->lines = g_array_sized_new(false, false, sizeof(TraceLine), 1);
    g_array_set_clear_func(trace->lines, clear_line);
    trace->text = g_byte_array_new();
    trace->hex = hex_block_new(REBUILT_FRAME_SIZE);
    return trace;
}

void jnos_trace_free(void *state)
{
    JnosTrace *trace = state;
    g_array_unref(trace->lines);
    g_byte_array_unref(trace->text);
    hex_block_clear(&trace->hex);
    g_free(trace);
}

/* Data from the air may look like a row of hex, but text has 64 octets to a row and hex has 16. */
static bool rows_are_hex(const JnosTrace *trace)
{
    const size_t length = trace->hex.octets->len;
    return length > HEX_ROW_SIZE || trace->hex.has_gap || (trace->had_hex && length > 0);
}

/* A dump that is shorter than its headers say has lost the rest on its way to us, unless JNOS
 * itself ended it in the middle of a row. */
static bool dump_is_whole(const JnosTrace *trace, size_t length_by_headers)
{
    const size_t length = trace->hex.octets->len;
    const bool ends_within_row =
        rows_are_hex(trace) && length % HEX_ROW_SIZE != 0 && !trace->cut_off;
    return length > 0 && !trace->hex.has_gap && (length >= length_by_headers || ends_within_row);
}

/* False if the lines show no frame. */
static bool make_frame(JnosTrace *trace, Frame *frame)
{
    TraceLine *first = &g_array_index(trace->lines, TraceLine, 0);
    TraceLines lines = {first,
                        first + trace->lines->len,
                        {trace->text->data, rows_are_hex(trace) ? 0 : trace->text->len}};
    Rebuild rebuild = {.lines = &lines,
                       .protocols = trace->protocols,
                       .writer = writer_on(trace->octets, sizeof trace->octets)};
    trace->shown = trace->heading;
    trace->interface = (Interface){.link_type = rebuild_frame(&rebuild), .name = trace->shown.port};
    *frame = (Frame){.time = trace->shown.time,
                     .timed = trace->shown.timed,
                     .interface = &trace->interface,
                     .bytes = {trace->octets, rebuild.writer.length},
                     .direction = trace->shown.direction,
                     .rebuilt = !dump_is_whole(trace, rebuild.writer.length)};
    if (!frame->rebuilt) {
        frame->bytes.length = trace->hex.octets->len;
        memcpy(trace->octets, trace->hex.octets->data, frame->bytes.length);
    }
    frame->original_length = (uint32_t)frame->bytes.length;
    if (frame->rebuilt && rebuild.shown_end) {
        frame->bytes.length = (size_t)(rebuild.shown_end - trace->octets);
        frame->original_length = MAX(frame->original_length, (uint32_t)frame->bytes.length + 1);
    }
    return trace->interface.link_type != LINK_UNKNOWN;
}

bool jnos_trace_looks_whole(JnosTrace *trace)
{
    Frame frame;
    return trace->in_frame && make_frame(trace, &frame) && !frame_is_truncated(&frame) &&
           !(trace->had_hex && frame.rebuilt);
}

static bool end_frame(JnosTrace *trace, Frame *frame)
{
    const bool made = trace->in_frame && make_frame(trace, frame);
    if (made) {
        trace->had_hex = !frame->rebuilt;
        trace->tally->partial_frames += frame_is_truncated(frame);
    } else if (trace->in_frame) {
        log_tally_lines(trace->tally, trace->heading_line, 1);
    }
    FOR_EACH_VALUE (const TraceLine, line, trace->lines) {
        log_tally_lines(trace->tally, line->number, !line->understood);
    }
    trace->in_frame = false;
    g_array_set_size(trace->lines, 0);
    g_byte_array_set_size(trace->text, 0);
    hex_block_close(&trace->hex);
    return made;
}

/* A row's offset is a multiple of 16. Spaces at the end of a row of text have been taken off. */
static bool add_row(JnosTrace *trace, const char *line)
{
    uint32_t offset = 0;
    const char *rest = scan(line, "$", &offset);
    if (!rest || rest - line != OFFSET_DIGITS || (*rest && *rest != ' ') ||
        offset % HEX_ROW_SIZE != 0) {
        return false;
    }
    if (hex_block_add(&trace->hex, line) == HEX_FIRST_ROW) {
        hex_block_restart(&trace->hex);
    }
    while (trace->text->len < offset) {
        g_byte_array_append(trace->text, (const uint8_t *)" ", 1);
    }
    rest += MIN(strspn(rest, " "), (size_t)(AT_ROW_TEXT - OFFSET_DIGITS));
    if (trace->text->len == offset) {
        g_byte_array_append(trace->text, (const uint8_t *)rest, (guint)strlen(rest));
    }
    return true;
}

/* A mail program wraps the one header line that is longer than its margin. */
static bool continues_ip_line(const TraceLine *previous, const char *text)
{
    const char *protocol = scan_anywhere(previous->text, "prot ", NULL);
    return strstr(previous->text, "IP: len ") && !strchr(text, ':') &&
           (protocol ? !*protocol : !strstr(previous->text, " offs "));
}

static void add_header_line(JnosTrace *trace, const PastedLine *line)
{
    GArray *lines = trace->lines;
    TraceLine *previous = lines->len > 0 ? &g_array_index(lines, TraceLine, lines->len - 1) : NULL;
    if (previous && previous->number + 1 == line->number &&
        continues_ip_line(previous, line->text)) {
        g_autofree char *start = previous->text;
        previous->text = g_strconcat(start, " ", line->text, NULL);
    } else {
        const TraceLine added = {g_strndup(line->text, LONGEST_HEADER_LINE), line->number,
                                 line->unended, false};
        g_array_append_val(lines, added);
    }
}

bool jnos_trace_add(void *state, const PastedLine *line, Frame *frame)
{
    JnosTrace *trace = state;
    TraceHeading heading;
    if (!line) {
        return end_frame(trace, frame);
    }
    trace->cut_off = line->unended;
    if (trace_heading_parse(line->text, &heading)) {
        const bool ended = end_frame(trace, frame);
        trace->heading = heading;
        trace->heading_line = line->number;
        trace->in_frame = true;
        trace->in_raw_dump = false;
        return ended;
    }
    if (g_str_has_prefix(line->text, "*******")) {
        trace->in_raw_dump = strstr(line->text, "raw packet dump") != NULL;
    } else if (!*line->text || trace->in_raw_dump) {
        return false;
    } else if (!trace->in_frame || trace->lines->len == LIMIT_TRACE_LINES) {
        log_tally_lines(trace->tally, line->number, 1);
    } else if (!add_row(trace, line->text)) {
        add_header_line(trace, line);
    }
    return false;
}
