/* Polls, and whether bulletins get everywhere once (2.1 IV.3). */
#include "analyzer/protocols/rspf/rules/checks.h"

#include "analyzer/protocols/rspf/observations/versions.h"
#include "dissector/rspf/procedures.h"

enum {
    REPEATS_ALLOWED = 2,
    POLLS_THAT_SHOW_LOSS = 3,
    ROUNDS_BEHIND = 3
};

typedef struct {
    uint32_t unanswered_polls;
    uint32_t fragmented_frame; /* of its latest envelope in several fragments */
    Time fragmented_time;
} SenderRecord;

/* Polls for one number of a router that nobody has heard of. */
typedef struct {
    EventCount polls;
    uint32_t first_sender;
} UnknownPollRecord;

/* Broadcasts of one bulletin from one port. */
typedef struct {
    EventCount broadcasts;
    uint32_t number; /* sequence and subsequence */
} RepeatRecord;

/* A neighbour has shown a newer copy of an origin's bulletin than the one that a router holds. */
typedef struct {
    uint32_t held_frame;
    Time since;
} LagRecord;

static SenderRecord *sender_record(const Audit *audit, const Router *router)
{
    return RECORD(SenderRecord, audit, RECORD_SENDER, router->address, 0);
}

/* The frame at which routers last had cause to send this origin's bulletin again. */
static uint32_t *request_frame(const Audit *audit, uint32_t origin)
{
    return RECORD(uint32_t, audit, RECORD_REQUEST, origin, 0);
}

static Time answer_time(bool connected)
{
    return rspf_answer_wait_seconds(connected) * SECOND;
}

static void expect_answer(Audit *audit, const Announcement *poll, const Router *asked)
{
    const Transmission *sent = &poll->envelope->sent;
    const uint32_t origin = poll->copy->origin;
    g_auto(Belief) belief = belief_of(asked, poll->origin);
    const LsdbEntry *held = &belief.held;
    if (!audit->network->timed || !held->bulletin ||
        !dialect_is_newer(dialect_of(asked), held->bulletin->sequence, poll->copy->sequence)) {
        return;
    }
    const bool habit = router_find(audit->network, origin) == asked &&
                       !dialect_of(asked)->answers_poll_about_itself;
    /* One poll may simply have been lost, and a router that polls has just shown that frames are.
     */
    const bool again = ++sender_record(audit, asked)->unanswered_polls > 1;
    const bool sure =
        again && !habit && held->evidence == EVIDENCE_PROVEN && dialect_of(asked)->relays_at_once;
    const Fault fault =
        fault_event(rspf_rule(RULE_POLL_UNANSWERED), sure ? SEVERITY_WARNING : SEVERITY_NOTE,
                    asked->address, origin, sent->frame, 0);
    const char *excuse = sure ? "" : "; it may not have heard the poll";
    report_if_covered(
        audit, fault,
        (CoverageNeed){asked->address, false, sent->frame,
                       sent->time + answer_time(sent->connected)},
        IF_UNSURE_DROP, NULL,
        "did not answer the poll from %s about %s, though it holds bulletin %s of that router%s",
        name_of(audit, poll->sender->address).text, name_of(audit, origin).text,
        number_of(held->bulletin).text,
        habit ? "; this dialect never answers a poll about itself" : excuse);
}

void check_fragmented(Audit *audit, const Port *port, const Envelope *envelope)
{
    if (envelope->content.total > 1) {
        SenderRecord *record = sender_record(audit, port->router);
        record->fragmented_frame = envelope->sent.frame;
        record->fragmented_time = envelope->sent.time;
    }
}

/* A router polls when a fragment is lost, so many polls mean that long packets do not get through.
 */
static void count_poll(Audit *audit, const Announcement *poll, const Router *asked)
{
    const SenderRecord *record = sender_record(audit, asked);
    if (record->fragmented_frame == 0 ||
        audit->network->now - record->fragmented_time > answer_time(true)) {
        return;
    }
    EventCount *polls =
        RECORD(EventCount, audit, RECORD_POLLS, asked->address, poll->sender->address);
    const uint32_t count =
        count_within(audit, polls, 10 * router_update_period(audit->network, asked));
    if (count >= POLLS_THAT_SHOW_LOSS &&
        audit->network->now - polls->time >= router_update_period(audit->network, asked)) {
        report(audit,
               fault_event(rspf_rule(RULE_LONG_UPDATES_LOST), SEVERITY_WARNING, asked->address,
                           poll->sender->address, polls->frame, audit->network->frame),
               "was polled %u times in %s by %s, which hears its hellos but loses parts of its "
               "updates",
               count, duration_text(audit->network->now - polls->time).text,
               name_of(audit, poll->sender->address).text);
    }
}

/* Two routers may poll for one lost bulletin, but not for a router that nobody has heard of. */
static void check_poll_relayed(Audit *audit, const Announcement *poll)
{
    const Network *network = audit->network;
    if (router_find(network, poll->copy->origin)) {
        return;
    }
    UnknownPollRecord *record = RECORD(UnknownPollRecord, audit, RECORD_UNKNOWN_POLL,
                                       poll->copy->origin, poll->copy->sequence);
    if (count_within(audit, &record->polls, answer_time(false)) == 1) {
        record->first_sender = poll->sender->address;
    } else if (record->first_sender != poll->sender->address && poll->broadcast) {
        report(audit,
               fault_event(rspf_rule(RULE_POLL_RELAYED), SEVERITY_WARNING, poll->sender->address, 0,
                           network->frame, 0),
               "flooded the poll of frame %u about the unknown router %s as if it were a bulletin, "
               "though it should have ignored it",
               record->polls.frame, address_text(poll->copy->origin).text);
    }
}

/* A poll or a stale bulletin gives every router cause to send that origin's bulletin again. */
static void excuse_repeats(Audit *audit, uint32_t origin)
{
    *request_frame(audit, origin) = audit->network->frame;
}

void check_poll(Audit *audit, const Announcement *announcement)
{
    const Router *asked = router_find(audit->network, announcement->envelope->sent.destination);
    check_poll_relayed(audit, announcement);
    excuse_repeats(audit, announcement->copy->origin);
    if (asked && !announcement->broadcast) {
        expect_answer(audit, announcement, asked);
        count_poll(audit, announcement, asked);
        return;
    }
    /* Of all who hear a broadcast poll, the origin is the one that surely has the answer. */
    const Router *origin = router_find(audit->network, announcement->copy->origin);
    const Adjacency *link =
        origin ? adjacency_find(origin, announcement->envelope->sent.source) : NULL;
    if (announcement->broadcast && link && adjacency_hears(audit->network, link)) {
        expect_answer(audit, announcement, origin);
    }
}

static void check_repeat(Audit *audit, const Announcement *announcement, const SentCopy *last)
{
    const Transmission *sent = &announcement->envelope->sent;
    const Bulletin *copy = announcement->copy;
    /* Some routers send their whole database with each periodic update. Such a repeat is by far the
     * commonest, so it is counted only once another follows it. */
    const Time window = router_update_period(audit->network, announcement->sender) / 2;
    const bool one_port = announcement->sender->ports->len == 1;
    const bool is_soon = sent->time - last->time <= window;
    const SentCopy *before =
        one_port && is_soon
            ? copy_log_broadcast(sent_log(announcement->origin, announcement->port), last)
            : NULL;
    if (one_port && (!before || before->bulletin != copy)) {
        return;
    }
    const uint32_t excused = *request_frame(audit, copy->origin);
    RepeatRecord *record = RECORD(RepeatRecord, audit, RECORD_REPEATS, copy->origin,
                                  sent->source ^ sent->channel->id << 24);
    EventCount *repeats = &record->broadcasts;
    const uint32_t number = (uint32_t)copy->sequence << 8 | copy->subsequence;
    if (one_port && (record->number != number || last->time - repeats->time > window)) {
        *record = (RepeatRecord){{1, last->frame, last->time}, number};
    }
    if (record->number != number || excused > last->frame) {
        repeats->count = 0;
    }
    const uint32_t count = count_within(audit, repeats, window);
    record->number = number;
    if (count > REPEATS_ALLOWED) {
        report(audit, sender_fault(announcement, RULE_REPEATED_FLOODING, SEVERITY_WARNING),
               "broadcast bulletin %s of %s %u more times within %s, though nobody asked and once "
               "is enough",
               number_of(copy).text, name_of(audit, copy->origin).text, count,
               duration_text(sent->time - repeats->time).text);
    }
}

void check_flooding(Audit *audit, const Announcement *announcement)
{
    const Bulletin *copy = announcement->copy;
    if (withdraw_pending(audit, RULE_POLL_UNANSWERED, announcement->sender->address,
                         copy->origin)) {
        sender_record(audit, announcement->sender)->unanswered_polls = 0;
    }
    if (!announcement->broadcast || !audit->network->timed) {
        return;
    }
    const SentCopy *last = announcement->sender->ports->len == 1
                               ? announcement->port_before
                               : last_broadcast(announcement->sender, announcement->origin);
    const Belief *own = own_belief(announcement->origin->node->router);
    if (own && own->held.bulletin->sequence != copy->sequence && !announcement->first_sighting) {
        excuse_repeats(audit, copy->origin);
    } else if (last && last->bulletin == copy &&
               last->frame > announcement->sender->restarts.last_old_frame) {
        check_repeat(audit, announcement, last);
    }
}

/* It has someone to relay to where we would hear it. */
static bool has_two_neighbours_in_earshot(const Router *router)
{
    unsigned count = 0;
    FOR_EACH (const Adjacency, adjacency, router->adjacencies) {

        count += adjacency->listed && adjacency_neighbour_port(adjacency);
    }
    return count >= 2;
}

static bool has_relayed_since(const Router *router, uint32_t frame)
{
    FOR_EACH (const Origin, origin, rspf_network(router->network)->origins) {
        const SentCopy *shown = last_shown(router, origin);
        if (shown && shown->frame > frame && !router_has_address(router, origin->address)) {
            return true;
        }
    }
    return false;
}

/* How many of the origin's versions have appeared since the router last sent one. */
static unsigned versions_not_shown(const Router *router, const Origin *origin)
{
    const SentCopy *shown = last_shown(router, origin);
    const uint32_t since_frame = shown ? shown->frame : router->restarts.frame;
    unsigned count = 0;
    FOR_EACH_VALUE (const Version, version, origin->versions) {
        count += version->first_frame > since_frame;
    }
    return count;
}

static void review_relay(Audit *audit, const Router *router, const Belief *belief,
                         const Origin *origin)
{
    const LsdbEntry *held = &belief->held;
    const LsdbEntry *before = &belief->before;
    if (!dialect_of(router)->relays_at_once || held->evidence != EVIDENCE_INFERRED ||
        held->horizon <= 1 || held->partial || audit->network->now - belief->time < RELAY_TIME) {
        return;
    }
    /* Once, it may not have heard the bulletin. One that relays others may have missed two. */
    const Version *previous = before->bulletin ? version_find(origin, before->bulletin) : NULL;
    const bool twice = previous && before->evidence == EVIDENCE_INFERRED && before->horizon > 1 &&
                       belief->time - previous->first_time >= RELAY_TIME &&
                       (versions_not_shown(router, origin) > 2 ||
                        !has_relayed_since(router, previous->first_frame));
    const CoverageNeed need = {router->address, false, twice ? before->frame : held->frame,
                               belief->time + RELAY_TIME};
    if (coverage_of(audit, need) == COVERAGE_FULL && has_two_neighbours_in_earshot(router)) {
        report(audit,
               fault_state(rspf_rule(RULE_BULLETIN_NOT_RELAYED),
                           twice ? SEVERITY_WARNING : SEVERITY_NOTE, router->address, 0,
                           held->frame, twice ? before->frame : 0),
               "did not relay bulletin %s of %s, which it should have passed on at once with "
               "horizon %u%s",
               number_of(held->bulletin).text, name_of(audit, held->bulletin->origin).text,
               held->horizon - 1,
               twice ? "; nor the version before it" : "; it may not have heard it");
    }
}

/* The routers behind a break are only its victims, so the one at the break is named: its neighbour
 * has shown a newer copy. One that was merely sent to that neighbour may have been lost. The
 * origin's `order` says which is newer, since a router that orders numbers otherwise is stuck too.
 */
static const Router *neighbour_with_newer(const Audit *audit, const Router *router,
                                          const Dialect *order, const Bulletin *held)
{
    g_autoptr(GPtrArray) adjacencies = adjacencies_in_table(audit->network, router);
    FOR_EACH (const Adjacency, adjacency, adjacencies) {
        const Router *neighbour = adjacency->neighbour->router;
        const SentCopy *shown =
            neighbour && adjacency->state == ADJACENCY_GOOD
                ? last_shown(neighbour, origin_find(audit->network, held->origin))
                : NULL;
        if (shown && flooding_compare(order, shown->bulletin, held) > 0) {
            return neighbour;
        }
    }
    return NULL;
}

/* For how long the router has been seen to lag behind a neighbour with this copy. */
static Time lag_of(const Audit *audit, const Router *router, const LsdbEntry *held)
{
    LagRecord *record =
        RECORD(LagRecord, audit, RECORD_LAG, router->address, held->bulletin->origin);
    if (record->held_frame != held->frame) {
        *record = (LagRecord){held->frame, audit->network->now};
    }
    return audit->network->now - record->since;
}

/* The first number that came after this one and is newer by the origin's order, or NULL. */
static const Version *first_newer(const Origin *origin, const Bulletin *than)
{
    const Version *old = version_find(origin, than);
    FOR_EACH_VALUE (const Version, version, origin->versions) {
        if ((!old || version > old) &&
            flooding_compare(dialect_of(origin->node->router), version->best, than) > 0) {
            return version;
        }
    }
    return NULL;
}

/* The router has sent an old number well after a later one, which by its own order is older. */
static void review_order(Audit *audit, const Router *router, const Origin *origin)
{
    const Router *owner = origin->node->router;
    const SentCopy *shown = last_shown(router, origin);
    const Version *later = shown ? first_newer(origin, shown->bulletin) : NULL;
    if (later && later->from_origin && shown->time - later->first_time > PORT_QUEUE_DELAY &&
        flooding_compare(dialect_of(router), shown->bulletin, later->best) > 0) {
        Fault stuck =
            fault_state(rspf_rule(RULE_SEQUENCE_ORDER_CONFLICT), SEVERITY_ERROR, router->address,
                        owner->address, later->first_frame, shown->frame);
        stuck.since = later->first_time;
        report(audit, stuck, "takes %s of %s for newer than %s, and so refuses all its later lists",
               number_of(shown->bulletin).text, name_of(audit, owner->address).text,
               number_of(later->best).text);
    }
}

static void review_freshness(Audit *audit, const Router *router, const Belief *belief,
                             const Router *origin)
{
    const Network *network = audit->network;
    const Bulletin *held = belief->held.bulletin;
    const Belief *own = own_belief(origin);
    /* Routers that have just met send updates in quick succession, which is no measure. */
    const Time period =
        MAX(router_hello_period(network, router),
            MAX(router_update_period(network, origin), router_update_period(network, router)));
    if (!own || own->held.evidence != EVIDENCE_PROVEN ||
        !router_was_caught_up_at(router, belief->time) ||
        own->time - belief->time <= ROUNDS_BEHIND * period ||
        flooding_compare(dialect_of(origin), own->held.bulletin, held) <= 0 ||
        origin->restarts.frame > belief->held.frame) {
        return;
    }
    /* A router that has dropped an unreachable origin's bulletin is not behind. */
    if (dialect_of(router)->drops_unreachable &&
        !route_table_find(believed_routes(router), prefix_of_host(held->origin))) {
        return;
    }
    const Router *neighbour = neighbour_with_newer(audit, router, dialect_of(origin), held);
    if (neighbour && (neighbour == origin || lag_of(audit, router, &belief->held) >= period) &&
        coverage_of(audit, (CoverageNeed){router->address, true, belief->held.frame,
                                          own->time - period}) == COVERAGE_FULL) {
        report(audit,
               fault_state(rspf_rule(RULE_DATABASES_OUT_OF_STEP), SEVERITY_WARNING, router->address,
                           0, belief->held.frame, own->held.frame),
               "still holds bulletin %s of %s after %s, though its neighbour %s has been sending a "
               "newer one",
               number_of(held).text, name_of(audit, held->origin).text,
               duration_text(network->now - belief->time).text,
               name_of(audit, neighbour->address).text);
    }
}

static void review_belief(Audit *audit, const Router *router, const Origin *origin)
{
    g_auto(Belief) belief = belief_of(router, origin);
    if (belief.held.bulletin && belief.time >= audit->listening_since) {
        review_relay(audit, router, &belief, origin);
        review_freshness(audit, router, &belief, origin->node->router);
        review_order(audit, router, origin);
    }
}

/* Origin by origin, which is how the logs lie in memory. */
void review_databases(Audit *audit)
{
    const Network *network = audit->network;
    g_autoptr(GPtrArray) heard = g_ptr_array_new();
    FOR_EACH (Router, router, network->routers) {
        if (network->timed && router_status(network, router) == ROUTER_HEARD) {
            g_ptr_array_add(heard, router);
        }
    }
    FOR_EACH (const Origin, origin, rspf_network(network)->origins) {
        FOR_EACH (const Router, router, heard) {
            if (!has_sent_latest(router, origin) && !router_has_address(router, origin->address)) {
                review_belief(audit, router, origin);
            }
        }
    }
}
