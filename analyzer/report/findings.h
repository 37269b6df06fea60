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

/* Shared with the causes. */
enum {
    PAGE_WIDTH = 100,
    INDENT = 4
};

Style severity_style(Severity severity);
void print_wrapped(const Output *output, Style style, int indent, int width, const char *text);

/* ", from 2025-03-01 14:30:00 for 4 min", or nothing without timestamps. */
void append_period(GString *line, const Network *network, Time began, Time ended);

/* Null for what still holds, and without timestamps. */
json_t *json_of_moment(const Network *network, Time time);
