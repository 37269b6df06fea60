/* One table through all of the page's steps, kept as the edits from each step to the next.
 *
 * A row is a fixed number of cells, each a number. An edit is a string of numbers with commas
 * between: how many rows to keep, how many to drop, how many to insert, and the inserted cells; and
 * so on. The rows left over are kept. page/film.js plays them back. */
#pragma once

#include <jansson.h>

#include "analyzer/common.h"

enum {
    ROW_CELLS = 7
};

typedef struct {
    uint64_t order; /* rows are added by rising order, which lets equal ones be found again */
    uint32_t cells[ROW_CELLS];
} Row;

typedef struct Track Track;

/* Only the first `width` cells of a row count. */
Track *track_new(unsigned width);
void track_free(Track *track);

void track_add(Track *track, Row row);

/* The rows added since the last call are the table at this step. */
void track_end_step(Track *track, guint step);

/* A new reference to {"STEP": "EDIT"}, for the steps at which the table changed. */
json_t *track_json(const Track *track);
