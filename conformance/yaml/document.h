/* A YAML file as a tree whose nodes have a line and column. A document keeps its first error, so
 * a loader can read every value and check once at the end. */
#pragma once

#include "analyzer/base/common.h"

enum {
    LIMIT_YAML_OCTETS = 1024 * 1024,
    LIMIT_YAML_DEPTH = 32,
    LIMIT_YAML_TAG_OCTETS = 1024, /* of all %TAG lines together */
    LIMIT_YAML_NODES = 100000     /* with every alias counted as what it stands for */
};

typedef struct Document Document;

typedef enum {
    NODE_EMPTY, /* nothing, "~" or "null" */
    NODE_TEXT,
    NODE_LIST,
    NODE_MAP
} NodeKind;

typedef struct {
    NodeKind kind;
    Document *document;
    unsigned line; /* both from 1 */
    unsigned column;
    bool is_block; /* text under a | sign: its first line is the one after `line` */
    char *text;
    GPtrArray *items;    /* YamlNode: a list's items, or a map's values */
    GPtrArray *keys;     /* YamlNode: a map's keys */
    unsigned node_total; /* the nodes in it, itself included */
    unsigned height;
} YamlNode;

struct Document {
    char *path;
    char *text;
    const YamlNode *root; /* never NULL */
    GPtrArray *nodes;
    GError *error; /* "FILE:LINE:COLUMN: cause" */
};

Document *document_load(const char *path, GError **error);
Document *document_parse(const char *name, const char *text, GError **error);
void document_free(Document *document);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Document, document_free)

/* Returns false, with a copy of the first error, if there was one. */
bool document_check(const Document *document, GError **error);
bool documents_check(const GPtrArray *documents, GError **error);

/* Records an error at this node, unless the document has one already. */
void node_fail(const YamlNode *node, const char *format, ...) G_GNUC_PRINTF(2, 3);
