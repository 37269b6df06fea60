/* How all of our programs behave on a terminal. Each sets its name with g_set_prgname. */
#pragma once

#include "analyzer/base/text.h"

typedef enum {
    EXIT_DONE = 0,
    EXIT_FINDINGS = 1,
    EXIT_TROUBLE = 2 /* bad usage or unreadable input */
} ExitCode;

/* Options may stand anywhere on the line. */
bool program_parse(const GOptionEntry *entries, char **arguments, GError **error);

/* Frees the strings that parsing has stored through the entries. */
void program_free_values(const GOptionEntry *entries);

/* An option's number, from 1; without a text it stays as it is. An error starts with `usage`. */
bool parse_count(const char *text, uint32_t highest, uint32_t *number, const char *usage,
                 GError **error);

/* In colour only on a terminal, and never with NO_COLOR. */
Output output_on(FILE *stream);

/* One line on standard error, made safe for the terminal. */
void complain(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Complains, and is the exit code for that. */
#define TROUBLE(...) (complain(__VA_ARGS__), (ExitCode)EXIT_TROUBLE)

/* The exit code, unless standard output could not be written. */
ExitCode program_finish(ExitCode code);
