#include "analyzer/base/pasted_lines.h"

#include "analyzer/base/table_limits.h"

enum {
    ESCAPE = 0x1B,
    CHARACTERS_PER_CONTROL = 50
};

PastedLines pasted_lines_start(Bytes head)
{
    return (PastedLines){
        .encoding = text_encoding_of(head), .raw = g_string_new(NULL), .clean = g_string_new(NULL)};
}

void pasted_lines_clear(PastedLines *lines)
{
    g_string_free(lines->raw, true);
    g_string_free(lines->clean, true);
}

/* Returns how many octets of the text the character or colour code took. */
static size_t clean_character(GString *clean, const char *at, size_t left)
{
    if (at[0] == ESCAPE && at[1] == '[') {
        const size_t length = 2 + strspn(at + 2, "0123456789;?");
        return length + (at[length] > ' ');
    }
    if ((uint8_t)at[0] <= '~') {
        g_string_append_c(clean, at[0] > ' ' ? at[0] : ' ');
        return 1;
    }
    const gunichar character = g_utf8_get_char_validated(at, (gssize)left);
    const bool valid = g_unichar_validate(character);
    if (!valid || g_unichar_type(character) != G_UNICODE_FORMAT) {
        g_string_append_c(clean, ' ');
    }
    return valid ? (size_t)(g_utf8_next_char(at) - at) : 1;
}

/* RFC 2045 6.7 */
static void decode_quoted_printable(GString *line)
{
    size_t length = 0;
    for (const char *at = line->str; at < line->str + line->len; at++) {
        char octet = at[0];
        if (octet == '=' && g_ascii_isxdigit(at[1]) && g_ascii_isxdigit(at[2])) {
            octet = (char)(g_ascii_xdigit_value(at[1]) * 16 + g_ascii_xdigit_value(at[2]));
            at += 2;
        }
        line->str[length++] = octet;
    }
    g_string_truncate(line, length);
}

/* A saved mail says in a header how the text after it is encoded. */
static void undo_mail_encoding(PastedLines *lines)
{
    static const char header[] = "Content-Transfer-Encoding:";
    if (g_ascii_strncasecmp(lines->raw->str, header, sizeof header - 1) == 0) {
        lines->quoted_printable = strcasestr(lines->raw->str, "quoted-printable") != NULL;
    } else if (lines->quoted_printable) {
        decode_quoted_printable(lines->raw);
    }
}

/* In quoted-printable, a line that ends in = goes on in the next. */
static bool take_soft_break(PastedLines *lines)
{
    GString *raw = lines->raw;
    const bool is_soft = lines->quoted_printable && raw->len > 0 && raw->str[raw->len - 1] == '=';
    g_string_truncate(raw, raw->len - is_soft);
    lines->number += is_soft;
    return is_soft;
}

static PastedLine end_line(PastedLines *lines, bool unended)
{
    undo_mail_encoding(lines);
    const GString *raw = lines->raw;
    GString *clean = g_string_truncate(lines->clean, 0);
    for (size_t at = 0; at < raw->len;) {
        at += clean_character(clean, raw->str + at, raw->len - at);
    }
    g_string_truncate(lines->raw, 0);
    return (PastedLine){g_strchomp(clean->str + strspn(clean->str, ">| ")), ++lines->number,
                        unended};
}

static bool take_unit(PastedLines *lines, uint8_t octet, uint32_t *unit)
{
    lines->unit = lines->encoding.big_endian
                      ? lines->unit << 8 | octet
                      : lines->unit | (uint32_t)octet << 8 * lines->unit_octets;
    if (++lines->unit_octets < lines->encoding.unit_size) {
        return false;
    }
    *unit = lines->unit;
    lines->unit = lines->unit_octets = 0;
    return true;
}

/* A line ends at its first CR or LF. Further CRs, and one LF after them, belong to that end. */
static bool add_unit(PastedLines *lines, uint32_t unit)
{
    const bool after_return = lines->after_return;
    lines->after_return = unit == '\r';
    if (unit == '\r' || unit == '\n') {
        return !after_return && !take_soft_break(lines);
    }
    if (lines->encoding.unit_size == 1) {
        g_string_append_c(lines->raw, (char)unit);
    } else {
        g_string_append_unichar(lines->raw, g_unichar_validate(unit) ? unit : ' ');
    }
    return lines->raw->len >= LIMIT_LINE;
}

bool pasted_lines_next(PastedLines *lines, Bytes *input, bool is_last, PastedLine *line)
{
    bool ended = false;
    size_t used = 0;
    while (!ended && used < input->length) {
        uint32_t unit;
        ended = take_unit(lines, input->data[used++], &unit) && add_unit(lines, unit);
    }
    *input = bytes_after(*input, used);
    if (!ended && !(is_last && lines->raw->len > 0)) {
        return false;
    }
    *line = end_line(lines, !ended);
    return true;
}

/* A NUL is not counted, since a power cut leaves runs of them in a log. */
bool is_text_file(Bytes head)
{
    PastedLines units = {.encoding = text_encoding_of(head)};
    size_t printable = 0;
    size_t controls = 0;
    for (size_t i = 0; i < head.length; i++) {
        uint32_t unit;
        if (take_unit(&units, head.data[i], &unit) && unit != 0) {
            const bool is_layout = (unit >= '\a' && unit <= '\r') || unit == ESCAPE;
            printable += unit >= ' ' && unit <= '~';
            controls += unit < ' ' && !is_layout;
        }
    }
    return printable > controls * CHARACTERS_PER_CONTROL;
}
