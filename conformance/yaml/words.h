/* Sets of words, each one string with spaces between them; and lists of phrases for messages. */
#pragma once

#include "analyzer/base/common.h"

/* The position of a word in a set, or -1; and the word at a position, which is never freed. */
int word_position(const char *words, const char *word);
const char *word_at(const char *words, int position);

/* Appends to the text, after the separator unless the text is empty. Does nothing if it is NULL. */
void add_phrase(GString *text, const char *separator, const char *format, ...) G_GNUC_PRINTF(3, 4);
