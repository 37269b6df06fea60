/* When real traffic last got through on a path, and when it last failed. */
#pragma once

#include "analyzer/base/json.h"
#include "analyzer/view/path.h"

/* A sentence for each, the latest first. Real traffic says nothing about a what-if. */
void deliveries_print(const Output *output, const Path *path);

/* Adds `last_worked`, `last_failed` and `last_sent`. */
void deliveries_put_json(json_t *leg, const Path *path);
