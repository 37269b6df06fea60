/* Whether a route delivers, judged along the path that its datagrams really take. */
#pragma once

#include "analyzer/view/path.h"

typedef enum {
    HEALTH_GOOD,     /* nothing is known against it */
    HEALTH_DOUBTFUL, /* it crosses a suspect link, or one that is not yet known to work */
    HEALTH_BROKEN
} HealthLevel;

/* All zero when good. */
typedef struct {
    uint8_t level; /* HealthLevel */
    uint8_t end;   /* PathEnd; PATH_ARRIVED over a suspect link */
    uint32_t from; /* the hop at fault: the router that sends, and the address that it sends to */
    uint32_t to;
} Health;

/* What the reports show of a route, beside what its protocol computed. */
typedef struct {
    Health health;
    const Sighting *sighting; /* NULL unless the router was last seen to use another next hop */
    Evidence evidence;
} RouteStatus;

/* It is advertised and not known to be dead, but one of its ends suspects the other. */
bool link_is_doubtful(const Link *link);

Health path_health(const Path *path);

/* `route` is in `table`, which is the router's. Where anything in the view is amiss, the first call
 * for a prefix walks there from every router, and the view keeps the result; the view's focus walks
 * only its own path. */
RouteStatus route_status(const ViewRouter *router, const RouteTable *table, const Route *route);

/* The same for one hop of a path, with that path's health from there on. */
RouteStatus hop_status(const Path *path, const Hop *hop);

/* True if the router at `from` has stopped hearing its neighbour at `to`, and has not dropped it.
 */
bool router_suspects(const Network *network, uint32_t from, uint32_t to);

const char *health_name(HealthLevel level);
