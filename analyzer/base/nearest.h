/* Suggestions for a mistyped name. */
#pragma once

#include "analyzer/base/common.h"

/* How many letters must be added, dropped or changed to turn one into the other, ignoring case. */
unsigned edit_distance(const char *a, const char *b);

/* Up to `count` of the names, nearest first, joined by commas. The caller frees the result. */
char *nearest_names(const char *typed, const GPtrArray *names, guint count);
