/* Whether a router is on the air, judged by its own timers and the monitor's outages. */
#pragma once

#include "analyzer/stations/model.h"

/* How many hellos must fail to come before a router, or one of its ports, is called silent. */
enum {
    SILENT_HELLOS = 3,
    SILENT_HELLOS_IF_POORLY_HEARD = 5
};

/* RSPF 2.1, appendix I. */
#define SUGGESTED_HELLO_PERIOD (900 * SECOND)

static inline Time hello_overdue_after(Time period)
{
    return period + period / 4;
}

static inline bool port_is_poorly_heard(const Port *port)
{
    return port->coverage.frames_heard < port->coverage.frames_sent;
}

typedef enum {
    ROUTER_HEARD,
    ROUTER_SILENT, /* heard before, but not for longer than its neighbours would wait */
    ROUTER_UNHEARD /* known only from what others pass on */
} RouterStatus;

RouterStatus router_status(const Network *network, const Router *router);

/* The latest frame was this router's. */
void router_mark_heard(Router *router);

/* True if it has been heard, and had not fallen silent for good by this time. */
bool router_was_heard_at(const Network *network, const Router *router, Time time);

/* Its monitor has had an outage, and another of the same channel has heard it at least as lately.
 */
bool port_is_heard_elsewhere(const Port *port);

/* When the monitor's latest outage on any of its channels ended; TIME_LIMIT during one. */
Time router_deaf_until(const Router *router);

/* The later of router_deaf_until and the end of the latest outage on all channels. */
Time router_unwatched_until(const Router *router);

/* False until two rounds of updates have made good what the monitor missed in its latest outage. */
bool router_was_caught_up_at(const Router *router, Time time);

/* Silent, and not just because the monitor was not listening. */
bool router_fell_silent(const Network *network, const Router *router);

/* "heard", "silent", "unheard", or "unknown" where an outage of ours explains the silence. */
const char *router_status_name(const Network *network, const Router *router);

/* As learned, or else as other routers have it, or else as RSPF suggests. */
Time network_hello_period(const Network *network);
Time network_update_period(const Network *network);
Time router_hello_period(const Network *network, const Router *router);
Time router_update_period(const Network *network, const Router *router);

/* How long its neighbours wait for it before they grow suspicious (RSPF 2.1 II.3). */
Time router_suspect_time(const Network *network, const Router *router);

/* Frames expected since its latest hello: those heard, plus its usual rate during any outage. */
uint32_t port_frames_expected(const Network *network, const Port *port);

/* True before the first hello of a port whose router has long been quiet on all its others. */
bool port_is_heard_anew(const Network *network, const Port *port);

/* True if hello counters show that the monitor missed a frame of the router's after this one. */
bool router_was_missed_since(const Router *router, uint32_t frame);
