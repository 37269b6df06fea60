#include "analyzer/report/rules.h"

#include "analyzer/report/findings.h"

void rule_print(const Output *output, const Rule *rule)
{
    g_autofree char *about = g_strdup_printf("%s. %s", rule->summary, rule->details);
    g_autofree char *advice = g_strdup_printf("- Advice: %s.", rule->advice);
    output_line(output, STYLE_HEADING, "### %s\n", rule->name);
    print_wrapped(output, STYLE_PLAIN, 0, PAGE_WIDTH, about);
    output_line(output, STYLE_PLAIN, "\n- Highest severity: %s", severity_name(rule->severity));
    output_line(output, STYLE_PLAIN, "- Requirement: `%s`", rule->requirement);
    if (rule->known) {
        output_line(output, STYLE_PLAIN, "- Known cases: %s", rule->known);
    }
    print_wrapped(output, STYLE_PLAIN, 0, PAGE_WIDTH, advice);
}

static json_t *rule_json(const Rule *rule)
{
    return json_pack("{ss ss ss ss ss ss? ss ss}", "rule", rule->name, "group", rule->group,
                     "severity", severity_name(rule->severity), "summary", rule->summary,
                     "requirement", rule->requirement, "known", rule->known, "advice", rule->advice,
                     "details", rule->details);
}

void rules_print(const Output *output, const GPtrArray *rules)
{
    output_line(output, STYLE_HEADING, "# Audit rules\n");
    print_wrapped(output, STYLE_PLAIN, 0, PAGE_WIDTH,
                  "This page is the output of `rspfscope explain all`. Requirements are "
                  "ids in [specs/requirements.yaml](../specs/requirements.yaml). "
                  "Known cases are the faults of real routers and the operators' complaints in "
                  "[specs/dialects.md](../specs/dialects.md). "
                  "A router is fully heard if its hello counters show that the monitor missed none "
                  "of its frames.");
    const char *group = "";
    FOR_EACH (const Rule, rule, rules) {
        if (strcmp(rule->group, group) != 0) {
            group = rule->group;
            output_line(output, STYLE_HEADING, "\n## %s", group);
        }
        output_line(output, STYLE_PLAIN, "%s", "");
        rule_print(output, rule);
    }
}

void rules_print_list(const Output *output, const GPtrArray *rules)
{
    Table *table = table_new("RULE|AT WORST|MEANING");
    FOR_EACH (const Rule, rule, rules) {
        table_add(table, rule->name);
        table_add(table, severity_name(rule->severity));
        table_add(table, rule->summary);
    }
    table_print(table, output);
}

void rules_print_json(const Output *output, const GPtrArray *rules, const Rule *only)
{
    JsonDocument document = json_document_start(output);
    json_document_start_list(&document, "rules");
    FOR_EACH (const Rule, rule, rules) {
        if (!only || rule == only) {
            json_document_push(&document, rule_json(rule));
        }
    }
    json_document_end(&document);
}
