#include "conformance/router/logic/transmit.h"

#include "dissector/link/transport.h"
#include "dissector/rspf/envelope.h"

enum {
    ECHO_SIZE = 8
};

typedef struct {
    guint interface;
    const Mac *link; /* NULL for a broadcast */
    RspfSender sender;
    size_t max_payload; /* of one datagram */
} Addressing;

static Addressing addressing_for(const RefRouter *router, guint interface, const RefPeer *peer)
{
    const RefConfig *config = router->config;
    const RefInterface *own = ref_config_interface(config, interface);
    return (Addressing){interface,
                        peer ? &peer->link : NULL,
                        {own->subnet.address, peer ? peer->address : own->broadcast,
                         config->version, config->checksum_form},
                        (size_t)own->mtu - IPV4_HEADER_SIZE};
}

static void send_datagram(RefRouter *router, const Addressing *addressing, uint8_t protocol,
                          Bytes payload)
{
    const size_t size = IPV4_HEADER_SIZE + payload.length;
    g_autofree uint8_t *octets = g_malloc(size);
    Writer writer = writer_on(octets, size);
    ipv4_write(&writer, &(Ipv4){.source = addressing->sender.source,
                                .destination = addressing->sender.destination,
                                .id = ++router->datagram_id,
                                .protocol = protocol,
                                .ttl = 1, /* 2.1 I.4 */
                                .payload = payload});
    if (router->callbacks.send(router->callbacks.context, addressing->interface, addressing->link,
                               writer_bytes(&writer))) {
        router->frames_sent[addressing->interface]++;
    }
}

void ref_send_hellos(RefRouter *router)
{
    for (guint i = 0; i < router->config->interfaces->len; i++) {
        const Addressing addressing = addressing_for(router, i, NULL);
        const RspfHello hello = {
            .router = ref_origin_address(router, i),
            .counter = (uint16_t)(router->frames_sent[i] + 1), /* 2.1 II.4: itself included */
            .flags = RSPF_HELLO_CONNECTIONLESS,                /* 2.1 II.1 */
            .text = bytes_first(bytes_of_string(router->config->text),
                                addressing.max_payload - RSPF_HELLO_SIZE),
        };
        g_autofree uint8_t *octets = g_malloc(addressing.max_payload);
        Writer writer = writer_on(octets, addressing.max_payload);
        rspf_write_hello(&writer, &addressing.sender, &hello);
        send_datagram(router, &addressing, IP_PROTOCOL_RSPF, writer_bytes(&writer));
    }
}

void ref_send_ping(RefRouter *router, const RefPeer *to)
{
    const Addressing addressing = addressing_for(router, to->interface, to);
    const Icmp echo = {
        .type = ICMP_ECHO_REQUEST, .id = REF_PING_ID, .sequence = ++router->ping_sequence};
    uint8_t octets[ECHO_SIZE];
    Writer writer = writer_on(octets, sizeof octets);
    icmp_write(&writer, &echo);
    send_datagram(router, &addressing, IP_PROTOCOL_ICMP, writer_bytes(&writer));
}

static uint32_t link_group_of(const RspfEntry *entry)
{
    return (uint32_t)entry->cost << 16 | (uint32_t)entry->horizon << 8 | entry->erp;
}

static gint compare_link_groups(const void *a, const void *b)
{
    return COMPARE(link_group_of(a), link_group_of(b));
}

/* 2.1 IV.6: adjacencies are gathered by cost and horizon. The sort is stable. */
static void append_bulletin(GByteArray *body, const Bulletin *bulletin, uint32_t origin,
                            bool last_flag)
{
    g_autoptr(GArray) entries = g_array_sized_new(false, false, sizeof(RspfEntry), 1);
    g_array_append_vals(entries, bulletin->entries, bulletin->count);
    g_array_sort(entries, compare_link_groups);
    const guint start = body->len;
    const guint max_size =
        RSPF_NODE_SIZE + bulletin->count * (RSPF_LINK_SIZE + RSPF_ADJACENCY_SIZE);
    g_byte_array_set_size(body, start + max_size);
    Writer writer = writer_on(body->data + start, max_size);
    const RspfBulletin header = {
        .router = origin, .sequence = bulletin->sequence, .subsequence = bulletin->subsequence};
    rspf_write_bulletin(&writer, &header, &g_array_index(entries, RspfEntry, 0), entries->len,
                        last_flag);
    g_byte_array_set_size(body, start + (guint)writer.length);
}

/* 2.1 IV.7: all the fragments go out together, so envelopes never interleave. */
static void send_envelope(RefRouter *router, const Addressing *addressing, Bytes body)
{
    RspfPiece pieces[RSPF_MAXIMUM_FRAGMENTS];
    const size_t total =
        rspf_split(body, addressing->max_payload - RSPF_FRAGMENT_HEADER_SIZE, pieces);
    if (total == 0) {
        ref_log_limit(router, "a bulletin needs more than 255 fragments; it is not sent");
        return;
    }
    router->envelope_id++;
    g_autofree uint8_t *octets = g_malloc(addressing->max_payload);
    for (const RspfPiece *piece = pieces; piece < pieces + total; piece++) {
        const RspfFragment fragment = {
            .number = piece->number,
            .total = (uint8_t)total,
            .sync = piece->sync,
            .node_count = piece->node_count,
            .envelope_id = router->envelope_id,
            .body = bytes_first(bytes_after(body, piece->offset), piece->length),
        };
        Writer writer = writer_on(octets, addressing->max_payload);
        rspf_write_fragment(&writer, &addressing->sender, &fragment);
        send_datagram(router, addressing, IP_PROTOCOL_RSPF, writer_bytes(&writer));
    }
}

static void send_envelopes(RefRouter *router, const Addressing *addressing,
                           const GPtrArray *bulletins)
{
    /* A fragment leaves less than one node header unused, so this much is sure to fit. */
    const size_t capacity =
        RSPF_MAXIMUM_FRAGMENTS *
        (addressing->max_payload - RSPF_FRAGMENT_HEADER_SIZE - RSPF_NODE_SIZE + 1);
    g_autoptr(GByteArray) body = g_byte_array_new();
    unsigned count = 0;
    bool closed = false;
    FOR_EACH (const Bulletin, bulletin, bulletins) {
        const guint before = body->len;
        const uint32_t origin = bulletin->origin == router->config->address
                                    ? ref_origin_address(router, addressing->interface)
                                    : bulletin->origin;
        append_bulletin(body, bulletin, origin, router->config->last_flag);
        if (closed || count == UINT8_MAX || (count > 0 && body->len > capacity)) {
            send_envelope(router, addressing, (Bytes){body->data, before});
            g_byte_array_remove_range(body, 0, before);
            count = 0;
        }
        count++;
        /* NOS overlooks a poll unless it ends the envelope (specs/dialects.md, J5). */
        closed = bulletin->count == 0 && router->config->dialect->polls_without_links;
    }
    if (count > 0) {
        send_envelope(router, addressing, (Bytes){body->data, body->len});
    }
}

void ref_send_bulletins(RefRouter *router, const RefPeer *to, const GPtrArray *bulletins)
{
    const Addressing addressing = addressing_for(router, to->interface, to);
    send_envelopes(router, &addressing, bulletins);
}

void ref_broadcast_bulletins(RefRouter *router, const GPtrArray *bulletins)
{
    for (guint i = 0; i < router->config->interfaces->len; i++) {
        const Addressing addressing = addressing_for(router, i, NULL);
        send_envelopes(router, &addressing, bulletins);
    }
}
