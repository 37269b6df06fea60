#include "conformance/harness/script/vectors/adjacency_pattern.h"

#include "dissector/rspf/bulletin.h"

enum {
    PREFIXES_SHOWN = 6
};

typedef enum {
    ASSERT_LISTS, /* each is there, at a usable cost unless one is given */
    ASSERT_OMITS, /* none is there at a usable cost */
    ASSERT_DROPS  /* each is reported lost: at cost 255, or by its absence from a full bulletin */
} AssertionKind;

typedef struct {
    AssertionKind kind;
    GArray *prefixes;
    ValueSet *cost; /* NULL: any */
    ValueSet *horizon;
} Assertion;

static const char *const verbs[] = {"lists", "omits", "drops"};

static ValueSet *read_set(Scope *scope, const YamlNode *map, Field field)
{
    const YamlNode *node = node_get(map, field_infos[field].name);
    return node ? value_set_read(scope, field, node) : NULL;
}

static void add_assertion(AdjacencyPattern *pattern, Scope *scope, AssertionKind kind,
                          const YamlNode *prefixes, const YamlNode *values)
{
    const Assertion assertion = {kind, g_array_new(false, false, sizeof(Prefix)),
                                 read_set(scope, values, FIELD_COST),
                                 read_set(scope, values, FIELD_HORIZON)};
    scope_append_prefixes(scope, prefixes, assertion.prefixes);
    if (prefixes && assertion.prefixes->len == 0 &&
        !(pattern->nothing_else && kind == ASSERT_LISTS)) {
        node_fail(prefixes, "name at least one prefix");
    }
    g_array_append_val(pattern->assertions, assertion);
}

static void clear_assertion(void *data)
{
    Assertion *assertion = data;
    g_array_unref(assertion->prefixes);
    g_clear_pointer(&assertion->cost, value_set_free);
    g_clear_pointer(&assertion->horizon, value_set_free);
}

static void read_listed(AdjacencyPattern *pattern, Scope *scope, const YamlNode *list,
                        const YamlNode *node)
{
    if (node_count(list) == 0 || node_item(list, 0)->kind != NODE_MAP) {
        add_assertion(pattern, scope, ASSERT_LISTS, list, node);
        return;
    }
    for (guint i = 0; i < node_count(list); i++) {
        const YamlNode *link = node_item(list, i);
        node_check_keys(link, "lists cost horizon");
        add_assertion(pattern, scope, ASSERT_LISTS, node_need(link, "lists"), link);
    }
}

void adjacency_pattern_read(AdjacencyPattern *pattern, Scope *scope, const YamlNode *node)
{
    const YamlNode *only = node_get(node, "only");
    const YamlNode *lists = only ? only : node_get(node, "lists");
    *pattern = (AdjacencyPattern){&scope->plan, g_array_new(false, false, sizeof(Assertion)),
                                  only != NULL};
    g_array_set_clear_func(pattern->assertions, clear_assertion);
    const bool plain = node_count(lists) > 0 && node_item(lists, 0)->kind != NODE_MAP;
    if (only && node_get(node, "lists")) {
        node_fail(only, "give either 'lists' or 'only'");
    } else if (!plain && (node_get(node, "cost") || node_get(node, "horizon"))) {
        node_fail(node, "'cost' and 'horizon' need the prefixes that they apply to, beside them");
    }
    if (lists) {
        read_listed(pattern, scope, lists, node);
    }
    for (AssertionKind kind = ASSERT_OMITS; kind <= ASSERT_DROPS; kind++) {
        if (node_get(node, verbs[kind])) {
            add_assertion(pattern, scope, kind, node_get(node, verbs[kind]), NULL);
        }
    }
}

static bool has_prefix(const RspfEntry *entry, Prefix prefix)
{
    return prefix_key(prefix_masked(rspf_entry_prefix(entry))) == prefix_key(prefix_masked(prefix));
}

static bool entry_fits(const Assertion *assertion, const RspfEntry *entry)
{
    return (assertion->cost ? value_set_has(assertion->cost, entry->cost)
                            : entry->cost != RSPF_COST_LOST) &&
           (!assertion->horizon || value_set_has(assertion->horizon, entry->horizon));
}

static bool is_listed_by_later_news(Prefix prefix, const Event *event)
{
    bool listed = false;
    FOR_EACH_VALUE (const RspfEntry, entry, event->later_entries) {
        listed = has_prefix(entry, prefix) ? entry->cost != RSPF_COST_LOST : listed;
    }
    return listed;
}

static bool assertion_holds(const Assertion *assertion, Prefix prefix, const Event *event,
                            const RspfEntry **seen)
{
    bool listed = false;
    FOR_EACH_VALUE (const RspfEntry, entry, event->entries) {
        if (has_prefix(entry, prefix)) {
            *seen = entry;
            listed |= entry_fits(assertion, entry);
        }
    }
    if (assertion->kind == ASSERT_DROPS) { /* 2.1 IV.6: cost 255; 2.1 IV.5: absence */
        return !listed && (*seen || event->values[FIELD_SUBSEQUENCE] == 0) &&
               !is_listed_by_later_news(prefix, event);
    }
    return listed == (assertion->kind == ASSERT_LISTS);
}

static void describe_values(const Assertion *assertion, GString *text)
{
    if (assertion->cost) {
        g_string_append_printf(text, " at cost %s", assertion->cost->text->str);
    }
    if (assertion->horizon) {
        g_string_append_printf(text, " with horizon %s", assertion->horizon->text->str);
    }
}

static void describe_miss(const AdjacencyPattern *pattern, const Assertion *assertion,
                          Prefix prefix, const RspfEntry *seen, GString *text)
{
    add_phrase(text, "; ", "%s: expected %s", plan_name(pattern->plan, prefix).text,
               assertion->kind == ASSERT_LISTS   ? "listed"
               : assertion->kind == ASSERT_OMITS ? "absent"
                                                 : "lost");
    describe_values(assertion, text);
    if (seen) {
        g_string_append_printf(text, ", seen at cost %u with horizon %u", seen->cost,
                               seen->horizon);
    } else {
        g_string_append(text, ", but it is not mentioned");
    }
}

static bool is_asserted(const AdjacencyPattern *pattern, const RspfEntry *entry)
{
    FOR_EACH_VALUE (const Assertion, assertion, pattern->assertions) {
        FOR_EACH_VALUE (const Prefix, prefix, assertion->prefixes) {
            if (has_prefix(entry, *prefix)) {
                return true;
            }
        }
    }
    return false;
}

unsigned adjacency_pattern_distance(const AdjacencyPattern *pattern, const Event *event,
                                    GString *differences)
{
    unsigned misses = 0;
    FOR_EACH_VALUE (const Assertion, assertion, pattern->assertions) {
        FOR_EACH_VALUE (const Prefix, prefix, assertion->prefixes) {
            const RspfEntry *seen = NULL;
            if (!assertion_holds(assertion, *prefix, event, &seen) && ++misses <= PREFIXES_SHOWN &&
                differences) {
                describe_miss(pattern, assertion, *prefix, seen, differences);
            }
        }
    }
    for (guint i = 0; pattern->nothing_else && i < event->entries->len; i++) {
        const RspfEntry *entry = &g_array_index(event->entries, RspfEntry, i);
        if (!is_asserted(pattern, entry) && ++misses <= PREFIXES_SHOWN) {
            add_phrase(differences, "; ", "%s: expected absent, seen at cost %u",
                       plan_name(pattern->plan, rspf_entry_prefix(entry)).text, entry->cost);
        }
    }
    return MIN(misses, (unsigned)PREFIXES_SHOWN);
}

static void describe_rest(guint count, GString *text)
{
    if (count > PREFIXES_SHOWN) {
        g_string_append_printf(text, " and %u more", count - PREFIXES_SHOWN);
    }
}

void adjacency_pattern_describe(const AdjacencyPattern *pattern, const Event *event, GString *text)
{
    if (event && pattern->assertions->len > 0) {
        add_phrase(text, ", ", "lists%s", event->entries->len > 0 ? "" : " nothing");
        for (guint i = 0; i < MIN(event->entries->len, (guint)PREFIXES_SHOWN); i++) {
            const RspfEntry *entry = &g_array_index(event->entries, RspfEntry, i);
            g_string_append_printf(text, " %s [cost %u, horizon %u]",
                                   plan_name(pattern->plan, rspf_entry_prefix(entry)).text,
                                   entry->cost, entry->horizon);
        }
        describe_rest(event->entries->len, text);
        return;
    }
    FOR_EACH_VALUE (const Assertion, assertion, pattern->assertions) {
        add_phrase(text, ", ", "%s%s%s", verbs[assertion->kind],
                   pattern->nothing_else && assertion->kind == ASSERT_LISTS ? " only" : "",
                   assertion->prefixes->len > 0 ? "" : " nothing");
        for (guint i = 0; i < MIN(assertion->prefixes->len, (guint)PREFIXES_SHOWN); i++) {
            const Prefix prefix = g_array_index(assertion->prefixes, Prefix, i);
            g_string_append_printf(text, " %s", plan_name(pattern->plan, prefix).text);
        }
        describe_rest(assertion->prefixes->len, text);
        describe_values(assertion, text);
    }
}
