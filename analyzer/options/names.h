/* Routers by the names that the user typed. */
#pragma once

#include "analyzer/options/options.h"

/* The address of a known station of that name, unless the name fits a router; otherwise 0. */
uint32_t end_node_named(const Network *network, const char *text);

/* Returns NULL after complaining of a name that fits no router, or several. */
const Router *router_named(const Network *network, const char *text);

/* Returns false after complaining of a --router that fits no router. */
bool check_router_names(const Options *options, const Network *network);

/* Complains of a name that fits no router, and offers the nearest. */
void complain_of_unknown_router(const Network *network, const char *name);

void warn_of_idle_dialect_choices(const Network *network);
