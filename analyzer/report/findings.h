/* The audit's findings and rules, as text and as JSON. */
#pragma once

#include "analyzer/report/report.h"

void findings_print(const Report *report);
void finding_print(const Report *report, const Finding *finding, int width);

/* Adds `findings` and `forwarding` to a document. */
void findings_put_json(const Report *report, JsonDocument *document);

json_t *finding_json(const Network *network, const Finding *finding);

/* "error horizon-grew: 44.128.0.1 (N0AAA-1): ...". The caller frees it. */
char *finding_line(const Network *network, const Finding *finding);

/* A rule's page, in Markdown that reads well as it is. */
void rule_print(const Output *output, const Rule *rule);
json_t *rule_json(const Rule *rule);

/* The page of all rules: docs/rules.md. */
void rules_print(const Output *output, const GPtrArray *rules);
