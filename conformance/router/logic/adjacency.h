/* The state machine of one adjacency (2.2 II.3, table II-1; 2.1 III for end nodes). */
#pragma once

#include "conformance/router/logic/stations.h"

typedef enum {
    REF_EVENT_HELLO,
    REF_EVENT_HELLO_NO_TEST, /* a hello, at a router that runs version 21 */
    REF_EVENT_FRAME,         /* any frame from the station, to us or to all */
    REF_EVENT_PING_REPLY,
    REF_EVENT_POOR_QUALITY,
    REF_EVENT_TIMER,        /* the timer of its state has run out */
    REF_EVENT_PINGS_FAILED, /* the same, after `maxping` pings */
    REF_EVENT_RENUMBERED,
    REF_EVENT_ARP_REQUEST,
    REF_EVENT_IS_ROUTER,         /* an end node has turned out to be a router */
    REF_EVENT_IS_ROUTER_NO_TEST, /* the same, at a router that runs version 21 */
    REF_EVENT_IS_ALIAS /* an end node has turned out to be a neighbour's further address */
} RefEvent;

/* An event that the state has no row for changes nothing. Returns false if the station has been
 * removed from the router's table, and freed. */
bool ref_adjacency_event(RefRouter *router, RefStation *station, RefEvent event);
