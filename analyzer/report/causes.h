/* What is wrong, for the top of a report. */
#pragma once

#include "analyzer/audit/causes.h"
#include "analyzer/report/report.h"

/* Those behind the findings that the report shows. The caller frees the array. */
static inline GArray *report_causes(const Report *report)
{
    return causes_of(report->analysis->audit, report->findings);
}

/* Prints nothing if there is none. */
void causes_print(const Report *report);
void cause_print(const Report *report, const Cause *cause, int width);

/* Without `findings`. */
json_t *cause_json(const Network *network, const Cause *cause);

/* The places in it are those of the list that findings_put_json writes. */
void causes_put_json(const Report *report, JsonDocument *document);
