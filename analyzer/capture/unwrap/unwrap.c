/* The unwrapper's outermost step: from the capture's link type to AX.25, ARP or IP. */
#include "analyzer/capture/unwrap/unwrap.h"
#include "analyzer/capture/unwrap/unwrap_layers.h"

#include "dissector/link/tunnels.h"

static void ignore_incomplete(void *context, ProtocolId protocol, const void *message)
{
    (void)context;
    (void)protocol;
    (void)message;
}

Unwrapper *unwrapper_new(Protocols protocols, PacketHandlers handlers)
{
    Unwrapper *unwrapper = g_new0(Unwrapper, 1);
    unwrapper->handlers = handlers;
    unwrapper->channels = channels_new();
    unwrapper->repeats = g_new0(DuplicateCache, 1);
    unwrapper->connections = connections_new();
    unwrapper->ip_fragments = ip_fragments_new();
    unwrapper->tcp_streams = tcp_streams_new(unwrap_stream_frame, unwrapper);
    unwrapper->protocols = protocols;
    FOR_EACH_PROTOCOL (id) {
        unwrapper->decoders[id] = protocols[id]->decoder->start(
            handlers.on_incomplete ? handlers.on_incomplete : ignore_incomplete, handlers.context);
    }
    return unwrapper;
}

void unwrapper_free(Unwrapper *unwrapper)
{
    FOR_EACH_PROTOCOL (id) {
        unwrapper->protocols[id]->decoder->stop(unwrapper->decoders[id]);
    }
    tcp_streams_free(unwrapper->tcp_streams);
    g_ptr_array_unref(unwrapper->ip_fragments);
    connections_free(unwrapper->connections);
    g_free(unwrapper->repeats);
    channels_free(unwrapper->channels);
    g_free(unwrapper);
}

void unwrapper_expect_no_copies(Unwrapper *unwrapper)
{
    g_clear_pointer(&unwrapper->repeats, g_free);
}

void unwrap_enter(Unwrapper *unwrapper, Channel *channel)
{
    Packet *packet = &unwrapper->packet;
    packet->channel = channel;
    packet->layers = 0;
    packet->remark = NULL;
    packet->copy = COPY_ORIGINAL;
    packet->original_frame = 0;
    packet->had_fcs = false;
    packet->ip_reassembled = false;
    packet->payload = (Bytes){0};
    packet->protocol = NULL;
    packet->completes_update = false;
}

void unwrap_emit(Unwrapper *unwrapper, Traffic traffic)
{
    Packet *packet = &unwrapper->packet;
    packet->traffic = packet->copy == COPY_ORIGINAL ? traffic : TRAFFIC_DUPLICATE;
    packet->content = traffic;
    packet->channel->packets++;
    if (traffic == TRAFFIC_ROUTING && packet->copy != COPY_REPEATED) {
        packet->channel->routing_packets[packet->protocol->id]++;
    }
    if (packet->traffic < unwrapper->frame_traffic) {
        unwrapper->frame_traffic = packet->traffic;
        unwrapper->frame_protocol = packet->protocol;
    }
    unwrapper->packets_in_frame++;
    unwrapper->handlers.on_packet(unwrapper->handlers.context, packet);
}

void unwrap_emit_broken(Unwrapper *unwrapper, const char *remark)
{
    unwrapper->packet.remark = unwrapper->cut ? NULL : remark;
    unwrap_emit(unwrapper, unwrapper->cut ? TRAFFIC_TRUNCATED : TRAFFIC_MALFORMED);
}

void unwrap_arp(Unwrapper *unwrapper, Bytes bytes)
{
    Packet *packet = &unwrapper->packet;
    if (arp_parse(bytes, &packet->arp)) {
        packet->layers |= LAYER_ARP;
        unwrap_emit(unwrapper, TRAFFIC_ARP);
    } else {
        unwrap_emit_broken(unwrapper, "ARP that is too short, or not for IPv4");
    }
}

static void unwrap_linux_ax25(Unwrapper *unwrapper, Bytes bytes)
{
    switch (cooked_ax25_content(&bytes)) {
    case COOKED_IP:
        unwrap_ipv4(unwrapper, bytes);
        break;
    case COOKED_AX25:
        unwrap_ax25_maybe_with_trailer(unwrapper, bytes, 0);
        break;
    case COOKED_KISS:
        unwrap_kiss(unwrapper, bytes);
        break;
    }
}

static void unwrap_bpq(Unwrapper *unwrapper, Bytes bytes)
{
    Bytes ax25;
    if (bpq_parse(bytes, &ax25)) {
        unwrap_ax25(unwrapper, ax25);
    } else {
        unwrap_emit_broken(unwrapper, "BPQ Ethernet with an impossible length");
    }
}

static void unwrap_by_ethertype(Unwrapper *unwrapper, bool parsed)
{
    Packet *packet = &unwrapper->packet;
    const Ethernet *ethernet = &packet->ethernet;
    if (!parsed) {
        unwrap_emit_broken(unwrapper, "shorter than its link header");
        return;
    }
    packet->layers |= LAYER_ETHERNET;
    packet->payload = ethernet->payload;
    if (ethernet->interface_index != 0) {
        packet->channel = channel_of_number(unwrapper->channels, packet->channel, "if",
                                            ethernet->interface_index);
    }
    if (ethernet->vlan != 0) {
        packet->channel =
            channel_of_number(unwrapper->channels, packet->channel, "vlan", ethernet->vlan);
    }
    const bool cooked = packet->frame->interface->link_type != LINK_ETHERNET;
    if (ethernet->type == ETHERTYPE_IPV4) {
        unwrap_ipv4(unwrapper, ethernet->payload);
    } else if (ethernet->type == ETHERTYPE_IPV6) {
        unwrap_ipv6(unwrapper, ethernet->payload);
    } else if (ethernet->type == ETHERTYPE_ARP) {
        unwrap_arp(unwrapper, ethernet->payload);
    } else if (ethernet->type == ETHERTYPE_BPQ) {
        unwrap_bpq(unwrapper, ethernet->payload);
    } else if (ethernet->type == ETHERTYPE_LINUX_AX25 && cooked &&
               !packet_has(packet, LAYER_KISS)) {
        unwrap_linux_ax25(unwrapper, ethernet->payload);
    } else {
        unwrap_emit(unwrapper, TRAFFIC_OTHER_ETHERNET);
    }
}

void unwrap_ethernet(Unwrapper *unwrapper, Bytes bytes)
{
    unwrap_by_ethertype(unwrapper, ethernet_parse(bytes, &unwrapper->packet.ethernet));
}

void unwrap_raw_ip(Unwrapper *unwrapper, Bytes bytes)
{
    if (bytes.length > 0 && bytes.data[0] >> 4 == 6) {
        unwrap_ipv6(unwrapper, bytes);
    } else {
        unwrap_ipv4(unwrapper, bytes);
    }
}

static bool is_plausible_as(Bytes bytes, bool kiss)
{
    return kiss ? kiss_is_plausible(bytes) : ax25_is_plausible(bytes);
}

/* Programs that write link types 3 and 202 disagree on the KISS octet, and some keep the FENDs. */
static void unwrap_radio_frame(Unwrapper *unwrapper, Bytes bytes, bool expect_kiss)
{
    if (bytes.length > 1 && bytes.data[0] == KISS_FEND && !is_plausible_as(bytes, expect_kiss)) {
        KissDeframer deframer = {0};
        Bytes rest = bytes;
        Bytes inner;
        if (kiss_deframe(&deframer, &rest, &inner) && kiss_is_plausible(inner)) {
            unwrap_kiss(unwrapper, inner);
            return;
        }
    }
    const bool mislabelled =
        is_plausible_as(bytes, !expect_kiss) && !is_plausible_as(bytes, expect_kiss);
    if (expect_kiss != mislabelled) {
        unwrap_kiss(unwrapper, bytes);
    } else {
        unwrap_ax25_maybe_with_trailer(unwrapper, bytes, 0);
    }
}

static void unwrap_link(Unwrapper *unwrapper, const Frame *frame)
{
    Ethernet *ethernet = &unwrapper->packet.ethernet;
    switch (frame->interface->link_type) {
    case LINK_AX25:
    case LINK_KISS:
        unwrap_radio_frame(unwrapper, frame->bytes, frame->interface->link_type == LINK_KISS);
        break;
    case LINK_ETHERNET:
        unwrap_ethernet(unwrapper, frame->bytes);
        break;
    case LINK_COOKED_V1:
        unwrap_by_ethertype(unwrapper, cooked_v1_parse(frame->bytes, ethernet));
        break;
    case LINK_COOKED_V2:
        unwrap_by_ethertype(unwrapper, cooked_v2_parse(frame->bytes, ethernet));
        break;
    case LINK_RAW_IP:
    case LINK_IPV4:
    case LINK_IPV6:
        unwrap_raw_ip(unwrapper, frame->bytes);
        break;
    case LINK_BSD_LOOPBACK:
    case LINK_OPENBSD_LOOPBACK:
        unwrap_raw_ip(unwrapper, bytes_after(frame->bytes, sizeof(uint32_t)));
        break;
    case LINK_NFLOG:
        unwrap_raw_ip(unwrapper, nflog_payload(frame->bytes));
        break;
    default:
        unwrap_emit(unwrapper, TRAFFIC_OTHER_LINK);
        break;
    }
}

static void count_frame(Unwrapper *unwrapper, const Frame *frame)
{
    FrameCounts *counts = &unwrapper->counts;
    counts->frames++;
    counts->by_traffic[unwrapper->frame_traffic]++;
    if (unwrapper->frame_traffic <= TRAFFIC_BAD_ROUTING) {
        counts->by_protocol[unwrapper->frame_protocol->id][unwrapper->frame_traffic]++;
    }
    if (frame->timed) {
        counts->first_time = counts->timed ? counts->first_time : frame->time;
        counts->last_time = frame->time;
        counts->timed = true;
    }
}

static void expire(const Unwrapper *unwrapper, const Frame *frame)
{
    FOR_EACH_PROTOCOL (id) {
        unwrapper->protocols[id]->decoder->expire(unwrapper->decoders[id], frame);
    }
}

void unwrapper_add(Unwrapper *unwrapper, const Frame *frame)
{
    expire(unwrapper, frame);
    unwrapper->packet.frame = frame;
    unwrapper->frame_traffic = TRAFFIC_OTHER_LINK;
    unwrapper->packets_in_frame = 0;
    unwrapper->tunnel_depth = 0;
    unwrapper->has_rebuilt |= frame->rebuilt;
    unwrapper->cut = frame_is_truncated(frame);
    unwrap_enter(unwrapper, channel_of_interface(unwrapper->channels, frame->interface));
    unwrap_link(unwrapper, frame);
    count_frame(unwrapper, frame);
}

void unwrapper_advance(Unwrapper *unwrapper, Time now)
{
    expire(unwrapper, &(Frame){.time = now, .timed = true});
}

void unwrapper_note_absence(Unwrapper *unwrapper)
{
    connections_lose_track(unwrapper->connections);
}

void unwrapper_finish(Unwrapper *unwrapper)
{
    expire(unwrapper, NULL);
}

const FrameCounts *unwrapper_counts(const Unwrapper *unwrapper)
{
    return &unwrapper->counts;
}

const GPtrArray *unwrapper_channels(const Unwrapper *unwrapper)
{
    return channels_all(unwrapper->channels);
}
