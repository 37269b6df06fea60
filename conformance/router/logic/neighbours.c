#include "conformance/router/logic/neighbours.h"

#include "conformance/router/logic/end_nodes.h"
#include "conformance/router/logic/transmit.h"
#include "dissector/rspf/procedures.h"

enum {
    FIRST_TESTING_VERSION = 22
};

/* Enters the state, or stays in it, for the time of one more ping. */
static void ping(RefRouter *router, RefStation *station, RefState state)
{
    ref_station_enter(router, station, state);
    ref_send_ping(router, &station->peer);
    station->pings++;
}

static void gain(RefRouter *router, RefStation *station)
{
    station->owed_database = true; /* 2.1 IV.3 */
    ref_station_enter(router, station, REF_GOOD);
}

void ref_neighbours_frame(RefRouter *router, const RefFrame *frame)
{
    FOR_EACH (RefStation, station, router->stations) {
        if (!ref_station_is_at(station, frame->interface, &frame->source)) {
            continue;
        }
        station->frames_heard++;
        if (frame->kind == REF_FRAME_TO_OTHER || station->state == REF_TENTATIVE) {
            continue;
        }
        /* 2.2 II.3.2. For a lost adjacency this also discards the bad news (2.1 IV.6). */
        const bool in_doubt = station->state == REF_SUSPECT || station->state == REF_LOST;
        ref_station_enter(router, station, in_doubt ? REF_GOOD : station->state);
    }
}

/* At the limit, a router that is merely remembered gives way. */
static bool grow_to(RefRouter *router)
{
    if (router->stations->len - ref_end_node_count(router) < REF_LIMIT_NEIGHBOURS) {
        return true;
    }
    FOR_EACH (RefStation, station, router->stations) {
        if (station->state == REF_NULL) {
            return g_ptr_array_remove(router->stations, station);
        }
    }
    ref_notice(router, REF_NOTICE_NEIGHBOURS);
    return false;
}

RefStation *ref_neighbours_note_router(RefRouter *router, const RefPeer *sender)
{
    RefStation *station = ref_station_find_router(router, sender);
    if (station) {
        return station;
    }
    ref_end_nodes_drop(router, sender->address, sender);
    return grow_to(router) ? ref_station_add(router, sender) : NULL;
}

/* 2.1 II.4. The subtraction is modulo 65536, so a wrap is no loss. Nor is a restart. */
static void judge_quality(RefRouter *router, RefStation *station, uint16_t counter)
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
        ping(router, station, REF_SUSPECT);
    }
}

/* A neighbour that has changed its link address keeps its adjacency. */
static void follow_move(RefRouter *router, const RefPeer *sender, uint32_t address)
{
    RefStation *here = ref_station_find_router(router, sender);
    if (here && here->state != REF_NULL) {
        return;
    }
    FOR_EACH (RefStation, station, router->stations) {
        if (station->address == address && station->peer.address == sender->address &&
            station->peer.interface == sender->interface && station->state != REF_NULL &&
            station->state != REF_END_NODE) {
            station->peer.link = sender->link;
            station->frames_heard++;
            if (station->state != REF_TENTATIVE) {
                ref_station_enter(router, station, REF_GOOD);
            }
            (void)g_ptr_array_remove(router->stations, here);
            return;
        }
    }
}

static void meet(RefRouter *router, RefStation *station, uint32_t address)
{
    ref_end_nodes_drop(router, address, NULL);
    station->address = address;
    station->poor = false;
    if (router->config->version >= FIRST_TESTING_VERSION) {
        ping(router, station, REF_TENTATIVE); /* 2.2 II.3.1 */
    } else {
        gain(router, station); /* 2.1 II.3 */
    }
}

void ref_neighbours_hello(RefRouter *router, const RefPeer *sender, const RspfHello *hello)
{
    if (!ref_is_station_address(hello->router) || ref_is_own_address(router, hello->router)) {
        return;
    }
    follow_move(router, sender, hello->router);
    RefStation *station = ref_neighbours_note_router(router, sender);
    if (!station) {
        return;
    }
    if (station->state != REF_NULL && station->address != hello->router) {
        /* 2.1 II: a hello that a neighbour forwarded makes no adjacency. Only when its own have
         * ceased do we conclude that it has been renumbered. */
        if (router->now - station->hello_time < router->config->timers.suspect) {
            return;
        }
        ref_station_enter(router, station, REF_NULL);
    }
    router->routes_stale |= station->peer.address != sender->address;
    station->peer = *sender;
    if (station->state == REF_NULL) {
        meet(router, station, hello->router);
    } else if (station->state == REF_GOOD) {
        judge_quality(router, station, hello->counter);
    }
    station->hello_time = router->now;
    station->hello_counter = hello->counter;
    station->frames_heard = 0;
}

/* The request went over the link itself. The answer follows the neighbour's routes, and so may
 * come through another router (2.2 II.3.1). */
void ref_neighbours_answer(RefRouter *router, uint32_t source)
{
    FOR_EACH (RefStation, station, router->stations) {
        if (station->peer.address != source) {
            continue;
        }
        if (station->state == REF_TENTATIVE) {
            gain(router, station);
        } else if (station->state == REF_SUSPECT || station->state == REF_LOST) {
            ref_station_enter(router, station, REF_GOOD);
        }
    }
}

/* Returns false if the entry is to go. */
static bool time_out(RefRouter *router, RefStation *station)
{
    switch (station->state) {
    case REF_GOOD:
        ping(router, station, REF_SUSPECT);
        return true;
    case REF_TENTATIVE:
    case REF_SUSPECT:
        if (station->pings < router->config->maxping) {
            ping(router, station, station->state);
        } else {
            ref_station_enter(router, station, station->state == REF_SUSPECT ? REF_LOST : REF_NULL);
        }
        return true;
    case REF_LOST:
        ref_station_enter(router, station, REF_NULL);
        return true;
    case REF_END_NODE: /* 2.1 III. Its long timer has done the work of the hold time. */
    case REF_NULL:
        ref_station_enter(router, station, REF_NULL);
        break;
    }
    return false;
}

Time ref_neighbours_expire(RefRouter *router)
{
    Time next = TIME_LIMIT;
    for (guint i = 0; i < router->stations->len;) {
        RefStation *station = router->stations->pdata[i];
        if (station->deadline > router->now || time_out(router, station)) {
            next = MIN(next, station->deadline);
            i++;
        } else {
            g_ptr_array_remove_index(router->stations, i);
        }
    }
    return next;
}
