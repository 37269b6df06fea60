/* $name and ${name} in a profile's files and commands. Some have a value for each port, node group
 * or manual route; a line, argument or setup command that names one is repeated for each. */
#pragma once

#include "conformance/harness/script/profiles/profile.h"

typedef struct Placeholders Placeholders;

Placeholders *placeholders_new(const Profile *profile, const Scope *scope, const char *folder);
void placeholders_free(Placeholders *placeholders);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Placeholders, placeholders_free)

void placeholders_set(Placeholders *placeholders, const char *name, const char *value);
void placeholders_set_for_port(Placeholders *placeholders, uint8_t port, const char *name,
                               const char *value);

/* A mistake is recorded in the node's document. The caller frees the results. */
char *placeholders_fill_file(Placeholders *placeholders, const YamlNode *node);
char *placeholders_fill_for_port(Placeholders *placeholders, const YamlNode *node, uint8_t port);

/* A command is a list of arguments, or one string that is split as a shell would split it. That
 * comes before the values are put in, so each stays one argument. No shell runs. */
GStrv placeholders_fill_command(Placeholders *placeholders, const YamlNode *node);

/* An array of GStrv. */
GPtrArray *placeholders_fill_commands(Placeholders *placeholders, const YamlNode *list);

/* Checks all of a profile's templates, and records in it which placeholders they use. */
void placeholders_check(Profile *profile);
