#include "analyzer/protocols/rspf/inference/updates.h"

#include "analyzer/protocols/rspf/beliefs/reach.h"
#include "analyzer/protocols/rspf/inference/announcements.h"
#include "analyzer/protocols/rspf/inference/capacity.h"
#include "analyzer/protocols/rspf/inference/dialects.h"
#include "analyzer/protocols/rspf/inference/identity.h"
#include "analyzer/protocols/rspf/inference/observer.h"
#include "analyzer/protocols/rspf/observations/hearing.h"
#include "analyzer/protocols/rspf/observations/origins.h"
#include "analyzer/stations/liveness.h"
#include "analyzer/stations/ports.h"
#include "analyzer/stations/router.h"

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
    Router *called = station && station->port ? station->port->router : NULL;
    /* NOS may hand a packet to another router to forward, where its TTL of 1 runs out. */
    if (!node || (called && called != node->router)) {
        return called && router_has_address(called, sent->destination) ? called : NULL;
    }
    if (!callsign_is_set(node->callsign)) {
        node->callsign = sent->receiver;
    }
    if (node->router && !callsign_is_set(node->router->callsign)) {
        node->router->callsign = sent->receiver;
    }
    return node->router;
}

static bool is_broadcast(const Network *network, const Transmission *sent)
{
    return sent->to_group ||
           (!callsign_is_set(sent->receiver) && !node_find(network, sent->destination));
}

static bool leads_with_own_bulletin(const Port *port, const Envelope *envelope, RspfBulletin *first)
{
    RspfBulletinWalk walk = rspf_bulletins(&envelope->content);
    return rspf_next_bulletin(&walk, first) && first->link_count > 0 &&
           router_has_address(port->router, first->router);
}

/* Each update has a number of its own, so a gap in the numbers counts those that we missed. */
static uint32_t updates_missed(const Router *router, uint16_t sequence)
{
    const PeriodicUpdate *last = &rspf_of(router)->update;
    const int32_t lead = dialect_sequence_lead(dialect_of(router), sequence, last->sequence);
    return lead > 1 && router_was_missed_since(router, last->frame) ? (uint32_t)lead - 1 : 0;
}

/* Several envelopes with one number, to several neighbours or ports, are one update. */
static void learn_update_period(Network *network, Router *router, const RspfBulletin *own,
                                const Transmission *sent)
{
    PeriodicUpdate *update = &rspf_of(router)->update;
    if (router->update_interval.started && own->sequence == update->sequence) {
        return;
    }
    interval_add(&router->update_interval, sent->time, updates_missed(router, own->sequence));
    update->sequence = own->sequence;
    update->frame = sent->frame;
    if (router->update_interval.period > 0) {
        network->usual_update_period = router->update_interval.period;
    }
}

/* For a while after other links than before have passed, any envelope may change what a router
 * holds: by bringing them, or by showing that they did not arrive. */
static inline void follow_change(const Network *network, Router *router, bool news)
{
    RspfRouter *rspf = rspf_of(router);
    rspf->changed = news ? network->now : rspf->changed;
    if (network->now - rspf->changed <= 2 * router_update_period(network, router)) {
        router->generation++;
        reach_forget_unreachable(network, router);
    }
}

static void find_receivers(const Announcement *announcement, Router *addressee,
                           Receivers *receivers)
{
    const Envelope *envelope = announcement->envelope;
    receivers->count = 0;
    if (addressee) {
        receivers->routers[receivers->count++] = addressee;
    } else if (announcement->broadcast) {
        hearing_follow_broadcast(announcement->port, envelope->first_frame, receivers);
    }
    guint count = 0;
    for (guint i = 0; i < receivers->count; i++) {
        Router *router = receivers->routers[count] = receivers->routers[i];
        count += dialect_accepts(dialect_of(router), envelope->version, envelope->checksum_form);
    }
    receivers->count = count;
}

static void drop_if_early(const Receivers *receivers, uint32_t origin, const Transmission *sent)
{
    for (guint i = 0; i < receivers->count; i++) {
        if (dialect_of(receivers->routers[i])->drops_unreachable) {
            reach_drop_if_early(receivers->routers[i], origin, sent);
        }
    }
}

/* Returns true if any of them is news. */
static bool follow_bulletins(Network *network, Port *port, const Announcement *announcement,
                             const Router *addressee)
{
    bool news = false;
    RspfBulletin wire;
    for (RspfBulletinWalk walk = rspf_bulletins(&announcement->envelope->content);
         rspf_next_bulletin(&walk, &wire);) {
        if (capacity_allows_bulletin(network, port, &wire)) {
            news |= announcement_follow(network, *announcement, &wire, addressee);
        } else {
            port_mark_unusable(network, port);
        }
        drop_if_early(&rspf_network(network)->receivers, wire.router,
                      &announcement->envelope->sent);
    }
    return news;
}

/* Learns the sender's dialect and identity, which may give the port to another router. `own` is the
 * sender's own bulletin, or NULL. */
static void identify_sender(Network *network, Port *port, const Envelope *envelope,
                            const RspfBulletin *own)
{
    if (envelope->has_last_flag && !rspf_of(port->router)->sent_last_flag) {
        rspf_of(port->router)->sent_last_flag = true;
        router_choose_dialect(port->router);
    }
    if (own && own->whole && own->router == port->address &&
        capacity_allows_bulletin(network, port, own)) {
        g_autoptr(Bulletin) bulletin = bulletin_from_wire(rspf_network(network)->pool, own);
        identity_follow_bulletin(network, port, envelope, bulletin);
    }
}

static void prefetch_logs(const Network *network, const Port *port, const Envelope *envelope)
{
    RspfBulletin wire;
    for (RspfBulletinWalk walk = rspf_bulletins(&envelope->content);
         rspf_next_bulletin(&walk, &wire);) {
        const Origin *origin = origin_find(network, wire.router);
        copy_log_prefetch(origin ? sent_log(origin, port) : NULL);
    }
}

void updates_apply(Network *network, Port *port, const Envelope *envelope)
{
    prefetch_logs(network, port, envelope);
    RspfBulletin first;
    const bool leads_with_own = leads_with_own_bulletin(port, envelope, &first);
    identify_sender(network, port, envelope, leads_with_own ? &first : NULL);
    Router *router = port->router;
    Router *addressee = addressee_of(network, &envelope->sent);
    const bool broadcast = is_broadcast(network, &envelope->sent);
    const bool is_update = leads_with_own && first.subsequence == 0;
    if (is_update && (broadcast || envelope->sent.connected)) {
        learn_update_period(network, router, &first, &envelope->sent);
    }
    /* The receivers of an unfinished envelope are still waiting for the rest. */
    addressee = envelope->unfinished ? NULL : addressee;
    const Announcement announcement = {envelope, port, router,
                                       .broadcast = broadcast && !envelope->unfinished,
                                       .follows_own = leads_with_own};
    Receivers *receivers = &rspf_network(network)->receivers;
    find_receivers(&announcement, addressee, receivers);
    port->hellos_since_update = 0;
    NOTIFY(network, on_envelope, port, envelope, receivers);
    const bool news = follow_bulletins(network, port, &announcement, addressee);
    if (is_update && broadcast && rspf_envelope_is_whole(&envelope->content)) {
        rspf_of(router)->update.whole_frame = envelope->first_frame;
        rspf_of(router)->update.whole_time = envelope->sent.time;
    }
    /* Bad news does not cross the link that it reports. */
    if (leads_with_own && !is_update) {
        find_receivers(&announcement, addressee, receivers);
    }
    inbox_sweep(router);
    follow_change(network, router, news);
    for (guint i = 0; i < receivers->count; i++) {
        follow_change(network, receivers->routers[i], news || addressee);
    }
}
