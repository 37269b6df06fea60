#include "analyzer/audit/loops.h"

enum {
    TRACES = 256,
    HOPS_KEPT = 16,
    HEADER_OCTETS = 8 /* of ICMP, UDP or TCP: they tell apart datagrams that have the same id */
};

static const Time longest_lap = 120 * SECOND;

typedef struct {
    uint32_t sender; /* 0 where the link does not show it for sure */
    uint32_t next_hop;
    uint32_t frame;
    uint8_t ttl;
} SeenHop;

typedef struct {
    uint64_t datagram;
    Time time;
    uint8_t count;
    SeenHop hops[HOPS_KEPT];
} Trace;

/* A new datagram takes the place of whichever had the same slot. */
struct Traces {
    Trace slots[TRACES];
};

static Trace *trace_of(Audit *audit, const Ipv4 *ip)
{
    uint64_t datagram = hash_number(0, (uint64_t)ip->source << 32 | ip->destination);
    datagram = hash_number(datagram, (uint64_t)ip->id << 16 | ip->fragment_offset);
    datagram = hash_bytes(datagram, bytes_first(ip->payload, HEADER_OCTETS));
    audit->traces = audit->traces ? audit->traces : g_new0(struct Traces, 1);
    Trace *trace = &audit->traces->slots[(datagram >> 32) % TRACES];
    if (trace->datagram != datagram || audit->network->now - trace->time > longest_lap ||
        trace->count == HOPS_KEPT) {
        trace->datagram = datagram;
        trace->count = 0;
    }
    trace->time = audit->network->now;
    return trace;
}

static bool strays(const Network *network, uint32_t address, uint32_t next_hop,
                   uint32_t destination)
{
    const Router *router = router_find(network, address);
    const uint32_t predicted =
        router ? router->protocol->model->predict(router, destination).next_hop : 0;
    return predicted != 0 && !network_same_station(network, predicted, next_hop);
}

static size_t add_member(const Network *network, uint32_t *members, size_t count, uint32_t address)
{
    const Router *router = router_find(network, address);
    members[count] = router ? router->address : address;
    for (size_t i = 0; i < count; i++) {
        members[count] = members[i] == members[count] ? 0 : members[count];
    }
    return members[count] != 0 ? count + 1 : count;
}

/* The routers of one lap in their order, from the one that leaves its table, or else from the
 * lowest address. */
static size_t list_members(const Network *network, const SeenHop *lap, size_t hops,
                           uint32_t destination, uint32_t members[FINDING_INVOLVED])
{
    uint32_t in_order[2 * HOPS_KEPT + 1];
    size_t count = 0;
    for (size_t i = 0; i < hops; i++) {
        count = add_member(network, in_order, count, lap[i].sender);
        count = add_member(network, in_order, count, lap[i].next_hop);
    }
    size_t first = 0;
    bool first_strays = false;
    for (size_t i = 0; i < count; i++) {
        const bool this_strays =
            strays(network, in_order[i], in_order[(i + 1) % count], destination);
        if (this_strays != first_strays ? this_strays : in_order[i] <= in_order[first]) {
            first = i;
            first_strays = this_strays;
        }
    }
    for (size_t i = 0; i < MIN(count, (size_t)FINDING_INVOLVED); i++) {
        members[i] = in_order[(first + i) % count];
    }
    return count;
}

static void report_loop(Audit *audit, const SeenHop *lap, size_t hops, uint32_t destination)
{
    uint32_t members[FINDING_INVOLVED] = {0};
    const size_t count = list_members(audit->network, lap, hops, destination, members);
    g_autoptr(GString) way = g_string_new(NULL);
    for (size_t i = 1; i < MIN(count, (size_t)FINDING_INVOLVED); i++) {
        g_string_append_printf(way, i == 1 ? " to %s," : " on to %s,",
                               name_of(audit, members[i]).text);
    }
    Fault loop = fault_event(&rule_forwarding_loop, SEVERITY_ERROR, members[0], members[1],
                             lap->frame, audit->network->frame);
    loop.involved = members;
    report(audit, loop,
           "sends datagrams for %s%s and gets them back, until their time to live runs out%s",
           address_text(destination).text, way->str,
           strays(audit->network, members[0], members[1], destination)
               ? "; its routing protocol would send them elsewhere"
               : "");
}

void loops_follow(Audit *audit, const Packet *packet, const Router *router, uint32_t next_hop)
{
    Trace *trace = trace_of(audit, &packet->ip);
    /* On Ethernet a datagram is counted to its source, even where another router forwards it. */
    const uint32_t sender = packet_has(packet, LAYER_AX25) ? router->address : 0;
    const SeenHop hop = {sender, next_hop, packet->frame->number, packet->ip.ttl};
    uint8_t lap_start = trace->count;
    while (lap_start > 0 && trace->hops[lap_start - 1].next_hop != next_hop) {
        lap_start--;
    }
    trace->hops[trace->count++] = hop;
    /* The shortest loop has two hops. */
    if (lap_start > 0 && trace->hops[lap_start - 1].ttl >= hop.ttl + 2) {
        report_loop(audit, &trace->hops[lap_start], (size_t)(trace->count - lap_start),
                    packet->ip.destination);
        trace->count = 0;
    }
}
