/* The top of the page, as plain HTML that can be read even where scripts are not run. */
#pragma once

#include "analyzer/report/report.h"

/* The verdict in a line, and what was read. */
void verdict_append(GString *html, const Report *report, const GArray *causes);

void verdict_append_findings(GString *html, const Report *report);
