/* Builds the tree from libyaml's events. Its own loader would put no limit on aliases or depth. */
#include "conformance/yaml/document.h"

#include <yaml.h>

#include "analyzer/base/text_file.h"

typedef struct {
    Document *document;
    yaml_parser_t parser;
    GHashTable *anchors;
} TreeBuilder;

void node_fail(const YamlNode *node, const char *format, ...)
{
    g_autofree char *cause = FORMATTED(format);
    Document *document = node->document;
    if (!document->error) {
        SET_ERROR(&document->error, "%s:%u:%u: %s", document->path, node->line, node->column,
                  cause);
    }
}

/* Names the stray characters from editors and web pages that libyaml's message does not. */
static const char *stray_text_hint(const char *text, size_t line)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", (gint)line + 2);
    const char *start = g_strv_length(lines) > line ? lines[line] + strspn(lines[line], " ") : "";
    if (*start == '\t') {
        return "this line is indented with a tab; YAML needs spaces";
    }
    if (g_str_has_prefix(start, "```")) {
        return "this line is a Markdown fence, and no part of the YAML";
    }
    return strstr(text, "\xC2\xA0")
               ? "the file has a no-break space, perhaps from a web page; YAML needs plain spaces"
               : NULL;
}

static void fail_in_parser(TreeBuilder *builder)
{
    const yaml_parser_t *parser = &builder->parser;
    Document *document = builder->document;
    g_autoptr(GString) cause = g_string_new(parser->problem ? parser->problem : "out of memory");
    unsigned line = (unsigned)parser->problem_mark.line + 1;
    unsigned column = (unsigned)parser->problem_mark.column + 1;
    if (parser->error == YAML_READER_ERROR) {
        text_locate(document->text, parser->problem_offset, &line, &column);
    } else if (stray_text_hint(document->text, line - 1)) {
        g_string_assign(cause, stray_text_hint(document->text, line - 1));
    } else if (parser->context) {
        g_string_append_printf(cause, ", %s that starts at line %zu", parser->context,
                               parser->context_mark.line + 1);
    }
    node_fail(&(YamlNode){.document = document, .line = line, .column = column}, "%s", cause->str);
}

/* After an error every event is an end, so that all the loops finish. */
static yaml_event_t next_event(TreeBuilder *builder)
{
    yaml_event_t event = {.type = YAML_NO_EVENT};
    if (!builder->document->error && !yaml_parser_parse(&builder->parser, &event)) {
        fail_in_parser(builder);
    }
    return event;
}

static bool is_end(const yaml_event_t *event)
{
    return event->type != YAML_SCALAR_EVENT && event->type != YAML_ALIAS_EVENT &&
           event->type != YAML_SEQUENCE_START_EVENT && event->type != YAML_MAPPING_START_EVENT;
}

static void free_node(void *data)
{
    YamlNode *node = data;
    g_free(node->text);
    g_clear_pointer(&node->items, g_ptr_array_unref);
    g_clear_pointer(&node->keys, g_ptr_array_unref);
    g_free(node);
}

static YamlNode *new_node(Document *document, yaml_mark_t mark)
{
    YamlNode *node = g_new(YamlNode, 1);
    *node = (YamlNode){.document = document,
                       .line = (unsigned)mark.line + 1,
                       .column = (unsigned)mark.column + 1,
                       .node_total = 1};
    g_ptr_array_add(document->nodes, node);
    return node;
}

static void read_scalar(YamlNode *node, const yaml_event_t *event)
{
    const char *text = (const char *)event->data.scalar.value;
    const bool plain = event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE;
    if (strlen(text) != event->data.scalar.length) {
        node_fail(node, "text may not hold a NUL character");
    }
    if (!plain || (*text && strcmp(text, "~") != 0 && g_ascii_strcasecmp(text, "null") != 0)) {
        node->kind = NODE_TEXT;
        node->text = g_strdup(text);
        node->is_block = event->data.scalar.style == YAML_LITERAL_SCALAR_STYLE;
    }
}

static void add_child(YamlNode *parent, GPtrArray *to, YamlNode *child)
{
    g_ptr_array_add(to, child);
    parent->node_total += child->node_total;
    parent->height = MAX(parent->height, child->height + 1);
    if (parent->node_total > LIMIT_YAML_NODES) {
        node_fail(parent, "this holds more than %d values once its aliases are expanded",
                  LIMIT_YAML_NODES);
    } else if (parent->height > LIMIT_YAML_DEPTH) {
        node_fail(parent, "this is nested more than %d deep once its aliases are expanded",
                  LIMIT_YAML_DEPTH);
    }
}

static void check_keys(const YamlNode *map)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    FOR_EACH (YamlNode, key, map->keys) {
        const YamlNode *duplicate = key->text ? g_hash_table_lookup(seen, key->text) : NULL;
        if (!key->text) {
            node_fail(key, "a key must be a word");
        } else if (duplicate) {
            node_fail(key, "'%s' is given twice; the first is at line %u", key->text,
                      duplicate->line);
        } else {
            g_hash_table_insert(seen, key->text, key);
        }
    }
}

static YamlNode *read_node(TreeBuilder *builder, unsigned depth);

static void read_children(TreeBuilder *builder, YamlNode *node, NodeKind kind, unsigned depth)
{
    node->kind = kind;
    node->items = g_ptr_array_new();
    node->keys = kind == NODE_MAP ? g_ptr_array_new() : NULL;
    if (depth >= LIMIT_YAML_DEPTH) {
        node_fail(node, "this is nested more than %d deep", LIMIT_YAML_DEPTH);
    }
    for (YamlNode *child; (child = read_node(builder, depth + 1));) {
        const bool is_key = node->keys && node->keys->len == node->items->len;
        add_child(node, is_key ? node->keys : node->items, child);
    }
    if (node->keys) {
        check_keys(node);
    }
}

/* An anchor counts once its node is complete, so that no node can hold itself. */
static YamlNode *build_node(TreeBuilder *builder, const yaml_event_t *event, unsigned depth)
{
    YamlNode *node = new_node(builder->document, event->start_mark);
    const yaml_char_t *anchor = NULL;
    if (event->type == YAML_ALIAS_EVENT) {
        YamlNode *target = g_hash_table_lookup(builder->anchors, event->data.alias.anchor);
        if (target) {
            return target;
        }
        node_fail(node, "no anchor '%s' ends before this alias", event->data.alias.anchor);
    } else if (event->type == YAML_SCALAR_EVENT) {
        anchor = event->data.scalar.anchor;
        read_scalar(node, event);
    } else if (event->type == YAML_SEQUENCE_START_EVENT) {
        anchor = event->data.sequence_start.anchor;
        read_children(builder, node, NODE_LIST, depth);
    } else {
        anchor = event->data.mapping_start.anchor;
        read_children(builder, node, NODE_MAP, depth);
    }
    if (anchor) {
        g_hash_table_insert(builder->anchors, g_strdup((const char *)anchor), node);
    }
    return node;
}

/* Returns NULL at the end of the enclosing list, map or document. */
static YamlNode *read_node(TreeBuilder *builder, unsigned depth)
{
    yaml_event_t event = next_event(builder);
    YamlNode *node = is_end(&event) ? NULL : build_node(builder, &event, depth);
    yaml_event_delete(&event);
    return node;
}

static void read_stream(TreeBuilder *builder)
{
    Document *document = builder->document;
    for (yaml_event_type_t type = YAML_STREAM_START_EVENT;
         type != YAML_STREAM_END_EVENT && type != YAML_NO_EVENT;) {
        yaml_event_t event = next_event(builder);
        type = event.type;
        yaml_event_delete(&event);
        const YamlNode *root = type == YAML_DOCUMENT_START_EVENT ? read_node(builder, 0) : NULL;
        if (root && root->kind != NODE_EMPTY) {
            if (document->root) {
                node_fail(root, "a second document starts here; a file holds one");
            }
            document->root = root;
        }
    }
    if (!document->root) {
        node_fail(&(YamlNode){.document = document, .line = 1, .column = 1}, "the file is empty");
    }
}

/* To libyaml, NEL and Unicode's two separators end a line too. */
static bool starts_line(const char *text, const char *at)
{
    const char *previous = g_utf8_find_prev_char(text, at);
    const gunichar before = previous ? g_utf8_get_char_validated(previous, at - previous) : '\n';
    return before == '\n' || before == '\r' || before == 0x85 || before == 0x2028 ||
           before == 0x2029;
}

/* libyaml compares each %TAG with all before it, within one call, and then copies a prefix for each
 * node that uses it. Both take quadratic time, so this must be found in the text. */
static void check_tag_directives(Document *document)
{
    const char *text = document->text;
    size_t octets = 0;
    for (const char *at = text; *at && !document->error; at++) {
        if (*at == '%' && strncmp(at, "%TAG", strlen("%TAG")) == 0 && starts_line(text, at) &&
            (octets += strcspn(at, "\r\n")) > LIMIT_YAML_TAG_OCTETS) {
            YamlNode place = {.document = document};
            text_locate(text, (size_t)(at - text), &place.line, &place.column);
            node_fail(&place,
                      "the %%TAG lines come to more than %d octets; tags mean nothing here, so "
                      "remove them",
                      LIMIT_YAML_TAG_OCTETS);
        }
    }
}

Document *document_parse(const char *name, const char *text, GError **error)
{
    g_autoptr(Document) document = g_new0(Document, 1);
    document->path = g_strdup(name);
    document->text = g_strdup(text);
    document->nodes = g_ptr_array_new_with_free_func(free_node);
    g_autoptr(GHashTable) anchors = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    TreeBuilder builder = {.document = document, .anchors = anchors};
    check_tag_directives(document);
    if (yaml_parser_initialize(&builder.parser)) {
        yaml_parser_set_encoding(&builder.parser, YAML_UTF8_ENCODING);
        yaml_parser_set_input_string(&builder.parser, (const uint8_t *)text, strlen(text));
        read_stream(&builder);
        yaml_parser_delete(&builder.parser);
    } else {
        fail_in_parser(&builder);
    }
    return document_check(document, error) ? g_steal_pointer(&document) : NULL;
}

Document *document_load(const char *path, GError **error)
{
    g_autofree char *text = text_file_read(path, LIMIT_YAML_OCTETS, STRAY_REFUSED, error);
    return text ? document_parse(path, text, error) : NULL;
}

void document_free(Document *document)
{
    g_free(document->path);
    g_free(document->text);
    g_ptr_array_unref(document->nodes);
    g_clear_error(&document->error);
    g_free(document);
}

bool document_check(const Document *document, GError **error)
{
    if (document->error) {
        g_propagate_error(error, g_error_copy(document->error));
    }
    return !document->error;
}

bool documents_check(const GPtrArray *documents, GError **error)
{
    FOR_EACH (const Document, document, documents) {
        if (!document_check(document, error)) {
            return false;
        }
    }
    return true;
}
