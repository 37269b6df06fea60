/* The lines of what a program printed, after a terminal, a mail or a web page has had it. Only
 * ASCII matters in them, so colour codes, quotation marks and margins are taken off, and any other
 * character becomes a space. The text may come in pieces of any size. */
#pragma once

#include "analyzer/base/text_file.h"

typedef struct {
    const char *text;
    uint32_t number; /* from 1 */
    bool unended;    /* the text stops in it, so it may be cut off */
} PastedLine;

typedef struct {
    TextEncoding encoding;
    uint32_t unit; /* the code unit in hand */
    uint8_t unit_octets;
    bool after_return;
    bool quoted_printable;
    GString *raw;
    GString *clean;
    uint32_t number;
} PastedLines;

/* `head` is the start of the text, which shows its encoding. It is not consumed. */
PastedLines pasted_lines_start(Bytes head);
void pasted_lines_clear(PastedLines *lines);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PastedLines, pasted_lines_clear)

/* Consumes `input` up to the end of the next line, which is valid until the next call. With
 * `is_last`, the end of the input ends a line too. */
bool pasted_lines_next(PastedLines *lines, Bytes *input, bool is_last, PastedLine *line);

/* True unless so many of its characters are controls that it must be binary. */
bool is_text_file(Bytes head);
