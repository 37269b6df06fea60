/* Faults in how the router reads packets and treats its neighbours. */
#include <unistd.h>

#include "conformance/harness/tests/faulty/fault.h"
#include "conformance/router/logic/end_nodes.h"
#include "conformance/router/logic/flood.h"
#include "conformance/router/logic/neighbours.h"
#include "dissector/link/transport.h"
#include "dissector/rspf/check.h"

enum {
    SPACE = 1600,
    LONGEST_TEXT = 80
};

WRAP(void, rspf_parse, const Ipv4 *datagram, RspfPacket *packet)
{
    uint8_t first[2] = {0};
    static uint8_t space[SPACE];
    Writer writer = writer_on(space, SPACE);
    Reader reader = reader_on(datagram->payload);
    read_into(&reader, first, sizeof first);
    write_bytes(&writer, datagram->payload);
    Ipv4 seen = *datagram;
    const bool odd_type = first[1] != RSPF_TYPE_HELLO && first[1] != RSPF_TYPE_ENVELOPE;
    if ((fault_is("takes-any-version") && !rspf_version_is_known(first[0])) ||
        (fault_is("takes-any-type") && odd_type)) {
        patch_be16(&writer, 0, 22 << 8 | RSPF_TYPE_ENVELOPE);
        rspf_seal(&writer, 0, RSPF_FRAGMENT, &(RspfSender){.checksum_form = RSPF_CHECKSUM_PLAIN});
        seen.payload = writer_bytes(&writer);
    }
    real_rspf_parse(&seen, packet);
    if (fault_is("crashes-on-short-packet") && packet->kind == RSPF_UNREADABLE) {
        crash();
    }
    if (packet->checksum_form == RSPF_CHECKSUM_BAD && fault_is("checksum-unchecked")) {
        packet->checksum_form = RSPF_CHECKSUM_PSEUDO_HEADER;
    } else if (packet->checksum_form == RSPF_CHECKSUM_BAD && fault_is("hangs-on-bad-checksum")) {
        pause();
    } else if ((fault_is("own-version-only") && packet->version != 22) ||
               (fault_is("plain-checksum-only") && packet->checksum_form != RSPF_CHECKSUM_PLAIN)) {
        packet->checksum_form = RSPF_CHECKSUM_BAD;
    }
}

WRAP(bool, rspf_check_envelope, const RspfEnvelope *envelope, RspfProblems *problems)
{
    const bool has_last_flag = real_rspf_check_envelope(envelope, problems);
    if (fault_is("crashes-on-overrun") && rspf_problems_have(problems, RSPF_COUNT_MISMATCH)) {
        crash();
    }
    return has_last_flag;
}

WRAP(void, ref_reassembly_add, RefRouter *router, const RefPeer *sender, uint32_t destination,
     const RspfFragment *fragment)
{
    RspfFragment seen = *fragment;
    seen.envelope_id = fault_is("ignores-envelope-id") ? 0 : seen.envelope_id;
    if (fault_is("joins-across-gap") && seen.total == 3) {
        seen.number = MIN(seen.number, 2);
        seen.total = seen.node_count = 2;
    }
    if (!fault_is("first-fragment-only") || seen.number == 1) {
        real_ref_reassembly_add(router, sender, destination, &seen);
    }
}

WRAP(void, ref_neighbours_frame, RefRouter *router, const RefFrame *frame)
{
    Ipv4 datagram = {0};
    Icmp icmp;
    (void)ipv4_parse(frame->payload, &datagram);
    if (fault_is("lists-any-source") && datagram.protocol == IP_PROTOCOL_ICMP &&
        icmp_parse(datagram.payload, &icmp) && icmp.type == ICMP_ECHO_REQUEST) {
        const RefPeer peer = {frame->interface, frame->source, datagram.source};
        ref_station_enter(router, ref_station_add(router, &peer), REF_END_NODE);
    }
    if (!fault_is("only-rspf-counts-as-heard") || datagram.protocol == IP_PROTOCOL_RSPF) {
        real_ref_neighbours_frame(router, frame);
    }
}

WRAP(void, ref_router_receive, RefRouter *router, const RefFrame *frame, Time now)
{
    if (frame->kind != REF_FRAME_OUTGOING || !fault_is("counts-only-its-own-frames")) {
        real_ref_router_receive(router, frame, now);
    }
}

WRAP(void, ref_neighbours_hello, RefRouter *router, const RefPeer *sender, const RspfHello *hello)
{
    FOR_EACH (RefStation, station, router->stations) {
        if (fault_is("wrap-is-loss") && hello->counter < station->hello_counter) {
            station->frames_heard = 0;
        } else if (fault_is("cost-stays-raised") && station->poor) {
            return;
        }
    }
    if (!fault_is("deaf-to-hellos") &&
        !(fault_is("drops-long-hellos") && hello->text.length > LONGEST_TEXT) &&
        !(fault_is("rejects-reserved-flags") && hello->flags > RSPF_HELLO_CONNECTIONLESS)) {
        real_ref_neighbours_hello(router, sender, hello);
    }
}

WRAP(void, ref_station_enter, RefRouter *router, RefStation *station, RefState state)
{
    const RefState old = station->state;
    if ((state == REF_TENTATIVE && (fault_is("tentative-is-good") || fault_is("never-pings"))) ||
        (state == REF_LOST && fault_is("never-loses"))) {
        state = REF_GOOD;
    } else if (old == REF_TENTATIVE && state == REF_NULL && fault_is("failed-test-is-announced")) {
        state = REF_LOST;
    } else if (old >= REF_SUSPECT && state == REF_GOOD && fault_is("suspect-never-recovers")) {
        return;
    }
    /* Some of the faults in routing depend on states that a sound router's routes do not. */
    router->routes_stale |= state != old;
    real_ref_station_enter(router, station, state);
}

WRAP(void, ref_send_ping, RefRouter *router, const RefPeer *to)
{
    if (!fault_is("never-pings")) {
        real_ref_send_ping(router, to);
    }
}

WRAP(void, ref_end_nodes_arp, RefRouter *router, const RefFrame *frame, const Arp *arp)
{
    if (!fault_is("no-end-nodes")) {
        real_ref_end_nodes_arp(router, frame, arp);
    }
}
