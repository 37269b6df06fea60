/* The unwrapper's IP layers: fragments and transport. */
#include "analyzer/capture/unwrap/unwrap_layers.h"

enum {
    PORT_RAP = 38,
    PORT_RIP = 520
};

static bool is_copy(Unwrapper *unwrapper)
{
    Packet *packet = &unwrapper->packet;

    if (packet->copy != COPY_ORIGINAL || packet->ip_reassembled) {
        return packet->copy != COPY_ORIGINAL;
    }
    const Time window = IPV4_COPY_SECONDS * SECOND;
    return (!packet->frame->rebuilt &&
            repeats_check(unwrapper->repeats, ipv4_fingerprint(&packet->ip), window, packet)) ||
           (unwrapper->has_rebuilt &&
            repeats_check_loosely(unwrapper->repeats, packet_outline(packet), window, packet));
}

static const Protocol *protocol_of_packet(const Unwrapper *unwrapper)
{
    FOR_EACH_PROTOCOL (id) {
        if (unwrapper->protocols[id]->decoder->claims(&unwrapper->packet)) {
            return unwrapper->protocols[id];
        }
    }
    return NULL;
}

/* A truncated datagram is decoded as far as it goes, but counts as neither a copy nor bad. */
static Traffic decode_routing(Unwrapper *unwrapper)
{
    Packet *packet = &unwrapper->packet;
    const bool whole = packet->ip.missing == 0;
    if (whole) {
        (void)is_copy(unwrapper);
    }
    packet->sent = packet_transmission(packet);
    const bool sound =
        packet->protocol->decoder->decode(unwrapper->decoders[packet->protocol->id], packet);
    return !whole ? TRAFFIC_TRUNCATED : sound ? TRAFFIC_ROUTING : TRAFFIC_BAD_ROUTING;
}

/* `traffic` is what to call it if no routing protocol claims it. */
static void emit_datagram(Unwrapper *unwrapper, Traffic traffic)
{
    Packet *packet = &unwrapper->packet;
    packet->protocol = protocol_of_packet(unwrapper);
    if (packet->protocol) {
        traffic = decode_routing(unwrapper);
    } else if (packet_has(packet, LAYER_IP)) {
        (void)is_copy(unwrapper);
    }
    unwrap_emit(unwrapper, traffic);
}

static void set_ports(Packet *packet, Ends *ends, uint16_t source, uint16_t destination)
{
    packet->layers |= LAYER_PORTS;
    packet->source_port = ends->source.port = source;
    packet->destination_port = ends->destination.port = destination;
}

static bool uses_port(const Packet *packet, uint16_t port)
{
    return packet->source_port == port || packet->destination_port == port;
}

/* Any port may carry AX.25, so a cut payload cannot be written off as plain TCP or UDP. */
static void emit_by_port(Unwrapper *unwrapper, Traffic transport)
{
    if (transport == TRAFFIC_UDP && uses_port(&unwrapper->packet, PORT_RIP)) {
        emit_datagram(unwrapper, TRAFFIC_RIP);
    } else if (uses_port(&unwrapper->packet, PORT_RAP)) {
        emit_datagram(unwrapper, TRAFFIC_RAP);
    } else {
        emit_datagram(unwrapper, unwrapper->cut ? TRAFFIC_TRUNCATED : transport);
    }
}

static void unwrap_udp(Unwrapper *unwrapper, Ends *ends, Bytes bytes)
{
    Packet *packet = &unwrapper->packet;
    Udp udp;
    if (!udp_parse(bytes, &udp)) {
        unwrap_emit_broken(unwrapper, "a UDP header that is too short");
        return;
    }
    set_ports(packet, ends, udp.source_port, udp.destination_port);
    packet->payload = udp.payload;
    if (!unwrap_udp_tunnel(unwrapper, ends, udp.payload)) {
        emit_by_port(unwrapper, TRAFFIC_UDP);
    }
}

void unwrap_stream_frame(void *context, const StreamFrame *frame)
{
    Unwrapper *unwrapper = context;
    static const char *const names[] = {
        [STREAM_KISS] = "kiss", [STREAM_AGWPE] = "agw", [STREAM_AXIP] = "axtcp"};
    Channel *server = channel_of_server(unwrapper->channels, unwrapper->packet.channel,
                                        names[frame->kind], frame->server);
    unwrapper->tunnel_depth = 1;
    unwrapper->cut = false;
    if (frame->kind == STREAM_KISS) {
        unwrap_enter(unwrapper, server);
        unwrap_kiss(unwrapper, frame->bytes);
    } else {
        unwrap_enter(unwrapper, channel_of_port(unwrapper->channels, server, frame->port));
        unwrapper->packet.had_fcs = frame->kind == STREAM_AXIP;
        unwrap_ax25(unwrapper, frame->bytes);
    }
}

static void unwrap_tcp(Unwrapper *unwrapper, Ends *ends, Bytes bytes, size_t missing)
{
    Packet *packet = &unwrapper->packet;
    TcpSegment segment = {.medium = packet->channel->root->medium, .missing = missing};
    if (!tcp_parse(bytes, &segment.tcp)) {
        unwrap_emit_broken(unwrapper, "a TCP header that is too short");
        return;
    }
    set_ports(packet, ends, segment.tcp.source_port, segment.tcp.destination_port);
    packet->payload = segment.tcp.payload;
    segment.source = ends->source;
    segment.destination = ends->destination;
    const unsigned emitted = unwrapper->packets_in_frame;
    if (!unwrapper->in_tcp_stream && !packet_has(packet, LAYER_AX25)) {
        unwrapper->in_tcp_stream = true;
        tcp_streams_add(unwrapper->tcp_streams, &segment);
        unwrapper->in_tcp_stream = false;
    }
    if (unwrapper->packets_in_frame == emitted) {
        emit_by_port(unwrapper, TRAFFIC_TCP);
    }
}

static void unwrap_icmp(Unwrapper *unwrapper)
{
    Packet *packet = &unwrapper->packet;
    if (icmp_parse(packet->ip.payload, &packet->icmp)) {
        packet->layers |= LAYER_ICMP;
        emit_datagram(unwrapper, TRAFFIC_ICMP);
    } else {
        unwrap_emit_broken(unwrapper, "an ICMP header that is too short");
    }
}

static void unwrap_by_protocol(Unwrapper *unwrapper)
{
    Packet *packet = &unwrapper->packet;
    const Bytes payload = packet->payload = packet->ip.payload;

    Ends ends = {endpoint_of_ipv4(packet->ip.source), endpoint_of_ipv4(packet->ip.destination)};
    switch (packet->ip.protocol) {
    case IP_PROTOCOL_ICMP:
        unwrap_icmp(unwrapper);
        break;
    case IP_PROTOCOL_UDP:
        unwrap_udp(unwrapper, &ends, payload);
        break;
    case IP_PROTOCOL_TCP:
        unwrap_tcp(unwrapper, &ends, payload, packet->ip.missing);
        break;
    default:
        if (!unwrap_ip_tunnel(unwrapper, &ends, packet->ip.protocol, payload)) {
            emit_datagram(unwrapper, packet->ip.protocol == IP_PROTOCOL_OSPF ? TRAFFIC_OSPF
                                                                             : TRAFFIC_OTHER_IP);
        }
        break;
    }
}

static void unwrap_fragment(Unwrapper *unwrapper)
{
    Packet *packet = &unwrapper->packet;
    if (packet->ip.missing > 0) {
        unwrap_emit(unwrapper, TRAFFIC_TRUNCATED);
        return;
    }
    g_autoptr(GByteArray) whole =
        is_copy(unwrapper) ? NULL : ip_fragments_add(unwrapper->ip_fragments, packet);
    if (!whole) {
        unwrap_emit(unwrapper, TRAFFIC_PART);
        return;
    }
    packet->ip.payload = (Bytes){whole->data, whole->len};
    packet->ip.fragment_offset = 0;
    packet->ip.more_fragments = false;
    packet->ip_reassembled = true;
    unwrap_by_protocol(unwrapper);
}

void unwrap_ipv4(Unwrapper *unwrapper, Bytes bytes)
{
    Packet *packet = &unwrapper->packet;
    const Ipv4Status status = ipv4_parse(bytes, &packet->ip);
    if (status != IPV4_PARSED) {
        unwrap_emit_broken(unwrapper, status == IPV4_INVALID ? "an invalid IPv4 header"
                                                             : "an IPv4 header that is too short");
        return;
    }
    packet->layers |= LAYER_IP;
    unwrapper->cut &= packet->ip.missing > 0; /* otherwise only padding or a trailer was lost */
    if (packet->ip.bad_checksum) {
        packet->remark = "a wrong IPv4 header checksum";
        unwrap_emit(unwrapper, TRAFFIC_MALFORMED);
    } else if (packet->ip.missing > 0 && !unwrapper->cut) {
        unwrap_emit_broken(unwrapper, "shorter than its IPv4 header says");
    } else if (ipv4_is_fragment(&packet->ip)) {
        unwrap_fragment(unwrapper);
    } else {
        unwrap_by_protocol(unwrapper);
    }
}

void unwrap_ipv6(Unwrapper *unwrapper, Bytes bytes)
{
    Ipv6 ip;
    if (!ipv6_parse(bytes, &ip)) {
        unwrap_emit_broken(unwrapper, "an invalid IPv6 header");
        return;
    }
    unwrapper->cut &= ip.missing > 0;
    Ends ends = {{{0}, 0}, {{0}, 0}};
    memcpy(ends.source.address, ip.source, sizeof ip.source);
    memcpy(ends.destination.address, ip.destination, sizeof ip.destination);
    if (ip.protocol == IP_PROTOCOL_UDP) {
        unwrap_udp(unwrapper, &ends, ip.payload);
    } else if (ip.protocol == IP_PROTOCOL_TCP) {
        unwrap_tcp(unwrapper, &ends, ip.payload, ip.missing);
    } else if (!unwrap_ip_tunnel(unwrapper, &ends, ip.protocol, ip.payload)) {
        unwrap_emit(unwrapper, TRAFFIC_IPV6);
    }
}
