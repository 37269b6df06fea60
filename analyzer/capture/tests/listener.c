#include "analyzer/capture/tests/listener.h"

#include "analyzer/protocols/protocols.h"

static PacketListener listener;

static void on_envelope(void *context, ProtocolId protocol, const void *message)
{
    (void)context;
    (void)protocol;
    const Envelope *envelope = message;
    const RspfEnvelope *content = &envelope->content;
    Envelope kept = *envelope;
    kept.content.body = wire_copy(content->body);
    kept.content.pieces = (const void *)wire_copy((Bytes){(const void *)content->pieces,
                                                          content->piece_count * sizeof(RspfPiece)})
                              .data;
    g_array_append_val(listener.envelopes, kept);
}

static void on_packet(void *context, const Packet *packet)
{
    listener.last = *packet;
    listener.last.payload = wire_copy(packet->payload);
    listener.packets[packet->traffic]++;
    if (packet->traffic == TRAFFIC_ROUTING) {
        g_array_append_val(listener.delivered, listener.last.payload);
    }
    listener.message = packet->protocol ? *rspf_message(packet) : (RspfMessage){0};
    if (listener.message.envelope) {
        on_envelope(context, PROTOCOL_RSPF, listener.message.envelope);
    }
}

PacketListener *listen_on(uint32_t link_type)
{
    if (listener.unwrapper) {
        unwrapper_free(listener.unwrapper);
        g_array_unref(listener.delivered);
        g_array_unref(listener.envelopes);
    }
    listener = (PacketListener){
        .interface = {.link_type = link_type},
        .step = 100 * MILLISECOND,
        .timed = true,
        .unwrapper = unwrapper_new(all_protocols, (PacketHandlers){on_packet, on_envelope, NULL}),
        .delivered = g_array_new(false, false, sizeof(Bytes)),
        .envelopes = g_array_new(false, false, sizeof(Envelope)),
    };
    return &listener;
}

const char *listener_hear_cut(Bytes bytes, size_t snap_length)
{
    const Frame frame = {
        .number = unwrapper_counts(listener.unwrapper)->frames + 1,
        .time = listener.timed ? listener.time : 0,
        .timed = listener.timed,
        .interface = &listener.interface,
        .bytes = wire_cut(bytes, snap_length),
        .original_length = (uint32_t)bytes.length,
    };
    listener.last.channel = NULL;
    unwrapper_add(listener.unwrapper, &frame);
    REQUIRE(listener.last.channel);
    listener.time += listener.step;
    return g_intern_string(traffic_key(listener.last.traffic, listener.last.protocol).text);
}

const char *listener_hear(Bytes bytes)
{
    return listener_hear_cut(bytes, bytes.length);
}

void check_delivered(const Bytes *packets, size_t count)
{
    CHECK_NUMBER(listener.delivered->len, count);
    for (size_t i = 0; i < count && i < listener.delivered->len; i++) {
        CHECK_BYTES(g_array_index(listener.delivered, Bytes, i), packets[i]);
    }
}
