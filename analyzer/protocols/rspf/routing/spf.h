/* Shortest path first (2.1 V), over one router's own database. */
#pragma once

#include "analyzer/protocols/rspf/routing/lsdb.h"
#include "analyzer/view/routes.h"
#include "dissector/rspf/dialect.h"

typedef struct {
    const Dialect *dialect;
    SpfOptions options;
    const GArray *database;
    const LsdbEntry *own;        /* its bulletin lists the first hops */
    const GArray *own_addresses; /* uint32_t: no route leads to these, or through them */
} SpfInput;

RouteTable *spf_run(const SpfInput *input);
