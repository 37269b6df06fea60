/* `decode -v`. It prints the JSON tree, so that the two cannot differ in what they show. */
#include "analyzer/report/decode.h"

enum {
    MARGIN = 7
};

static bool has_own_lines(const json_t *value)
{
    return json_is_object(value) ||
           (json_is_array(value) && json_is_object(json_array_get(value, 0)));
}

static bool says_nothing(const json_t *value)
{
    return json_is_null(value) || (json_is_array(value) && json_array_size(value) == 0) ||
           (json_is_string(value) && json_string_length(value) == 0);
}

static void append_value(GString *text, const char *key, const json_t *value)
{
    if (json_is_string(value)) {
        const char *string = json_string_value(value);
        const char *quote = strchr(string, ' ') || strcmp(key, "text") == 0 ? "\"" : "";
        g_string_append(text, quote);
        text_append_escaped(text, bytes_of_string(string));
        g_string_append(text, quote);
    } else if (json_is_boolean(value)) {
        g_string_append(text, json_is_true(value) ? "yes" : "no");
    } else if (json_is_array(value)) {
        for (size_t i = 0; i < json_array_size(value); i++) {
            g_string_append(text, i > 0 ? "," : "");
            append_value(text, key, json_array_get(value, i));
        }
    } else if (strcmp(key, "checksum") == 0 || strcmp(key, "pid") == 0 || strcmp(key, "tos") == 0 ||
               strcmp(key, "flags") == 0) {
        g_string_append_printf(text, "0x%0*x", key[0] == 'c' ? 4 : 2,
                               (unsigned)json_integer_value(value));
    } else {
        text_append_number(text, (uint64_t)json_integer_value(value));
    }
}

static char *singular_of(const char *key)
{
    if (g_str_has_suffix(key, "ies")) {
        return g_strdup_printf("%.*sy", (int)strlen(key) - 3, key);
    }
    return g_strndup(key, strlen(key) - 1);
}

static void append_object(GString *text, const char *name, json_t *object, int depth)
{
    const char *key;
    json_t *value;
    g_string_append_printf(text, "%*s%s:", MARGIN + 2 * MAX(depth, 0), "", name);
    json_object_foreach (object, key, value) {
        if (!has_own_lines(value) && !says_nothing(value)) {
            g_string_append_printf(text, " %s=", key);
            append_value(text, key, value);
        }
    }
    g_string_append_c(text, '\n');
    json_object_foreach (object, key, value) {
        if (json_is_object(value)) {
            append_object(text, key, value, depth + 1);
        } else if (has_own_lines(value)) {
            g_autofree char *singular = singular_of(key);
            for (size_t i = 0; i < json_array_size(value); i++) {
                append_object(text, singular, json_array_get(value, i), depth + 1);
            }
        }
    }
}

void decode_append_fields(GString *text, const Packet *packet)
{
    json_auto_t *object = decode_json(packet);
    (void)json_object_del(object, "schema");
    (void)json_object_del(object, "frame");
    append_object(text, "frame", object, -1);
}
