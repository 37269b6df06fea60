/* HTML and XML. Whatever is put in stays text. */
#pragma once

#include "analyzer/base/common.h"

/* Like printf, but each argument is escaped, and what XML cannot hold becomes U+FFFD. */
void markup_add(GString *markup, const char *format, ...) G_GNUC_PRINTF(2, 3);
