#include "conformance/harness/script/vectors/pattern.h"

#include "conformance/harness/script/vectors/adjacency_pattern.h"

enum {
    /* A wrong router or station counts for more than any other mismatch. */
    WEIGHT_OF_ADDRESS = 100
};

typedef struct {
    Field field;
    ValueSet *values;
} Condition;

struct Pattern {
    EventKind kind;
    const AddressPlan *plan;
    int to; /* a station, or -1 */
    GArray *conditions;
    AdjacencyPattern *adjacencies; /* for a bulletin */
};

static char *field_names(EventKind kind)
{
    GString *names = g_string_new(NULL);
    for (Field field = 0; field < FIELD_COUNT; field++) {
        if (field_info(field)->kinds >> kind & 1) {
            add_phrase(names, " ", "%s", field_info(field)->name);
        }
    }
    return g_string_free(names, false);
}

Field field_read(EventKind kind, const YamlNode *name)
{
    for (Field field = 0; field < FIELD_COUNT; field++) {
        if (field_info(field)->kinds >> kind & 1 &&
            strcmp(field_info(field)->name, node_text(name, "")) == 0) {
            return field;
        }
    }
    g_autofree char *names = field_names(kind);
    node_fail_unknown(name, "field", node_text(name, ""), names);
    return FIELD_PORT;
}

static void clear_condition(void *condition)
{
    value_set_free(((Condition *)condition)->values);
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
        .conditions = g_array_new(false, false, sizeof(Condition)),
        .adjacencies = kind == EVENT_BULLETIN ? adjacency_pattern_read(scope, node) : NULL,
    };
    g_array_set_clear_func(pattern->conditions, clear_condition);
    for (guint i = 0; i < node_pair_count(node); i++) {
        if (word_position(names, node_key_at(node, i)->text) >= 0) {
            const Field field = field_read(kind, node_key_at(node, i));
            const Condition condition = {
                field, value_set_read(scope, field_info(field), node_value_at(node, i))};
            g_array_append_val(pattern->conditions, condition);
        }
    }
    return pattern;
}

void pattern_free(Pattern *pattern)
{
    g_clear_pointer(&pattern->adjacencies, adjacency_pattern_free);
    g_array_unref(pattern->conditions);
    g_free(pattern);
}

EventKind pattern_kind(const Pattern *pattern)
{
    return pattern->kind;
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
    FOR_EACH_VALUE (const Condition, condition, pattern->conditions) {
        const FieldInfo *info = field_info(condition->field);
        const int64_t value = event->values[condition->field];
        if (!value_set_has(condition->values, value)) {
            distance += info->is_address ? WEIGHT_OF_ADDRESS : 1;
            add_phrase(differences, "; ", "%s: expected %s, seen %s", info->name,
                       value_set_text(condition->values),
                       value_text(pattern->plan, info, value).text);
        }
    }
    return distance + (pattern->adjacencies
                           ? adjacency_pattern_distance(pattern->adjacencies, event, differences)
                           : 0);
}

void pattern_describe(const Pattern *pattern, const Event *event, GString *text)
{
    static const char *const nouns[] = {"an RSPF packet",  "a hello",      "a fragment",
                                        "a bulletin",      "a ping",       "an ARP packet",
                                        "an ICMP message", "a link frame", "a test of a neighbour"};
    g_autoptr(GString) details = g_string_new(NULL);
    FOR_EACH_VALUE (const Condition, condition, pattern->conditions) {
        const FieldInfo *info = field_info(condition->field);
        add_phrase(details, ", ", "%s %s", info->name,
                   event ? value_text(pattern->plan, info, event->values[condition->field]).text
                         : value_set_text(condition->values));
    }
    if (pattern->adjacencies) {
        adjacency_pattern_describe(pattern->adjacencies, event, details);
    }
    g_string_append(text, nouns[pattern->kind]);
    if (pattern->to >= 0) {
        g_string_append_printf(text, " to %c", letter_of_station((uint8_t)pattern->to));
    }
    if (details->len > 0) {
        g_string_append_printf(text, " (%s)", details->str);
    }
}
