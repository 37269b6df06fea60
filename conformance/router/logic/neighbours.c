#include "conformance/router/logic/neighbours.h"

#include "conformance/router/logic/adjacency.h"
#include "conformance/router/logic/end_nodes.h"
#include "dissector/rspf/procedures.h"

void ref_neighbours_frame(RefRouter *router, const RefFrame *frame)
{
    FOR_EACH (RefStation, station, router->stations) {
        if (!ref_station_is_at(station, frame->interface, &frame->source)) {
            continue;
        }
        station->frames_heard++;
        if (frame->kind != REF_FRAME_TO_OTHER) {
            (void)ref_adjacency_event(router, station, REF_EVENT_FRAME);
        }
    }
}

/* False at the limit, unless an entry in the null state can be removed. */
static bool reserve_entry(RefRouter *router)
{
    if (ref_has_room_for_neighbour(router)) {
        return true;
    }
    FOR_EACH (RefStation, station, router->stations) {
        if (station->state == REF_NULL) {
            return g_ptr_array_remove(router->stations, station);
        }
    }
    ref_log_limit(router, "too many neighbours; further ones are ignored");
    return false;
}

RefStation *ref_neighbours_note_router(RefRouter *router, const RefPeer *sender)
{
    ref_end_nodes_promote(router, sender->address, sender);
    RefStation *station = ref_station_find_router(router, sender);
    if (station) {
        return station;
    }
    return reserve_entry(router) ? ref_station_add(router, sender) : NULL;
}

/* 2.1 II.4. Neither a wrap of the counter nor a restart counts as lost frames. */
static void measure_quality(RefRouter *router, RefStation *station, uint16_t counter)
{
    const uint16_t sent = (uint16_t)(counter - station->hello_counter);
    if (sent == 0 ||
        rspf_counter_shows_restart(station->hello_counter, counter, station->frames_heard)) {
        return;
    }
    const bool poor = 100.0 * station->frames_heard < router->config->quality_threshold * sent;
    if (poor != station->poor) {
        station->poor = poor;
        ref_stations_changed(router);
        ref_log(router, "adjacency %s: heard %u of %u frames, cost %u",
                address_text(station->address).text, station->frames_heard, sent,
                ref_station_cost(router, station));
    }
    if (poor) {
        (void)ref_adjacency_event(router, station, REF_EVENT_POOR_QUALITY);
    }
}

/* A neighbour that has changed its link address keeps its adjacency. */
static void follow_link_address(RefRouter *router, const RefPeer *sender, uint32_t address)
{
    RefStation *at_new_address = ref_station_find_router(router, sender);
    if (at_new_address && at_new_address->state != REF_NULL) {
        return;
    }
    FOR_EACH (RefStation, station, router->stations) {
        if (station->address == address && station->peer.address == sender->address &&
            station->peer.interface == sender->interface && station->state != REF_NULL &&
            station->state != REF_END_NODE) {
            station->peer.link = sender->link;
            station->frames_heard++;
            (void)ref_adjacency_event(router, station, REF_EVENT_FRAME);
            (void)g_ptr_array_remove(router->stations, at_new_address);
            return;
        }
    }
}

static void start_adjacency(RefRouter *router, RefStation *station, uint32_t address)
{
    station->address = address;
    station->poor = false;
    const bool tests = ref_config_tests_neighbours(router->config);
    (void)ref_adjacency_event(router, station, tests ? REF_EVENT_HELLO : REF_EVENT_HELLO_NO_TEST);
}

/* For a hello that gives another address than the adjacency has. False if it is to be ignored. */
static bool follow_address(RefRouter *router, RefStation *station, uint32_t address)
{
    if (!station->heard_hello) { /* 2.1 IV.6: a router is listed under its one address */
        station->address = address;
        ref_stations_withdraw_quietly(router);
        return true;
    }
    /* 2.1 II: an adjacency is heard directly, and this hello may have been forwarded. The
     * neighbour counts as renumbered only once hellos with its old address have ceased. */
    if (router->now - station->hello_time < router->config->timers.suspect) {
        return false;
    }
    return ref_adjacency_event(router, station, REF_EVENT_RENUMBERED);
}

void ref_neighbours_hello(RefRouter *router, const RefPeer *sender, const RspfHello *hello)
{
    if (!ref_is_station_address(hello->router) || ref_is_own_address(router, hello->router)) {
        return;
    }
    ref_end_nodes_promote(router, hello->router, sender);
    follow_link_address(router, sender, hello->router);
    RefStation *station = ref_neighbours_note_router(router, sender);
    if (!station) {
        return;
    }
    if (station->state != REF_NULL && station->address != hello->router &&
        !follow_address(router, station, hello->router)) {
        return;
    }
    router->routes_stale |= station->peer.address != sender->address;
    station->peer = *sender;
    if (station->state == REF_NULL) {
        start_adjacency(router, station, hello->router);
    } else if (station->state == REF_GOOD && station->heard_hello) {
        measure_quality(router, station, hello->counter);
    }
    station->heard_hello = true;
    station->hello_time = router->now;
    station->hello_counter = hello->counter;
    station->frames_heard = 0;
}

/* The request went over the link itself. The reply follows the neighbour's routes, and so may
 * come through another router (2.2 II.3.1). */
void ref_neighbours_ping_reply(RefRouter *router, uint32_t source)
{
    FOR_EACH (RefStation, station, router->stations) {
        if (station->peer.address == source) {
            (void)ref_adjacency_event(router, station, REF_EVENT_PING_REPLY);
        }
    }
}

static RefEvent timer_event(const RefRouter *router, const RefStation *station)
{
    const bool pinging = station->state == REF_TENTATIVE || station->state == REF_SUSPECT ||
                         station->state == REF_ON_TRIAL;
    return pinging && station->pings >= router->config->maxping ? REF_EVENT_PINGS_FAILED
                                                                : REF_EVENT_TIMER;
}

Time ref_neighbours_expire(RefRouter *router)
{
    Time next = TIME_LIMIT;
    for (guint i = 0; i < router->stations->len;) {
        RefStation *station = router->stations->pdata[i];
        if (station->deadline > router->now ||
            ref_adjacency_event(router, station, timer_event(router, station))) {
            next = MIN(next, station->deadline);
            i++;
        }
    }
    return next;
}
