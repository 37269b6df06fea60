#include "conformance/yaml/node.h"

#include "analyzer/base/nearest.h"

enum {
    WORDS_LISTED = 6, /* a longer set is not spelled out */
    SECONDS_IN_A_YEAR = 365 * 24 * 3600
};

void node_fail_unknown(const YamlNode *node, const char *kind, const char *name, const char *words)
{
    if (node->document->error) {
        return;
    }
    g_auto(GStrv) split = g_strsplit(words, " ", -1);
    g_autoptr(GPtrArray) known = g_ptr_array_new();
    for (char **word = split; *word; word++) {
        g_ptr_array_add(known, *word);
    }
    g_autofree char *typed = g_utf8_substring(name, 0, MIN(g_utf8_strlen(name, -1), 80));
    if (known->len == 0) {
        node_fail(node, "unknown %s '%s'; there is none to choose here", kind, typed);
        return;
    }
    g_autofree char *nearest = nearest_names(typed, known, 1);
    g_autofree char *all = g_strjoinv(", ", split);
    const bool listed = known->len > 1 && known->len <= WORDS_LISTED;
    node_fail(node, "unknown %s '%s'; did you mean '%s'?%s%s", kind, typed, nearest,
              listed ? " The choices are " : "", listed ? all : "");
}

static void fail_kind(const YamlNode *node, const char *wanted)
{
    static const char *const kinds[] = {"nothing", NULL, "a list", "keys and values"};
    if (node->kind == NODE_TEXT) {
        g_autofree char *start =
            g_utf8_substring(node->text, 0, MIN(g_utf8_strlen(node->text, -1), 60));
        node_fail(node, "expected %s, found '%s'", wanted, start);
    } else {
        node_fail(node, "expected %s, found %s", wanted, kinds[node->kind]);
    }
}

guint node_pair_count(const YamlNode *map)
{
    if (map && map->kind != NODE_MAP && map->kind != NODE_EMPTY) {
        fail_kind(map, "keys and values");
    }
    return map && map->kind == NODE_MAP ? map->items->len : 0;
}

void node_check_keys(const YamlNode *map, const char *keys)
{
    for (guint i = 0; i < node_pair_count(map); i++) {
        const YamlNode *key = node_key_at(map, i);
        if (word_position(keys, key->text) < 0) {
            node_fail_unknown(key, "key", key->text, keys);
        }
    }
}

void node_check_format(const YamlNode *root, int64_t newest)
{
    const YamlNode *node = node_get(root, "format");
    const int64_t format = node_integer(node, 1, INT32_MAX, 1);
    if (!node) {
        node_fail(root, "the key 'format' is missing; start the file with 'format: %d'",
                  (int)newest);
    } else if (format > newest) {
        node_fail(node, "format %d is newer than this release, which reads up to %d", (int)format,
                  (int)newest);
    }
}

const YamlNode *node_get(const YamlNode *map, const char *key)
{
    for (guint i = 0; i < node_pair_count(map); i++) {
        if (strcmp(node_key_at(map, i)->text, key) == 0) {
            return node_value_at(map, i);
        }
    }
    return NULL;
}

const YamlNode *node_need(const YamlNode *map, const char *key)
{
    const YamlNode *value = node_get(map, key);
    if (map && !value) {
        node_fail(map, "the key '%s' is missing", key);
    }
    return value;
}

guint node_count(const YamlNode *list)
{
    if (!list || list->kind == NODE_EMPTY) {
        return 0;
    }
    return list->kind == NODE_LIST ? list->items->len : 1;
}

const YamlNode *node_item(const YamlNode *list, guint index)
{
    return list->kind == NODE_LIST ? list->items->pdata[index] : list;
}

const char *node_text(const YamlNode *node, const char *fallback)
{
    if (node && node->kind != NODE_TEXT) {
        fail_kind(node, "text");
    }
    return node && node->text ? node->text : fallback;
}

bool node_flag(const YamlNode *node, bool fallback)
{
    g_autofree char *word = node && node->text ? g_ascii_strdown(node->text, -1) : NULL;
    const int position = word ? word_position("false true no yes off on", word) : -1;
    if (node && position < 0) {
        fail_kind(node, "true or false");
    }
    return position < 0 ? fallback : position % 2 == 1;
}

int64_t node_integer(const YamlNode *node, int64_t low, int64_t high, int64_t fallback)
{
    gint64 value = fallback;
    const char *text = node && node->text ? node->text : "";
    const bool is_hex = g_str_has_prefix(text, "0x");
    if (node && !g_ascii_string_to_signed(text + (is_hex ? 2 : 0), is_hex ? 16 : 10, low, high,
                                          &value, NULL)) {
        g_autofree char *wanted = g_strdup_printf(
            "a whole number from %" G_GINT64_FORMAT " to %" G_GINT64_FORMAT, low, high);
        fail_kind(node, wanted);
        return fallback;
    }
    return value;
}

double node_number(const YamlNode *node, double low, double high, double fallback)
{
    if (!node) {
        return fallback;
    }
    char *end = NULL;
    const double value = node->text ? g_ascii_strtod(node->text, &end) : 0;
    if (!end || end == node->text || *end || !(value >= low && value <= high)) {
        g_autofree char *wanted = g_strdup_printf("a number from %.10g to %.10g", low, high);
        fail_kind(node, wanted);
        return fallback;
    }
    return value;
}

Time node_seconds(const YamlNode *node, Time fallback)
{
    const double seconds = node_number(node, 0.001, SECONDS_IN_A_YEAR, 0);
    return seconds > 0 ? (Time)(seconds * 1000 + 0.5) * MILLISECOND : fallback;
}

int node_choice(const YamlNode *node, const char *words, int fallback)
{
    const char *word = node_text(node, NULL);
    const int position = word ? word_position(words, word) : fallback;
    if (word && position < 0) {
        node_fail_unknown(node, "value", word, words);
        return fallback;
    }
    return position;
}

uint32_t node_choices(const YamlNode *list, const char *words)
{
    uint32_t bits = 0;
    for (guint i = 0; i < node_count(list); i++) {
        bits |= UINT32_C(1) << node_choice(node_item(list, i), words, 0);
    }
    return bits;
}

uint32_t node_address(const YamlNode *node, uint32_t fallback)
{
    uint32_t address = fallback;
    if (node && !(node->text && address_from_text(node->text, &address))) {
        fail_kind(node, "an IPv4 address");
        return fallback;
    }
    return address;
}

Prefix node_prefix(const YamlNode *node, Prefix fallback)
{
    Prefix prefix = fallback;
    if (node && !(node->text && prefix_from_text(node->text, &prefix))) {
        fail_kind(node, "an IPv4 prefix such as 44.128.0.0/24");
        return fallback;
    }
    return prefix;
}

int node_one_of(const YamlNode *map, const char *keys, const YamlNode **value)
{
    int found = -1;
    for (guint i = 0; i < node_pair_count(map); i++) {
        const int position = word_position(keys, node_key_at(map, i)->text);
        if (position >= 0 && found >= 0) {
            node_fail(node_key_at(map, i), "only one of these may stand here: %s", keys);
        } else if (position >= 0) {
            found = position;
            *value = node_value_at(map, i);
        }
    }
    if (map && found < 0) {
        node_fail(map, "one of these keys is needed: %s", keys);
    }
    return MAX(found, 0);
}
