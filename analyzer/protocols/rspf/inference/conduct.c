#include "analyzer/protocols/rspf/inference/conduct.h"

#include "analyzer/protocols/rspf/observations/origins.h"
#include "analyzer/stations/adjacency.h"

/* One sign may be chance or a lost frame. The cap lets later conduct outweigh earlier. */
enum {
    CONVINCING_SCORE = 2,
    HIGHEST_SCORE = 6
};

static bool behaviour(int8_t score, bool prior)
{
    return ABS(score) >= CONVINCING_SCORE ? score > 0 : prior;
}

/* `sign` is 1, -1, or 0 for none. Returns true if the score has become or ceased to be convincing.
 */
static bool add_sign(int8_t *score, int sign)
{
    const bool was_convincing = ABS(*score) >= CONVINCING_SCORE;
    *score = (int8_t)CLAMP(*score + sign, -HIGHEST_SCORE, HIGHEST_SCORE);
    return was_convincing != (ABS(*score) >= CONVINCING_SCORE);
}

/* 2.1 IV.3 floods a bulletin as it comes. NOS broadcasts others' bulletins only behind its own. */
static int sign_of_relaying_at_once(const Announcement *relay, const SentCopy *before)
{
    if (!relay->broadcast || !rspf_envelope_is_whole(&relay->envelope->content)) {
        return 0;
    }
    if (!relay->follows_own) {
        return 1;
    }
    const bool is_first_relay = before && !bulletin_same_number(before->bulletin, relay->copy);
    return is_first_relay &&
                   relay->envelope->sent.time - relay->version->first_time > PORT_QUEUE_DELAY
               ? -1
               : 0;
}

/* 2.1 IV.6 relays news as it is. Only the first hop shows that: later ones get what it made. */
static int sign_of_merging_news(const Announcement *relay, const SentCopy *before)
{
    const Bulletin *copy = relay->copy;
    const Version *news = &relay->earlier;
    if (copy->subsequence == 0 || !relay->whole || !news->from_origin || !news->whole ||
        copy->horizon + 1 != news->best->horizon) {
        return 0;
    }
    if (copy->links_hash != news->best->links_hash) {
        return copy->count > news->best->count ? 1 : 0;
    }
    /* Within an update, it may be NOS's whole list, if NOS had dropped the rest as unreachable. */
    const bool had_list_to_merge = !relay->follows_own && before && copy_is_full(before) &&
                                   before->bulletin->sequence == copy->sequence &&
                                   before->bulletin->links_hash != copy->links_hash;
    return had_list_to_merge ? -1 : 0;
}

static bool is_newer_in(SequenceOrder order, uint16_t sequence, uint16_t than)
{
    return dialect_is_newer(&(Dialect){.sequence_order = order}, sequence, than);
}

/* The number that the origin last broadcast within the relay's hearing, if the relay should have
 * taken it by its supposed order; otherwise NULL. */
static const Bulletin *refused_bulletin(const Announcement *relay)
{
    const Router *owner = relay->origin->node->router;
    const Belief *own = own_belief(owner);
    if (!own || own->held.bulletin->sequence == relay->copy->sequence) {
        return NULL;
    }
    const SentCopy *offered = last_broadcast(owner, relay->origin);
    const Adjacency *adjacency = adjacency_to_router(relay->sender, owner);
    return offered && adjacency && adjacency_receives(owner->network, adjacency) &&
                   dialect_is_newer(dialect_of(relay->sender), offered->bulletin->sequence,
                                    relay->copy->sequence)
               ? offered->bulletin
               : NULL;
}

/* A router that keeps one number in the face of two others holds it to be newer than those. */
static bool follow_order(Conduct *conduct, const Announcement *relay)
{
    const Bulletin *refused = refused_bulletin(relay);
    const uint16_t kept = relay->copy->sequence;
    for (SequenceOrder order = 0; refused && order <= SEQUENCE_LINEAR; order++) {
        if (!is_newer_in(order, kept, refused->sequence)) {
            continue;
        }
        const bool twice = conduct->refused_origin == refused->origin &&
                           conduct->refused_sequence != refused->sequence &&
                           is_newer_in(order, kept, conduct->refused_sequence);
        conduct->refused_origin = refused->origin;
        conduct->refused_sequence = refused->sequence;
        conduct->shows_order |= twice;
        conduct->order = twice ? order : conduct->order;
        return twice;
    }
    return false;
}

bool conduct_follow_relay(const Announcement *relay)
{
    Conduct *conduct = &rspf_of(relay->sender)->conduct;
    const SentCopy *before = copy_log_previous(sent_log(relay->origin, relay->port), NULL);
    bool changed = add_sign(&conduct->relays_at_once, sign_of_relaying_at_once(relay, before));
    changed |= add_sign(&conduct->relays_merged_news, sign_of_merging_news(relay, before));
    changed |= follow_order(conduct, relay);
    return changed;
}

Dialect conduct_apply(const Conduct *conduct, const Dialect *prior)
{
    Dialect dialect = *prior;
    dialect.relays_at_once = behaviour(conduct->relays_at_once, prior->relays_at_once);
    dialect.relays_merged_news = behaviour(conduct->relays_merged_news, prior->relays_merged_news);
    dialect.sequence_order = conduct->shows_order ? conduct->order : prior->sequence_order;
    return dialect;
}

unsigned conduct_differences(const Conduct *conduct, const Dialect *prior)
{
    const Dialect shown = conduct_apply(conduct, prior);
    return (unsigned)(shown.relays_at_once != prior->relays_at_once) +
           (shown.relays_merged_news != prior->relays_merged_news) +
           (shown.sequence_order != prior->sequence_order);
}
