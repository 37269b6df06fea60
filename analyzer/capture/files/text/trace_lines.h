/* The lines in which a NOS trace has decoded one frame, from its outermost header inwards. Each
 * layer takes those that it understands. */
#pragma once

#include "analyzer/base/scan.h"

typedef struct {
    char *text;
    uint32_t number;
    bool unended;
    bool understood;
} TraceLine;

typedef struct TraceLines {
    TraceLine *next;
    TraceLine *end;
    Bytes data; /* what follows the headers, if that is shown; a dot may stand for any octet */
} TraceLines;

/* Takes the next line if it matches, and returns the text after the match. */
const char *trace_take(TraceLines *lines, const char *pattern, uint32_t *values);

/* The same for the first line that matches. Any before it, as someone's remark, are passed over. */
const char *trace_find(TraceLines *lines, const char *pattern, uint32_t *values);

/* Passes over a line. False if there was none. */
bool trace_skip(TraceLines *lines);

/* Fills the writer with the data, and with zeros where that is not shown. */
void trace_write_data(const TraceLines *lines, Writer *writer);
