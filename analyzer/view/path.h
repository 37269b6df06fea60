/* Where a datagram goes when each hop does as it was last seen to do, or else as its own table
 * says. Of equal next hops, it takes the first. */
#pragma once

#include "analyzer/view/sightings.h"

typedef struct {
    const ViewRouter *from;
    const Route *route;       /* NULL where there is only a sighting */
    const Sighting *sighting; /* NULL unless it overrules the route */
    uint32_t next_hop;        /* 0 into the router's own node group */
} Hop;

typedef enum {
    PATH_ARRIVED,  /* at a router that has the address, or lists it as an end node */
    PATH_IN_GROUP, /* at the router whose node group covers it */
    PATH_NO_ROUTE,
    PATH_LOOP,
    PATH_DEAD_HOP,  /* the next hop has fallen silent, or is supposed gone */
    PATH_DEAD_LINK, /* see link_is_dead */
    PATH_ONE_WAY,   /* the next hop does not hear the router that sends to it */
    PATH_UNKNOWN,   /* we do not know the next hop's table */
    PATH_JOINS      /* only in paths_trace_all: it goes on as an earlier path did */
} PathEnd;

struct Path {
    const ViewRouter *from;
    uint32_t destination;
    uint8_t bits; /* fewer than 32 to follow a whole prefix, whatever longer routes it holds */
    GArray *hops;
    PathEnd end;
    uint32_t last; /* the address at which it ends: for a loop, the router that it comes back to */
    const ViewRouter *last_router; /* at that address, or NULL */
};

Path path_trace(const ViewRouter *from, uint32_t destination);
Path path_trace_prefix(const ViewRouter *from, Prefix destination);
void path_clear(Path *path);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Path, path_clear)

/* Gives the handler the path from each router that `starts` marks by its place, or with NULL from
 * all. No router is passed twice, so this costs one lookup for each. */
typedef void PathHandler(void *context, const Path *path);
void paths_trace_all(const View *view, const bool *starts, Prefix destination, PathHandler *handler,
                     void *context);

/* How a path ends at the hop to this address of a router; PATH_ARRIVED, which is 0, if it gets
 * there. `link` is NULL if the graph has none. */
PathEnd hop_failure(const ViewRouter *from, const ViewRouter *to, const Link *link,
                    uint32_t address);

/* The hop that names a path's loop, wherever the path enters it: one that was seen to go against
 * its table, or else the one from the highest address. */
const Hop *path_loop_hop(const Path *path);

/* Of the link to the next hop, or of the node group; 0 if it is not known. */
uint32_t hop_cost(const Hop *hop);
uint32_t path_cost(const Path *path);

static inline bool path_arrives(const Path *path)
{
    return path->end <= PATH_IN_GROUP;
}

/* Counts back from the last hop, which is 0. NULL beyond the first. */
static inline const Hop *path_hop_from_end(const Path *path, guint back)
{
    return back < path->hops->len ? &g_array_index(path->hops, Hop, path->hops->len - 1 - back)
                                  : NULL;
}
