/* The adjacency table (2.1 II): every station that is heard directly, router or end node. */
#pragma once

#include "conformance/router/logic/state.h"

typedef enum {
    REF_NULL, /* no adjacency, but remembered as a router so that it cannot become an end node */
    REF_TENTATIVE,
    REF_GOOD,
    REF_SUSPECT,
    REF_LOST,
    REF_END_NODE,
    REF_ON_TRIAL /* an end node that has proved a router: it stays listed while it is tested */
} RefState;

typedef struct {
    RefPeer peer;     /* its address on this interface is the gateway, and is what gets pinged */
    uint32_t address; /* the one that bulletins list: a router's is in its hello */
    RefState state;
    Time deadline; /* of the one timer that each state has */
    uint8_t pings;
    bool needs_database;
    uint8_t version; /* of its latest envelope */
    bool sent_last_flag;

    bool heard_hello; /* until then, `address` is only the one that it gave as an end node */
    Time hello_time;
    uint16_t hello_counter;
    uint32_t frames_heard; /* since that hello */
    bool poor;             /* its quality is below the threshold (2.1 II.4) */
} RefStation;

RefStation *ref_station_add(RefRouter *router, const RefPeer *peer);

/* The entry that has this link address and is not an end node, or NULL. */
RefStation *ref_station_find_router(const RefRouter *router, const RefPeer *peer);

/* Starts the state's timer, and notes what the change means for routes and bulletins. */
void ref_station_enter(RefRouter *router, RefStation *station, RefState state);

/* Notes that the station's cost or gateway is no longer what it was. */
void ref_stations_changed(RefRouter *router);

/* Notes that an address leaves the list though its station is still there. */
void ref_stations_withdraw_quietly(RefRouter *router);

uint8_t ref_station_cost(const RefRouter *router, const RefStation *station);
guint ref_end_node_count(const RefRouter *router);
bool ref_has_room_for_neighbour(const RefRouter *router);

/* A new table from each address to the cheapest usable adjacency that has it. */
GHashTable *ref_stations_usable(const RefRouter *router);

static inline bool ref_station_is_at(const RefStation *station, guint interface, const Mac *link)
{
    return station->peer.interface == interface &&
           memcmp(station->peer.link.octets, link->octets, MAC_SIZE) == 0;
}

/* Listed for its ARP request, and not as a tested router. */
static inline bool ref_state_rests_on_arp(RefState state)
{
    return state == REF_END_NODE || state == REF_ON_TRIAL;
}

/* 2.2 II.3.3 */
static inline bool ref_state_is_usable(RefState state)
{
    return state == REF_GOOD || state == REF_SUSPECT || ref_state_rests_on_arp(state);
}

/* 2.1 IV.6: bad news is held back, so bulletins still list a lost adjacency. */
static inline bool ref_state_is_listed(RefState state)
{
    return ref_state_is_usable(state) || state == REF_LOST;
}
