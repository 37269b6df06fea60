/* Reads a line that a program printed, by a pattern. In the pattern, # is a decimal number, $ a
 * hexadecimal one, @ an IPv4 address, and a space any number of spaces. */
#pragma once

#include "analyzer/base/common.h"

/* Returns the text after the match, or NULL. Each number and address goes to the next of `values`.
 * A NULL text matches nothing, so that calls can be chained. */
const char *scan(const char *text, const char *pattern, uint32_t *values);

/* The same for the first match anywhere in the text. The pattern starts with a plain character. */
const char *scan_anywhere(const char *text, const char *pattern, uint32_t *values);

/* The one number of that match, or else `otherwise`. */
uint32_t scan_field(const char *text, const char *pattern, uint32_t otherwise);
