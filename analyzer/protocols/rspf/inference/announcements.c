#include "analyzer/protocols/rspf/inference/announcements.h"

#include "analyzer/protocols/rspf/inference/beliefs.h"
#include "analyzer/protocols/rspf/inference/own_links.h"
#include "analyzer/protocols/rspf/inference/restart.h"
#include "analyzer/protocols/rspf/inference/versions.h"
#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/liveness.h"
#include "analyzer/stations/router.h"

/* How long a packet may have waited to be sent: for the channel, or behind a connection's retries.
 */
static const Time channel_delay = SECOND;
static const Time connection_delay = 120 * SECOND;

static Delivery delivery_of(const Announcement *announcement, Bulletin *bulletin, Evidence evidence)
{
    const Transmission *sent = &announcement->envelope->sent;
    return (Delivery){bulletin, announcement->whole, evidence, sent->frame, sent->time, false};
}

/* True if the envelope may have been written before the router came to hold this. */
static bool may_predate(const Network *network, const Envelope *envelope, const Belief *belief)
{
    if (belief->held.frame > envelope->first_frame) {
        return true;
    }
    const Time delay = envelope->sent.connected ? connection_delay : channel_delay;
    return network->timed ? envelope->sent.time - belief->time < delay : envelope->sent.connected;
}

static void forget_lost_neighbours(Router *router, const Bulletin *news)
{
    for (uint32_t i = 0; i < news->count; i++) {
        const RspfEntry *entry = &news->entries[i];
        Belief *belief = entry->cost == RSPF_COST_LOST ? belief_find(router, entry->address) : NULL;
        if (belief && belief != own_belief(router)) {
            lsdb_entry_clear(&belief->held);
            lsdb_entry_clear(&belief->before);
        }
    }
}

/* A router's own list changes only by its own word, whatever the numbers say. */
static void store_own(Network *network, const Announcement *announcement, const Delivery *delivery)
{
    Router *router = announcement->origin->router;
    const Bulletin *bulletin = delivery->bulletin;
    Belief *belief = belief_for(router, bulletin->origin);
    const uint64_t old_links_hash =
        own_belief(router) ? own_belief(router)->held.bulletin->links_hash : 0;
    const bool had_own = own_belief(router) != NULL;
    FloodVerdict verdict = FLOOD_REPLACE;
    /* Under each of its addresses, news changes the same list. */
    const bool borrows =
        had_own && own_belief(router) != belief && delivery->whole && bulletin->subsequence > 0;
    if (borrows) {
        lsdb_entry_set(&belief->held, &own_belief(router)->held);
    }
    if (belief->held.bulletin && (!delivery->whole || bulletin->subsequence > 0)) {
        verdict = delivery->whole ? FLOOD_MERGE : FLOOD_MERGE_PART;
    } else if (!announcement->broadcast && flooding_judge(dialect_of(router), &belief->held,
                                                          bulletin, true) == FLOOD_UNDERLAY) {
        /* Its stored list, sent again to one neighbour. A broadcast would be rspfd's next list,
         * which it numbers like the news before it. */
        verdict = FLOOD_UNDERLAY;
    }
    belief_store(router, belief, verdict, delivery);
    if (borrows) {
        lsdb_entry_clear(&belief->before); /* that is another origin's bulletin */
    }
    rspf_of(router)->own = belief;
    /* Good news is sent at once, so that link is new. */
    const bool dates_its_links = bulletin->subsequence > 0 && rspf_of(router)->list_frame != 0;
    rspf_of(router)->list_frame = dates_its_links ? delivery->frame : rspf_of(router)->list_frame;
    if (!had_own || old_links_hash != belief->held.bulletin->links_hash) {
        network->changes++;
        network->changed = network->now;
        own_links_follow(network, router, delivery->frame);
    }
    rspf_of(router)->list_frame =
        belief->held.partial ? rspf_of(router)->list_frame : delivery->frame;
    if (dialect_of(router)->drops_lost_neighbour) {
        forget_lost_neighbours(router, bulletin);
    }
}

bool announcement_may_have_waited(const Announcement *announcement)
{
    return announcement->sender->ports->len > 1 || !announcement->broadcast;
}

/* An envelope that was given up, or that waited in a queue, comes after later ones. */
static bool is_out_of_turn(const Network *network, const Announcement *announcement,
                           const Belief *own)
{
    const Envelope *envelope = announcement->envelope;
    const bool overtaken = announcement_may_have_waited(announcement) && network->timed &&
                           network->now - own->time < PORT_QUEUE_DELAY;
    const bool queued =
        overtaken || (envelope->sent.connected && may_predate(network, envelope, own));
    return own->held.frame > envelope->first_frame ||
           (queued && own->held.evidence == EVIDENCE_PROVEN);
}

void announcement_apply_own(Network *network, const Announcement *announcement)
{
    Router *router = announcement->sender;
    const Bulletin *copy = announcement->copy;
    const Belief *belief = belief_find(router, copy->origin);
    const Bulletin *held = belief ? belief->held.bulletin : NULL;
    if (held && flooding_compare(dialect_of(router), copy, held) < 0) {
        const bool resent = copy->sequence == held->sequence && announcement->earlier.best == copy;
        if (resent || is_out_of_turn(network, announcement, belief)) {
            return;
        }
        if (dialect_is_boot_sequence(dialect_of(router), copy->sequence) &&
            copy->sequence != held->sequence) {
            restart_router(network, router, belief->held.frame);
        }
    }
    const Delivery delivery = delivery_of(announcement, announcement->copy, EVIDENCE_PROVEN);
    store_own(network, announcement, &delivery);
}

/* Only a restart makes a router that we cannot hear come back with a lower number. But a stale
 * relay looks the same, so the old number must have been quiet, or given up by the relay. */
static bool shows_distant_restart(const Network *network, const Announcement *announcement,
                                  const Belief *own, bool relay_went_back)
{
    const Router *origin = announcement->origin->router;
    return announcement->first_sighting && router_status(network, origin) != ROUTER_HEARD &&
           (relay_went_back ||
            network->now - own->time > 3 * router_update_period(network, origin));
}

/* A relay is also our only news of an origin that we did not hear. */
static void follow_origin(Network *network, const Announcement *announcement, bool relay_went_back)
{
    Router *origin = announcement->origin->router;
    const Belief *own = belief_find(origin, announcement->copy->origin);
    if (rspf_of(origin)->dialect_source == DIALECT_ASSUMED) {
        rspf_of(origin)->dialect = dialect_of(announcement->sender);
    }
    if (own && own->held.bulletin) {
        const int order =
            flooding_compare(dialect_of(origin), announcement->copy, own->held.bulletin);
        const bool improves =
            own->held.evidence != EVIDENCE_PROVEN &&
            (announcement->copy->horizon >= own->held.horizon || own->held.partial) &&
            announcement->whole;
        const bool is_news = announcement->first_sighting ||
                             announcement->version->frame == announcement->envelope->sent.frame;
        if (order < 0 && shows_distant_restart(network, announcement, own, relay_went_back)) {
            restart_router(network, origin, own->held.frame);
        } else if (order < 0 || (order == 0 ? !improves : !is_news)) {
            return;
        }
    } else if (origin->restarts.boot_frame != 0 && !announcement->first_sighting) {
        return; /* an echo of its life before the restart */
    }
    g_autoptr(Bulletin) stored = version_stored_form(announcement->version, announcement->copy);
    const Delivery delivery = delivery_of(
        announcement, stored,
        router_status(network, origin) == ROUTER_HEARD ? EVIDENCE_INFERRED : EVIDENCE_ASSUMED);
    store_own(network, announcement, &delivery);
}

static bool is_origins_current(const Announcement *announcement)
{
    const Belief *own = belief_find(announcement->origin->router, announcement->copy->origin);
    return own && own->held.bulletin &&
           bulletin_same_number(own->held.bulletin, announcement->copy);
}

/* The router sends an older number than we believed it held. Were we wrong? */
static bool disproves(const Network *network, const Announcement *announcement,
                      const Belief *belief)
{
    const Dialect *dialect = dialect_of(announcement->sender);
    if (may_predate(network, announcement->envelope, belief)) {
        return false;
    }
    if (belief->held.evidence == EVIDENCE_PROVEN || belief->delivered) {
        /* It did hold that. This is a poll with links (IV.3), unless it has had cause to forget. */
        return dialect->polls_without_links || is_origins_current(announcement);
    }
    /* Two bulletins in quick succession are relayed in turn, after both have arrived. */
    const LsdbEntry *before = &belief->before;
    const bool in_turn = before->bulletin && before->evidence != EVIDENCE_PROVEN &&
                         bulletin_same_number(before->bulletin, announcement->copy);
    return !dialect->relays_at_once || !(in_turn || announcement->copy->subsequence > 0);
}

static void prove(Belief *belief, const Announcement *announcement)
{
    if (belief->held.evidence != EVIDENCE_PROVEN) {
        belief->held.evidence = EVIDENCE_PROVEN;
        belief->held.frame = announcement->envelope->sent.frame;
    }
}

static void store_relayed(const Announcement *announcement, Belief *belief, int order)
{
    Router *sender = announcement->sender;
    const Bulletin *held = belief->held.bulletin;
    const bool whole_list =
        announcement->copy->subsequence == 0 || dialect_of(sender)->relays_merged_news;
    if (order == 0 && (!whole_list || !announcement->whole ||
                       bulletin_relayed(belief->held.bulletin) == announcement->copy)) {
        prove(belief, announcement);
        return;
    }
    g_autoptr(Bulletin) stored = version_stored_form(announcement->version, announcement->copy);
    FloodVerdict verdict = FLOOD_REPLACE;
    if (held && !announcement->whole) {
        verdict = FLOOD_MERGE_PART;
    } else if (held && !whole_list) {
        verdict = FLOOD_MERGE;
    } else if (held && announcement->copy->subsequence > 0 && held->sequence == stored->sequence) {
        g_autoptr(Bulletin) relayed_part = stored;
        stored = bulletin_with_last_hop_of(relayed_part, held);
    }
    const Delivery delivery = delivery_of(
        announcement, stored, announcement->whole || !held ? EVIDENCE_PROVEN : EVIDENCE_INFERRED);
    belief_store(sender, belief, verdict, &delivery);
    belief->held.partial &= !(whole_list && announcement->whole);
}

/* A copy that has lost just one hop came straight from its origin. */
static void confirm_first_hop(Network *network, const Announcement *announcement)
{
    const Router *origin = announcement->origin->router;
    const Version *version = announcement->version;
    const Bulletin *copy = announcement->copy;
    const Dialect *dialect = dialect_of(announcement->sender);
    if (!announcement->whole || copy->count == 0 || version->revived ||
        (copy->subsequence > 0 && dialect->relays_merged_news)) {
        return;
    }
    if (version->from_origin && copy->horizon + 1 == version->best->horizon) {
        adjacency_confirm(network, announcement->sender, announcement->origin, version->first_time);
    } else if (announcement->first_sighting && rspf_of(origin)->last_own.bulletin &&
               copy->horizon + 1 == rspf_of(origin)->last_own.bulletin->horizon) {
        /* We missed the original, so its horizon is taken from the origin's previous one. */
        const Time wait =
            dialect->relays_at_once ? 0 : router_update_period(network, announcement->sender);
        adjacency_confirm(network, announcement->sender, announcement->origin,
                          version->first_time - wait);
    }
}

void announcement_apply_relay(Network *network, const Announcement *announcement)
{
    confirm_first_hop(network, announcement);
    Belief *belief = belief_for(announcement->sender, announcement->copy->origin);
    const LsdbEntry *held = &belief->held;
    const int order = held->bulletin ? flooding_compare(dialect_of(announcement->sender),
                                                        announcement->copy, held->bulletin)
                                     : 1;
    const bool accepted =
        order >= 0 || (announcement->whole && disproves(network, announcement, belief));
    const bool went_back = order < 0 && accepted && held->evidence == EVIDENCE_PROVEN;
    if (accepted) {
        store_relayed(announcement, belief, order);
    }
    if (order < 0 && accepted) {
        lsdb_entry_clear(&belief->before);
    }
    if (!announcement->version->revived) {
        follow_origin(network, announcement, went_back);
    }
}

/* IV.5: a router polls when it has received a bulletin only in part. */
void announcement_apply_poll(const Announcement *announcement)
{
    Belief *belief = belief_find(announcement->sender, announcement->copy->origin);
    if (belief && belief != own_belief(announcement->sender) && belief->before.bulletin &&
        !belief->delivered && belief->held.evidence != EVIDENCE_PROVEN &&
        flooding_compare(dialect_of(announcement->sender), belief->held.bulletin,
                         announcement->copy) > 0) {
        belief_take_back(announcement->sender, belief);
    }
}

/* A router that relays with its periodic update sends all that it has received since the last.
 * What is left out did not arrive. */
void announcement_apply_omissions(const Network *network, Router *sender, const Envelope *envelope)
{
    const uint32_t previous_update = rspf_of(sender)->update_frame;
    rspf_of(sender)->update_frame = envelope->sent.frame;
    if (dialect_of(sender)->relays_at_once || !rspf_envelope_is_whole(&envelope->content) ||
        sender->update_interval.period == 0) {
        return;
    }
    FOR_EACH (Belief, belief, rspf_of(sender)->beliefs) {
        const LsdbEntry *held = &belief->held;
        if (held->bulletin && held->evidence != EVIDENCE_PROVEN && !belief->delivered &&
            held->bulletin->horizon > 1 && held->frame > previous_update &&
            router_find(network, held->bulletin->origin) != sender &&
            envelope->sent.time - belief->time < sender->update_interval.period &&
            !may_predate(network, envelope, belief)) {
            belief_take_back(sender, belief);
        }
    }
}
