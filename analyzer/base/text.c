#include "analyzer/base/text.h"

void output_write(const Output *output, const GString *text)
{
    (void)fwrite(text->str, 1, text->len, output->stream); /* the caller checks ferror at the end */
}

void text_append_styled(GString *text, const Output *output, Style style, const char *piece)
{
    static const char *const codes[] = {
        [STYLE_HEADING] = "1",  [STYLE_FAINT] = "2", [STYLE_GOOD] = "32",
        [STYLE_WARNING] = "33", [STYLE_BAD] = "31",
    };
    if (output->colour && style != STYLE_PLAIN && *piece) {
        g_string_append_printf(text, "\033[%sm%s\033[0m", codes[style], piece);
    } else {
        g_string_append(text, piece);
    }
}

void output_line(const Output *output, Style style, const char *format, ...)
{
    g_autofree char *piece = FORMATTED(format);
    g_autoptr(GString) line = g_string_new(NULL);
    text_append_styled(line, output, style, piece);
    output_write(output, g_string_append_c(line, '\n'));
}

/* The length of the printable character at the start, or 0. */
static size_t printable_length(Bytes bytes)
{
    const char *start = (const char *)bytes.data;
    if (bytes.data[0] < 0x80) {
        return g_ascii_isprint(*start) && *start != '\\';
    }
    const gunichar character = g_utf8_get_char_validated(start, (gssize)bytes.length);
    return g_unichar_validate(character) && g_unichar_isgraph(character) &&
                   g_unichar_type(character) != G_UNICODE_LINE_SEPARATOR &&
                   g_unichar_type(character) != G_UNICODE_PARAGRAPH_SEPARATOR
               ? (size_t)g_unichar_to_utf8(character, NULL)
               : 0;
}

void text_append_escaped(GString *text, Bytes bytes)
{
    while (bytes.length > 0) {
        const size_t length = printable_length(bytes);
        const uint8_t octet = bytes.data[0];
        if (length > 0) {
            g_string_append_len(text, (const char *)bytes.data, (gssize)length);
        } else if (octet == '\r' || octet == '\n') {
            g_string_append(text, octet == '\r' ? "\\r" : "\\n");
        } else if (octet == '\\') {
            g_string_append(text, "\\\\");
        } else {
            g_string_append_printf(text, "\\x%02x", octet);
        }
        bytes = bytes_after(bytes, MAX(length, 1U));
    }
}

void text_append_number(GString *text, uint64_t number)
{
    uint8_t digits[20];
    Writer writer = writer_on(digits, sizeof digits);
    write_decimal(&writer, number);
    g_string_append_len(text, (const char *)digits, (gssize)writer.length);
}

CallsignText callsign_or_dash(Callsign callsign)
{
    return callsign_is_set(callsign) ? callsign_text(callsign) : (CallsignText){"-"};
}

void text_append_labelled(GString *text, const char *label, uint64_t number)
{
    text_append_number(g_string_append(text, label), number);
}

void text_append_quoted(GString *text, Bytes bytes)
{
    const size_t limit = 120;
    if (bytes.length > 0) {
        text_append_escaped(g_string_append(text, " \""), bytes_first(bytes, limit));
        g_string_append(text, bytes.length > limit ? "\"..." : "\"");
    }
}

size_t text_fit_line(const char *text, size_t most)
{
    const size_t length = strlen(text);
    const char *space = length > most ? memrchr(text, ' ', most + 1) : NULL;
    return space ? (size_t)(space - text) : MIN(length, most);
}

/* `lead` stands in the first line's indentation. */
static void print_lines(const Output *output, Style style, const char *lead, int indent, int width,
                        const char *text)
{
    for (; *text; lead = "") {
        const size_t length = text_fit_line(text, (size_t)(width - indent));
        output_line(output, style, "%-*s%.*s", indent, lead, (int)length, text);
        text += length + (text[length] == ' ');
    }
}

void print_wrapped(const Output *output, Style style, int indent, int width, const char *text)
{
    print_lines(output, style, "", indent, width, text);
}

void print_defined(const Output *output, const char *term, int indent, int width, const char *text)
{
    g_autofree char *lead = g_strconcat("  ", term, NULL);
    const bool fits = strlen(lead) < (size_t)indent;
    if (!fits) {
        output_line(output, STYLE_PLAIN, "%s", lead);
    }
    print_lines(output, STYLE_PLAIN, fits ? lead : "", indent, width, text);
}
