/* From the words of the command line to the options. */
#pragma once

#include "analyzer/options/options.h"

/* Options may stand anywhere on the line. Clear them afterwards, also after a failure. */
bool options_parse(Options *options, char **arguments, GError **error);

/* NULL for an unknown name, with an error that suggests the nearest. */
const Rule *options_find_rule(const Options *options, const char *name, GError **error);

void options_clear(Options *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Options, options_clear)
