/* How a router numbers and times its own bulletins (2.1 IV.2, IV.6, IV.8). */
#include "analyzer/protocols/rspf/rules/checks.h"

#include "analyzer/protocols/rspf/beliefs/transit.h"

enum {
    /* A router that has just started is still among its first numbers and envelope ids. */
    FIRST_FEW = 8
};

static const Time rare_update_period = 2 * 1800 * SECOND;

/* The latest bulletin that a router sent under one of its own addresses. */
typedef struct {
    uint16_t sequence;
    uint8_t subsequence;
    uint16_t envelope_id;
    uint32_t frame; /* 0 if there was none */
    Time time;
} OriginRecord;

void check_restart(Audit *audit, const Router *router)
{
    const Network *network = audit->network;
    FOR_EACH_VALUE (const uint32_t, address, router->addresses) {
        *RECORD(OriginRecord, audit, RECORD_ORIGIN, *address, 0) = (OriginRecord){0};
    }
    report(audit,
           fault_event(rspf_rule(RULE_ROUTER_RESTARTED), SEVERITY_NOTE, router->address, 0,
                       network->frame, 0),
           "%s",
           router->heard ? "started afresh: its hello counter or its sequence numbers began again"
                         : "started afresh, to judge by its relayed bulletins");
}

static bool may_have_restarted_unwatched(const Announcement *announcement, Time since)
{
    return router_unwatched_until(announcement->sender) > since;
}

static void check_number_reused(Audit *audit, const Announcement *announcement)
{
    const Version *earlier = &announcement->earlier;
    if (announcement->whole && earlier->best && earlier->whole && earlier->from_origin &&
        earlier->best->links_hash != announcement->copy->links_hash &&
        earlier->frame > announcement->sender->restarts.frame &&
        !may_have_restarted_unwatched(announcement, earlier->first_time)) {
        const bool was_away = announcement->copy->sequence < FIRST_FEW &&
                              earlier->first_time < announcement->sender->heard_since;
        report(audit,
               sender_fault(announcement, RULE_NUMBER_REUSED,
                            was_away ? SEVERITY_NOTE : SEVERITY_ERROR),
               "sent bulletin %s with other contents than in frame %u, though a change needs a new "
               "number%s",
               number_of(announcement->copy).text, earlier->frame,
               was_away ? "; it may have restarted while we did not hear it" : "");
    }
}

/* A queue of one port or connection may hold a packet back behind later ones. */
static bool may_be_out_of_turn(const Announcement *announcement, const OriginRecord *previous)
{
    const Transmission *sent = &announcement->envelope->sent;
    return sent->connected ? (int16_t)(announcement->envelope->id - previous->envelope_id) < 0 ||
                                 !announcement->first_sighting
                           : may_be_overtaken(announcement->sender, announcement->broadcast) &&
                                 sent->time - previous->time < PORT_QUEUE_DELAY;
}

static void check_sequence_order(Audit *audit, const Announcement *announcement,
                                 const OriginRecord *previous)
{
    const Bulletin *copy = announcement->copy;
    if (!dialect_is_newer(dialect_of(announcement->sender), previous->sequence, copy->sequence) ||
        may_have_restarted_unwatched(announcement, previous->time)) {
        return;
    }
    const bool like_a_start = copy->sequence < FIRST_FEW &&
                              announcement->envelope->id < MAX(previous->envelope_id, FIRST_FEW);
    report(
        audit,
        sender_fault(announcement, RULE_SEQUENCE_WENT_BACK,
                     like_a_start ? SEVERITY_NOTE : SEVERITY_ERROR),
        "sent bulletin %s after %s in frame %u, though its numbers should only rise; %s",
        number_of(copy).text,
        number_of(&(Bulletin){.sequence = previous->sequence, .subsequence = previous->subsequence})
            .text,
        previous->frame,
        like_a_start ? "it has probably restarted, unheard by the monitor"
                     : "nothing shows a restart");
}

/* News takes the number of the last full bulletin, and the next subsequence. */
static void check_news_number(Audit *audit, const Announcement *announcement,
                              const OriginRecord *previous)
{
    const Bulletin *copy = announcement->copy;

    const bool follows =
        copy->sequence == previous->sequence && copy->subsequence <= previous->subsequence + 1;
    if (copy->subsequence > 0 && !follows && announcement->first_sighting &&
        !has_just_started(audit, announcement->sender)) {
        const CoverageNeed need = {announcement->sender->address, true, previous->frame,
                                   audit->network->now + PORT_QUEUE_DELAY};
        report_if_covered(
            audit, sender_fault(announcement, RULE_NEWS_OUT_OF_STEP, SEVERITY_WARNING), need,
            IF_UNSURE_DROP, NULL,
            "numbered its news %s, where #%u.%u should have followed the bulletin of frame %u",
            number_of(copy).text, previous->sequence, previous->subsequence + 1, previous->frame);
    }
}

/* Its neighbours will ignore it until it passes the number that they hold from its former life. */
static void check_catch_up(Audit *audit, const Announcement *announcement)
{
    const Router *router = announcement->sender;
    const Bulletin *copy = announcement->copy;
    if (router->restarts.count == 0 || copy->subsequence > 0 ||
        audit->network->now - router->restarts.time <
            router_update_period(audit->network, router)) {
        return;
    }
    FOR_EACH (const Adjacency, listener, announcement->origin->node->listeners) {
        g_auto(Belief) belief = belief_of(listener->router, announcement->origin);
        const LsdbEntry *held = &belief.held;
        if (listener->listed && held->bulletin && held->evidence == EVIDENCE_PROVEN &&
            flooding_compare(dialect_of(listener->router), copy, held->bulletin) < 0) {
            /* A neighbour that drops what it cannot reach may have done so unseen. */
            const bool sure = held->frame > router->restarts.frame ||
                              !dialect_of(listener->router)->drops_unreachable;
            report(
                audit,
                sender_fault(announcement, RULE_STALE_AFTER_RESTART,
                             sure ? SEVERITY_ERROR : SEVERITY_NOTE),
                "sent bulletin %s after its restart, which is not above the %s that %s still held "
                "in frame %u",
                number_of(copy).text, number_of(held->bulletin).text,
                name_of(audit, listener->router->address).text, held->frame);
            return;
        }
    }
}

static void check_update_period(Audit *audit, const Announcement *announcement,
                                const OriginRecord *previous)
{
    const Router *router = announcement->sender;
    if (router->update_interval.period > rare_update_period &&
        announcement->copy->sequence == (uint16_t)(previous->sequence + 1)) {
        Fault fault = sender_fault(announcement, RULE_RARE_UPDATES, SEVERITY_NOTE);
        fault.lasting = true;
        report(audit, fault, "sends a full bulletin every %s, where the text suggests 30 min",
               duration_text(router->update_interval.period).text);
    }
}

/* Returns true if this bulletin is now the one to compare the next with. */
static bool check_against_previous(Audit *audit, const Announcement *announcement,
                                   const OriginRecord *previous)
{
    const Bulletin *copy = announcement->copy;
    const Bulletin number = {.sequence = previous->sequence, .subsequence = previous->subsequence};
    const bool older = flooding_compare(dialect_of(announcement->sender), copy, &number) < 0;
    if (older && may_be_out_of_turn(announcement, previous)) {
        withdraw_pending(audit, RULE_NEWS_OUT_OF_STEP, announcement->sender->address, 0);
        return false;
    }
    check_sequence_order(audit, announcement, previous);
    check_news_number(audit, announcement, previous);
    check_update_period(audit, announcement, previous);
    /* The current full bulletin, sent again, does not start the subsequence afresh. */
    return !older || announcement->first_sighting || copy->sequence != previous->sequence;
}

void check_own_bulletin(Audit *audit, const Announcement *announcement)
{
    const Bulletin *copy = announcement->copy;
    const Envelope *envelope = announcement->envelope;
    OriginRecord *last = RECORD(OriginRecord, audit, RECORD_ORIGIN, copy->origin, 0);
    if (last->frame > envelope->first_frame) {
        return; /* an envelope that was given up, and so comes out of turn */
    }
    if (!announcement->first_sighting && !announcement->earlier.from_origin) {
        withdraw_pending(audit, RULE_RELAY_CHANGED_NUMBER, 0, copy->origin);
    }
    if (dialect_is_boot_sequence(dialect_of(announcement->sender), copy->sequence)) {
        if (announcement->first_sighting) {
            report(audit, sender_habit(announcement, RULE_NEWS_OUT_OF_STEP),
                   "sent news as %s before any full bulletin, as NOS does when it starts",
                   number_of(copy).text);
        }
        return;
    }
    check_number_reused(audit, announcement);
    check_catch_up(audit, announcement);
    if (last->frame == 0 || check_against_previous(audit, announcement, last)) {
        *last = (OriginRecord){copy->sequence, copy->subsequence, envelope->id,
                               envelope->sent.frame, envelope->sent.time};
    }
}
