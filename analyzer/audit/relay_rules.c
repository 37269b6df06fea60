/* A relay must pass a bulletin on unchanged but for its horizon (2.1 IV.2). */
#include "analyzer/audit/rules.h"

#include "analyzer/network/versions.h"

enum {
    /* More new bulletins than this within one period are not what an origin does. */
    IMPLAUSIBLE_JUMP = 16
};

/* A relayed copy beside the best that was heard before it. */
typedef struct {
    const Statement *statement;
    const Bulletin *original;
    const Bulletin *held; /* what the relay is believed to hold under this number, or NULL */
    unsigned hops;
} Relay;

static Fault relay_fault(const Statement *statement, RuleId rule, Severity severity)
{
    return (Fault){rule, severity, statement->sender->address, 0, {statement->envelope->sent.frame},
                   false};
}

/* A copy that we missed may be older than the first that we saw, so this goes back a version. */
static Witness relay_witness(const Audit *audit, const Statement *statement)
{
    const Belief *belief = belief_find(statement->sender, statement->copy->origin);
    const uint32_t since = belief && belief->before.bulletin
                               ? MIN(belief->before.frame, statement->earlier.first_frame)
                               : 0;
    return (Witness){statement->sender->address, true, since, audit->network->now};
}

/* It is this router's doing only if it can have had no other copy than a sound one. */
static Severity blame(const Relay *relay)
{
    const bool first_hand = relay->hops == 1 || relay->held;
    return relay->statement->earlier.from_origin && first_hand ? SEVERITY_ERROR : SEVERITY_NOTE;
}

static const char *caveat(Severity severity)
{
    return severity == SEVERITY_NOTE ? "; an earlier relay that we did not hear may be the cause"
                                     : "";
}

/* Returns false if the horizons are too wrong to compare anything else by. */
static bool check_horizon(Audit *audit, Relay *relay)
{
    const Statement *statement = relay->statement;
    const Bulletin *copy = statement->copy;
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
        if (statement->earlier.from_origin || (grew && horizon == UINT8_MAX)) {
            report(audit,
                   relay_fault(statement, grew ? RULE_HORIZON_GREW : RULE_HORIZON_NOT_LOWERED,
                               grew ? SEVERITY_ERROR : SEVERITY_WARNING),
                   "relayed %s of %s with horizon %u, expected less than the %u of frame %u",
                   number_of(copy).text, name_of(audit, copy->origin).text, horizon, was->horizon,
                   statement->earlier.frame);
        }
        return false;
    }
    return relay->hops > 0;
}

/* Further out, the copy that it had must be the best that it can have heard. */
static void check_horizon_of_held_copy(Audit *audit, const Statement *statement,
                                       const Belief *belief)
{
    const Network *network = audit->network;
    const Bulletin *copy = statement->copy;
    const Router *sender = statement->sender;
    const bool may_hear_origin =
        adjacency_find(sender, copy->origin) ||
        network->now - MAX(sender->first_heard, statement->origin->router->first_heard) <
            router_hello_period(network, sender) * 2;
    if (belief->held.evidence == EVIDENCE_INFERRED && copy->subsequence == 0 &&
        copy->horizon >= belief->held.horizon && !may_hear_origin) {
        suspect(audit, relay_fault(statement, RULE_HORIZON_NOT_LOWERED, SEVERITY_WARNING),
                relay_witness(audit, statement), IF_UNSURE_DROP,
                "relayed %s of %s with horizon %u, expected less than the %u that it received in "
                "frame %u",
                number_of(copy).text, name_of(audit, copy->origin).text, copy->horizon,
                belief->held.horizon, belief->held.frame);
    }
}

/* IV.5 lets a router merge part of a newer bulletin under the old number. */
static bool may_come_from_a_newer_bulletin(const Statement *statement, const RspfEntry *entry)
{
    const Belief *own = belief_find(statement->origin->router, statement->copy->origin);
    const Bulletin *current = own ? own->held.bulletin : NULL;
    const RspfEntry *listed = current && !bulletin_same_number(current, statement->copy)
                                  ? bulletin_find(current, rspf_entry_prefix(entry))
                                  : NULL;
    return listed && listed->cost == entry->cost;
}

static void check_added_and_recosted(Audit *audit, const Relay *relay)
{
    const Statement *statement = relay->statement;
    const Bulletin *copy = statement->copy;
    const Severity severity = blame(relay);
    /* II.4: a neighbour of the origin may adjust its costs. */
    const bool may_recost = relay->hops == 1 || adjacency_find(statement->sender, copy->origin);
    for (uint32_t i = 0; i < copy->count; i++) {
        const RspfEntry *entry = &copy->entries[i];
        const RspfEntry *was = bulletin_find(relay->original, rspf_entry_prefix(entry));
        if (may_come_from_a_newer_bulletin(statement, entry)) {
            continue;
        }
        if (!was) {
            report(audit, relay_fault(statement, RULE_RELAY_ADDED_ADJACENCY, severity),
                   "relayed %s of %s with %s, which the copy in frame %u does not list%s",
                   number_of(copy).text, name_of(audit, copy->origin).text,
                   prefix_text(rspf_entry_prefix(entry)).text, statement->earlier.frame,
                   caveat(severity));
            return;
        }
        if (was->cost != entry->cost && bulletin_find(copy, rspf_entry_prefix(entry)) == entry &&
            !may_recost) {
            suspect(audit, relay_fault(statement, RULE_RELAY_CHANGED_COST, severity),
                    relay_witness(audit, statement), IF_UNSURE_NOTE,
                    "relayed %s of %s with cost %u for %s, expected %u as in frame %u; only the "
                    "origin's neighbours may adjust it",
                    number_of(copy).text, name_of(audit, copy->origin).text, entry->cost,
                    prefix_text(rspf_entry_prefix(entry)).text, was->cost,
                    statement->earlier.frame);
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
    const Statement *statement = relay->statement;
    const RspfEntry *dropped = first_dropped(relay->original, statement->copy, relay->hops);
    if (dropped) {
        report(audit, relay_fault(statement, RULE_RELAY_DROPPED_ADJACENCY, blame(relay)),
               "relayed %s of %s without %s, which frame %u lists with horizon %u%s",
               number_of(statement->copy).text, name_of(audit, statement->copy->origin).text,
               prefix_text(rspf_entry_prefix(dropped)).text, statement->earlier.frame,
               dropped->horizon, caveat(blame(relay)));
    }
}

/* A router that relays news as the whole merged list shows what it has made of the news. */
static void check_merged_news(Audit *audit, const Statement *statement)
{
    const Bulletin *copy = statement->copy;
    const Belief *own = belief_find(statement->origin->router, copy->origin);
    const Bulletin *list = own && own->held.evidence == EVIDENCE_PROVEN ? own->held.bulletin : NULL;
    if (!list || !bulletin_same_number(list, copy) || list->horizon <= copy->horizon) {
        return;
    }
    const RspfEntry *dropped = first_dropped(list, copy, (unsigned)(list->horizon - copy->horizon));
    if (dropped) {
        report(audit, relay_fault(statement, RULE_NEWS_REPLACED_LIST, SEVERITY_NOTE),
               "relayed %s of %s without %s, expected the news merged into the full list",
               number_of(copy).text, name_of(audit, copy->origin).text,
               prefix_text(rspf_entry_prefix(dropped)).text);
    }
}

/* A number that the origin, whom we hear, never sent. */
static void check_number(Audit *audit, const Statement *statement)
{
    const Router *origin = statement->origin->router;
    const Bulletin *copy = statement->copy;
    const Belief *own = belief_find(origin, copy->origin);
    if (!own || !own->held.bulletin || own->held.evidence != EVIDENCE_PROVEN ||
        flooding_compare(origin->dialect, copy, own->held.bulletin) <= 0 ||
        router_find(audit->network, statement->envelope->sent.destination) == origin) {
        return;
    }
    Bulletin *sent = own->held.bulletin;
    const bool implausible =
        (uint16_t)(copy->sequence - sent->sequence) > IMPLAUSIBLE_JUMP &&
        audit->network->now - own->time < router_update_period(audit->network, origin);
    const Version as_sent = {.best = sent, .whole = true};
    const Bulletin *expected = version_at_horizon(&as_sent, copy->horizon);
    if (implausible || (expected && expected->shape == copy->shape)) {
        Fault fault = relay_fault(statement, RULE_RELAY_CHANGED_NUMBER, SEVERITY_ERROR);
        fault.other = copy->origin;
        /* An origin with a port that we cannot hear may have used the next number there. */
        suspect(audit, fault,
                (Witness){origin->address, !implausible, own->held.frame, audit->network->now},
                implausible ? IF_UNSURE_NOTE : IF_UNSURE_DROP,
                "relayed a bulletin of %s as %s, expected %s, which its origin sent in frame %u",
                name_of(audit, copy->origin).text, number_of(copy).text, number_of(sent).text,
                own->held.frame);
    }
}

/* Just after a start, the same numbers may be in the air from two lives. */
static bool has_just_started(const Network *network, const Router *router)
{
    const Time started = router->restarts > 0 ? router->restart_time : router->first_heard;
    const bool young = router->restarts > 0 ||
                       (router->own && dialect_is_boot_sequence(
                                           router->dialect, router->own->held.bulletin->sequence));
    return young && network->now - started <= 4 * router_update_period(network, router);
}

void check_relay(Audit *audit, const Statement *statement)
{
    const Bulletin *copy = statement->copy;
    const Belief *belief = belief_find(statement->sender, copy->origin);
    Bulletin *held = belief && belief->held.bulletin &&
                             bulletin_same_number(belief->held.bulletin, copy) &&
                             !belief->held.partial
                         ? belief->held.bulletin
                         : NULL;
    /* Passing on a copy that was already wrong is no fault of this router's. */
    if (!statement->whole || copy->count == 0 ||
        (held && bulletin_relayed(held) == copy && copy->subsequence == 0) ||
        has_just_started(audit->network, statement->origin->router)) {
        return;
    }
    if (statement->first_sighting) {
        check_number(audit, statement);
    } else if (copy->subsequence > 0 && statement->sender->dialect->relays_merged_news) {
        check_merged_news(audit, statement);
    } else if (statement->earlier.whole) {
        Relay relay = {statement, statement->earlier.best, held, 0};
        if (check_horizon(audit, &relay)) {
            check_added_and_recosted(audit, &relay);
            check_dropped(audit, &relay);
        }
        if (held && (relay.hops > 0 || !statement->earlier.from_origin)) {
            check_horizon_of_held_copy(audit, statement, belief);
        }
    }
}
