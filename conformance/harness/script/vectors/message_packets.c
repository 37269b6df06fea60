/* The octets of a `send` step. */
#include "conformance/harness/script/vectors/message.h"

#include "analyzer/base/auto_new.h"
#include "dissector/rspf/envelope.h"

/* The checksum is set after the other mistakes are made, so that it does not hide them. */
static void add_packet(GPtrArray *packets, const Message *message, const RspfSender *sender,
                       Writer *writer)
{
    writer->length = MIN(writer->length, (size_t)given_or(message->truncate, writer->length));
    const bool has_type = writer->length > RSPF_AT_TYPE;
    const RspfKind kind =
        has_type && writer->data[RSPF_AT_TYPE] == RSPF_TYPE_HELLO ? RSPF_HELLO : RSPF_FRAGMENT;
    const size_t at = rspf_checksum_offset(kind);
    if (has_type && message->type != NOT_GIVEN) {
        writer->data[RSPF_AT_TYPE] = (uint8_t)message->type;
    }
    if (message->checksum == CHECKSUM_ZERO) {
        patch_be16(writer, at, 0);
    } else if (message->checksum != CHECKSUM_AS_WRITTEN) {
        rspf_seal(writer, 0, kind, sender);
    }
    if (message->checksum == CHECKSUM_BAD && at < writer->length) {
        writer->data[at] ^= 0x55;
    }
    g_ptr_array_add(packets, g_bytes_new(writer->data, writer->length));
}

/* 2.1 IV.7: it points to the fragment's first node header, and is 0 if there is none. */
static uint8_t sync_of(const Message *message, size_t start, size_t end)
{
    FOR_EACH_VALUE (const size_t, offset, message->node_offsets) {
        if (*offset >= start && *offset < end) {
            return rspf_sync_for(*offset - start);
        }
    }
    return 0;
}

static RspfFragment fragment_of(const Message *message, uint32_t number, uint16_t envelope_id)
{
    const GArray *cuts = message->cuts;
    const Bytes body = {message->octets->data, message->octets->len};
    const size_t start = number > 1 ? g_array_index(cuts, size_t, number - 2) : 0;
    const size_t end = number <= cuts->len ? g_array_index(cuts, size_t, number - 1) : body.length;
    return (RspfFragment){
        .number = (uint8_t)given_or(message->number, number),
        .total = (uint8_t)given_or(message->total, cuts->len + 1),
        .sync = (uint8_t)given_or(message->sync, sync_of(message, start, end)),
        .node_count = (uint8_t)given_or(message->nodes, message->node_offsets->len),
        .envelope_id = (uint16_t)given_or(message->id, envelope_id),
        .body = bytes_after(bytes_first(body, end), start),
    };
}

GPtrArray *message_packets(const Message *message, uint32_t destination, uint16_t serial)
{
    GPtrArray *packets = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    const RspfSender sender = {message->source, destination, message->version,
                               message->checksum == CHECKSUM_PLAIN ? RSPF_CHECKSUM_PLAIN
                                                                   : RSPF_CHECKSUM_PSEUDO_HEADER};
    const Bytes octets = {message->octets->data, message->octets->len};
    const size_t capacity = octets.length + RSPF_HELLO_SIZE;
    g_autofree uint8_t *space = AUTO_NEW(uint8_t, capacity);
    const guint count = message->only->len > 0 ? message->only->len : message->cuts->len + 1;
    for (guint i = 0; i < count; i++) {
        Writer writer = writer_on(space, capacity);
        if (message->kind == SEND_HELLO) {
            const uint16_t counter = (uint16_t)given_or(message->counter, serial);
            rspf_write_hello(&writer, &sender,
                             &(RspfHello){message->router, counter, message->flags, octets});
        } else if (message->kind == SEND_BULLETINS) {
            const uint32_t number =
                message->only->len > 0 ? g_array_index(message->only, uint32_t, i) : i + 1;
            const RspfFragment fragment = fragment_of(message, number, serial);
            rspf_write_fragment(&writer, &sender, &fragment);
        } else {
            write_bytes(&writer, octets);
        }
        add_packet(packets, message, &sender, &writer);
    }
    return packets;
}
