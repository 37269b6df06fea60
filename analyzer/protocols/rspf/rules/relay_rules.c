/* A relay must pass a bulletin on unchanged but for its horizon (2.1 IV.2). */
#include "analyzer/protocols/rspf/rules/checks.h"

#include "analyzer/protocols/rspf/observations/versions.h"

enum {
    /* More new bulletins than this within one period are not what an origin does. */
    IMPLAUSIBLE_JUMP = 16
};

/* A relayed copy beside the best that was heard before it. */
typedef struct {
    const Announcement *announcement;
    const Bulletin *original;
    const Bulletin *held; /* what the relay is believed to hold under this number, or NULL */
    unsigned hops;
} Relay;

/* A copy that we missed may be older than the first that we saw, so this goes back a version. */
static CoverageNeed relay_coverage(const Audit *audit, const Announcement *announcement)
{
    g_auto(Belief) belief = belief_of(announcement->sender, announcement->origin);
    const uint32_t since =
        belief.before.bulletin ? MIN(belief.before.frame, announcement->earlier.first_frame) : 0;
    return (CoverageNeed){announcement->sender->address, true, since, audit->network->now};
}

/* It is surely this router's doing if it had the copy from the origin, or we saw it get a sound
 * one. Otherwise it is, once its neighbours turn out to have been fully heard. */
static void report_altered(Audit *audit, const Relay *relay, RuleId rule, const char *what)
{
    const Announcement *announcement = relay->announcement;
    const bool from_origin = announcement->earlier.from_origin;
    g_autofree char *message = g_strdup_printf(
        "relayed %s of %s %s in frame %u", number_of(announcement->copy).text,
        name_of(audit, announcement->copy->origin).text, what, announcement->earlier.frame);
    const Fault fault =
        sender_fault(announcement, rule, from_origin ? SEVERITY_ERROR : SEVERITY_NOTE);
    if (!from_origin) {
        report(audit, fault, "%s; either of the two relays may be at fault", message);
    } else if (rule != RULE_RELAY_CHANGED_COST && (relay->hops == 1 || relay->held)) {
        report(audit, fault, "%s", message);
    } else {
        report_if_covered(audit, fault, relay_coverage(audit, announcement), IF_UNSURE_NOTE, NULL,
                          "%s", message);
    }
}

/* Passing on a copy that was already wrong is no fault of this router's. */
static bool is_passed_on(const Audit *audit, const Announcement *announcement)
{
    FOR_EACH (const Router, router, audit->network->routers) {
        const SentCopy *sent = last_broadcast(router, announcement->origin);
        if (sent && bulletin_relayed(sent->bulletin) == announcement->copy) {
            return true;
        }
    }
    return false;
}

/* Returns false if the horizons are too wrong to compare anything else by. */
static bool check_horizon(Audit *audit, Relay *relay)
{
    const Announcement *announcement = relay->announcement;
    const Bulletin *copy = announcement->copy;
    for (uint32_t i = 0; i < copy->count; i++) {
        const RspfEntry *was = bulletin_find(relay->original, rspf_entry_prefix(&copy->entries[i]));
        const uint8_t horizon = copy->entries[i].horizon;
        if (!was || bulletin_find(copy, rspf_entry_prefix(was)) != &copy->entries[i]) {
            continue;
        }
        if (horizon < was->horizon) {
            relay->hops = relay->hops > 0 ? relay->hops : (unsigned)(was->horizon - horizon);
            continue;
        }
        /* No relay can send 255; otherwise only the origin's own copy shows the limit. */
        const bool grew = horizon > was->horizon;
        if (announcement->earlier.from_origin || (grew && horizon == UINT8_MAX)) {
            report(audit,
                   sender_fault(announcement, grew ? RULE_HORIZON_GREW : RULE_HORIZON_NOT_LOWERED,
                                grew ? SEVERITY_ERROR : SEVERITY_WARNING),
                   "relayed %s of %s with horizon %u, which should be less than the %u of frame %u",
                   number_of(copy).text, name_of(audit, copy->origin).text, horizon, was->horizon,
                   announcement->earlier.frame);
        }
        return false;
    }
    /* A list with nothing in common is another station's under the same address, unless the relay
     * has written its own over it. */
    const Belief *own = own_belief(announcement->sender);
    if (relay->hops == 0 && copy->horizon < relay->original->horizon && own &&
        own->held.bulletin->links_hash == copy->links_hash) {
        relay->hops = (unsigned)(relay->original->horizon - copy->horizon);
    }
    return relay->hops > 0;
}

/* It may also have moved on to another version. */
static bool may_have_sent_better(const Router *router, const Bulletin *copy)
{
    const Origin *origin = router ? origin_find(router->network, copy->origin) : NULL;
    const SentCopy *sent = origin ? last_broadcast(router, origin) : NULL;
    return sent &&
           (!bulletin_same_number(sent->bulletin, copy) || sent->bulletin->horizon > copy->horizon);
}

/* By now we may know of more neighbours. A router takes bulletins from one that it has not listed
 * yet, so those that hear it count too. */
static bool had_a_better_copy(const Audit *audit, uint32_t address, const Bulletin *copy)
{
    const Router *router = router_find(audit->network, address);
    g_autoptr(GPtrArray) adjacencies = adjacencies_in_table(audit->network, router);
    FOR_EACH (const Adjacency, adjacency, adjacencies) {
        if (may_have_sent_better(adjacency->neighbour->router, copy)) {
            return true;
        }
    }
    FOR_EACH (const Node, node, router->nodes) {
        FOR_EACH (const Adjacency, listener, node->listeners) {
            if (may_have_sent_better(listener->router, copy)) {
                return true;
            }
        }
    }
    return false;
}

/* Further out, the copy that it had must be the best that it can have heard. Whom it hears is
 * known only once it has had time to meet its neighbours. */
static void check_horizon_of_held_copy(Audit *audit, const Announcement *announcement,
                                       const Belief *belief)
{
    Bulletin *copy = announcement->copy;
    const Router *sender = announcement->sender;
    if (belief->held.evidence == EVIDENCE_INFERRED && copy->subsequence == 0 &&
        copy->horizon >= belief->held.horizon && dialect_of(sender)->relays_at_once &&
        !adjacency_find(sender, copy->origin) &&
        audit->network->now - sender->heard_since >
            2 * router_hello_period(audit->network, sender)) {
        report_if_covered(audit,
                          sender_fault(announcement, RULE_HORIZON_NOT_LOWERED, SEVERITY_WARNING),
                          relay_coverage(audit, announcement), IF_UNSURE_DROP,
                          &(Explanation){had_a_better_copy, copy},
                          "relayed %s of %s with horizon %u, which should be less than the %u that "
                          "it received in "
                          "frame %u",
                          number_of(copy).text, name_of(audit, copy->origin).text, copy->horizon,
                          belief->held.horizon, belief->held.frame);
    }
}

/* IV.5 lets a router merge part of a newer bulletin under the old number. */
static bool may_come_from_a_newer_bulletin(const Announcement *announcement, const RspfEntry *entry)
{
    const Belief *own = own_belief(announcement->origin->node->router);
    const Bulletin *current = own ? own->held.bulletin : NULL;
    const RspfEntry *listed = current && !bulletin_same_number(current, announcement->copy)
                                  ? bulletin_find(current, rspf_entry_prefix(entry))
                                  : NULL;
    return listed && listed->cost == entry->cost;
}

static void check_added_and_recosted(Audit *audit, const Relay *relay)
{
    const Announcement *announcement = relay->announcement;
    const Bulletin *copy = announcement->copy;
    /* II.4: a neighbour of the origin may adjust its costs. */
    const bool may_recost = relay->hops == 1 || adjacency_find(announcement->sender, copy->origin);
    for (uint32_t i = 0; i < copy->count; i++) {
        const RspfEntry *entry = &copy->entries[i];
        const Prefix prefix = rspf_entry_prefix(entry);
        const RspfEntry *was = bulletin_find(relay->original, prefix);
        const bool recosted =
            was && was->cost != entry->cost && bulletin_find(copy, prefix) == entry && !may_recost;
        if ((!was || recosted) && !may_come_from_a_newer_bulletin(announcement, entry)) {
            g_autofree char *what =
                was ? g_strdup_printf("with cost %u for %s, in place of the %u", entry->cost,
                                      prefix_text(prefix).text, was->cost)
                    : g_strdup_printf("with %s, which is not listed", prefix_text(prefix).text);
            report_altered(audit, relay, was ? RULE_RELAY_CHANGED_COST : RULE_RELAY_ADDED_ADJACENCY,
                           what);
            return;
        }
    }
}

static const RspfEntry *first_dropped(const Bulletin *original, const Bulletin *copy, unsigned hops)
{
    for (uint32_t i = 0; i < original->count; i++) {
        const RspfEntry *entry = &original->entries[i];
        if (entry->horizon > hops && !bulletin_find(copy, rspf_entry_prefix(entry))) {
            return entry;
        }
    }
    return NULL;
}

static void check_dropped(Audit *audit, const Relay *relay)
{
    const RspfEntry *dropped =
        first_dropped(relay->original, relay->announcement->copy, relay->hops);
    if (dropped) {
        g_autofree char *what =
            g_strdup_printf("without %s, though that still had horizon %u",
                            prefix_text(rspf_entry_prefix(dropped)).text, dropped->horizon);
        report_altered(audit, relay, RULE_RELAY_DROPPED_ADJACENCY, what);
    }
}

/* A router that relays news as the whole merged list shows what it has made of the news. */
static void check_merged_news(Audit *audit, const Announcement *announcement)
{
    const Bulletin *copy = announcement->copy;
    const Belief *own = own_belief(announcement->origin->node->router);
    const Bulletin *list = own && own->held.evidence == EVIDENCE_PROVEN ? own->held.bulletin : NULL;
    if (!list || !bulletin_same_number(list, copy) || list->horizon <= copy->horizon) {
        return;
    }
    const RspfEntry *dropped = first_dropped(list, copy, (unsigned)(list->horizon - copy->horizon));
    if (dropped) {
        report(audit, sender_habit(announcement, RULE_NEWS_REPLACED_LIST),
               "relayed %s of %s without %s, because it took the news for the whole list",
               number_of(copy).text, name_of(audit, copy->origin).text,
               prefix_text(rspf_entry_prefix(dropped)).text);
    }
}

/* A number that the origin, whom we hear, never sent. */
static void check_number(Audit *audit, const Announcement *announcement)
{
    const Network *network = audit->network;
    const Router *origin = announcement->origin->node->router;
    const Bulletin *copy = announcement->copy;
    const Belief *own = own_belief(origin);
    if (!own || own->held.evidence != EVIDENCE_PROVEN ||
        router_find(network, announcement->envelope->sent.destination) == origin) {
        return;
    }
    Bulletin *sent = own->held.bulletin;
    const bool newer = flooding_compare(dialect_of(origin), copy, sent) > 0;
    const uint16_t jump =
        (uint16_t)(newer ? copy->sequence - sent->sequence : sent->sequence - copy->sequence);
    const Bulletin *expected =
        version_at_horizon(&(Version){.best = sent, .whole = true}, copy->horizon);
    const bool same_list = expected && expected->links_hash == copy->links_hash;
    const bool is_its_relay = same_list && network->timed && network->now - own->time < RELAY_TIME;
    const bool implausible =
        jump > IMPLAUSIBLE_JUMP && network->now - own->time < router_update_period(network, origin);
    Fault fault = sender_fault(announcement, RULE_RELAY_CHANGED_NUMBER, SEVERITY_ERROR);
    fault.other = copy->origin;
    g_autofree char *message = g_strdup_printf(
        "relayed a bulletin of %s as %s, in place of the %s that its origin sent in frame %u",
        name_of(audit, copy->origin).text, number_of(copy).text, number_of(sent).text,
        own->held.frame);
    if (newer && implausible && is_its_relay && sent->sequence > IMPLAUSIBLE_JUMP) {
        report(audit, fault, "%s", message); /* only an origin that has just started jumps so */
    } else if (newer && (implausible || same_list)) {
        /* An origin with a port that we cannot hear may have used the next number there. */
        report_if_covered(
            audit, fault,
            (CoverageNeed){origin->address, !implausible, own->held.frame, network->now},
            implausible ? IF_UNSURE_NOTE : IF_UNSURE_DROP, NULL, "%s", message);
    } else if (!newer && is_its_relay && jump > 0 && announcement->broadcast &&
               dialect_of(announcement->sender)->relays_at_once) {
        fault.severity = implausible ? SEVERITY_WARNING : SEVERITY_NOTE;
        report(audit, fault, "%s%s", message,
               implausible ? "" : "; it may be a poll, or a stale copy");
    }
}

static bool is_lawful_copy(const Announcement *announcement, Bulletin *held)
{
    const Version *earlier = &announcement->earlier;
    const Bulletin *copy = announcement->copy;
    return (held && copy->subsequence == 0 && bulletin_relayed(held) == copy) ||
           (!held && earlier->best && copy->horizon < earlier->best->horizon &&
            version_at_horizon(earlier, copy->horizon) == copy);
}

/* Until its hello names its router, an address may be another of the origin's ports. */
static bool may_be_the_origin(const Announcement *announcement)
{
    const Bulletin *best = announcement->earlier.best;
    return announcement->port->hello.frame == 0 && !own_belief(announcement->sender) && best &&
           best->horizon == announcement->copy->horizon;
}

/* What nearly every relay is, and quicker to see than what the router held. */
static bool passes_on_a_neighbours_copy(const Announcement *announcement)
{
    FOR_EACH (const Adjacency, adjacency, announcement->sender->adjacencies) {
        const Router *neighbour = adjacency->neighbour->router;
        const SentCopy *sent = neighbour ? last_sent(neighbour, announcement->origin) : NULL;
        if (sent && copy_is_full(sent) && bulletin_relayed(sent->bulletin) == announcement->copy) {
            return true;
        }
    }
    return false;
}

/* Such a copy was judged when the port first sent it. */
static bool repeats_the_latest(const Announcement *announcement)
{
    const SentCopy *before = announcement->port_before;
    const Belief *own = own_belief(announcement->origin->node->router);
    return before && before->bulletin == announcement->copy && own &&
           bulletin_same_number(own->held.bulletin, announcement->copy) &&
           announcement->copy->subsequence == 0 &&
           before->frame > announcement->sender->restarts.last_old_frame;
}

/* No rule compares the horizon of news with what the router held. */
static bool is_unaltered_news(const Announcement *announcement)
{
    return announcement->copy->subsequence > 0 && is_lawful_copy(announcement, NULL) &&
           !dialect_of(announcement->sender)->relays_merged_news;
}

void check_relay(Audit *audit, const Announcement *announcement)
{
    const Bulletin *copy = announcement->copy;
    if (!announcement->whole || copy->count == 0 || repeats_the_latest(announcement) ||
        is_unaltered_news(announcement) || passes_on_a_neighbours_copy(announcement)) {
        return;
    }
    g_auto(Belief) belief = belief_of(announcement->sender, announcement->origin);
    Bulletin *held = belief.held.bulletin && bulletin_same_number(belief.held.bulletin, copy) &&
                             !belief.held.partial
                         ? belief.held.bulletin
                         : NULL;
    if (is_lawful_copy(announcement, held) || may_be_the_origin(announcement) ||
        has_just_started(audit, announcement->origin->node->router)) {
        return;
    }
    if (announcement->first_sighting) {
        check_number(audit, announcement);
    } else if (copy->subsequence > 0 && dialect_of(announcement->sender)->relays_merged_news) {
        check_merged_news(audit, announcement);
    } else if (announcement->earlier.best && announcement->earlier.whole) {
        Relay relay = {announcement, announcement->earlier.best, held, 0};
        const bool unaltered = version_at_horizon(&announcement->earlier, copy->horizon) == copy;
        if ((unaltered || !is_passed_on(audit, announcement)) && check_horizon(audit, &relay)) {
            check_added_and_recosted(audit, &relay);
            check_dropped(audit, &relay);
        }
        if (held && (relay.hops > 0 || !announcement->earlier.from_origin)) {
            check_horizon_of_held_copy(audit, announcement, &belief);
        }
    }
}
