#include "analyzer/base/program.h"

#include <errno.h>
#include <unistd.h>

bool program_parse(const GOptionEntry *entries, char **arguments, GError **error)
{
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_auto(GStrv) copy = g_strdupv(arguments);
    g_option_context_set_help_enabled(context, false);
    g_option_context_add_main_entries(context, entries, NULL);
    return g_option_context_parse_strv(context, &copy, error);
}

void program_free_values(const GOptionEntry *entries)
{
    for (const GOptionEntry *entry = entries; entry->long_name; entry++) {
        if (entry->arg == G_OPTION_ARG_FILENAME) {
            g_free(*(char **)entry->arg_data);
        } else if (entry->arg == G_OPTION_ARG_FILENAME_ARRAY) {
            g_strfreev(*(char ***)entry->arg_data);
        }
    }
}

bool parse_count(const char *text, uint32_t highest, uint32_t *number, const char *usage,
                 GError **error)
{
    guint64 value = *number;
    if (text && !g_ascii_string_to_unsigned(text, 10, 1, highest, &value, NULL)) {
        return FAIL_WITH(error, "%s, not '%s'", usage, text);
    }
    *number = (uint32_t)value;
    return true;
}

Output output_on(FILE *stream)
{
    const char *no_colour = g_getenv("NO_COLOR");
    return (Output){stream, isatty(fileno(stream)) && !(no_colour && *no_colour) &&
                                g_strcmp0(g_getenv("TERM"), "dumb") != 0};
}

void complain(const char *format, ...)
{
    g_autofree char *message = FORMATTED(format);
    g_autoptr(GString) line = g_string_append(g_string_new(g_get_prgname()), ": ");
    text_append_escaped(line, bytes_of_string(message));
    (void)fflush(stdout);
    output_write(&(Output){stderr, false}, g_string_append_c(line, '\n'));
}

ExitCode program_finish(ExitCode code)
{
    if (fflush(stdout) != 0 || ferror(stdout)) {
        return TROUBLE("cannot write the output: %s", g_strerror(errno));
    }
    return code;
}
