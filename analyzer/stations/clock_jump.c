#include "analyzer/stations/clock_jump.h"

#include "analyzer/stations/liveness.h"

/* While no hello period is known, a shorter silence is not looked into. */
static const Time least_untimed_silence = 30 * SECOND;
/* No timer is this slow, and no recorder is off for this long. */
static const Time longest_quiet = 86400 * SECOND;
static const Time longest_gap = SECOND * 86400 * 365;

enum {
    /* Fewer hellos than this are lost in a row on any busy channel. */
    LEAST_HELLOS_IN_GAP = 4,
    /* Two intervals, since an extra hello makes one of them short. */
    HELLOS_AWAITED = 3
};

/* A port that was sending hellos before the jump, and what it has sent since. */
typedef struct {
    const Port *port;
    uint32_t hellos;
    uint32_t heard; /* frames since its latest hello */
    uint16_t counter;
    Time latest_hello;
    Time first_hello;
    int32_t missed;    /* frames between the two hellos around the jump; negative after a restart */
    Time later_period; /* the longest between two hellos with nothing missed; 0 if not known */
} HelloSender;

struct JumpCheck {
    const Network *network;
    Time from;
    Time to;
    Time now;
    GArray *senders;
    Index by_sender;
    guint finished;      /* senders that have sent the hellos awaited */
    Time earlier_period; /* the longest of theirs */
    Time later_period;
    Time first_routing;   /* the first routing packet after the jump; TIME_LIMIT until then */
    bool began_with_boot; /* the first frame after it is the first that a sender has sent */
};

static bool was_sending(const Network *network, const Port *port, Time until)
{
    return port->hellos > 0 && port->coverage.deaf_until != TIME_LIMIT &&
           until - MAX(port->hello.time, port->coverage.deaf_until) <=
               2 * router_suspect_time(network, port->router);
}

static Time shorter(Time a, Time b)
{
    return a > 0 && (b == 0 || a < b) ? a : b;
}

static Time earlier_period(const Network *network, const Port *port)
{
    return port->hello_interval.period > 0 ? port->hello_interval.period
                                           : network->usual_hello_period;
}

bool jump_is_suspect(JumpFilter *filter, const Network *network, Time from, Time to)
{
    filter->shortest_period = shorter(filter->shortest_period, network->usual_hello_period);
    const Time usual =
        filter->shortest_period ? filter->shortest_period / 2 : least_untimed_silence;
    if (to - from <= MAX(usual, LEAST_CLOCK_STEP)) {
        return from - to >= LEAST_CLOCK_STEP;
    }
    guint sending = 0;
    guint overdue = 0;
    filter->shortest_period = 0;
    FOR_EACH (const Router, router, network->routers) {
        FOR_EACH (const Port, port, router->ports) {
            if (was_sending(network, port, from)) {
                const Time period = earlier_period(network, port);
                filter->shortest_period = shorter(filter->shortest_period, period);
                sending++;
                overdue += to - port->hello.time > hello_overdue_after(period);
            }
        }
    }
    return 2 * overdue > sending || to - from > longest_quiet;
}

/* The check's packets come from an unwrapper of their own, so channels are known by name. */
static uint64_t sender_key(const Channel *channel, Callsign callsign, uint32_t address)
{
    return hash_number(hash_number(0, g_str_hash(channel->name)),
                       callsign_is_set(callsign) ? callsign_key(callsign) : address);
}

JumpCheck *jump_check_new(const Network *network, Time from, Time to)
{
    JumpCheck *check = g_new(JumpCheck, 1);
    *check = (JumpCheck){.network = network,
                         .from = from,
                         .to = to,
                         .now = to,
                         .first_routing = TIME_LIMIT,
                         .senders = g_array_new(false, false, sizeof(HelloSender))};
    FOR_EACH (const Router, router, network->routers) {
        FOR_EACH (const Port, port, router->ports) {
            const HelloSender sender = {.port = port,
                                        .heard = port->coverage.heard_since_hello,
                                        .counter = port->coverage.counter};
            if (was_sending(network, port, from)) {
                g_array_append_val(check->senders, sender);
                check->earlier_period = MAX(check->earlier_period, port->hello_interval.period);
            }
        }
    }
    FOR_EACH_VALUE (HelloSender, sender, check->senders) {
        const Port *port = sender->port;
        const uint64_t key = sender_key(port->channel, port->callsign, port->address);
        if (!index_find(&check->by_sender, key)) {
            index_add(&check->by_sender, key, sender);
        }
    }
    return check;
}

void jump_check_free(JumpCheck *check)
{
    index_clear(&check->by_sender);
    g_array_unref(check->senders);
    g_free(check);
}

static void follow_hello(JumpCheck *check, HelloSender *sender, uint16_t counter)
{
    /* Some routers leave link control out of the counter, so we may hear more than it says. */
    const uint16_t sent = (uint16_t)(counter - sender->counter);
    const bool restarted = sent == 0 || sent > INT16_MAX || (counter <= 1 && sent > sender->heard);
    const int32_t missed = restarted ? -1 : (int32_t)(sent - MIN(sent, sender->heard));
    if (++sender->hellos == 1) {
        sender->first_hello = check->now;
        check->began_with_boot |= counter <= 1 && missed < 0 && check->now == check->to;
        sender->missed = sender->port->coverage.counting ? missed : -1;
    } else if (missed == 0 && check->now > sender->latest_hello) {
        sender->later_period = MAX(sender->later_period, check->now - sender->latest_hello);
        check->later_period = MAX(check->later_period, sender->later_period);
    }
    check->finished += sender->hellos == HELLOS_AWAITED;
    sender->latest_hello = check->now;
    sender->counter = counter;
    sender->heard = 0;
}

void jump_check_add(JumpCheck *check, const Packet *packet)
{
    check->now = packet->frame->time;
    if (packet->content == TRAFFIC_ROUTING) {
        check->first_routing = MIN(check->first_routing, check->now);
    }
    const uint32_t address = packet_has(packet, LAYER_IP)    ? packet->ip.source
                             : packet_has(packet, LAYER_ARP) ? packet->arp.sender.address
                                                             : 0;
    HelloSender *sender =
        index_find(&check->by_sender, sender_key(packet->channel, packet_sender(packet), address));
    if (!sender || packet->copy == COPY_REPEATED) {
        return;
    }
    sender->heard++;
    uint16_t counter;
    if (packet->content == TRAFFIC_ROUTING && packet->copy != COPY_RETRANSMITTED &&
        packet->protocol->decoder->hello_counter(packet, &counter)) {
        follow_hello(check, sender, counter);
    }
}

static Time expected_period(const JumpCheck *check)
{
    return check->earlier_period > 0 ? check->earlier_period : network_hello_period(check->network);
}

/* The monitor goes on hearing other stations, and no router. */
static bool routers_stay_away(const JumpCheck *check)
{
    const Time quiet = MIN(check->first_routing, check->now) - check->to;
    return quiet / SILENT_HELLOS > expected_period(check);
}

bool jump_check_is_done(const JumpCheck *check)
{
    /* Until a sender has shown its period again, allow for a timer that was slowed. */
    const Time period = check->later_period > 0 ? MAX(check->later_period, expected_period(check))
                                                : 4 * expected_period(check);
    /* The jump itself may be the period, if an extra hello has made that look short. */
    const Time jump = MIN(check->to - check->from, SUGGESTED_HELLO_PERIOD);
    return check->finished == check->senders->len || routers_stay_away(check) ||
           (check->now - check->to) / 3 > MAX(period, jump);
}

/* 0 if it is not known. An operator who slows a timer has not stepped our clock. */
static Time period_of(const JumpCheck *check, const HelloSender *sender)
{
    const Time earlier = sender->port->hello_interval.period;
    const Time later = sender->later_period;
    if (earlier == 0) {
        return later > 0 ? later : MAX(check->earlier_period, check->later_period);
    }
    const bool explains = sender->missed == 0 && sender->first_hello - sender->port->hello.time <=
                                                     hello_overdue_after(later);
    return later > hello_overdue_after(earlier) && explains ? later : earlier;
}

/* What the senders say together. */
typedef struct {
    guint count;
    guint late;   /* their hello came later than it could have, had each missed frame been one */
    guint missed; /* they sent frames that we did not hear */
    double fewest_missed; /* in hello periods */
    Time step;            /* as the sender with the fewest has it */
} CounterSummary;

static void add_sender(CounterSummary *summary, const HelloSender *sender, Time period)
{
    const Port *port = sender->port;
    const Time apart = sender->first_hello - port->hello.time;
    const double periods_missed =
        sender->missed * (double)port->hellos / (double)MAX(port->frames, port->hellos);
    const double elapsed =
        MIN((double)period * (1 + (uint32_t)periods_missed), (double)longest_gap);
    const Time step = apart - (Time)elapsed;
    summary->late += (double)apart > (double)period * (sender->missed + 1.5);
    summary->missed += sender->missed > 0;
    if (summary->count++ == 0 || periods_missed < summary->fewest_missed) {
        summary->fewest_missed = periods_missed;
        summary->step = step;
    }
}

static CounterSummary summarise_counters(const JumpCheck *check)
{
    CounterSummary summary = {0};
    FOR_EACH_VALUE (const HelloSender, sender, check->senders) {
        const Time period = period_of(check, sender);
        if (sender->hellos > 0 && sender->missed >= 0 && period > 0) {
            add_sender(&summary, sender, period);
        }
    }
    return summary;
}

/* One sender's period may be mistaken, so most must be overdue, unless a counter confirms it. */
static bool is_too_quiet(const JumpCheck *check, Time silence)
{
    int64_t hellos = 0;
    guint timed = 0;
    guint overdue = 0;
    bool confirmed = false;
    FOR_EACH_VALUE (const HelloSender, sender, check->senders) {
        const Time period = period_of(check, sender);
        if (period > 0) {
            const Time since = MAX(check->from - sender->port->hello.time, 0) % period;
            const bool is_overdue = silence > hello_overdue_after(period);
            hellos += MIN((since + silence) / period, LEAST_HELLOS_IN_GAP);
            timed++;
            overdue += is_overdue;
            confirmed |= is_overdue && sender->missed > 0;
        }
    }
    return silence > longest_quiet ||
           (hellos >= LEAST_HELLOS_IN_GAP && (confirmed || 2 * overdue > timed));
}

JumpVerdict jump_check_verdict(const JumpCheck *check)
{
    const Time jump = check->to - check->from;
    /* A monitor's outage would hardly end just as the only router starts. */
    const bool was_down = check->began_with_boot && check->senders->len == 1;
    if (jump > 0 && jump <= longest_quiet && (was_down || routers_stay_away(check))) {
        return (JumpVerdict){0};
    }
    const CounterSummary summary = summarise_counters(check);
    JumpVerdict verdict = {.missed = 2 * summary.missed > summary.count,
                           .one_sent_none = summary.missed < summary.count};
    if (summary.count > 0 && (jump < 0 || 2 * summary.late > summary.count)) {
        verdict.step = MIN(summary.step, jump);
    } else if (jump < 0 || jump > longest_gap) {
        verdict.step = jump;
    }
    verdict.silence = is_too_quiet(check, jump - verdict.step) ? jump - verdict.step : 0;
    return verdict;
}
