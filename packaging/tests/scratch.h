/* A temporary folder, removed at exit, and the installations that the tests make in it. */
#pragma once

#include "analyzer/tests/program.h"

const char *scratch_folder(void);

/* The prefix to which `cmake --install` has installed this build. */
const char *installed_prefix(void);

/* Runs a shell command in the scratch folder, with none of our environment, and with the programs
 * of this prefix in place of the build's. $P is the prefix. */
Run *run_from(const char *prefix, const char *format, ...) G_GNUC_PRINTF(2, 3);
