/* The part of a pattern that is about a bulletin's adjacencies. Their order and grouping are the
 * sender's choice, and so are the host bits of a node group. */
#pragma once

#include "conformance/harness/script/vectors/value_set.h"

#define LISTING_KEYS "lists only omits drops cost horizon"

typedef struct Listing Listing;

Listing *listing_read(Scope *scope, const Node *pattern);
void listing_free(Listing *listing);

/* As the pattern's functions of the same names. Without an event, it describes what is wanted. */
unsigned listing_distance(const Listing *listing, const Event *event, GString *differences);
void listing_describe(const Listing *listing, const Event *event, GString *text);
