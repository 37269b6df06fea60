#include "analyzer/report/text.h"

#include <inttypes.h>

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
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *piece = g_strdup_vprintf(format, arguments);
    va_end(arguments);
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

/* Fills the `count` places before `end`. */
static void put_digits(char *end, uint64_t number, int count)
{
    for (; count > 0; number /= 10, count--) {
        *--end = (char)('0' + number % 10);
    }
}

TimeText time_text(Time time)
{
    TimeText result;
    g_autoptr(GDateTime) moment = g_date_time_new_from_unix_utc(time / SECOND);
    g_autofree char *text = g_date_time_format(moment, "%Y-%m-%d %H:%M:%S");
    g_strlcpy(result.text, text, sizeof result.text);
    return result;
}

TimeText time_of_day_text(Time time)
{
    TimeText result = {"00:00:00.000"};
    const uint64_t seconds = (uint64_t)(time / SECOND);
    put_digits(result.text + 2, seconds / 3600 % 24, 2);
    put_digits(result.text + 5, seconds / 60 % 60, 2);
    put_digits(result.text + 8, seconds % 60, 2);
    put_digits(result.text + 12, (uint64_t)(time % SECOND / MILLISECOND), 3);
    return result;
}

TimeText duration_text(Time duration)
{
    static const struct {
        int64_t from; /* seconds */
        int64_t large;
        const char *large_name;
        int64_t small;
        const char *small_name;
    } scales[] = {{172800, 86400, "d", 3600, "h"},
                  {3600, 3600, "h", 60, "min"},
                  {120, 60, "min", 1, "s"},
                  {0, 1, "s", 1, ""}};
    const int64_t seconds = (ABS(duration) + SECOND / 2) / SECOND;
    size_t i = 0;
    while (i + 1 < COUNT_OF(scales) && seconds < scales[i].from) {
        i++;
    }
    TimeText result;
    const int64_t rest = seconds % scales[i].large / scales[i].small;
    const int length = g_snprintf(result.text, sizeof result.text, "%" PRId64 " %s",
                                  seconds / scales[i].large, scales[i].large_name);
    if (rest > 0) {
        g_snprintf(result.text + length, sizeof result.text - (size_t)length, " %" PRId64 " %s",
                   rest, scales[i].small_name);
    }
    return result;
}

CallsignText callsign_or_dash(Callsign callsign)
{
    return callsign_is_set(callsign) ? callsign_text(callsign) : (CallsignText){"-"};
}
