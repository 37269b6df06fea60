/* Pieces of text for people. Whatever came from the air passes through text_append_escaped. */
#pragma once

#include <stdio.h>

#include "analyzer/base/time_text.h"
#include "dissector/link/callsign.h"

typedef enum {
    STYLE_PLAIN,
    STYLE_HEADING,
    STYLE_FAINT,
    STYLE_GOOD,
    STYLE_WARNING,
    STYLE_BAD
} Style;

/* Where a report goes. */
typedef struct {
    FILE *stream;
    bool colour;
} Output;

void output_write(const Output *output, const GString *text);
void output_line(const Output *output, Style style, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* How much of the text fits a line of this length, if it is broken between words. */
size_t text_fit_line(const char *text, size_t most);

/* Breaks the text into lines between its words. */
void print_wrapped(const Output *output, Style style, int indent, int width, const char *text);

/* The same, with a term in front, as in a list of options. */
void print_defined(const Output *output, const char *term, int indent, int width, const char *text);

void text_append_styled(GString *text, const Output *output, Style style, const char *piece);

/* Keeps printable UTF-8. Control and format characters, and stray octets, become \r, \n or \xNN. */
void text_append_escaped(GString *text, Bytes bytes);

void text_append_number(GString *text, uint64_t number);
void text_append_labelled(GString *text, const char *label, uint64_t number);

/* A space, then the start of the text, escaped and in quotation marks; nothing if it is empty. */
void text_append_quoted(GString *text, Bytes bytes);

/* A dash for none. */
CallsignText callsign_or_dash(Callsign callsign);
