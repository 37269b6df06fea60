/* Compares what rspfscope makes of two forms of one recording. */
#pragma once

#include "analyzer/tests/program.h"

/* Runs the commands in a new folder, where $TRACES is the project's traces. */
Run *run_in_scratch(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Leaves out the evidence for each route. */
void check_same_routes(const char *captures, const char *undisturbed);

/* Checks that `decode` gives the same for what `command` writes to the file `in` as for the
 * capture, apart from times and channels. Returns what it said on standard error, until the next
 * call. */
const char *check_same_frames(const char *command, const char *capture);
