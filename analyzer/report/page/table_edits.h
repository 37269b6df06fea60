/* One table through all of the page's steps, kept as the edits from each step to the next.
 *
 * A row is a fixed number of cells, each a number. An edit is a string of numbers with commas
 * between: how many rows to keep, how many to drop, how many to insert, and the inserted cells; and
 * so on. The rows left over are kept. web/data.js plays them back. */
#pragma once

#include <jansson.h>

#include "analyzer/base/common.h"

enum {
    ROW_CELLS = 7
};

typedef struct {
    uint64_t order; /* rows are added by rising order, which lets equal ones be found again */
    uint32_t cells[ROW_CELLS];
} Row;

typedef struct {
    unsigned width; /* only so many cells of a row count */
    GArray *old_rows;
    GArray *new_rows;
    json_t *edits; /* {"STEP": "EDIT"}, for the steps at which the table changed */
} TableEdits;

TableEdits *table_edits_new(unsigned width);
void table_edits_free(void *data);

void table_edits_add(TableEdits *table, Row row);

/* The rows added since the last call are the table at this step. */
void table_edits_end_step(TableEdits *table, guint step);
