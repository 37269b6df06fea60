#include "analyzer/base/markup.h"

void markup_add(GString *markup, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *escaped = g_markup_vprintf_escaped(format, arguments);
    va_end(arguments);
    /* GLib writes a control character as a reference, which XML 1.0 forbids just the same. */
    g_autofree char *valid = g_utf8_make_valid(escaped, -1);
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);
        const bool is_control = g_str_has_prefix(at, "&#x");
        at = is_control ? strchr(at, ';') : at;
        g_string_append_unichar(markup,
                                is_control || (character | 1) == 0xFFFF ? 0xFFFD : character);
    }
}
