#include "analyzer/stations/traces.h"

#include "analyzer/base/table_limits.h"
#include "analyzer/stations/deliveries.h"
#include "analyzer/stations/forwarding.h"
#include "analyzer/stations/ports.h"

enum {
    HEADER_OCTETS = 8, /* of ICMP, UDP or TCP: they tell apart datagrams that have the same id */
    SHORTEST_LOOP = 2
};

static const Time longest_hop = 120 * SECOND;

/* A new datagram takes the place of the oldest. */
struct Traces {
    Trace ring[LIMIT_TRACES];
    size_t newest;
    const Trace *just_looped;
};

static uint64_t hash_of_ends(uint32_t source, uint32_t destination)
{
    return hash_number(0, (uint64_t)source << 32 | destination);
}

static uint64_t hash_of_datagram(const Ipv4 *ip)
{
    const uint64_t header = hash_number(hash_of_ends(ip->source, ip->destination),
                                        (uint64_t)ip->id << 16 | ip->fragment_offset);
    return hash_bytes(header, bytes_first(ip->payload, HEADER_OCTETS));
}

/* RFC 792: an echo reply repeats the request's identifier and sequence number. */
static uint64_t hash_of_ping(uint32_t asker, uint32_t asked, const Icmp *icmp)
{
    return hash_number(hash_of_ends(asker, asked), (uint64_t)icmp->id << 16 | icmp->sequence) | 1;
}

static bool is_icmp(const Packet *packet, uint8_t type)
{
    return packet_has(packet, LAYER_ICMP) && packet->icmp.type == type;
}

/* The newest with this hash, which is of either kind. */
static Trace *find(const Network *network, uint64_t hash)
{
    struct Traces *traces = network->traces;
    for (size_t age = 0; age < LIMIT_TRACES; age++) {
        Trace *trace = &traces->ring[(traces->newest + LIMIT_TRACES - age) % LIMIT_TRACES];
        if (trace->count > 0 && (trace->datagram == hash || trace->ping == hash)) {
            return network->now - trace->time <= longest_hop ? trace : NULL;
        }
    }
    return NULL;
}

/* Each router lowers the time to live, so a datagram with more of it than before is a new one. */
static Trace *trace_of(Network *network, const Packet *packet)
{
    const Ipv4 *ip = &packet->ip;
    const uint64_t datagram = hash_of_datagram(ip);
    Trace *trace = find(network, datagram);
    if (!trace) {
        network->traces->newest = (network->traces->newest + 1) % LIMIT_TRACES;
        trace = &network->traces->ring[network->traces->newest];
    } else if (trace->count < TRACE_HOPS && ip->ttl < trace->hops[trace->count - 1].ttl) {
        return trace;
    }
    const bool looped = trace->datagram == datagram && trace->looped && trace->count == TRACE_HOPS;
    *trace = (Trace){.datagram = datagram,
                     .ping = is_icmp(packet, ICMP_ECHO_REQUEST)
                                 ? hash_of_ping(ip->source, ip->destination, &packet->icmp)
                                 : 0,
                     .source = ip->source,
                     .destination = ip->destination,
                     .looped = looped};
    return trace;
}

/* On Ethernet a datagram is counted to its source, even where another router forwards it. */
static uint32_t sender_of(const Network *network, const Port *transmitter, const Packet *packet)
{
    if (!packet_has(packet, LAYER_AX25)) {
        return 0;
    }
    if (transmitter) {
        return transmitter->router->address;
    }
    const Station *station = station_find(network, packet->channel, packet_sender(packet));
    return station ? station->address : 0;
}

/* A circle has a second station, beside the one that the datagram has come back to. */
static bool lap_names_another(const Trace *trace)
{
    const uint32_t again = trace->hops[trace->count - 1].next_hop;
    for (const SeenHop *hop = trace->hops + trace->lap_start; hop < trace->hops + trace->count;
         hop++) {
        if ((hop->sender != 0 && hop->sender != again) ||
            (hop->next_hop != 0 && hop->next_hop != again)) {
            return true;
        }
    }
    return false;
}

/* Returns true if the hop ends a lap. */
static bool add_hop(Trace *trace, SeenHop hop)
{
    uint8_t start = hop.next_hop != 0 ? trace->count : 0;
    while (start > 0 && trace->hops[start - 1].next_hop != hop.next_hop) {
        start--;
    }
    trace->hops[trace->count++] = hop;
    trace->lap_start = start;
    return start > 0 && trace->hops[start - 1].ttl >= hop.ttl + SHORTEST_LOOP &&
           lap_names_another(trace);
}

/* An answer shows that its request arrived, even one that the monitor did not hear. */
static void follow_echo_reply(Network *network, const Packet *packet)
{
    const Ipv4 *ip = &packet->ip;
    const Trace *request = find(network, hash_of_ping(ip->destination, ip->source, &packet->icmp));
    const Trace unheard = {.source = ip->destination, .destination = ip->source};
    deliveries_note(network, request ? request : &unheard, OUTCOME_ANSWERED, ip->source);
}

/* RFC 792: the message quotes the header of the datagram, and its first eight octets. */
static void follow_unreachable(Network *network, const Packet *packet)
{
    Ipv4 quoted;
    if (packet->icmp.code <= ICMP_HOST_UNREACHABLE &&
        ipv4_parse(packet->icmp.payload, &quoted) == IPV4_PARSED) {
        const Trace *refused = find(network, hash_of_datagram(&quoted));
        const Trace unheard = {.source = quoted.source, .destination = quoted.destination};
        deliveries_note(network, refused ? refused : &unheard, OUTCOME_UNREACHABLE,
                        packet->ip.source);
    }
}

void traces_follow(Network *network, const Port *transmitter, const Packet *packet)
{
    if (network->traces) {
        network->traces->just_looped = NULL;
    }
    if (!is_routed_datagram(packet)) {
        return;
    }
    network->traces = network->traces ? network->traces : g_new0(struct Traces, 1);
    Trace *trace = trace_of(network, packet);
    const SeenHop hop = {sender_of(network, transmitter, packet), ports_next_hop(network, packet),
                         network->frame, packet->ip.ttl};
    trace->time = network->now;
    const bool ends_lap = add_hop(trace, hop);
    network->traces->just_looped = ends_lap && !trace->looped ? trace : NULL;
    trace->looped |= ends_lap;
    /* An answer is to be expected only by way of a station that the monitor hears. */
    const Outcome outcome = trace->looped                           ? OUTCOME_LOOPED
                            : trace->ping != 0 && hop.next_hop != 0 ? OUTCOME_AWAITED
                                                                    : OUTCOME_SENT;
    deliveries_note(network, trace, outcome, hop.next_hop);
    if (is_icmp(packet, ICMP_ECHO_REPLY)) {
        follow_echo_reply(network, packet);
    } else if (is_icmp(packet, ICMP_UNREACHABLE)) {
        follow_unreachable(network, packet);
    }
}

const Trace *traces_just_looped(const Network *network)
{
    return network->traces ? network->traces->just_looped : NULL;
}
