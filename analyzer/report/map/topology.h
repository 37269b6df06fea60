/* The network as its routers' own lists describe it: what there is to draw. */
#pragma once

#include "analyzer/protocols/rspf/inference/snapshot.h"

typedef enum {
    SITE_HEARD,
    SITE_UNHEARD, /* a router known only from relayed bulletins */
    SITE_SILENT,  /* we no longer hear it, but its neighbours may */
    SITE_DOWN,
    SITE_GONE, /* only supposed */
    SITE_END_NODE,
    SITE_GROUP
} SiteKind;

typedef struct {
    Prefix prefix; /* a router goes by its main address */
    SiteKind kind;
    const Router *router; /* NULL for an end node or a group */
} Site;

typedef enum {
    ARC_MUTUAL,
    ARC_ONE_WAY,
    ARC_TENTATIVE,   /* heard, but no test has been answered, so it is not listed and has no cost */
    ARC_UNCONFIRMED, /* we lack the far router's whole list */
    ARC_STUB,        /* to an end node or a group */
    ARC_DEAD,        /* still listed, though one end is down */
    ARC_CUT          /* only supposed */
} ArcKind;

/* One direction of a link: `from` lists `to`, or at least hears it. */
typedef struct {
    Prefix from;
    Prefix to;
    ArcKind kind;
    uint8_t cost;
    uint8_t actual_cost; /* differs where another is supposed */
} Arc;

typedef struct {
    const Network *network;
    GArray *sites; /* sorted */
    GArray *arcs;  /* sorted by both ends */
} Topology;

/* `supposed` is NULL, or what would become of `actual`. Valid as long as the snapshots. */
Topology *topology_new(const Snapshot *actual, const Snapshot *supposed);
void topology_free(Topology *topology);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Topology, topology_free)

/* Keeps these routers (RouterView pointers), their links, and what is at the far ends. */
void topology_narrow(Topology *topology, const GPtrArray *views);

const Site *topology_site(const Topology *topology, Prefix prefix);

/* The other direction of the same link, or NULL. */
const Arc *topology_reverse(const Topology *topology, const Arc *arc);

/* An address, or a group's prefix. */
AddressText site_name(Prefix prefix);

/* The text of its hello, made printable; empty if there is none. The caller frees it. */
char *site_hello_text(const Site *site);

const char *site_kind_name(SiteKind kind);
const char *arc_kind_name(ArcKind kind);
