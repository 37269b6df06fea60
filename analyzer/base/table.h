/* A text table whose columns are as wide as their contents. */
#pragma once

#include "analyzer/base/text.h"

typedef struct Table Table;

/* Headings are separated by '|'. One that starts with '>' is for numbers, set to the right. */
Table *table_new(const char *headings);

/* Cells fill the rows from left to right. */
void table_add(Table *table, const char *cell);
void table_add_styled(Table *table, Style style, const char *text);
void table_add_format(Table *table, const char *format, ...) G_GNUC_PRINTF(2, 3);
void table_add_blanks(Table *table, unsigned count);

/* Prints the table, indented, without the columns that are empty throughout, and frees it. */
void table_print(Table *table, const Output *output);
