/* `rspfscope monitor`: follows live sources until it is stopped. */
#pragma once

#include "analyzer/options/selection.h"

/* `sources` is NULL-terminated. */
ExitCode monitor_run(const Options *options, const char *const *sources, FILE *output);
