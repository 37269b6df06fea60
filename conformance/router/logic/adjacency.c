#include "conformance/router/logic/adjacency.h"

#include "conformance/router/logic/transmit.h"

typedef enum {
    NOTHING,
    SEND_PING,
    SEND_DATABASE, /* 2.1 IV.3 */
    REMOVE
} Action;

/* Entering a state starts its timer, even if the state is the same. */
/* clang-format off */
static const struct {
    RefState state;
    RefEvent event;
    Action action;
    RefState next;
} transitions[] = {
    {REF_NULL,      REF_EVENT_HELLO,         SEND_PING,     REF_TENTATIVE}, /* 2.2 II.3.1 */
    {REF_NULL,      REF_EVENT_HELLO_NO_TEST, SEND_DATABASE, REF_GOOD},      /* 2.1 II.3 */
    {REF_NULL,      REF_EVENT_ARP_REQUEST,   NOTHING,       REF_END_NODE},  /* 2.1 III */
    {REF_NULL,      REF_EVENT_FRAME,         NOTHING,       REF_NULL},
    {REF_NULL,      REF_EVENT_TIMER,         REMOVE,        REF_NULL},

    {REF_TENTATIVE, REF_EVENT_PING_REPLY,    SEND_DATABASE, REF_GOOD},      /* 2.2 II.3.1 */
    {REF_TENTATIVE, REF_EVENT_TIMER,         SEND_PING,     REF_TENTATIVE}, /* 2.2 II.3.1 */
    {REF_TENTATIVE, REF_EVENT_PINGS_FAILED,  NOTHING,       REF_NULL},      /* 2.2 II.3.1 */
    {REF_TENTATIVE, REF_EVENT_RENUMBERED,    NOTHING,       REF_NULL},

    {REF_GOOD,      REF_EVENT_FRAME,         NOTHING,       REF_GOOD},      /* 2.2 II.3.2 */
    {REF_GOOD,      REF_EVENT_TIMER,         SEND_PING,     REF_SUSPECT},   /* 2.2 II.3.2 */
    {REF_GOOD,      REF_EVENT_POOR_QUALITY,  SEND_PING,     REF_SUSPECT},   /* 2.2 II.5 */
    {REF_GOOD,      REF_EVENT_RENUMBERED,    NOTHING,       REF_NULL},

    {REF_SUSPECT,   REF_EVENT_FRAME,         NOTHING,       REF_GOOD},      /* 2.2 table II-1 */
    {REF_SUSPECT,   REF_EVENT_PING_REPLY,    NOTHING,       REF_GOOD},      /* 2.2 II.3.2 */
    {REF_SUSPECT,   REF_EVENT_TIMER,         SEND_PING,     REF_SUSPECT},   /* 2.2 II.3.2 */
    {REF_SUSPECT,   REF_EVENT_PINGS_FAILED,  NOTHING,       REF_LOST},      /* 2.2 II.3.2 */
    {REF_SUSPECT,   REF_EVENT_RENUMBERED,    NOTHING,       REF_NULL},

    /* The bad news is held back while the adjacency is lost, and goes out when it becomes null. */
    {REF_LOST,      REF_EVENT_FRAME,         NOTHING,       REF_GOOD},      /* 2.1 IV.6 */
    {REF_LOST,      REF_EVENT_PING_REPLY,    NOTHING,       REF_GOOD},      /* 2.1 IV.6 */
    {REF_LOST,      REF_EVENT_TIMER,         NOTHING,       REF_NULL},      /* 2.2 II.3.3 */
    {REF_LOST,      REF_EVENT_RENUMBERED,    NOTHING,       REF_NULL},

    /* An end node's timer is long, so its bad news is not held back as well. */
    {REF_END_NODE,  REF_EVENT_ARP_REQUEST,   NOTHING,       REF_END_NODE},  /* 2.1 III */
    {REF_END_NODE,  REF_EVENT_FRAME,         NOTHING,       REF_END_NODE},
    {REF_END_NODE,  REF_EVENT_TIMER,         REMOVE,        REF_NULL},      /* 2.1 III */
    {REF_END_NODE,  REF_EVENT_IS_ALIAS,      REMOVE,        REF_NULL},

    /* Proof that an end node is a router counts as its first hello, but the link stays in use. */
    {REF_END_NODE,  REF_EVENT_IS_ROUTER,     SEND_PING,     REF_ON_TRIAL},  /* 2.2 II.3.1 */
    {REF_END_NODE,  REF_EVENT_IS_ROUTER_NO_TEST, SEND_DATABASE, REF_GOOD},  /* 2.1 II.3 */
    {REF_ON_TRIAL,  REF_EVENT_PING_REPLY,    SEND_DATABASE, REF_GOOD},      /* 2.2 II.3.1 */
    {REF_ON_TRIAL,  REF_EVENT_TIMER,         SEND_PING,     REF_ON_TRIAL},  /* 2.2 II.3.1 */
    {REF_ON_TRIAL,  REF_EVENT_PINGS_FAILED,  NOTHING,       REF_NULL},      /* 2.2 II.3.1 */
    {REF_ON_TRIAL,  REF_EVENT_RENUMBERED,    NOTHING,       REF_NULL},
};
/* clang-format on */

static void act(RefRouter *router, RefStation *station, Action action)
{
    if (action == SEND_PING) {
        ref_send_ping(router, &station->peer);
        station->pings++;
    } else if (action == SEND_DATABASE) {
        station->needs_database = true;
        router->links_changed = true;
    } else if (action == REMOVE) {
        g_ptr_array_remove(router->stations, station);
    }
}

bool ref_adjacency_event(RefRouter *router, RefStation *station, RefEvent event)
{
    for (size_t i = 0; i < COUNT_OF(transitions); i++) {
        if (transitions[i].state == station->state && transitions[i].event == event) {
            ref_station_enter(router, station, transitions[i].next);
            act(router, station, transitions[i].action);
            return transitions[i].action != REMOVE;
        }
    }
    return true;
}
