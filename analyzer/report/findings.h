/* The audit's findings, as text and as JSON. */
#pragma once

#include "analyzer/report/report.h"

void findings_print(const Report *report);
void finding_print(const Report *report, const Finding *finding, int width);

/* Adds `findings` and `forwarding` to a document. */
void findings_put_json(const Report *report, JsonDocument *document);

json_t *finding_json(const Network *network, const Finding *finding);

/* "error horizon-grew: 44.128.0.1 (N0AAA-1): ", which its message follows. */
void finding_append_heading(GString *text, const Network *network, const Finding *finding);

/* Shared with the causes. */
enum {
    PAGE_WIDTH = 100,
    INDENT = 4
};

Style severity_style(Severity severity);
