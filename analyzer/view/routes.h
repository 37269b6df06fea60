/* A routing table, and the choice of a route from it. */
#pragma once

#include "analyzer/seam/protocol.h"
#include "analyzer/view/evidence.h"

typedef enum {
    ROUTE_LEARNED,
    ROUTE_OWN_GROUP,    /* the router serves this node group itself; there is no next hop */
    ROUTE_LAST_RESORT,  /* used only if nothing else matches */
    ROUTE_STATIC,       /* a manual route to the same neighbour takes its place */
    ROUTE_NOT_INSTALLED /* the dialect computes it, but does not use it */
} RouteKind;

typedef struct {
    Prefix prefix;
    RouteKind kind;
    uint32_t cost;
    uint32_t shortest_cost; /* lower than `cost` where the dialect passes over a cheaper path */
    uint32_t next_hop;
    uint32_t parent;    /* the router that advertises the prefix */
    uint32_t frame;     /* that advertisement's */
    Evidence evidence;  /* the weakest on the path */
    uint32_t first_hop; /* index into the table's `hops` */
    uint32_t hop_count;
} Route;

struct RouteTable {
    GArray *routes;      /* Route, sorted by prefix */
    GArray *hops;        /* each route's equal-cost next hops, in rising order */
    uint64_t lengths;    /* a bit for each length of prefix that it has */
    bool first_hop_wins; /* otherwise the router may take any of equal next hops */
};

/* Settings of the routers that are not on the air, and so come from the user. */
typedef struct {
    uint32_t maximum_cost; /* RSPF 2.1 V.2; 0 leaves it to the dialect */
    bool use_erp;
} SpfOptions;

RouteTable *route_table_new(void);
RouteTable *route_table_ref(RouteTable *table);
void route_table_free(RouteTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RouteTable, route_table_free)

/* Call once the routes are in, before any search. */
void route_table_finish(RouteTable *table);
Route *route_table_find(const RouteTable *table, Prefix prefix);

/* The longest match that covers the whole prefix. NULL if none. */
const Route *route_table_match(const RouteTable *table, Prefix prefix);

/* The route that a datagram for this address takes. */
static inline const Route *route_table_lookup(const RouteTable *table, uint32_t address)
{
    return route_table_match(table, prefix_of_host(address));
}

/* Of the route's prefix, next hops and cost. It is 0 only for NULL. */
uint64_t route_hash(const RouteTable *table, const Route *route);

static inline uint32_t route_next_hop(const RouteTable *table, const Route *route, uint32_t index)
{
    return g_array_index(table->hops, uint32_t, route->first_hop + index);
}

/* True for the routes that the protocol puts into the router's table. */
static inline bool route_is_installed(const Route *route)
{
    return route->kind < ROUTE_STATIC;
}
