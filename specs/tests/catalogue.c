#include "specs/tests/catalogue.h"

#include <stdio.h>
#include <string.h>

#include "dissector/tests/test.h"

#define CATALOGUE_PATH "specs/requirements.yaml"

static yaml_document_t document;

static bool parse(FILE *file)
{
    yaml_parser_t parser;
    if (!yaml_parser_initialize(&parser)) {
        return false;
    }
    yaml_parser_set_input_file(&parser, file);
    const bool parsed = yaml_parser_load(&parser, &document);
    if (!parsed) {
        test_context(CATALOGUE_PATH ":%zu: %s", parser.problem_mark.line + 1,
                     parser.problem ? parser.problem : "out of memory");
    }
    yaml_parser_delete(&parser);
    return parsed;
}

const yaml_node_t *catalogue_root(void)
{
    static bool loaded;
    if (!loaded) {
        FILE *catalogue_file = fopen(CATALOGUE_PATH, "rb");
        REQUIRE(catalogue_file);
        loaded = parse(catalogue_file);
        (void)fclose(catalogue_file);
        REQUIRE(loaded);
    }
    return yaml_document_get_root_node(&document);
}

const yaml_node_t *catalogue_requirements(void)
{
    return catalogue_value(catalogue_root(), "requirements");
}

static bool is_kind(const yaml_node_t *node, yaml_node_type_t kind)
{
    return node && node->type == kind;
}

size_t catalogue_count(const yaml_node_t *node)
{
    if (is_kind(node, YAML_SEQUENCE_NODE)) {
        return (size_t)(node->data.sequence.items.top - node->data.sequence.items.start);
    }
    if (is_kind(node, YAML_MAPPING_NODE)) {
        return (size_t)(node->data.mapping.pairs.top - node->data.mapping.pairs.start);
    }
    return 0;
}

const yaml_node_t *catalogue_item(const yaml_node_t *list, size_t index)
{
    if (!is_kind(list, YAML_SEQUENCE_NODE) || index >= catalogue_count(list)) {
        return NULL;
    }
    return yaml_document_get_node(&document, list->data.sequence.items.start[index]);
}

const char *catalogue_key(const yaml_node_t *map, size_t index)
{
    if (!is_kind(map, YAML_MAPPING_NODE) || index >= catalogue_count(map)) {
        return "";
    }
    const int key = map->data.mapping.pairs.start[index].key;
    return catalogue_text(yaml_document_get_node(&document, key));
}

const yaml_node_t *catalogue_value(const yaml_node_t *map, const char *key)
{
    if (!is_kind(map, YAML_MAPPING_NODE)) {
        return NULL;
    }
    for (size_t i = 0; i < catalogue_count(map); i++) {
        if (strcmp(catalogue_key(map, i), key) == 0) {
            return yaml_document_get_node(&document, map->data.mapping.pairs.start[i].value);
        }
    }
    return NULL;
}

const char *catalogue_text(const yaml_node_t *scalar)
{
    return is_kind(scalar, YAML_SCALAR_NODE) ? (const char *)scalar->data.scalar.value : "";
}

static const yaml_node_t *find(const char *id)
{
    const yaml_node_t *requirements = catalogue_requirements();
    for (size_t i = 0; id && i < catalogue_count(requirements); i++) {
        const yaml_node_t *entry = catalogue_item(requirements, i);
        if (strcmp(catalogue_text(catalogue_value(entry, "id")), id) == 0) {
            return entry;
        }
    }
    return NULL;
}

bool catalogue_has(const char *id)
{
    return find(id) != NULL;
}

bool catalogue_is_seen(const char *id, const char *how)
{
    const yaml_node_t *seen = catalogue_value(find(id), "seen");
    for (size_t i = 0; i < catalogue_count(seen); i++) {
        if (strcmp(catalogue_text(catalogue_item(seen, i)), how) == 0) {
            return true;
        }
    }
    return false;
}
