/* Every option: where its value goes, which commands use it, and its help. */
#pragma once

#include "analyzer/options/options.h"

/* For GLib to parse into these options. The caller frees the array. */
GOptionEntry *option_entries(Options *options);

/* Warns of each option that the command ignores. Fails for one that it refuses. */
bool options_check_command(const Options *options, const char *command, GError **error);

/* Those that the command uses. With NULL all of them. */
void options_print_help(const Output *output, const char *command);
