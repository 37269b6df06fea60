/* The requirements catalogue, for tests. It is read on first use, relative to the project's root,
 * and lasts until the program ends. A file that cannot be read ends the test that asked for it. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <yaml.h>

bool catalogue_has(const char *id);

/* `how` is "passive", "active" or "never". False for an id that does not exist. */
bool catalogue_is_seen(const char *id, const char *how);

/* The YAML itself. These accept NULL or a node of the wrong kind, and then find nothing. */

const yaml_node_t *catalogue_root(void);
const yaml_node_t *catalogue_requirements(void);

/* The number of items in a list, or of pairs in a map. */
size_t catalogue_count(const yaml_node_t *node);
const yaml_node_t *catalogue_item(const yaml_node_t *list, size_t index);
const char *catalogue_key(const yaml_node_t *map, size_t index);
const yaml_node_t *catalogue_value(const yaml_node_t *map, const char *key);

/* A scalar's text, and "" for anything else. */
const char *catalogue_text(const yaml_node_t *scalar);
