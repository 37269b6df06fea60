/* The router's messages to its operator. */
#pragma once

#include "analyzer/common.h"

/* One line on standard error. */
void ref_say(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Sets "cannot ACTION: CAUSE" from errno, naming the capability if that was lacking. Returns false.
 */
bool ref_fail(GError **error, const char *capability, const char *format, ...) G_GNUC_PRINTF(3, 4);
