#include "analyzer/capture/files/text/trace_lines.h"

const char *trace_take(TraceLines *lines, const char *pattern, uint32_t *values)
{
    const char *rest = lines->next < lines->end ? scan(lines->next->text, pattern, values) : NULL;
    if (rest) {
        lines->next++->understood = true;
    }
    return rest;
}

const char *trace_find(TraceLines *lines, const char *pattern, uint32_t *values)
{
    TraceLines ahead = *lines;
    const char *rest = NULL;
    do {
        rest = trace_take(&ahead, pattern, values);
    } while (!rest && trace_skip(&ahead));
    lines->next = rest ? ahead.next : lines->next;
    return rest;
}

bool trace_skip(TraceLines *lines)
{
    const bool has_line = lines->next < lines->end;
    lines->next += has_line;
    return has_line;
}

void trace_write_data(const TraceLines *lines, Writer *writer)
{
    write_bytes(writer, bytes_first(lines->data, writer->capacity - writer->length));
    while (!writer->overrun && writer->length < writer->capacity) {
        write_u8(writer, 0);
    }
}
