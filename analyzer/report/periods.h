/* When findings and causes held, as text and as JSON. */
#pragma once

#include "analyzer/audit/period.h"
#include "analyzer/base/json.h"
#include "analyzer/stations/model.h"

/* ", from 2025-03-01 14:30:00 for 4 min", or nothing without timestamps. */
void periods_append(GString *line, const Network *network, const GArray *periods);

/* Adds `began`, `ended` and `periods`. */
void periods_put_json(json_t *object, const Network *network, const GArray *periods);
