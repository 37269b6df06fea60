/* The map and each router's tables at a series of steps: the data of the page. */
#pragma once

#include "analyzer/report/report.h"

typedef struct Film Film;

/* It keeps tables for the routers that `report` shows, computed with its options. */
Film *film_new(const Report *report);
void film_free(Film *film);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Film, film_free)

/* Records the present state, and takes over `caption`, which says what changed. */
void film_add_step(Film *film, const Network *network, json_t *caption);

/* The Data of page/film.js. `trouble` is set if the map had to do without Graphviz. */
json_t *film_json(const Film *film, GError **trouble);
