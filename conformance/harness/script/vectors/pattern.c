#include "conformance/harness/script/vectors/pattern.h"

enum {
    /* A wrong router or station counts for more than any other mismatch. */
    WEIGHT_OF_ADDRESS = 100
};

static char *field_names(EventKind kind)
{
    GString *names = g_string_new(NULL);
    for (Field field = 0; field < FIELD_COUNT; field++) {
        if (field_infos[field].kinds >> kind & 1) {
            add_phrase(names, " ", "%s", field_infos[field].name);
        }
    }
    return g_string_free(names, false);
}

Field field_read(EventKind kind, const YamlNode *name)
{
    for (Field field = 0; field < FIELD_COUNT; field++) {
        if (field_infos[field].kinds >> kind & 1 &&
            strcmp(field_infos[field].name, node_text(name, "")) == 0) {
            return field;
        }
    }
    g_autofree char *names = field_names(kind);
    node_fail_unknown(name, "field", node_text(name, ""), names);
    return FIELD_PORT;
}

Pattern *pattern_read(Scope *scope, EventKind kind, const YamlNode *node)
{
    g_autofree char *names = field_names(kind);
    g_autofree char *keys =
        g_strconcat("to ", names, kind == EVENT_BULLETIN ? " " ADJACENCY_KEYS : "", NULL);
    node_check_keys(node, keys);
    Pattern *pattern = g_new(Pattern, 1);
    *pattern = (Pattern){
        .kind = kind,
        .plan = &scope->plan,
        .to = node_get(node, "to") ? scope_station(scope, node_get(node, "to"), 0) : -1,
        .conditions = g_ptr_array_new_with_free_func((GDestroyNotify)value_set_free),
    };
    adjacency_pattern_read(&pattern->adjacencies, scope, kind == EVENT_BULLETIN ? node : NULL);
    for (guint i = 0; i < node_pair_count(node); i++) {
        if (word_position(names, node_key_at(node, i)->text) >= 0) {
            const Field field = field_read(kind, node_key_at(node, i));
            g_ptr_array_add(pattern->conditions,
                            value_set_read(scope, field, node_value_at(node, i)));
        }
    }
    return pattern;
}

void pattern_free(Pattern *pattern)
{
    g_array_unref(pattern->adjacencies.assertions);
    g_ptr_array_unref(pattern->conditions);
    g_free(pattern);
}

unsigned pattern_distance(const Pattern *pattern, const Event *event, GString *differences)
{
    if (event->kind != pattern->kind) {
        return UINT_MAX;
    }
    unsigned distance = 0;
    if (pattern->to >= 0 && !(event->receivers >> pattern->to & 1)) {
        distance += WEIGHT_OF_ADDRESS / 2;
        add_phrase(differences, "; ", "it was not sent to %c",
                   letter_of_station((uint8_t)pattern->to));
    }
    FOR_EACH (const ValueSet, condition, pattern->conditions) {
        const FieldInfo *info = &field_infos[condition->field];
        const int64_t value = event->values[condition->field];
        if (!value_set_has(condition, value)) {
            distance += info->is_address ? WEIGHT_OF_ADDRESS : 1;
            add_phrase(differences, "; ", "%s: expected %s, seen %s", info->name,
                       condition->text->str, value_text(pattern->plan, info, value).text);
        }
    }
    return distance + adjacency_pattern_distance(&pattern->adjacencies, event, differences);
}

void pattern_describe(const Pattern *pattern, const Event *event, GString *text)
{
    static const char *const nouns[] = {"an RSPF packet",  "a hello",      "a fragment",
                                        "a bulletin",      "a ping",       "an ARP packet",
                                        "an ICMP message", "a link frame", "a test of a neighbour"};
    g_autoptr(GString) details = g_string_new(NULL);
    FOR_EACH (const ValueSet, condition, pattern->conditions) {
        const FieldInfo *info = &field_infos[condition->field];
        add_phrase(details, ", ", "%s %s", info->name,
                   event ? value_text(pattern->plan, info, event->values[condition->field]).text
                         : condition->text->str);
    }
    adjacency_pattern_describe(&pattern->adjacencies, event, details);
    g_string_append(text, nouns[pattern->kind]);
    if (pattern->to >= 0) {
        g_string_append_printf(text, " to %c", letter_of_station((uint8_t)pattern->to));
    }
    if (details->len > 0) {
        g_string_append_printf(text, " (%s)", details->str);
    }
}
