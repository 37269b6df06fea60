/* The router's messages to its operator. */
#pragma once

#include "analyzer/base/program.h"

/* Sets "cannot ACTION: CAUSE" from errno, naming the capability if that was lacking. Returns false.
 */
bool ref_fail(GError **error, const char *capability, const char *format, ...) G_GNUC_PRINTF(3, 4);
