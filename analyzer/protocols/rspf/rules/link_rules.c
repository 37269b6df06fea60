/* Whether the link between two routers in earshot works: at all, well enough, and at their pace. */
#include "analyzer/protocols/rspf/rules/checks.h"

#include <math.h>

#include "analyzer/stations/ports.h"

/* Longer than any ping takes to be answered. */
static const Time answer_time = 10 * SECOND;

static const double tolerable_loss = 0.1;
static const double standard_errors = 2.5;

enum {
    LOSS_SAMPLE = 40,
    LONGEST_LOSS_RUN = 3 /* a longer one is an outage of the link */
};

/* What one router has received of one neighbour's updates. */
typedef struct {
    uint32_t judged_frame;
    uint32_t run; /* of losses since the last that arrived */
    uint32_t lost;
} ReceptionRecord;

typedef struct {
    uint32_t sent;
    uint32_t lost;
    uint32_t worst_router; /* that lost the most from one neighbour */
    uint32_t worst_lost;
    uint32_t named; /* the router of the finding, which stays the same */
    Time since;
} ChannelLossRecord;

static bool is_tested_in_vain(const Network *network, const Adjacency *adjacency)
{
    return adjacency && adjacency->listed &&
           adjacency_shown_state(network, adjacency) == ADJACENCY_SUSPECT &&
           network->now - adjacency->probed > answer_time;
}

static bool is_still_down(const Router *router, const Finding *finding)
{
    const Router *other = router_find(router->network, finding->other);
    const Adjacency *adjacency = other ? adjacency_to_router(router, other) : NULL;
    return adjacency && adjacency->state >= ADJACENCY_SUSPECT;
}

/* Where we lose frames, only the counter in its next hello shows that we missed no answer. */
static bool may_have_answered(const Router *router, const Adjacency *test)
{
    FOR_EACH (const Port, port, router->ports) {
        if (port_is_poorly_heard(port) && port->hello.time <= test->probed + answer_time) {
            return true;
        }
    }
    return router_was_missed_since(router, test->frame);
}

/* 2.1 II.3. One unanswered test may be a lost frame; one from each end is not. */
static void review_tests(Audit *audit, const Adjacency *adjacency)
{
    const Network *network = audit->network;
    const Router *router = adjacency->router;
    const Router *neighbour = adjacency->neighbour->router;
    if (router->address > neighbour->address || !is_tested_in_vain(network, adjacency)) {
        return;
    }
    const Adjacency *back = adjacency_to_router(neighbour, router);
    if (!is_tested_in_vain(network, back) ||
        MIN(router->last_heard, neighbour->last_heard) <= MAX(adjacency->probed, back->probed) ||
        may_have_answered(router, back) || may_have_answered(neighbour, adjacency)) {
        return;
    }
    Fault down = fault_state(rspf_rule(RULE_LINK_DOWN), SEVERITY_ERROR, router->address,
                             neighbour->address, adjacency->frame, back->frame);
    down.still_holds = is_still_down;
    down.since = MIN(adjacency->probed, back->probed);
    report(audit, down, "it and %s have tested each other in vain, though both are on the air",
           name_of(audit, neighbour->address).text);
}

static void review_timers(Audit *audit, const Adjacency *adjacency)
{
    const Router *router = adjacency->router;
    const Router *neighbour = adjacency->neighbour->router;
    const bool doubted = adjacency->state == ADJACENCY_LOST || adjacency->tests > 1;
    if (!doubted || router->hello_period == 0 ||
        neighbour->hello_period <= router_suspect_time(audit->network, router)) {
        return;
    }
    /* Hellos that we miss would make the interval look longer. */
    const Port *port = adjacency_neighbour_port(adjacency);
    double loss;
    if (port && port_loss(port, &loss) && loss <= tolerable_loss) {
        Fault slow = fault_state(rspf_rule(RULE_TIMER_MISMATCH), SEVERITY_WARNING,
                                 neighbour->address, router->address, adjacency->frame, 0);
        slow.since = MAX(router->first_heard, neighbour->first_heard);
        report(audit, slow,
               "sends a hello only every %s, so %s, which sends one every %s, keeps doubting it",
               duration_text(neighbour->hello_period).text, name_of(audit, router->address).text,
               duration_text(router->hello_period).text);
    }
}

static bool has_relayed(const Router *router, const Origin *origin, const Bulletin *bulletin)
{
    FOR_EACH (const Port, port, router->ports) {
        const CopyLog *log = sent_log(origin, port);
        for (size_t i = 0; log && i < log->count; i++) {
            if (log->copies[i].bulletin->sequence == bulletin->sequence) {
                return true;
            }
        }
    }
    return false;
}

/* The neighbour's last update but one, if we would have heard the router relay that by now. */
static const SentCopy *update_to_judge(const Router *router, const Port *from, const Origin *origin)
{
    const CopyLog *log = sent_log(origin, from);
    const SentCopy *latest = copy_log_broadcast(log, NULL);
    const SentCopy *update = latest ? copy_log_broadcast(log, latest) : NULL;
    if (!update || !copy_is_full(update) || update->bulletin->horizon <= 1) {
        return NULL;
    }
    const Time wait = dialect_of(router)->relays_at_once
                          ? RELAY_TIME
                          : router_update_period(router->network, router);
    const Port *port = router_port_on(router, from->channel);
    const bool had_its_turn = latest->time - update->time > wait / 8 * 7;
    return had_its_turn && port && port->hello.time > update->time + wait &&
                   !router_was_missed_since(router, update->frame)
               ? update
               : NULL;
}

static bool are_hidden(const Adjacency *a, const Adjacency *b)
{
    const Router *first = a->neighbour->router;
    const Router *second = b->neighbour->router;
    return a->listed && b->listed && first && second && first != second &&
           adjacency_channel(a) == adjacency_channel(b) && own_belief(first) &&
           own_belief(second) && !adjacency_to_router(first, second) &&
           !adjacency_to_router(second, first);
}

static uint32_t losses_over(const Audit *audit, const Adjacency *adjacency)
{
    return RECORD(ReceptionRecord, audit, RECORD_RECEPTION, adjacency->router->address,
                  adjacency->address)
        ->lost;
}

/* Names the two neighbours that the router loses most from, of those that do not hear each other.
 */
static void append_hidden_pair(GString *text, const Audit *audit, const Router *router)
{
    const Adjacency *pair[2] = {NULL, NULL};
    uint32_t most = 0;
    FOR_EACH (const Adjacency, a, router->adjacencies) {
        FOR_EACH (const Adjacency, b, router->adjacencies) {
            const uint32_t lost = a->address < b->address && are_hidden(a, b)
                                      ? MIN(losses_over(audit, a), losses_over(audit, b))
                                      : 0;
            if (lost > most) {
                most = lost;
                pair[0] = a;
                pair[1] = b;
            }
        }
    }
    if (most > 0) {
        g_string_append_printf(text, "; %s and %s do not hear each other, and %s loses from both",
                               name_of(audit, pair[0]->address).text,
                               name_of(audit, pair[1]->address).text,
                               name_of(audit, router->address).text);
    }
}

static void review_channel_loss(Audit *audit, const Channel *channel, ChannelLossRecord *loss)
{
    const double at_least = loss->lost - standard_errors * sqrt(loss->sent * tolerable_loss);
    const Router *worst =
        router_find(audit->network, loss->named ? loss->named : loss->worst_router);
    if (!worst || loss->sent < LOSS_SAMPLE || at_least <= tolerable_loss * loss->sent) {
        return;
    }
    loss->named = worst->address;
    g_autoptr(GString) hidden = g_string_new(NULL);
    append_hidden_pair(hidden, audit, worst);
    Fault lossy = fault_state(rspf_rule(RULE_LOSSY_CHANNEL), SEVERITY_WARNING, worst->address, 0,
                              audit->network->frame, 0);
    lossy.since = loss->since;
    report(audit, lossy, "routers on %s lost %u of %u updates from their neighbours (%.0f%%)%s",
           channel->name, loss->lost, loss->sent, 100.0 * loss->lost / loss->sent, hidden->str);
}

/* Losses count once the next update arrives, since until then the link may be down. */
static void count_reception(ChannelLossRecord *loss, ReceptionRecord *reception, bool arrived,
                            const Router *router)
{
    if (!arrived) {
        reception->run++;
        return;
    }
    const uint32_t lost = reception->run <= LONGEST_LOSS_RUN ? reception->run : 0;
    reception->run = 0;
    reception->lost += lost;
    loss->since = loss->sent == 0 ? router->network->now : loss->since;
    loss->sent += lost + 1;
    loss->lost += lost;
    if (reception->lost > loss->worst_lost) {
        loss->worst_lost = reception->lost;
        loss->worst_router = router->address;
    }
}

static void review_reception(Audit *audit, const Adjacency *adjacency)
{
    const Router *router = adjacency->router;
    const Port *from = adjacency->listed ? adjacency_neighbour_port(adjacency) : NULL;
    const Origin *origin = from ? origin_find(audit->network, adjacency->address) : NULL;
    const SentCopy *update = origin ? update_to_judge(router, from, origin) : NULL;
    if (!update || update->frame <= adjacency->receiving_since) {
        return;
    }
    ReceptionRecord *reception =
        RECORD(ReceptionRecord, audit, RECORD_RECEPTION, router->address, adjacency->address);
    ChannelLossRecord *loss =
        RECORD(ChannelLossRecord, audit, RECORD_CHANNEL_LOSS, from->channel->id, 0);
    if (update->frame > reception->judged_frame) {
        reception->judged_frame = update->frame;
        count_reception(loss, reception, has_relayed(router, origin, update->bulletin), router);
        review_channel_loss(audit, from->channel, loss);
    }
}

void review_link(Audit *audit, const Adjacency *adjacency)
{
    if (audit->network->timed &&
        router_status(audit->network, adjacency->neighbour->router) == ROUTER_HEARD) {
        review_tests(audit, adjacency);
        review_timers(audit, adjacency);
        review_reception(audit, adjacency);
    }
}
