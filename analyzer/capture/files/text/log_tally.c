#include "analyzer/capture/files/text/log_tally.h"

#include "analyzer/base/time_text.h"

void log_tally_lines(LogTally *tally, uint32_t first, uint32_t count)
{
    if (count > 0 && (tally->strange_lines == 0 || first < tally->first_strange_line)) {
        tally->first_strange_line = first;
    }
    tally->strange_lines += count;
}

char *log_tally_text(const LogTally *tally)
{
    GString *text = g_string_new(NULL);
    if (tally->strange_lines > 0) {
        g_string_printf(text, "%u line%s not understood, %sat line %u", tally->strange_lines,
                        tally->strange_lines == 1 ? " was" : "s were",
                        tally->strange_lines == 1 ? "" : "the first ", tally->first_strange_line);
    }
    if (tally->partial_frames > 0) {
        g_string_append_printf(
            text, "%sthe text shows only a part of %u frame%s, which changes no table",
            text->len > 0 ? "; " : "", tally->partial_frames, plural(tally->partial_frames));
    }
    return g_string_free(text, text->len == 0);
}
