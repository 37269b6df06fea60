/* The page's time axis, and the causes that lie along it: Axis and Cause of web/data.js. */
#pragma once

#include "analyzer/report/report.h"

json_t *axis_json(const Report *report);
json_t *axis_causes_json(const Report *report, const GArray *causes);
