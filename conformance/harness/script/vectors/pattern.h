/* A partial description of an event: only the fields that a vector names are compared. */
#pragma once

#include "conformance/harness/script/vectors/adjacency_pattern.h"

typedef struct {
    EventKind kind;
    const AddressPlan *plan;
    int to;                       /* a station, or -1 */
    GPtrArray *conditions;        /* ValueSet */
    AdjacencyPattern adjacencies; /* empty except for a bulletin */
} Pattern;

Pattern *pattern_read(Scope *scope, EventKind kind, const YamlNode *node);
void pattern_free(Pattern *pattern);

/* The field of this kind of event that the node names. */
Field field_read(EventKind kind, const YamlNode *name);

/* How far an event is from matching: 0 for a match, and UINT_MAX for another kind of event.
 * `differences`, unless NULL, gets "field: expected X, seen Y" for each. */
unsigned pattern_distance(const Pattern *pattern, const Event *event, GString *differences);

/* Appends "a bulletin (origin X, sequence 7)": the fields that the pattern names, with the event's
 * values, or with the expected ones if `event` is NULL. */
void pattern_describe(const Pattern *pattern, const Event *event, GString *text);
