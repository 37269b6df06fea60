/* The error for a system call that failed. */
#pragma once

#include "analyzer/base/common.h"

/* Sets "cannot ACTION: CAUSE" from errno, with the capability if that was needed. Returns false. */
bool fail_to(GError **error, const char *capability, const char *format, ...) G_GNUC_PRINTF(3, 4);
