/* Every router's table at one moment, and where a datagram goes when each hop uses its own. */
#pragma once

#include "analyzer/protocols/rspf/inference/snapshot.h"

typedef struct Atlas Atlas;

/* The snapshot must outlive it. Tables are worked out as they are needed. */
Atlas *atlas_new(const Snapshot *snapshot, SpfOptions options);
void atlas_free(Atlas *atlas);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Atlas, atlas_free)

const RouteTable *atlas_table(Atlas *atlas, const RouterView *view);

typedef struct {
    const RouterView *view;
    const RouteTable *table;
    const Route *route;
    uint8_t link_cost;         /* to the next hop; 0 if its list does not say */
    const LsdbEntry *bulletin; /* the one that lists the route's prefix, as this router holds it */
} Hop;

typedef enum {
    PATH_ARRIVED,  /* at a router that has the address, or lists it as an end node */
    PATH_IN_GROUP, /* at the router whose node group covers it */
    PATH_NO_ROUTE,
    PATH_LOOP,
    PATH_DEAD_HOP, /* the next hop has fallen silent, or is supposed gone */
    PATH_ONE_WAY,  /* the next hop does not hear the router that sends to it */
    PATH_UNKNOWN   /* we do not know the next hop's table */
} PathEnd;

typedef struct {
    GArray *hops;
    PathEnd end;
    uint32_t last; /* the address at which it ends: for a loop, the router that it comes back to */
    uint32_t cost; /* of the links, and of the node group */
} Path;

/* Of equal next hops, it takes the first. */
Path atlas_trace(Atlas *atlas, const Router *from, uint32_t destination);
void path_clear(Path *path);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Path, path_clear)

static inline bool path_arrives(const Path *path)
{
    return path->end <= PATH_IN_GROUP;
}

typedef struct {
    const Router *router;
    GArray *prefixes;
} Loss;

/* For each router that is left, the destinations that its datagrams reach `before` and not `after`.
 * The addresses of routers that are gone are not counted. An array of Loss. */
GArray *atlas_losses(Atlas *before, Atlas *after);
