/* What is wrong, for the top of a report. */
#pragma once

#include "analyzer/audit/causes.h"
#include "analyzer/report/report.h"

/* Prints nothing if there is none. */
void causes_print(const Report *report);
void cause_print(const Report *report, const Cause *cause, int width);

/* The places in it are those of the list that findings_put_json writes. */
void causes_put_json(const Report *report, JsonDocument *document);
