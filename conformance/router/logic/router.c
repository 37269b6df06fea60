#include "conformance/router/logic/router.h"

#include "conformance/router/logic/end_nodes.h"
#include "conformance/router/logic/flood.h"
#include "conformance/router/logic/hints.h"
#include "conformance/router/logic/journal.h"
#include "conformance/router/logic/neighbours.h"
#include "conformance/router/logic/origin.h"
#include "conformance/router/logic/routes.h"
#include "conformance/router/logic/transmit.h"
#include "dissector/link/checksum.h"
#include "dissector/link/transport.h"
#include "dissector/rspf/check.h"

RefRouter *ref_router_new(const RefConfig *config, BulletinPool *pool,
                          const RefCallbacks *callbacks, Time now)
{
    RefRouter *router = g_new(RefRouter, 1);
    *router = (RefRouter){
        .config = config,
        .rules = dialect_spec,
        .pool = pool,
        .callbacks = *callbacks,
        .now = now,
        .next_hello = now,
        .next_update = now,
        .own_addresses = g_array_new(false, false, sizeof(uint32_t)),
        .stations = g_ptr_array_new_with_free_func(g_free),
        .database = lsdb_new(),
        .journals = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref),
        .reached = g_hash_table_new(NULL, NULL),
        .routes = g_array_new(false, false, sizeof(RefRoute)),
        .relays = ref_bulletins_new(),
        .routes_stale = true,
    };
    router->rules.sequence_order = config->dialect->sequence_order;
    g_array_append_val(router->own_addresses, config->address);
    FOR_EACH_VALUE (const RefInterface, interface, config->interfaces) {
        g_array_append_val(router->own_addresses, interface->subnet.address);
    }
    ref_reassembly_start(router);
    ref_origin_start(router);
    ref_hint_at_start(router);
    return router;
}

void ref_router_free(RefRouter *router)
{
    g_array_unref(router->own_addresses);
    g_ptr_array_unref(router->stations);
    rspf_reassembler_clear(&router->reassembler);
    g_array_unref(router->database);
    g_hash_table_unref(router->journals);
    g_hash_table_unref(router->reached);
    g_array_unref(router->routes);
    g_ptr_array_unref(router->relays);
    g_slist_free(router->limits_logged);
    g_free(router);
}

const GArray *ref_router_database(const RefRouter *router)
{
    return router->database;
}

const GArray *ref_router_routes(RefRouter *router)
{
    ref_routes_refresh(router);
    return router->routes;
}

static void send_relays(RefRouter *router)
{
    ref_relay_newly_reached(router);
    ref_broadcast_bulletins(router, router->relays);
    g_ptr_array_set_size(router->relays, 0);
}

/* Routes are installed before the bulletins that announce them are sent. */
static void run_pending_work(RefRouter *router)
{
    if (router->callbacks.routes_changed) {
        ref_routes_refresh(router);
    }
    if (router->relays->len > 0) {
        send_relays(router);
    }
    if (router->links_changed) {
        router->links_changed = false;
        ref_origin_announce(router);
        send_relays(router); /* a new link may have brought origins within reach */
    }
}

/* 2.1 I.4 names one broadcast address, but regional ones are in use: a broadcast frame may have
 * any destination. */
static bool is_for_us(const RefRouter *router, const RefFrame *frame, uint32_t destination)
{
    return frame->kind == REF_FRAME_TO_ALL || ref_is_own_address(router, destination) ||
           destination == ref_config_interface(router->config, frame->interface)->broadcast ||
           destination == REF_AMPRNET_BROADCAST || destination == UINT32_MAX;
}

static void receive_rspf(RefRouter *router, const RefPeer *sender, const Ipv4 *datagram)
{
    RspfPacket packet;
    RspfProblems problems;
    rspf_parse(datagram, &packet);
    rspf_problems_clear(&problems);
    rspf_check_packet(datagram, &packet, &problems);
    if (problems.fatal) {
        return;
    }
    if (packet.kind == RSPF_HELLO) {
        ref_hint_at_hello(router, &packet);
        ref_neighbours_hello(router, sender, &packet.hello);
    } else if (packet.kind == RSPF_FRAGMENT) {
        RefStation *station = ref_neighbours_note_router(router, sender);
        if (station) {
            station->version = packet.version;
        }
        ref_reassembly_add(router, sender, datagram->destination, &packet.fragment);
    }
}

static void receive_icmp(RefRouter *router, const Ipv4 *datagram)
{
    Icmp icmp;
    if (icmp_parse(datagram->payload, &icmp) && icmp.type == ICMP_ECHO_REPLY &&
        icmp.id == REF_PING_ID && checksum_internet(datagram->payload, 0) == 0) {
        ref_neighbours_ping_reply(router, datagram->source);
    }
}

static void receive_ip(RefRouter *router, const RefFrame *frame)
{
    Ipv4 datagram;
    if (ipv4_parse(frame->payload, &datagram) != IPV4_PARSED || datagram.bad_checksum ||
        datagram.missing > 0 || ipv4_is_fragment(&datagram) ||
        !is_for_us(router, frame, datagram.destination) ||
        !ref_is_station_address(datagram.source) || ref_is_own_address(router, datagram.source)) {
        return;
    }
    if (datagram.protocol == IP_PROTOCOL_RSPF) {
        const RefPeer sender = {frame->interface, frame->source, datagram.source};
        receive_rspf(router, &sender, &datagram);
    } else if (datagram.protocol == IP_PROTOCOL_ICMP) {
        receive_icmp(router, &datagram);
    }
}

void ref_router_receive(RefRouter *router, const RefFrame *frame, Time now)
{
    router->now = now;
    if (frame->kind == REF_FRAME_OUTGOING) {
        router->frames_sent[frame->interface]++; /* 2.1 II.4: frames of every kind */
        return;
    }
    ref_neighbours_frame(router, frame);
    if (frame->kind == REF_FRAME_TO_OTHER) {
        return;
    }
    Arp arp;
    if (frame->type == ETHERTYPE_IPV4) {
        receive_ip(router, frame);
    } else if (frame->type == ETHERTYPE_ARP && arp_parse(frame->payload, &arp)) {
        ref_end_nodes_arp(router, frame, &arp);
    }
    run_pending_work(router);
}

/* Keeps the phase, and does not make up for periods that the caller slept through. */
static bool periodic_timer_fires(Time *next, Time period, Time now)
{
    if (now < *next) {
        return false;
    }
    *next += ((now - *next) / period + 1) * period;
    return true;
}

Time ref_router_advance(RefRouter *router, Time now)
{
    const RefTimers *timers = &router->config->timers;
    router->now = now;
    const Time envelopes_due = rspf_reassembler_expire(&router->reassembler, now);
    const Time stations_due = ref_neighbours_expire(router);
    run_pending_work(router);
    /* 2.1 II.1: the hello goes ahead of the update. */
    if (periodic_timer_fires(&router->next_hello, timers->hello, now)) {
        ref_send_hellos(router);
    }
    if (periodic_timer_fires(&router->next_update, timers->update, now)) {
        ref_origin_update(router);
    }
    const Time periodic_due = MIN(router->next_hello, router->next_update);
    const Time tables_due = MIN(envelopes_due, stations_due);
    return MIN(periodic_due, tables_due);
}
