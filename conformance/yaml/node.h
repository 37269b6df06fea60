/* Typed values from a document. Each function accepts NULL, for a key that is absent, and then
 * gives the fallback; a wrong value is recorded in the document, and gives the fallback too. */
#pragma once

#include "conformance/yaml/document.h"
#include "conformance/yaml/words.h"
#include "dissector/link/ipv4.h"

/* Checks that the node is a map with no other keys. The error suggests the nearest known key. */
void node_check_keys(const YamlNode *map, const char *keys);

/* Checks the root's `format`, which every file of ours has. Call it before any other check, since a
 * later format will have keys that we do not know. */
void node_check_format(const YamlNode *root, int64_t newest);

/* NULL if the key is absent. node_need makes that an error. */
const YamlNode *node_get(const YamlNode *map, const char *key);
const YamlNode *node_need(const YamlNode *map, const char *key);

/* The position of the one key of the set that the map must have. `value` is set if it has. */
int node_one_of(const YamlNode *map, const char *keys, const YamlNode **value);

/* As a list: a lone value counts as a list of one, and nothing as an empty one. */
guint node_count(const YamlNode *list);
const YamlNode *node_item(const YamlNode *list, guint index);

/* As a map whose keys are the user's own. */
guint node_pair_count(const YamlNode *map);

static inline const YamlNode *node_key_at(const YamlNode *map, guint index)
{
    return map->keys->pdata[index];
}

static inline const YamlNode *node_value_at(const YamlNode *map, guint index)
{
    return map->items->pdata[index];
}

const char *node_text(const YamlNode *node, const char *fallback);
bool node_flag(const YamlNode *node, bool fallback);

/* Decimal, or hexadecimal after 0x. */
int64_t node_integer(const YamlNode *node, int64_t low, int64_t high, int64_t fallback);
double node_number(const YamlNode *node, double low, double high, double fallback);

/* A number of seconds above 0, up to a year. */
Time node_seconds(const YamlNode *node, Time fallback);

/* The position of the node's word in the set. */
int node_choice(const YamlNode *node, const char *words, int fallback);

/* A bit for each word of a list, by its position in the set. */
uint32_t node_choices(const YamlNode *list, const char *words);

uint32_t node_address(const YamlNode *node, uint32_t fallback);

/* ADDRESS/BITS, or an address alone for /32. Host bits are kept. */
Prefix node_prefix(const YamlNode *node, Prefix fallback);

/* Records "unknown KIND 'NAME'", with the nearest of the set. */
void node_fail_unknown(const YamlNode *node, const char *kind, const char *name, const char *words);
