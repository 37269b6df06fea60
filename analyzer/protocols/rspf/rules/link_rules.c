/* Whether the link between two routers in earshot works: at all, well enough, and at their pace. */
#include "analyzer/protocols/rspf/rules/checks.h"

#include <math.h>

#include "analyzer/stations/link_tests.h"
#include "analyzer/stations/ports.h"

static const double tolerable_loss = 0.1;
static const double standard_errors = 2.5;

enum {
    LOSS_SAMPLE = 40,
    FRAMES_WITHOUT_HELLO = 4, /* that show that the monitor does hear a router */
    LONGEST_LOSS_RUN = 3      /* a longer one is an outage of the link */
};

/* What one router has received of one neighbour's updates. */
typedef struct {
    uint32_t judged_frame;
    uint32_t run; /* of losses since the last that arrived */
    LinkLoss counts;
} ReceptionRecord;

typedef struct {
    uint32_t sent;
    uint32_t lost;
    uint32_t worst_router; /* that lost the most from one neighbour */
    uint32_t worst_lost;
    uint32_t named; /* the router of the finding, which stays the same */
    Time since;
} ChannelLossRecord;

static Time end_of_outage(const Router *router, const Finding *finding)
{
    const Router *other = router_find(router->network, finding->other);
    const Adjacency *adjacency = other ? adjacency_to_router(router, other) : NULL;
    if (!adjacency) {
        return router->network->now;
    }
    return adjacency->state >= ADJACENCY_SUSPECT ? STILL_HOLDS : adjacency->confirmed;
}

static void review_tests(Audit *audit, const Adjacency *adjacency)
{
    const Router *router = adjacency->router;
    const Router *neighbour = adjacency->neighbour->router;
    if (router->address > neighbour->address || !link_fails_tests(adjacency)) {
        return;
    }
    const Adjacency *back = adjacency_to_router(neighbour, router);
    Fault down = fault_state(rspf_rule(RULE_LINK_DOWN), SEVERITY_ERROR, router->address,
                             neighbour->address, adjacency->frame, back->frame);
    down.end_of = end_of_outage;
    /* As for a silent router, it is dated from the last sign that it worked. */
    const Time doubted = MIN(adjacency->doubted, back->doubted);
    down.since = CLAMP(MAX(adjacency->confirmed, back->confirmed),
                       doubted - router_suspect_time(audit->network, router), doubted);
    report(audit, down, "it and %s have tested each other in vain, though both are on the air",
           name_of(audit, neighbour->address).text);
}

/* Hellos that we miss would make an interval look longer. */
static bool is_heard_well(const Port *port)
{
    double loss;
    return port && port_loss(port, &loss) && loss <= tolerable_loss;
}

static Time end_of_mismatch(const Router *slow, const Finding *finding)
{
    const Network *network = slow->network;
    const Router *doubter = router_find(network, finding->other);
    return doubter && (slow->hello_period == 0 ||
                       slow->hello_period > router_suspect_time(network, doubter))
               ? STILL_HOLDS
               : network->now;
}

static void report_slow_hellos(Audit *audit, const Adjacency *adjacency, Time interval)
{
    const Router *router = adjacency->router;
    const Router *neighbour = adjacency->neighbour->router;
    Fault slow = fault_state(rspf_rule(RULE_TIMER_MISMATCH), SEVERITY_WARNING, neighbour->address,
                             router->address, adjacency->frame, 0);
    slow.since = MAX(router->first_heard, neighbour->first_heard);
    slow.end_of = end_of_mismatch;
    report(audit, slow, "went %s without a hello, so %s, which sends one every %s, doubts it",
           duration_text(interval).text, name_of(audit, router->address).text,
           duration_text(router->hello_period).text);
}

/* Before its second hello, a router's interval is known only to be longer than the wait so far. */
static bool awaits_second_hello(const Network *network, const Adjacency *adjacency,
                                const Port *port)
{
    return port->hellos == 1 && port->coverage.heard_since_hello >= FRAMES_WITHOUT_HELLO &&
           port->hello.time > router_unwatched_until(port->router) &&
           network->now - port->hello.time > 2 * router_suspect_time(network, adjacency->router) &&
           !adjacency->listed && adjacency_hears(network, adjacency) &&
           is_heard_well(router_port_on(adjacency->router, port->channel));
}

static void review_timers(Audit *audit, const Adjacency *adjacency)
{
    const Network *network = audit->network;
    const Router *neighbour = adjacency->neighbour->router;
    const bool doubted = adjacency->state == ADJACENCY_LOST || adjacency->tests > 1;
    const bool may_be_slow =
        neighbour->hello_period == 0 ||
        (doubted && neighbour->hello_period > router_suspect_time(network, adjacency->router));
    const Port *port = may_be_slow && adjacency->router->hello_period > 0
                           ? adjacency_neighbour_port(adjacency)
                           : NULL;
    if (port && neighbour->hello_period > 0 && is_heard_well(port)) {
        report_slow_hellos(audit, adjacency, neighbour->hello_period);
    } else if (port && awaits_second_hello(network, adjacency, port)) {
        report_slow_hellos(audit, adjacency, network->now - port->hello.time);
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

LinkLoss link_loss_over(const Audit *audit, const Adjacency *adjacency)
{
    return RECORD(ReceptionRecord, audit, RECORD_RECEPTION, adjacency->router->address,
                  adjacency->address)
        ->counts;
}

/* Names the two neighbours that the router loses most from, of those that do not hear each other.
 */
static void append_hidden_pair(GString *text, const Audit *audit, const Router *router)
{
    const Adjacency *pair[2] = {NULL, NULL};
    uint32_t most = 0;
    FOR_EACH (const Adjacency, a, router->adjacencies) {
        FOR_EACH (const Adjacency, b, router->adjacencies) {
            const uint32_t lost =
                a->address < b->address && are_hidden(a, b)
                    ? MIN(link_loss_over(audit, a).lost, link_loss_over(audit, b).lost)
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
    reception->counts.sent += lost + 1;
    reception->counts.lost += lost;
    loss->since = loss->sent == 0 ? router->network->now : loss->since;
    loss->sent += lost + 1;
    loss->lost += lost;
    if (reception->counts.lost > loss->worst_lost) {
        loss->worst_lost = reception->counts.lost;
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
