#include "conformance/mutants/survivors.h"

enum {
    SURVIVORS_FORMAT = 1
};

Document *survivors_load(const char *path, GError **error)
{
    g_autoptr(Document) document = document_load(path, error);
    if (!document) {
        return NULL;
    }
    node_check_format(document->root, SURVIVORS_FORMAT);
    node_check_keys(document->root, "format survivors");
    const YamlNode *entries = node_get(document->root, "survivors");
    for (guint i = 0; i < node_count(entries); i++) {
        node_check_keys(node_item(entries, i), "reason allowed mutants");
        (void)node_text(node_need(node_item(entries, i), "reason"), "");
        (void)node_flag(node_need(node_item(entries, i), "allowed"), false);
        (void)node_pair_count(node_need(node_item(entries, i), "mutants"));
    }
    return document_check(document, error) ? g_steal_pointer(&document) : NULL;
}

const YamlNode *survivors_find(const Document *survivors, const Mutation *mutation)
{
    const YamlNode *entries = node_get(survivors->root, "survivors");
    for (guint i = 0; i < node_count(entries); i++) {
        const YamlNode *entry = node_item(entries, i);
        const YamlNode *texts = node_get(node_get(entry, "mutants"), mutation->function);
        for (guint j = 0; j < node_count(texts); j++) {
            if (strstr(mutation->description, node_text(node_item(texts, j), ""))) {
                return entry;
            }
        }
    }
    return NULL;
}

static bool names_any(const char *function, const YamlNode *text, const GPtrArray *mutations)
{
    FOR_EACH (const Mutation, mutation, mutations) {
        if (g_str_equal(mutation->function, function) &&
            strstr(mutation->description, node_text(text, ""))) {
            return true;
        }
    }
    return false;
}

char *survivors_unused(const Document *survivors, const GPtrArray *mutations)
{
    GString *lines = g_string_new(NULL);
    const YamlNode *entries = node_get(survivors->root, "survivors");
    for (guint i = 0; i < node_count(entries); i++) {
        const YamlNode *functions = node_get(node_item(entries, i), "mutants");
        for (guint j = 0; j < node_pair_count(functions); j++) {
            const YamlNode *texts = node_value_at(functions, j);
            for (guint k = 0; k < node_count(texts); k++) {
                if (!names_any(node_key_at(functions, j)->text, node_item(texts, k), mutations)) {
                    add_phrase(lines, ", ", "%u", node_item(texts, k)->line);
                }
            }
        }
    }
    return g_string_free(lines, false);
}
