/* The catalogue of specs/requirements.yaml. */
#pragma once

#include "conformance/yaml/node.h"

#define LEVEL_NAMES "MAY SHOULD MUST"

typedef enum {
    LEVEL_MAY,
    LEVEL_SHOULD,
    LEVEL_MUST
} Level;

typedef struct {
    const char *id;
    const char *section; /* in 2.1 if it is there, and otherwise in 2.2 */
    const char *text;
    const char *ruling; /* our reading of it, as its anchor in specs/rulings.md, or NULL */
    Level level;
    bool active; /* a harness can test it */
    bool passive;
    guint position;
} Requirement;

typedef struct {
    Document *document;
    GArray *requirements; /* in the order of the text */
    GString *ids;
    GString *rulings; /* the names that its requirements use */
} Catalogue;

Catalogue *catalogue_load(const char *path, GError **error);
void catalogue_free(Catalogue *catalogue);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Catalogue, catalogue_free)

/* NULL for an unknown id. */
const Requirement *catalogue_find(const Catalogue *catalogue, const char *id);

const char *level_name(Level level);

/* "IV. Bulletins and flooding", for any section of that chapter. */
const char *chapter_title(const Requirement *requirement);
