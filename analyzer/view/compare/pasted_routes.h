/* A router's own route table, as someone pasted it: JNOS's `route`, or Linux's `ip route`. */
#pragma once

#include "analyzer/base/common.h"
#include "dissector/link/ipv4.h"

enum {
    LIMIT_PASTED_OCTETS = 4 * 1024 * 1024
};

typedef enum {
    PASTED_RSPF,
    PASTED_OTHER,   /* manual, or another protocol's */
    PASTED_UNMARKED /* Linux does not say for a daemon that gives no protocol */
} PastedSource;

typedef struct {
    Prefix prefix;
    uint32_t gateway; /* 0: the destination is on the link */
    uint32_t cost;
    bool has_cost; /* Linux's metric is no RSPF cost */
    PastedSource source;
    uint32_t line;
} PastedRoute;

/* Prompts, headings and blank lines are passed over. A line that starts like a route and cannot be
 * read is an error, and so is a text without any table. Returns an array of PastedRoute. */
GArray *pasted_routes_parse(const char *name, const char *text, GError **error);
