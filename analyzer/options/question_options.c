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

bool parse_positive(const char *text, uint32_t *number, const char *usage, GError **error)
{
    guint64 value = *number;
    if (text && !g_ascii_string_to_unsigned(text, 10, 1, UINT32_MAX, &value, NULL)) {
        return FAIL_WITH(error, "%s, not '%s'", usage, text);
    }
    *number = (uint32_t)value;
    return true;
}

bool question_options_parse(QuestionOptions *options, GError **error)
{
    options->baud = 1200;
    return parse_positive(options->typed_baud, &options->baud,
                          "--baud takes a number of bits a second", error) &&
           (!options->typed_from || moment_from_text(options->typed_from, &options->from, error)) &&
           (!options->typed_to || moment_from_text(options->typed_to, &options->to, error));
}
