#include "analyzer/stations/clock_jump.h"

#include "analyzer/stations/liveness.h"

/* While no hello period is known, a shorter silence is not looked into. */
static const Time least_untimed_silence = 30 * SECOND;
/* No timer is this slow, and no recorder is off for this long. */
static const Time longest_quiet = 86400 * SECOND;
static const Time longest_gap = SECOND * 86400 * 365;

enum {
    /* Fewer hellos than this are lost in a row on any busy channel. */
    LEAST_HELLOS_IN_GAP = 4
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
    Time later_period; /* between two hellos with nothing missed; 0 if not known */
} Witness;

struct JumpInquiry {
    const Network *network;
    Time from;
    Time to;
    Time now;
    GArray *witnesses;
    Index by_sender;
    guint finished;      /* witnesses that have sent two hellos */
    Time earlier_period; /* the longest of theirs, since an extra hello makes one look short */
    Time later_period;
    Time first_routing;   /* the first routing packet after the jump; TIME_LIMIT until then */
    bool began_with_boot; /* the first frame after it is the first that a witness has sent */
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
                overdue += to - port->hello.time > period + period / 4;
            }
        }
    }
    return 2 * overdue > sending || to - from > longest_quiet;
}

/* The inquiry's packets come from an unwrapper of their own, so channels are known by name. */
static uint64_t sender_key(const Channel *channel, Callsign callsign, uint32_t address)
{
    return hash_number(hash_number(0, g_str_hash(channel->name)),
                       callsign_is_set(callsign) ? callsign_key(callsign) : address);
}

JumpInquiry *jump_inquiry_new(const Network *network, Time from, Time to)
{
    JumpInquiry *inquiry = g_new(JumpInquiry, 1);
    *inquiry = (JumpInquiry){.network = network,
                             .from = from,
                             .to = to,
                             .now = to,
                             .first_routing = TIME_LIMIT,
                             .witnesses = g_array_new(false, false, sizeof(Witness))};
    FOR_EACH (const Router, router, network->routers) {
        FOR_EACH (const Port, port, router->ports) {
            const Witness witness = {.port = port,
                                     .heard = port->coverage.heard_since_hello,
                                     .counter = port->coverage.counter};
            if (was_sending(network, port, from)) {
                g_array_append_val(inquiry->witnesses, witness);
                inquiry->earlier_period = MAX(inquiry->earlier_period, port->hello_interval.period);
            }
        }
    }
    FOR_EACH_VALUE (Witness, witness, inquiry->witnesses) {
        const Port *port = witness->port;
        const uint64_t key = sender_key(port->channel, port->callsign, port->address);
        if (!index_find(&inquiry->by_sender, key)) {
            index_add(&inquiry->by_sender, key, witness);
        }
    }
    return inquiry;
}

void jump_inquiry_free(JumpInquiry *inquiry)
{
    index_clear(&inquiry->by_sender);
    g_array_unref(inquiry->witnesses);
    g_free(inquiry);
}

static void follow_hello(JumpInquiry *inquiry, Witness *witness, uint16_t counter)
{
    /* Some routers leave link control out of the counter, so we may hear more than it says. */
    const uint16_t sent = (uint16_t)(counter - witness->counter);
    const int32_t missed =
        sent == 0 || sent > INT16_MAX ? -1 : (int32_t)(sent - MIN(sent, witness->heard));
    if (++witness->hellos == 1) {
        witness->first_hello = inquiry->now;
        inquiry->began_with_boot |= counter <= 1 && missed < 0 && inquiry->now == inquiry->to;
        witness->missed = witness->port->coverage.counting ? missed : -1;
    } else if (missed == 0 && inquiry->now > witness->latest_hello) {
        witness->later_period =
            shorter(witness->later_period, inquiry->now - witness->latest_hello);
        inquiry->later_period = MAX(inquiry->later_period, witness->later_period);
    }
    inquiry->finished += witness->hellos == 2;
    witness->latest_hello = inquiry->now;
    witness->counter = counter;
    witness->heard = 0;
}

void jump_inquiry_add(JumpInquiry *inquiry, const Packet *packet)
{
    inquiry->now = packet->frame->time;
    if (packet->content == TRAFFIC_ROUTING) {
        inquiry->first_routing = MIN(inquiry->first_routing, inquiry->now);
    }
    const uint32_t address = packet_has(packet, LAYER_IP)    ? packet->ip.source
                             : packet_has(packet, LAYER_ARP) ? packet->arp.sender.address
                                                             : 0;
    Witness *witness = index_find(&inquiry->by_sender,
                                  sender_key(packet->channel, packet_sender(packet), address));
    if (!witness || packet->copy == COPY_REPEATED) {
        return;
    }
    witness->heard++;
    uint16_t counter;
    if (packet->content == TRAFFIC_ROUTING && packet->copy != COPY_RETRANSMITTED &&
        packet->protocol->decoder->hello_counter(packet, &counter)) {
        follow_hello(inquiry, witness, counter);
    }
}

static Time expected_period(const JumpInquiry *inquiry)
{
    return inquiry->earlier_period > 0 ? inquiry->earlier_period
                                       : network_hello_period(inquiry->network);
}

/* The monitor goes on hearing other stations, and no router. */
static bool routers_stay_away(const JumpInquiry *inquiry)
{
    const Time quiet = MIN(inquiry->first_routing, inquiry->now) - inquiry->to;
    return quiet / SILENT_HELLOS > expected_period(inquiry);
}

bool jump_inquiry_is_done(const JumpInquiry *inquiry)
{
    /* Until a witness has shown its period again, allow for a timer that was slowed. */
    const Time period = inquiry->later_period > 0
                            ? MAX(inquiry->later_period, expected_period(inquiry))
                            : 4 * expected_period(inquiry);
    return inquiry->finished == inquiry->witnesses->len || routers_stay_away(inquiry) ||
           (inquiry->now - inquiry->to) / 3 > period;
}

/* 0 if it is not known. An operator who slows a timer has not stepped our clock. */
static Time period_of(const JumpInquiry *inquiry, const Witness *witness)
{
    const Time earlier = witness->port->hello_interval.period;
    const Time later = witness->later_period;
    if (earlier == 0) {
        return later > 0 ? later : MAX(inquiry->earlier_period, inquiry->later_period);
    }
    const bool explains = witness->missed == 0 &&
                          witness->first_hello - witness->port->hello.time <= later + later / 4;
    return later > earlier + earlier / 4 && explains ? later : earlier;
}

/* What the witnesses say together. */
typedef struct {
    guint count;
    guint late;   /* their hello came later than it could have, had each missed frame been one */
    guint missed; /* they sent frames that we did not hear */
    double fewest_missed; /* in hello periods */
    Time step;            /* as the witness with the fewest has it */
} Testimony;

static void hear_witness(Testimony *testimony, const Witness *witness, Time period)
{
    const Port *port = witness->port;
    const Time apart = witness->first_hello - port->hello.time;
    const double periods_missed =
        witness->missed * (double)port->hellos / (double)MAX(port->frames, port->hellos);
    const double elapsed =
        MIN((double)period * (1 + (uint32_t)periods_missed), (double)longest_gap);
    const Time step = apart - (Time)elapsed;
    testimony->late += (double)apart > (double)period * (witness->missed + 1.5);
    testimony->missed += witness->missed > 0;
    if (testimony->count++ == 0 || periods_missed < testimony->fewest_missed) {
        testimony->fewest_missed = periods_missed;
        testimony->step = step;
    }
}

static Testimony testimony_of(const JumpInquiry *inquiry)
{
    Testimony testimony = {0};
    FOR_EACH_VALUE (const Witness, witness, inquiry->witnesses) {
        const Time period = period_of(inquiry, witness);
        if (witness->hellos > 0 && witness->missed >= 0 && period > 0) {
            hear_witness(&testimony, witness, period);
        }
    }
    return testimony;
}

/* One witness's period may be mistaken, so most must be overdue, unless a counter confirms it. */
static bool is_too_quiet(const JumpInquiry *inquiry, Time silence)
{
    int64_t hellos = 0;
    guint timed = 0;
    guint overdue = 0;
    bool confirmed = false;
    FOR_EACH_VALUE (const Witness, witness, inquiry->witnesses) {
        const Time period = period_of(inquiry, witness);
        if (period > 0) {
            const Time since = MAX(inquiry->from - witness->port->hello.time, 0) % period;
            const bool is_overdue = silence > period + period / 4;
            hellos += MIN((since + silence) / period, LEAST_HELLOS_IN_GAP);
            timed++;
            overdue += is_overdue;
            confirmed |= is_overdue && witness->missed > 0;
        }
    }
    return silence > longest_quiet ||
           (hellos >= LEAST_HELLOS_IN_GAP && (confirmed || 2 * overdue > timed));
}

JumpVerdict jump_inquiry_verdict(const JumpInquiry *inquiry)
{
    const Time jump = inquiry->to - inquiry->from;
    /* A monitor's outage would hardly end just as the only router starts. */
    const bool was_down = inquiry->began_with_boot && inquiry->witnesses->len == 1;
    if (jump > 0 && jump <= longest_quiet && (was_down || routers_stay_away(inquiry))) {
        return (JumpVerdict){0};
    }
    const Testimony testimony = testimony_of(inquiry);
    JumpVerdict verdict = {.missed = 2 * testimony.missed > testimony.count,
                           .vouched = testimony.missed < testimony.count};
    if (testimony.count > 0 && (jump < 0 || 2 * testimony.late > testimony.count)) {
        verdict.step = MIN(testimony.step, jump);
    } else if (jump < 0 || jump > longest_gap) {
        verdict.step = jump;
    }
    verdict.silence = is_too_quiet(inquiry, jump - verdict.step) ? jump - verdict.step : 0;
    return verdict;
}
