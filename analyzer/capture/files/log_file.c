/* Text logs as capture files. */
#include "analyzer/capture/files/file.h"

#include "analyzer/base/table_limits.h"
#include "analyzer/capture/files/text/frame_dump.h"
#include "analyzer/capture/files/text/hex_block.h"
#include "analyzer/capture/files/text/jnos_trace.h"

typedef struct {
    PastedLines lines;
    LogTally tally;
    void *parser;
    bool (*add_line)(void *parser, const PastedLine *line, Frame *frame);
    GDestroyNotify free_parser;
    bool ended;
} LogFile;

bool log_read_line(Input *input, PastedLines *lines, PastedLine *line)
{
    for (;;) {
        const Bytes buffered = input_peek(input, 1);
        Bytes rest = buffered;
        const bool found = pasted_lines_next(lines, &rest, buffered.length == 0, line);
        input_consume(input, buffered.length - rest.length);
        if (found || buffered.length == 0) {
            return found;
        }
    }
}

static void remark_on_tally(CaptureFile *file, const LogTally *tally)
{
    g_autofree char *text = log_tally_text(tally);
    if (text) {
        capture_file_remark(file, "%s", text);
    }
}

static bool next_frame(CaptureFile *file, Frame *frame)
{
    LogFile *log = file->format;
    const uint32_t end = file->capture->end_line > 0 ? file->capture->end_line : UINT32_MAX;
    for (PastedLine line; log_read_line(file->input, &log->lines, &line) && line.number < end;) {
        if (line.number >= file->capture->first_line && log->add_line(log->parser, &line, frame)) {
            return true;
        }
    }
    if (log->ended) {
        return false;
    }
    log->ended = true;
    const bool has_last = log->add_line(log->parser, NULL, frame);
    remark_on_tally(file, &log->tally);
    return has_last;
}

static void free_format(void *format)
{
    LogFile *log = format;
    log->free_parser(log->parser);
    pasted_lines_clear(&log->lines);
    g_free(log);
}

static LogFile *start_log(CaptureFile *file)
{
    LogFile *log = g_new0(LogFile, 1);
    log->lines = pasted_lines_start(input_peek(file->input, 1));
    file->format = log;
    file->next = next_frame;
    file->free_format = free_format;
    return log;
}

void jnos_trace_file_start(CaptureFile *file)
{
    LogFile *log = start_log(file);
    log->parser = jnos_trace_new(file->capture->protocols, &log->tally);
    file->is_trace = true;
    log->add_line = jnos_trace_add;
    log->free_parser = jnos_trace_free;
}

void frame_dump_file_start(CaptureFile *file)
{
    LogFile *log = start_log(file);
    log->parser = frame_dump_new(&log->tally);
    log->add_line = frame_dump_add;
    log->free_parser = frame_dump_free;
}

/* The octets of a file, from its dump. */
typedef struct {
    GByteArray *octets;
    size_t given;
    bool has_gap;
    bool numbered;
    uint32_t first_row;
    uint32_t rows;
} DumpedFile;

static size_t read_dumped(Input *layer, void *state, uint8_t *to, size_t count)
{
    (void)layer;
    DumpedFile *dumped = state;
    const Bytes rest =
        bytes_after((Bytes){dumped->octets->data, dumped->octets->len}, dumped->given);
    Writer writer = writer_on(to, count);
    write_bytes(&writer, bytes_first(rest, count));
    dumped->given += writer.length;
    return writer.length;
}

static void free_dumped(void *state)
{
    g_byte_array_unref(((DumpedFile *)state)->octets);
    g_free(state);
}

/* Dumps that follow each other are joined, as their files would be. A row without an offset may
 * be any long number in a mail, so such rows count only where there are no others. */
static void keep_block(DumpedFile *dumped, HexBlock *block, LogTally *tally)
{
    const bool numbered = block->octets->len > 0 && !block->bare;
    if (numbered && !dumped->numbered) {
        g_byte_array_set_size(dumped->octets, 0);
        dumped->numbered = true;
    }
    if (numbered == dumped->numbered && !dumped->has_gap) {
        g_byte_array_append(dumped->octets, block->octets->data, block->octets->len);
        block->limit -= block->octets->len;
        dumped->has_gap = block->has_gap;
    } else {
        log_tally_lines(tally, dumped->first_row, dumped->rows);
    }
}

static void read_dump(Input *input, DumpedFile *dumped, LogTally *tally)
{
    g_auto(PastedLines) lines = pasted_lines_start(input_peek(input, 1));
    g_auto(HexBlock) block = hex_block_new(LIMIT_DUMP_OCTETS);
    for (PastedLine line; log_read_line(input, &lines, &line);) {
        const HexLine kind = hex_block_add(&block, line.text);
        if (kind == HEX_FIRST_ROW) {
            keep_block(dumped, &block, tally);
            hex_block_restart(&block);
            dumped->first_row = line.number;
            dumped->rows = 1;
        } else if (kind == HEX_NEXT_ROW) {
            dumped->rows++;
        } else if (*line.text) {
            log_tally_lines(tally, line.number, 1);
        }
    }
    keep_block(dumped, &block, tally);
}

void file_dump_undo(CaptureFile *file)
{
    DumpedFile *dumped = g_new0(DumpedFile, 1);
    dumped->octets = g_byte_array_new();
    LogTally tally = {0};
    read_dump(file->input, dumped, &tally);
    remark_on_tally(file, &tally);
    file->input = input_add_layer(file->input, (InputFilter){read_dumped, dumped, free_dumped});
    if (dumped->has_gap) {
        input_fail(file->input,
                   "the hex dump lacks rows after %u octets (without offsets, od needs -v), or "
                   "shows more than %d MiB",
                   dumped->octets->len, LIMIT_DUMP_OCTETS >> 20);
    }
}
