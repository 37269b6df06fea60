/* The part of a pattern that is about a bulletin's adjacencies. Their order and grouping are the
 * sender's choice (2.1 IV.6), and so are the host bits of a node group (2.1 I.2). */
#pragma once

#include "conformance/harness/script/vectors/value_set.h"

#define ADJACENCY_KEYS "lists only omits drops cost horizon"

typedef struct {
    const AddressPlan *plan;
    GArray *assertions; /* the owner releases it */
    bool nothing_else;
} AdjacencyPattern;

/* A NULL node gives a pattern that asserts nothing. */
void adjacency_pattern_read(AdjacencyPattern *pattern, Scope *scope, const YamlNode *node);

/* See pattern_distance and pattern_describe. */
unsigned adjacency_pattern_distance(const AdjacencyPattern *pattern, const Event *event,
                                    GString *differences);
void adjacency_pattern_describe(const AdjacencyPattern *pattern, const Event *event, GString *text);
