/* One table through all of the page's steps, kept as the edits from each step to the next.
 *
 * A row is a fixed number of cells, each a number. An edit is a string of numbers with commas
 * between: how many rows to keep, how many to drop, how many to insert, and the inserted cells; and
 * so on. The rows left over are kept. web/data.js plays them back. */
#pragma once

#include <jansson.h>

#include "analyzer/base/common.h"

enum {
    ROW_CELLS = 8
};

typedef struct {
    uint64_t order; /* rows are added by rising order, which lets equal ones be found again */
    uint32_t cells[ROW_CELLS];
} Row;

typedef struct TableEdits TableEdits;

/* `cells` has a letter for each cell of a row: w for the number of a word, n for any other. */
TableEdits *table_edits_new(const char *cells);
void table_edits_free(TableEdits *table);

/* Returns `count` rows for the caller to fill with the table at the next step. */
Row *table_edits_rows(TableEdits *table, guint count);

/* Those rows are the table at this step. Without that call, it is empty. */
void table_edits_end_step(TableEdits *table, guint step);

/* Keeps the chosen ones of all `count` steps, which include the last, and numbers them anew. */
void table_edits_thin(TableEdits *table, const bool *chosen, guint count);

/* Sets the element of `numbers` to 1 for each word that a row has. */
void table_edits_mark_words(const TableEdits *table, uint32_t *numbers);
void table_edits_renumber_words(TableEdits *table, const uint32_t *numbers);

/* {"STEP": "EDIT"}, for the steps at which the table changed. */
json_t *table_edits_json(const TableEdits *table);
