/* What there is to draw of a view: its routers and stubs, and the links that are not absent. */
#pragma once

#include "analyzer/view/view.h"

typedef enum {
    MAP_HEARD,
    MAP_UNHEARD, /* a router known only from what others pass on */
    MAP_SILENT,  /* we no longer hear it, but its neighbours may */
    MAP_DOWN,
    MAP_GONE, /* only in a what-if */
    MAP_END_NODE,
    MAP_GROUP
} MapNodeKind;

typedef struct {
    Prefix prefix; /* a router goes by its main address */
    MapNodeKind kind;
    const Router *router; /* NULL for an end node or a group */
} MapNode;

typedef struct {
    const Network *network;
    GArray *nodes;    /* sorted */
    GPtrArray *links; /* sorted by both ends */
} Topology;

/* With `only`, an array of ViewRouter, it has just their links and what is at the far ends. */
Topology *topology_new(const View *view, const GPtrArray *only);
void topology_free(Topology *topology);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Topology, topology_free)

/* An address, or a group's prefix. */
AddressText map_prefix_name(Prefix prefix);

/* The same for a node, or either end of a link. Routers that share an address are numbered. */
AddressText map_node_name(const MapNode *node);
AddressText map_start_name(const Link *link);
AddressText map_end_name(const Link *link);

uint64_t map_node_order(const MapNode *node);

/* None if it has none, or that is not known. */
Callsign map_node_callsign(const Network *network, const MapNode *node);

/* The text of its hello, made printable; empty if there is none. The caller frees it. */
char *map_node_hello_text(const MapNode *node);

const char *map_node_kind_name(MapNodeKind kind);

typedef struct {
    char text[32];
} LinkClass;

/* The name of its state, and after that "doubtful" if it is. */
LinkClass map_link_class(const Link *link);
