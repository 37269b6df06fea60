/* Faults in the packets that the router sends. */
#include "conformance/harness/tests/faulty/fault.h"
#include "conformance/router/host/port.h"
#include "dissector/rspf/envelope.h"

enum {
    SPACE = 1600,
    IP_FRAGMENT_SIZE = 232
};

static bool is_own(const RspfBulletin *header)
{
    return header->router == faulty_router()->config->address;
}

static void spoil_relayed(RspfBulletin *header, GArray *entries)
{
    header->sequence += fault_is("relay-raises-sequence");
    header->subsequence = fault_is("relay-clears-subsequence") ? 0 : header->subsequence;
    for (guint i = entries->len; i > 0; i--) {
        RspfEntry *entry = &g_array_index(entries, RspfEntry, i - 1);
        if (fault_is("relay-raises-costs") && entry->cost < RSPF_MAXIMUM_COST) {
            entry->cost++;
        }
        if ((fault_is("relay-drops-node-groups") && entry->bits < IPV4_HOST_BITS) ||
            (fault_is("relay-drops-bad-news") && entry->cost == RSPF_COST_LOST)) {
            g_array_remove_index(entries, i - 1);
        }
    }
    /* In the space that the router allows for link headers which it does not need. */
    if (fault_is("relay-adds-itself") && entries->len > 2) {
        RspfEntry itself = g_array_index(entries, RspfEntry, entries->len - 1);
        itself.address = faulty_router()->config->address;
        g_array_append_val(entries, itself);
    }
}

WRAP(void, rspf_write_bulletin, Writer *writer, const RspfBulletin *header,
     const RspfEntry *entries, size_t count, bool last_flag)
{
    RspfBulletin changed = *header;
    g_autoptr(GArray) list = g_array_sized_new(false, false, sizeof(RspfEntry), 1);
    g_array_append_vals(list, entries, (guint)count);
    if (!is_own(header)) {
        spoil_relayed(&changed, list);
    } else if (fault_is("sequence-rises-by-two")) {
        changed.sequence *= 2;
    } else if (fault_is("news-counted-from-two") && changed.subsequence > 0) {
        changed.subsequence++;
    } else if (fault_is("full-bulletin-lists-two") && changed.subsequence == 0) {
        g_array_set_size(list, MIN(list->len, 2U));
    }
    FOR_EACH_VALUE (RspfEntry, entry, list) {
        entry->bits = fault_is("five-bit-prefixes") ? entry->bits % IPV4_HOST_BITS : entry->bits;
    }
    real_rspf_write_bulletin(writer, &changed, &g_array_index(list, RspfEntry, 0), list->len,
                             last_flag);
}

WRAP(size_t, rspf_split, Bytes body, size_t max_body, RspfPiece *pieces)
{
    const size_t total = real_rspf_split(body, max_body - 2, pieces);
    if (fault_is("cuts-inside-adjacency") && total > 1) {
        pieces[0].length -= 2;
        pieces[1].offset -= 2;
        pieces[1].length += 2;
    }
    for (size_t i = 0; total > 1 && i < total; i++) {
        pieces[i].sync = fault_is("sync-always-4") ? RSPF_SYNC_AT_START : pieces[i].sync;
        pieces[i].node_count += fault_is("node-count-too-high");
        pieces[i].number -= fault_is("fragments-counted-from-0");
    }
    return total;
}

static void spoil_hello(Writer *packet)
{
    packet->length -= fault_is("short-hello");
    packet->data[RSPF_HELLO_AT_ROUTER + 3] ^= fault_is("wrong-hello-address") ? 0x40 : 0;
    packet->data[RSPF_HELLO_AT_FLAGS] |= fault_is("reserved-flag-set") ? 0x80 : 0;
    packet->data[RSPF_HELLO_AT_FLAGS] ^= fault_is("mode-flag-clear");
}

static void spoil_fragment(Writer *packet, const Ipv4 *datagram, const RspfFragment *fragment)
{
    Reader body = reader_on(fragment->body);
    if (fault_is("one-envelope-id")) {
        patch_be16(packet, RSPF_FRAGMENT_AT_ENVELOPE_ID, 1);
    } else if (fault_is("id-per-fragment")) {
        patch_be16(packet, RSPF_FRAGMENT_AT_ENVELOPE_ID, datagram->id);
    } else if (fault_is("envelope-type-2")) {
        packet->data[RSPF_AT_TYPE] = 2;
    } else if (fault_is("origin-per-port") &&
               read_be32(&body) == faulty_router()->config->address) {
        patch_be16(packet, RSPF_FRAGMENT_HEADER_SIZE + 2, (uint16_t)datagram->source);
    }
}

static bool send_ip_fragments(RefPort *port, const Mac *to, const Ipv4 *whole);
static bool send_out_of_turn(RefPort *port, const Mac *to, Bytes datagram,
                             const RspfFragment *fragment);

WRAP(bool, ref_port_send, RefPort *port, const Mac *to, Bytes bytes)
{
    Ipv4 datagram;
    RspfPacket rspf;
    if (ipv4_parse(bytes, &datagram) != IPV4_PARSED || datagram.protocol != IP_PROTOCOL_RSPF) {
        return real_ref_port_send(port, to, bytes);
    }
    rspf_parse(&datagram, &rspf);
    const bool is_hello = rspf.kind == RSPF_HELLO;
    const GPtrArray *stations = faulty_router()->stations;
    if ((strcmp(port->name, "tap1") == 0 && !to &&
         fault_is(is_hello ? "no-hellos-on-second-port" : "no-updates-on-second-port")) ||
        (fault_is("never-polls") && to && rspf.fragment.body.length == RSPF_NODE_SIZE)) {
        return true;
    }
    if (!to && stations->len > 0 &&
        fault_is(is_hello ? "hellos-by-unicast" : "updates-by-unicast")) {
        to = &((const RefStation *)stations->pdata[0])->peer.link;
    }
    uint8_t packet_space[SPACE] = {0};
    Writer packet = writer_on(packet_space, SPACE);
    write_bytes(&packet, datagram.payload);
    packet_space[RSPF_AT_VERSION] = fault_is("sends-version-21") ? 21 : rspf.version;
    if (is_hello) {
        spoil_hello(&packet);
    } else {
        spoil_fragment(&packet, &datagram, &rspf.fragment);
    }
    rspf_seal(&packet, 0, rspf.kind,
              &(RspfSender){datagram.source, datagram.destination, 0, rspf.checksum_form});
    packet_space[rspf_checksum_offset(rspf.kind)] ^=
        is_hello ? fault_is("wrong-hello-checksum")
                 : fault_is("checksum-on-first-fragment-only") && rspf.fragment.number > 1;
    datagram.payload = writer_bytes(&packet);
    datagram.ttl = fault_is("ttl-64") ? 64 : datagram.ttl;
    datagram.protocol = fault_is("protocol-89") ? IP_PROTOCOL_OSPF : IP_PROTOCOL_RSPF;
    if (fault_is("ip-fragments")) {
        return send_ip_fragments(port, to, &datagram);
    }
    uint8_t space[SPACE];
    Writer writer = writer_on(space, SPACE);
    ipv4_write(&writer, &datagram);
    return fault_is("interleaves-envelopes") && !is_hello && !to
               ? send_out_of_turn(port, to, writer_bytes(&writer), &rspf.fragment)
               : real_ref_port_send(port, to, writer_bytes(&writer));
}

static bool send_ip_fragments(RefPort *port, const Mac *to, const Ipv4 *whole)
{
    bool sent = true;
    for (size_t offset = 0; offset < whole->payload.length; offset += IP_FRAGMENT_SIZE) {
        uint8_t space[SPACE];
        Writer writer = writer_on(space, SPACE);
        Ipv4 part = *whole;
        part.payload = bytes_first(bytes_after(whole->payload, offset), IP_FRAGMENT_SIZE);
        part.fragment_offset = (uint16_t)offset;
        part.more_fragments = offset + IP_FRAGMENT_SIZE < whole->payload.length;
        ipv4_write(&writer, &part);
        sent &= real_ref_port_send(port, to, writer_bytes(&writer));
    }
    return sent;
}

/* Repeats the latest short envelope in the middle of a long one. */
static bool send_out_of_turn(RefPort *port, const Mac *to, Bytes datagram,
                             const RspfFragment *fragment)
{
    static uint8_t space[SPACE];
    static Writer earlier;
    if (fragment->total == 1) {
        earlier = writer_on(space, SPACE);
        Ipv4 again;
        (void)ipv4_parse(datagram, &again);
        again.id ^= 0x8000;
        ipv4_write(&earlier, &again);
    } else if (fragment->number == 2) {
        (void)real_ref_port_send(port, to, writer_bytes(&earlier));
    }
    return real_ref_port_send(port, to, datagram);
}
