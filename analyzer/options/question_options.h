/* The options of the commands that answer questions about a capture. */
#pragma once

#include "analyzer/capture/moment.h"

typedef struct {
    char **without; /* each as typed, or NULL */
    char **cuts;
    char **costs;
    char *compare;
    gboolean svg;
    Moment from;
    Moment to;
    uint32_t baud;

    char *typed_from;
    char *typed_to;
    char *typed_baud;
} QuestionOptions;

/* Appends a GOptionEntry for each. */
void question_options_declare(QuestionOptions *options, GArray *entries);

bool question_options_parse(QuestionOptions *options, GError **error);

/* Without a text, the number stays as it is. An error starts with `usage`. */
bool parse_positive(const char *text, uint32_t *number, const char *usage, GError **error);

static inline bool options_have_what_if(const QuestionOptions *options)
{
    return options->without || options->cuts || options->costs;
}
