/* What the audit's rules mean, as text and as JSON. */
#pragma once

#include "analyzer/audit/rule.h"

/* A rule's page, in Markdown that reads well as it is. */
void rule_print(const Output *output, const Rule *rule);

/* The page of all rules: docs/rules.md. */
void rules_print(const Output *output, const GPtrArray *rules);

/* A line for each. */
void rules_print_list(const Output *output, const GPtrArray *rules);

/* `only` is NULL for all of them. */
void rules_print_json(const Output *output, const GPtrArray *rules, const Rule *only);
