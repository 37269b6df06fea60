#include "analyzer/options/question_options.h"

#define WHAT_IF_COMMANDS "routes, path, graph"

void question_options_declare(QuestionOptions *options, GArray *entries)
{
    const GOptionEntry own[] = {
        {"without", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options->without, WHAT_IF_COMMANDS, NULL},
        {"cut", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options->cuts, WHAT_IF_COMMANDS, NULL},
        {"cost", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options->costs, WHAT_IF_COMMANDS, NULL},
        {"compare", 0, 0, G_OPTION_ARG_FILENAME, &options->compare, "routes", NULL},
        {"svg", 0, 0, G_OPTION_ARG_NONE, &options->svg, "graph", NULL},
        {"from", 0, 0, G_OPTION_ARG_FILENAME, &options->typed_from, "diff, events", NULL},
        {"to", 0, 0, G_OPTION_ARG_FILENAME, &options->typed_to, "diff, events", NULL},
        {"baud", 0, 0, G_OPTION_ARG_FILENAME, &options->typed_baud, "stats", NULL},
    };
    g_array_append_vals(entries, own, COUNT_OF(own));
}

bool question_options_understand(QuestionOptions *options, GError **error)
{
    guint64 baud = 1200;
    if (options->typed_baud &&
        !g_ascii_string_to_unsigned(options->typed_baud, 10, 1, UINT32_MAX, &baud, NULL)) {
        SET_ERROR(error, "--baud takes a number of bits a second, not '%s'", options->typed_baud);
        return false;
    }
    options->baud = (uint32_t)baud;
    return (!options->typed_from || moment_from_text(options->typed_from, &options->from, error)) &&
           (!options->typed_to || moment_from_text(options->typed_to, &options->to, error));
}

void question_options_clear(QuestionOptions *options)
{
    g_strfreev(options->without);
    g_strfreev(options->cuts);
    g_strfreev(options->costs);
    g_free(options->compare);
    g_free(options->typed_from);
    g_free(options->typed_to);
    g_free(options->typed_baud);
}
