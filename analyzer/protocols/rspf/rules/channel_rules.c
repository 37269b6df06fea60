/* Whether the routers of one channel can work together, and how well it carries them. */
#include "analyzer/protocols/rspf/rules/checks.h"

#include "analyzer/stations/ports.h"

enum {
    LOSS_SAMPLE = 20,
    HIGH_LOSS_PERCENT = 10,
    HELLOS_BEFORE_BULLETIN = 4,
    SLOW_BAUD = 1200,
    HIGH_AIRTIME_PERCENT = 10
};

static const Time airtime_sample = 120 * SECOND;

void check_sender(Audit *audit, const Packet *packet, const Port *port)
{
    const Port *holder = port && port->rank == 0
                             ? NULL
                             : port_find(audit->network, packet->channel, packet->ip.source);
    const Callsign sender = packet_sender(packet);
    if (holder && callsign_is_set(sender) && !callsign_equal(sender, holder->callsign)) {
        report(audit,
               fault_event(rspf_rule(RULE_ADDRESS_CONFLICT), SEVERITY_WARNING,
                           holder->router->address, 0, packet->frame->number, 0),
               "%s sent RSPF from %s, an address that %s was already using",
               callsign_text(sender).text, address_text(holder->address).text,
               callsign_text(holder->callsign).text);
    }
}

void check_false_claim(Audit *audit, const Port *port, uint32_t claimed, uint32_t frame)
{
    report(audit,
           fault_event(rspf_rule(RULE_ADDRESS_CONFLICT), SEVERITY_WARNING, port->router->address,
                       claimed, frame, 0),
           "says in its hello that it is %s, though it is really %s", name_of(audit, claimed).text,
           address_text(port->router->address).text);
}

/* Until a router has sent a bulletin without the Last flag, it is not known to be NOS. */
static bool dialect_is_known(const Router *router)
{
    return rspf_of(router)->last_own.bulletin || rspf_of(router)->dialect_source == DIALECT_NAMED;
}

void check_receivers(Audit *audit, const Port *port, const Envelope *envelope,
                     const Receivers *receivers)
{
    for (guint i = 0; envelope->has_last_flag && i < receivers->count; i++) {
        const Router *receiver = receivers->routers[i];
        if (dialect_of(receiver)->chokes_on_last_flag && dialect_is_known(receiver)) {
            report(audit,
                   fault_event(rspf_rule(RULE_LAST_FLAG_TO_NOS), SEVERITY_ERROR,
                               port->router->address, receiver->address, envelope->sent.frame, 0),
                   "sent a Last flag to %s, whose dialect then leaves the flagged adjacency "
                   "without a route",
                   name_of(audit, receiver->address).text);
        }
    }
}

/* The routers that are on one channel now. */
typedef struct {
    unsigned routers;
    unsigned by_version[UINT8_MAX + 1];
    const Router *strict; /* one that accepts only its own version and the pseudo-header */
    Time second_arrival;  /* since when there have been two */
    Time first_arrival;
    uint64_t rspf_octets;
} ChannelRouters;

static void add_to_channel(ChannelRouters *channel, const Port *port)
{
    const Router *router = port->router;
    if (channel->routers++ == 0) {
        channel->first_arrival = port->first_heard;
        channel->second_arrival = TIME_LIMIT;
    } else {
        channel->second_arrival =
            MIN(channel->second_arrival, MAX(channel->first_arrival, port->first_heard));
        channel->first_arrival = MIN(channel->first_arrival, port->first_heard);
    }
    channel->by_version[rspf_of(router)->version]++;
    channel->rspf_octets += port_octets_on_air(port, PROTOCOL_RSPF);
    if (dialect_of(router)->only_version != 0 && dialect_is_known(router)) {
        channel->strict = router;
    }
}

/* 2.2 accepts all of 20 to 29. 2.1 promises nothing, and its routers accept only their own. */
static bool versions_clash(uint8_t a, uint8_t b)
{
    return a != b && MIN(a, b) <= dialect_nos.only_version;
}

/* The fewer are at fault; of equally many, those that are not version 21. */
static bool is_outnumbered(const ChannelRouters *channel, uint8_t version, uint8_t by)
{
    const unsigned ours = channel->by_version[version];
    const unsigned theirs = channel->by_version[by];
    return theirs > ours || (theirs == ours && version != dialect_nos.only_version);
}

static void review_compatibility(Audit *audit, const Port *port, const ChannelRouters *channel)
{
    const Router *router = port->router;
    const uint32_t frame = port->hello.frame != 0 ? port->hello.frame : router->last_frame;
    for (uint8_t version = 1; version <= 29; version++) {
        if (channel->by_version[version] > 0 && versions_clash(rspf_of(router)->version, version) &&
            is_outnumbered(channel, rspf_of(router)->version, version)) {
            report(audit,
                   fault_state(rspf_rule(RULE_VERSION_CONFLICT),
                               channel->strict ? SEVERITY_ERROR : SEVERITY_WARNING, router->address,
                               0, frame, 0),
                   "sends version %u on %s, and not version %u like %u other router%s there; %s",
                   rspf_of(router)->version, port->channel->name, version,
                   channel->by_version[version], plural(channel->by_version[version]),
                   channel->strict ? "NOS drops every version but 21"
                                   : "a 2.1 router may drop any version but its own");
        }
    }
    if (channel->strict && channel->strict != router &&
        rspf_of(router)->checksum_form == RSPF_CHECKSUM_PLAIN) {
        report(audit,
               fault_state(rspf_rule(RULE_CHECKSUM_CONFLICT), SEVERITY_ERROR, router->address, 0,
                           frame, 0),
               "leaves the pseudo-header out of its checksums, so %s drops all its packets",
               name_of(audit, channel->strict->address).text);
    }
}

/* The count of hellos starts afresh whenever we miss a frame, which might have been a bulletin. */
static void review_bulletins(Audit *audit, const Port *port, const ChannelRouters *channel)
{
    const Network *network = audit->network;
    const Router *router = port->router;
    const Time hello_period = port->hello_interval.period;
    if (port->hellos_since_update < HELLOS_BEFORE_BULLETIN || port->coverage.frames_sent == 0 ||
        port->mirrored || hello_period == 0) {
        return;
    }
    /* A router that has just started owes its first exchange at once (IV.3). */
    const bool owes_first_exchange = router->restarts.boot_frame != 0 && !own_belief(router);
    const bool may_be_testing =
        port->frames > port->hellos || port->coverage.missed_before_frame != 0;
    const Time testing = may_be_testing ? SLOWEST_TEST : 0;
    const Time first_exchange =
        MAX((HELLOS_BEFORE_BULLETIN - 1) * hello_period - hello_period / 4, SLOWEST_TEST / 3);
    const Time allowed =
        testing +
        (owes_first_exchange ? first_exchange : 3 * router_update_period(network, router));
    const Time quiet = (port->hellos_since_update - 1) * hello_period;
    const bool has_peers = port->hello.time - channel->second_arrival >= allowed;
    if (quiet >= allowed && (has_peers || channel->routers == 1)) {
        /* We cannot tell whether it is meant to hear the others that we hear. */
        const bool sure = has_peers && (channel->routers == 2 || !owes_first_exchange ||
                                        router->adjacencies->len > 0 ||
                                        node_find(network, port->address)->listeners->len > 0);
        report(audit,
               fault_state(rspf_rule(RULE_HELLOS_WITHOUT_BULLETINS),
                           sure ? SEVERITY_WARNING : SEVERITY_NOTE, router->address, 0,
                           port->hello.frame, 0),
               "sent %u hellos in a row on %s and no bulletin, %s", port->hellos_since_update,
               port->channel->name,
               has_peers
                   ? "it should have exchanged them with the other routers there"
                   : "as routers do until they hear another; the monitor hears none there either");
    }
}

static void review_loss(Audit *audit, const Port *port)
{
    double loss;
    if (port->coverage.frames_sent < LOSS_SAMPLE || !port_loss(port, &loss) ||
        loss * 100 < HIGH_LOSS_PERCENT) {
        return;
    }
    const Fault fault = fault_state(rspf_rule(RULE_HIGH_LOSS), SEVERITY_NOTE, port->router->address,
                                    0, port->coverage.missed_before_frame, 0);
    report(audit, fault,
           "the monitor missed %.0f%% of its first %u frames on %s, by its hello counter; its "
           "neighbours may fare better or worse",
           loss * 100, (unsigned)port->coverage.frames_sent, port->channel->name);
    const Time span = port->hello.time - port->first_heard;
    const Time hellos_due =
        port->hello_interval.period > 0 ? span / port->hello_interval.period + 1 : 0;
    const uint64_t others_sent =
        port->coverage.frames_sent - MIN((uint64_t)hellos_due, port->coverage.frames_sent);
    const uint64_t others_heard =
        port->coverage.frames_heard - MIN(port->hellos, port->coverage.frames_heard);
    if (hellos_due > 0 && (Time)port->hellos * 10 >= hellos_due * 9 &&
        others_sent >= LOSS_SAMPLE / 2 && others_heard * 2 < others_sent) {
        report(audit,
               fault_state(rspf_rule(RULE_LONG_UPDATES_LOST), SEVERITY_NOTE, port->router->address,
                           0, port->coverage.missed_before_frame, 0),
               "the monitor hears nearly all its hellos on %s, but only %u of its %u other frames",
               port->channel->name, (unsigned)others_heard, (unsigned)others_sent);
    }
}

/* The capture does not give the channel's speed, so this assumes the commonest. */
static void review_airtime(Audit *audit, const Port *port, const ChannelRouters *channel)
{
    const Time span = audit->network->now - channel->first_arrival;
    if (span < airtime_sample || !callsign_is_set(port->callsign)) {
        return;
    }
    const double percent =
        100.0 * (double)channel->rspf_octets * 8 / SLOW_BAUD / time_seconds(span);
    const uint64_t own_octets = port_octets_on_air(port, PROTOCOL_RSPF);
    uint32_t *named = RECORD(uint32_t, audit, RECORD_AIRTIME, port->channel->id, 0);
    if (percent >= HIGH_AIRTIME_PERCENT && own_octets * channel->routers >= channel->rspf_octets &&
        (*named == 0 || *named == port->router->address)) {
        *named = port->router->address; /* one router is named for each channel */
        report(audit,
               fault_state(rspf_rule(RULE_HIGH_AIRTIME), SEVERITY_NOTE, port->router->address, 0,
                           port->router->last_frame, 0),
               "RSPF would take %.0f%% of the airtime of %s at %d baud, and this router sends more "
               "than its share",
               percent, port->channel->name, SLOW_BAUD);
    }
}

void review_channels(Audit *audit)
{
    const Network *network = audit->network;
    g_autoptr(GHashTable) channels = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    g_autoptr(GPtrArray) ports = g_ptr_array_new();
    FOR_EACH (const Router, router, network->routers) {
        if (router_status(network, router) == ROUTER_HEARD) {
            g_ptr_array_extend(ports, router->ports, NULL, NULL);
        }
    }
    FOR_EACH (const Port, port, ports) {
        void *key = GUINT_TO_POINTER(port->channel->id);
        if (!g_hash_table_contains(channels, key)) {
            g_hash_table_insert(channels, key, g_new0(ChannelRouters, 1));
        }
        add_to_channel(g_hash_table_lookup(channels, key), port);
    }
    FOR_EACH (const Port, port, ports) {
        const ChannelRouters *channel =
            g_hash_table_lookup(channels, GUINT_TO_POINTER(port->channel->id));
        review_compatibility(audit, port, channel);
        review_bulletins(audit, port, channel);
        review_loss(audit, port);
        review_airtime(audit, port, channel);
    }
}
