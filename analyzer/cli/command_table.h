/* Every command: what runs it, and its help. */
#pragma once

#include "analyzer/cli/commands/invocation.h"

typedef enum {
    READS_CAPTURES,
    READS_SOURCES,
    READS_NOTHING
} CommandInput;

typedef struct {
    const char *name;
    ExitCode (*run)(const Invocation *invocation);
    CommandInput input;
    unsigned operands; /* how many words must come before its input */
    const char *usage; /* of those words */
    const char *summary;
    const char *details;
    const char *example;
} Command;

const Command *command_default(void);

/* These two return NULL if there is none. The second allows for a typo. */
const Command *command_named(const char *word);
const Command *command_nearly_named(const char *word);

/* With NULL, the help of the whole program. */
void command_print_help(const Output *output, const Command *command);
