#include "conformance/harness/script/vectors/requirement.h"

#include "analyzer/base/auto_new.h"

enum {
    CATALOGUE_FORMAT = 1
};

static Requirement read_requirement(const YamlNode *node, guint position)
{
    const YamlNode *sections = node_need(node, "section");
    const uint32_t seen = node_choices(node_need(node, "seen"), "passive active never");
    return (Requirement){
        .id = node_text(node_need(node, "id"), ""),
        .section = node_pair_count(sections) > 0 ? node_text(node_value_at(sections, 0), "") : "",
        .text = node_text(node_need(node, "text"), ""),
        .ruling = node_text(node_get(node, "ruling"), NULL),
        .level = (Level)node_choice(node_need(node, "level"), LEVEL_NAMES, 0),
        .passive = seen & 1,
        .active = seen & 2,
        .position = position,
    };
}

Catalogue *catalogue_load(const char *path, GError **error)
{
    Document *document = document_load(path, error);
    if (!document) {
        return NULL;
    }
    g_autoptr(Catalogue) catalogue = AUTO_NEW(Catalogue, 1);
    *catalogue = (Catalogue){document, g_array_new(false, false, sizeof(Requirement)),
                             g_string_new(NULL), g_string_new(NULL)};
    node_check_format(document->root, CATALOGUE_FORMAT);
    const YamlNode *list = node_need(document->root, "requirements");
    for (guint i = 0; i < node_count(list); i++) {
        const Requirement requirement = read_requirement(node_item(list, i), i);
        g_array_append_val(catalogue->requirements, requirement);
        add_phrase(catalogue->ids, " ", "%s", requirement.id);
        if (requirement.ruling && word_position(catalogue->rulings->str, requirement.ruling) < 0) {
            add_phrase(catalogue->rulings, " ", "%s", requirement.ruling);
        }
    }
    return document_check(document, error) ? g_steal_pointer(&catalogue) : NULL;
}

void catalogue_free(Catalogue *catalogue)
{
    document_free(catalogue->document);
    g_array_unref(catalogue->requirements);
    g_string_free(catalogue->ids, true);
    g_string_free(catalogue->rulings, true);
    g_free(catalogue);
}

const Requirement *catalogue_find(const Catalogue *catalogue, const char *id)
{
    FOR_EACH_VALUE (const Requirement, requirement, catalogue->requirements) {
        if (strcmp(requirement->id, id) == 0) {
            return requirement;
        }
    }
    return NULL;
}

const char *level_name(Level level)
{
    return word_at(LEVEL_NAMES, (int)level);
}

const char *chapter_title(const Requirement *requirement)
{
    static const char *const titles[] = {"I. Addressing and carriage",
                                         "II. Adjacencies between routers",
                                         "III. End nodes",
                                         "IV. Bulletins and flooding",
                                         "V. Routes",
                                         "Appendix I. Parameters"};
    g_autofree char *chapter = g_strndup(requirement->section, strcspn(requirement->section, "."));
    const int position = word_position("I II III IV V A", chapter);
    if (g_str_has_prefix(requirement->id, "v22-")) {
        return "II. What version 2.2 adds";
    }
    return position < 0 ? "Other" : titles[position];
}
