#include "conformance/harness/script/vectors/value_set.h"

#include <inttypes.h>
#include <math.h>

typedef struct {
    int64_t low;
    int64_t high;
} Range;

ValueText value_text(const AddressPlan *plan, const FieldInfo *info, int64_t value)
{
    ValueText text;
    if (info->is_address) {
        return plan_name(plan, prefix_of_host((uint32_t)value));
    }
    if (info->words) {
        g_strlcpy(text.text, word_at(info->words, (int)value), sizeof text.text);
    } else {
        g_snprintf(text.text, sizeof text.text, "%" PRId64, value);
    }
    return text;
}

static int64_t read_value(Scope *scope, const FieldInfo *info, const YamlNode *node,
                          const char *text)
{
    if (info->is_address) {
        return scope_resolve(scope, node, text);
    }
    if (info->words) {
        const int position = word_position(info->words, text);
        if (position < 0) {
            node_fail_unknown(node, "value", text, info->words);
        }
        return MAX(position, 0);
    }
    const int64_t value = llround(scope_evaluate(scope, node, text));
    return info->modulus ? (value % info->modulus + info->modulus) % info->modulus : value;
}

static void add_range(ValueSet *set, Scope *scope, const FieldInfo *info, const YamlNode *node,
                      const char *text)
{
    g_auto(GStrv) ends = g_strsplit(*text ? text : " ", "..", 2);
    const char *low = g_strstrip(ends[0]);
    const char *high = ends[1] ? g_strstrip(ends[1]) : low;
    if (ends[1] && (info->is_address || info->words || (!*low && !*high))) {
        node_fail(node, "'%s' is not a range of numbers", text);
    }
    const Range range = {*low || !ends[1] ? read_value(scope, info, node, low) : INT64_MIN,
                         *high || !ends[1] ? read_value(scope, info, node, high) : INT64_MAX};
    const bool is_octet = !info->is_address && info->modulus == 0 &&
                          word_position("length counter_offset", info->name) < 0;
    if (!scope->missing_name &&
        (range.low > range.high || (is_octet && (range.low > UINT8_MAX || range.high < 0)))) {
        node_fail(node, "no %s can be '%s'", info->name, text);
    }
    g_array_append_val(set->ranges, range);
    const ValueText from = value_text(&scope->plan, info, *low ? range.low : 0);
    const ValueText to = value_text(&scope->plan, info, *high ? range.high : 0);
    if (!*low || !*high) {
        add_phrase(set->text, " or ", "%s or %s", *low ? from.text : to.text,
                   *low ? "more" : "less");
    } else if (range.low != range.high) {
        add_phrase(set->text, " or ", "%s to %s", from.text, to.text);
    } else {
        add_phrase(set->text, " or ", "%s", from.text);
    }
}

ValueSet *value_set_read(Scope *scope, Field field, const YamlNode *node)
{
    const FieldInfo *info = &field_infos[field];
    ValueSet *set = g_new(ValueSet, 1);
    *set = (ValueSet){field, false, g_array_new(false, false, sizeof(Range)), g_string_new(NULL)};
    if (node->kind == NODE_MAP) {
        node_check_keys(node, "not");
        set->negated = true;
        node = node_get(node, "not") ? node_get(node, "not") : node;
    }
    if (node_count(node) == 0) {
        node_fail(node, "'%s' needs a value", info->name);
    }
    for (guint i = 0; i < node_count(node); i++) {
        const YamlNode *item = node_item(node, i);
        const char *text = node_text(item, "");
        if (item == node && g_str_has_prefix(text, "not ")) {
            set->negated = !set->negated;
            text += strlen("not ");
        }
        add_range(set, scope, info, item, text);
    }
    g_string_prepend(set->text, set->negated ? "not " : "");
    return set;
}

void value_set_free(ValueSet *set)
{
    g_array_unref(set->ranges);
    g_string_free(set->text, true);
    g_free(set);
}

bool value_set_has(const ValueSet *set, int64_t value)
{
    FOR_EACH_VALUE (const Range, range, set->ranges) {
        if (value >= range->low && value <= range->high) {
            return !set->negated;
        }
    }
    return set->negated;
}
