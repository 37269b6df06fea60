#include "analyzer/audit/loops.h"

#include "analyzer/stations/traces.h"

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
    const uint32_t member = router ? router->address : address;
    for (size_t i = 0; i < count; i++) {
        if (members[i] == member) {
            return count;
        }
    }
    members[count] = member;
    return member != 0 ? count + 1 : count;
}

/* The routers of one lap in their order, from the one that leaves its table, or else from the
 * lowest address. */
static size_t list_members(const Network *network, const SeenHop *lap, size_t hops,
                           uint32_t destination, uint32_t members[FINDING_INVOLVED])
{
    uint32_t in_order[2 * TRACE_HOPS + 1];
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
        g_string_append_printf(way, i == 1 ? " to %s" : ", which passes them on to %s,",
                               name_of(audit, members[i]).text);
    }
    Fault loop = fault_event(&rule_forwarding_loop, SEVERITY_ERROR, members[0], members[1],
                             lap->frame, audit->network->frame);
    loop.involved = members;
    report(audit, loop,
           "sends datagrams for %s%s and gets them back, until their time to live runs out%s",
           address_text(destination).text, way->str,
           strays(audit->network, members[0], members[1], destination)
               ? "; that is not the way that its routing protocol has chosen"
               : "");
}

void check_for_loop(Audit *audit)
{
    const Trace *trace = traces_just_looped(audit->network);
    if (trace) {
        report_loop(audit, &trace->hops[trace->lap_start],
                    (size_t)(trace->count - trace->lap_start), trace->destination);
    }
}
