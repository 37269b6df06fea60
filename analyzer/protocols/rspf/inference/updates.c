#include "analyzer/protocols/rspf/inference/updates.h"

#include "analyzer/protocols/rspf/inference/announcements.h"
#include "analyzer/protocols/rspf/inference/beliefs.h"
#include "analyzer/protocols/rspf/inference/capacity.h"
#include "analyzer/protocols/rspf/inference/dialects.h"
#include "analyzer/protocols/rspf/inference/identity.h"
#include "analyzer/protocols/rspf/inference/observer.h"
#include "analyzer/protocols/rspf/inference/reach.h"
#include "analyzer/protocols/rspf/inference/versions.h"
#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/liveness.h"
#include "analyzer/stations/ports.h"
#include "analyzer/stations/router.h"

/* Files that overlap in time may be two views of one channel. */
static bool is_on_medium_of(const Router *router, const Channel *channel)
{
    FOR_EACH (const Port, port, router->ports) {
        if (port->channel->medium == channel->medium) {
            return true;
        }
    }
    return false;
}

static bool can_receive_from(const Router *receiver, const Port *port)
{
    if (!receiver->heard) {
        return true; /* its channels are not known */
    }
    FOR_EACH (const Port, other, port->router->ports) {
        if ((other == port || other->mirrored) && is_on_medium_of(receiver, other->channel)) {
            return true;
        }
    }
    return false;
}

static void add_receiver(Network *network, Router *router, const Envelope *envelope)
{
    if (dialect_accepts(dialect_of(router), envelope->version, envelope->checksum_form) &&
        rspf_of(router)->addressed != rspf_network(network)->envelopes) {
        rspf_of(router)->addressed = rspf_network(network)->envelopes;
        g_ptr_array_add(rspf_network(network)->receivers, router);
    }
}

/* Without a link address, only a known router's address marks a packet as unicast. */
static Router *addressee_of(Network *network, const Transmission *sent)
{
    if (sent->to_group) {
        return NULL;
    }
    if (!callsign_is_set(sent->receiver)) {
        return router_find(network, sent->destination);
    }
    Node *node = node_for(network, sent->destination);
    const Station *station = station_find(network, sent->channel, sent->receiver);
    /* NOS may hand a packet to another router to forward, where its TTL of 1 runs out. */
    if (!node || (station && station->port && station->port->router != node->router)) {
        return NULL;
    }
    if (!callsign_is_set(node->callsign)) {
        node->callsign = sent->receiver;
    }
    if (node->router && !callsign_is_set(node->router->callsign)) {
        node->router->callsign = sent->receiver;
    }
    return node->router;
}

/* Returns true for a broadcast. */
static bool find_receivers(Network *network, const Port *port, const Envelope *envelope)
{
    const Transmission *sent = &envelope->sent;
    rspf_network(network)->envelopes++;
    g_ptr_array_set_size(rspf_network(network)->receivers, 0);
    Router *addressee = addressee_of(network, sent);
    if (addressee) {
        add_receiver(network, addressee, envelope);
    }
    if (addressee || (!sent->to_group &&
                      (callsign_is_set(sent->receiver) || node_find(network, sent->destination)))) {
        return false;
    }
    FOR_EACH (const Node, node, port->router->nodes) {
        FOR_EACH (const Adjacency, listener, node->listeners) {
            if (adjacency_receives(network, listener) &&
                (listener->channel == port->channel || can_receive_from(listener->router, port))) {
                add_receiver(network, listener->router, envelope);
            }
        }
    }
    return true;
}

/* The decoder has classified the bulletin, but does not know of a dialect that the user names. */
static bool is_poll(const Network *network, const Router *sender, const RspfBulletin *wire)
{
    if (wire->link_count > 0 || rspf_of(sender)->dialect_source != DIALECT_NAMED) {
        return wire->poll;
    }
    const Router *origin = router_find(network, wire->router);
    const Belief *own = origin ? belief_find(origin, wire->router) : NULL;
    return rspf_is_poll(wire, dialect_of(sender), origin == sender,
                        own ? bulletin_as_latest(own->held.bulletin, dialect_of(origin))
                            : (RspfLatest){0});
}

static bool reports_loss_of(const Announcement *announcement, const Router *receiver)
{
    const bool own_news =
        announcement->copy->subsequence > 0 && announcement->origin->router == announcement->sender;
    const RspfEntry *entry =
        own_news ? bulletin_find(announcement->copy, prefix_of_host(receiver->address)) : NULL;
    return entry && entry->cost == RSPF_COST_LOST;
}

static void deliver(const Network *network, const Announcement *announcement,
                    const GPtrArray *receivers)
{
    const Transmission *sent = &announcement->envelope->sent;
    Delivery delivery = {announcement->copy, announcement->whole, EVIDENCE_INFERRED,
                         sent->frame,        sent->time,          sent->connected};
    FOR_EACH (Router, receiver, receivers) {
        const bool in_earshot = router_status(network, receiver) == ROUTER_HEARD;
        delivery.evidence =
            in_earshot || !announcement->broadcast ? EVIDENCE_INFERRED : EVIDENCE_ASSUMED;
        if (!reports_loss_of(announcement, receiver) &&
            reach_would_keep(network, receiver, announcement)) {
            belief_receive(receiver, &delivery);
        }
    }
}

static bool already_holds(const Router *router, const Bulletin *copy)
{
    const Belief *belief = belief_find(router, copy->origin);
    return belief && belief->held.bulletin && bulletin_same_number(belief->held.bulletin, copy);
}

/* There are routers squared of them, so they are seldom in the processor's cache. */
static void prefetch_beliefs(const Router *sender, const GPtrArray *receivers, uint32_t origin)
{
    __builtin_prefetch(belief_find(sender, origin));
    FOR_EACH (const Router, receiver, receivers) {
        __builtin_prefetch(belief_find(receiver, origin));
    }
}

/* NULL at a limit. */
static Node *origin_for(Network *network, uint32_t address)
{
    Node *node = node_find(network, address);
    if (node && node->router) {
        return node;
    }
    return router_for(network, PROTOCOL_RSPF, address) ? node_find(network, address) : NULL;
}

static void apply_bulletin(Network *network, Announcement announcement, const RspfBulletin *wire,
                           const GPtrArray *receivers)
{
    prefetch_beliefs(announcement.sender, receivers, wire->router);
    g_autoptr(Bulletin) copy = bulletin_from_wire(rspf_network(network)->pool, wire);
    announcement.copy = copy;
    announcement.whole = wire->whole;
    if (is_poll(network, announcement.sender, wire)) {
        NOTIFY(network, on_poll, &announcement);
        announcement_apply_poll(&announcement);
        return;
    }
    announcement.origin = origin_for(network, copy->origin);
    if (!announcement.origin) {
        return;
    }
    announcement.origin->seen = network->now;
    const Version *known = version_find(announcement.origin, copy);
    announcement.first_sighting = !known;
    announcement.earlier = known ? *known : (Version){0};
    g_autoptr(Bulletin) earlier = bulletin_ref(announcement.earlier.best);
    (void)earlier; /* recording this copy may drop the version's own reference */
    const bool own = announcement.origin->router == announcement.sender;
    announcement.version =
        version_record(announcement.origin, copy, wire->whole, own, &announcement.envelope->sent);
    announcement.version->revived =
        !own && (known ? known->revived : already_holds(announcement.sender, copy));
    Bulletin *whole = wire->whole ? NULL : version_completing(announcement.version, copy);
    if (whole) {
        announcement.copy = whole;
        announcement.whole = true;
    }
    NOTIFY(network, on_bulletin, &announcement);
    if (own) {
        announcement_apply_own(network, &announcement);
    } else {
        announcement_apply_relay(network, &announcement);
    }
    if (announcement.broadcast && announcement.whole) {
        Belief *belief = belief_for(announcement.sender, copy->origin);
        belief->rebroadcast = belief->broadcast == announcement.copy;
        bulletin_set(&belief->broadcast, announcement.copy);
        belief->broadcast_time = announcement.envelope->sent.time;
        belief->broadcast_frame = announcement.envelope->sent.frame;
    }
    deliver(network, &announcement, receivers);
}

static bool leads_with_own_bulletin(const Network *network, const Port *port,
                                    const Envelope *envelope, RspfBulletin *first)
{
    RspfBulletinWalk walk = rspf_bulletins(&envelope->content);
    return rspf_next_bulletin(&walk, first) && first->link_count > 0 &&
           router_find(network, first->router) == port->router;
}

/* Several envelopes with one number, to several neighbours or ports, are one update. */
static void learn_update_period(Network *network, Router *router, const RspfBulletin *own,
                                const Transmission *sent)
{
    if (router->update_interval.started && own->sequence == rspf_of(router)->update_sequence) {
        return;
    }
    rspf_of(router)->update_sequence = own->sequence;
    interval_add(&router->update_interval, sent->time);
    if (router->update_interval.period > 0) {
        network->usual_update_period = router->update_interval.period;
    }
}

void updates_apply(Network *network, Port *port, const Envelope *envelope)
{
    if (envelope->has_last_flag && !rspf_of(port->router)->sent_last_flag) {
        rspf_of(port->router)->sent_last_flag = true;
        router_choose_dialect(port->router);
    }
    RspfBulletin wire;
    const bool leads_with_own = leads_with_own_bulletin(network, port, envelope, &wire);
    const bool is_update = leads_with_own && wire.subsequence == 0;
    if (leads_with_own && wire.whole && wire.router == port->address &&
        capacity_allows_bulletin(network, port->router, &wire)) {
        g_autoptr(Bulletin) own = bulletin_from_wire(rspf_network(network)->pool, &wire);
        identity_follow_bulletin(network, port, envelope, own);
    }
    GPtrArray *receivers = rspf_network(network)->receivers;
    const bool broadcast = find_receivers(network, port, envelope);
    const Announcement announcement = {.envelope = envelope,
                                       .sender = port->router,
                                       .broadcast = broadcast && !envelope->unfinished};
    port->hellos_since_update = 0;
    NOTIFY(network, on_envelope, port, envelope, receivers);
    if (envelope->unfinished) {
        g_ptr_array_set_size(receivers, 0); /* they are still waiting for the rest */
    }
    if (is_update && (broadcast || envelope->sent.connected)) {
        learn_update_period(network, port->router, &wire, &envelope->sent);
    }
    for (RspfBulletinWalk walk = rspf_bulletins(&envelope->content);
         rspf_next_bulletin(&walk, &wire);) {
        if (capacity_allows_bulletin(network, announcement.sender, &wire)) {
            apply_bulletin(network, announcement, &wire, receivers);
        } else {
            port_mark_unusable(network, port);
        }
    }
    if (is_update && broadcast) {
        announcement_apply_omissions(network, port->router, envelope);
    }
    reach_forget_unreachable(network, port->router);
    FOR_EACH (Router, receiver, receivers) {
        reach_forget_unreachable(network, receiver);
    }
}
