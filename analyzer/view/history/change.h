/* One thing that happened to the network. It is valid during the callback only. */
#pragma once

#include "analyzer/stations/model.h"
#include "analyzer/view/routes.h"

typedef enum {
    CHANGE_ROUTER, /* its status */
    CHANGE_RESTART,
    CHANGE_ADJACENCY,
    CHANGE_COST,
    CHANGE_GROUP, /* a node group is offered or withdrawn */
    CHANGE_ROUTE,
    CHANGE_SPREAD, /* how far, and how fast, a router's changed list has travelled */
    CHANGE_KIND_COUNT
} ChangeKind;

/* `route` is NULL where there is none. */
typedef struct {
    const RouteTable *table;
    const Route *route;
} RouteChoice;

typedef struct {
    uint32_t sequence;
    uint8_t subsequence;
    uint32_t first_frame;
    Time duration; /* until the last router that got it did */
    uint32_t reached;
    uint32_t expected;  /* the other routers that the monitor hears */
    uint32_t straggler; /* the last to get it, or one that did not; 0 if there is none */
    uint8_t horizon;
} Spread;

typedef struct {
    ChangeKind kind;
    uint32_t frame;
    Time time;
    uint32_t router;
    Callsign callsign; /* the router's, since its address may not tell it apart */
    Prefix prefix;     /* the neighbour, group or destination */

    const char *old_state; /* NULL for what was not there before */
    const char *new_state;
    uint32_t old_cost; /* 0: not listed */
    uint32_t new_cost;
    RouteChoice old_route;
    RouteChoice new_route;
    Spread spread;
} Change;

typedef void ChangeHandler(void *context, const Network *network, const Change *change);
