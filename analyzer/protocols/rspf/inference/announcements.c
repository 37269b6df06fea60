#include "analyzer/protocols/rspf/inference/announcements.h"

#include "analyzer/protocols/rspf/beliefs/beliefs.h"
#include "analyzer/protocols/rspf/beliefs/own_list.h"
#include "analyzer/protocols/rspf/beliefs/transit.h"
#include "analyzer/protocols/rspf/inference/conduct.h"
#include "analyzer/protocols/rspf/inference/dialects.h"
#include "analyzer/protocols/rspf/inference/observer.h"
#include "analyzer/protocols/rspf/inference/own_links.h"
#include "analyzer/protocols/rspf/inference/restart.h"
#include "analyzer/protocols/rspf/observations/versions.h"
#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/liveness.h"

/* The decoder has classified the bulletin, but knows only the dialect that the headers suggest. */
static bool is_poll(const Network *network, const Router *sender, const RspfBulletin *wire)
{
    const RspfRouter *rspf = rspf_of(sender);
    if (wire->link_count > 0 ||
        (rspf->dialect_source != DIALECT_NAMED &&
         rspf->prior == dialect_recognise(rspf->version, rspf->sent_last_flag))) {
        return wire->poll;
    }
    const Router *origin = router_find(network, wire->router);
    const Belief *own = origin ? own_belief(origin) : NULL;
    return rspf_is_poll(wire, dialect_of(sender), origin == sender,
                        own ? bulletin_as_latest(own->held.bulletin, dialect_of(origin))
                            : (RspfLatest){0});
}

static SentCopy copy_of(const Announcement *announcement)
{
    const Envelope *envelope = announcement->envelope;
    return (SentCopy){.bulletin = announcement->copy,
                      .time = envelope->sent.time,
                      .frame = envelope->sent.frame,
                      .first_frame = envelope->first_frame,
                      .version = envelope->version,
                      .checksum_form = (uint8_t)envelope->checksum_form,
                      .whole = announcement->whole,
                      .broadcast = announcement->broadcast,
                      .connected = envelope->sent.connected};
}

/* Returns true if the copy tells us more of its origin's list than we knew. */
static bool record_version(Announcement *announcement, const SentCopy *copy)
{
    if (announcement->version) {
        return version_improve(announcement->version, copy, announcement->own);
    }
    Version *version = version_add(announcement->origin, copy, announcement->own);
    announcement->version = version;
    announcement->first_sighting = true;
    /* A router may hold a number for longer than we remember it. */
    g_auto(Belief) belief =
        announcement->own ? (Belief){0} : belief_of(announcement->sender, announcement->origin);
    if (belief.held.bulletin && bulletin_same_number(belief.held.bulletin, copy->bulletin)) {
        version->first_frame = 0;
        announcement->first_sighting = false;
    }
    return true;
}

/* A copy that has lost just one hop came straight from its origin. */
static void confirm_first_hop(Network *network, const Announcement *announcement)
{
    Node *origin = announcement->origin->node;
    const Version *version = announcement->version;
    const Bulletin *copy = announcement->copy;
    const Dialect *dialect = dialect_of(announcement->sender);
    if (!announcement->whole || copy->count == 0 ||
        (copy->subsequence > 0 && dialect->relays_merged_news)) {
        return;
    }
    if (version->from_origin && copy->horizon + 1 == version->best->horizon) {
        adjacency_confirm(network, announcement->sender, origin, version->first_time);
    } else if (announcement->first_sighting && rspf_of(origin->router)->last_own.bulletin &&
               copy->horizon + 1 == rspf_of(origin->router)->last_own.bulletin->horizon) {
        /* We missed the original, so its horizon is taken from the origin's previous one. */
        const Time wait =
            dialect->relays_at_once ? 0 : router_update_period(network, announcement->sender);
        adjacency_confirm(network, announcement->sender, origin, version->first_time - wait);
    }
}

static void drop_lost_neighbours(const Router *router, const Bulletin *news)
{
    for (uint32_t i = 0; i < news->count; i++) {
        const Origin *lost = news->entries[i].cost == RSPF_COST_LOST
                                 ? origin_find(router->network, news->entries[i].address)
                                 : NULL;
        if (lost) {
            log_dropped(lost, router);
        }
    }
}

/* Call before the copy is logged. */
static void follow_sender(Network *network, const Announcement *announcement, const SentCopy *copy)
{
    Router *origin = announcement->origin->node->router;
    if (announcement->own) {
        restart_follow_own(network, announcement->sender, copy);
        if (dialect_of(announcement->sender)->drops_lost_neighbour) {
            drop_lost_neighbours(announcement->sender, copy->bulletin);
        }
        return;
    }
    confirm_first_hop(network, announcement);
    if (conduct_follow_relay(announcement)) {
        router_choose_dialect(announcement->sender);
        announcement->sender->generation++;
    }
    router_assume_dialect(origin, announcement->sender);
    if (announcement->first_sighting) {
        restart_follow_relay(network, announcement, copy);
    }
}

/* A copy is news to the neighbours unless the port has lately broadcast the same links. */
static bool is_news(const Network *network, const Announcement *announcement)
{
    const SentCopy *before = announcement->port_before;
    return !before || before->bulletin->links_hash != announcement->copy->links_hash ||
           before->frame <= announcement->sender->restarts.last_old_frame ||
           network->now - before->time > 3 * router_update_period(network, announcement->sender);
}

static bool follow_bulletin(Network *network, Announcement *announcement, const Router *addressee)
{
    Origin *origin = announcement->origin;
    origin->node->seen = network->now;
    announcement->own = router_has_address(announcement->sender, origin->address);
    announcement->version = version_find(origin, announcement->copy);
    announcement->earlier = announcement->version ? *announcement->version : (Version){0};
    g_autoptr(Bulletin) earlier = bulletin_ref(announcement->earlier.best);
    (void)earlier; /* recording this copy may drop the version's own reference */
    announcement->port_before = copy_log_broadcast(sent_log(origin, announcement->port), NULL);
    SentCopy copy = copy_of(announcement);
    const bool tells_more = record_version(announcement, &copy);
    if (!copy.whole) {
        copy = copy_completed(origin, &copy);
    }
    announcement->copy = copy.bulletin;
    announcement->whole = copy.whole;
    NOTIFY(network, on_bulletin, announcement);

    follow_sender(network, announcement, &copy);
    Router *owner = announcement->own ? announcement->sender : origin->node->router;
    copy.current =
        own_belief(owner) && bulletin_same_number(own_belief(owner)->held.bulletin, copy.bulletin);
    const bool news = is_news(network, announcement);
    log_sent(origin, announcement->port, &copy);
    if (addressee) {
        log_received(origin, addressee, &copy);
    }
    if (announcement->own || tells_more) {
        own_links_update(network, owner);
    }
    return news;
}

bool announcement_follow(Network *network, Announcement announcement, const RspfBulletin *wire,
                         const Router *addressee)
{
    g_autoptr(Bulletin) bulletin = bulletin_from_wire(rspf_network(network)->pool, wire);
    announcement.copy = bulletin;
    announcement.whole = wire->whole;
    if (!is_poll(network, announcement.sender, wire)) {
        announcement.origin = origin_for(network, wire->router);
        return announcement.origin && follow_bulletin(network, &announcement, addressee);
    }
    announcement.origin = origin_find(network, wire->router);
    NOTIFY(network, on_poll, &announcement);
    if (announcement.origin) {
        SentCopy poll = copy_of(&announcement);
        poll.poll = true;
        log_sent(announcement.origin, announcement.port, &poll);
    }
    return announcement.origin != NULL;
}
