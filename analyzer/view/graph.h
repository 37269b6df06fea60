/* The routers at one moment, and the one link graph that every answer is worked out from. It is
 * valid until the model next changes. */
#pragma once

#include "analyzer/stations/model.h"
#include "analyzer/view/advertisement.h"
#include "analyzer/view/routes.h"

typedef enum {
    LINK_MUTUAL,
    LINK_ONE_WAY,     /* the far router does not advertise the way back */
    LINK_TENTATIVE,   /* heard, but no test has been answered, so it is not advertised */
    LINK_UNCONFIRMED, /* we lack the far router's whole advertisement */
    LINK_STUB,        /* to an end node or a node group */
    LINK_DEAD,        /* still advertised, though one end is down, or the link between them */
    LINK_CUT,         /* only in a what-if */
    LINK_ABSENT       /* lost, only heard, or known only in the other direction */
} LinkState;

/* One direction of a link. Two routers that meet on several channels are joined once. */
typedef struct Link Link;
struct Link {
    Prefix prefix; /* the far router's main address, an end node, or a node group */
    ViewRouter *from;
    ViewRouter *to; /* NULL for a stub, like `reverse` */
    Link *reverse;
    LinkState state;
    bool advertised;        /* by `from` */
    bool received;          /* `to` receives what `from` sends */
    bool cut;               /* by a what-if */
    uint32_t cost;          /* the lowest that is advertised, or 0 */
    uint32_t supposed_cost; /* by a what-if, or 0 */
    uint32_t lost_frame;    /* where `from` withdrew it, or 0 */
};

struct ViewRouter {
    uint32_t address;
    guint place; /* in the view, for arrays that are kept beside it */
    const View *view;
    const Router *router;
    Advertisement own;
    GArray *links; /* by prefix */
    bool down;
    bool gone;          /* by a what-if */
    RouteTable *routes; /* private to view_routes */
};

struct View {
    const Network *network;
    GArray *routers; /* ViewRouter, by address */
    SpfOptions spf;
    bool observed_only;      /* nothing is assumed of what happens out of the monitor's earshot */
    const ViewRouter *focus; /* if set, probably the only router that will be asked about */
    const View *actual;      /* what a what-if departs from; otherwise NULL */
    void *states[PROTOCOL_COUNT];

    /* Private to route_status */
    GHashTable *health; /* for each prefix, a Health for each router by its place */
    bool all_good;
};

/* Fills in `routers` and their links. */
void graph_build(View *view);

static inline ViewRouter *view_router_at(const View *view, guint place)
{
    return &g_array_index(view->routers, ViewRouter, place);
}

ViewRouter *view_router_of(const View *view, const Router *router);

/* By any of its addresses; the first, if several use it. NULL if no router has that one. */
ViewRouter *view_router_find(const View *view, uint32_t address);

/* The link to the router or end node with this address, or NULL. */
Link *link_find(const ViewRouter *from, uint32_t address);

/* The far router advertises no way back, or has withdrawn it, and gives no sign of hearing the near
 * one. */
bool link_is_unheard(const Link *link);

typedef bool LinkFilter(const Link *link);
typedef bool RouterFilter(const ViewRouter *router);

#define UNREACHED G_MAXUINT

/* Sets `hops`, for each router by its place, over the links between routers that pass. */
void graph_count_hops(const ViewRouter *from, LinkFilter *passes, guint *hops);

/* Each Prefix that the routers which pass advertise, sorted. */
GArray *graph_destinations(const View *view, RouterFilter *passes);

const char *link_state_name(LinkState state);
