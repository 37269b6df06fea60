/* The differences between two of a router's lists. */
#pragma once

#include "analyzer/protocols/rspf/routing/bulletin.h"

/* A cost of 0 is "not listed". */
typedef void ListChangeHandler(void *context, Prefix prefix, uint8_t old_cost, uint8_t new_cost);

/* Calls the handler for each prefix that is gone, then for each that is new or has another cost.
 * Either list may be NULL. */
void lists_compare(const Bulletin *old, const Bulletin *new, ListChangeHandler *handler,
                   void *context);
