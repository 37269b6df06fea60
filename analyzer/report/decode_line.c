#include "analyzer/report/decode.h"

enum {
    NUMBER_WIDTH = 6
};

/* Faster than printf, which matters with a line for every frame. */
static void append_after(GString *line, const char *separator, const char *text)
{
    g_string_append(g_string_append(line, separator), text);
}

/* As a TNC shows it: the star marks the digipeater that sent this copy. */
static void append_ax25(GString *line, const Ax25Frame *frame)
{
    append_after(line, " ", callsign_text(frame->source).text);
    append_after(line, ">", callsign_text(frame->destination).text);
    for (uint8_t i = 0; i < frame->digipeater_count; i++) {
        const bool latest = frame->digipeaters[i].repeated && (i + 1 == frame->digipeater_count ||
                                                               !frame->digipeaters[i + 1].repeated);
        append_after(line, ",", callsign_text(frame->digipeaters[i].callsign).text);
        g_string_append(line, latest ? "*" : "");
    }
    append_after(line, " <", ax25_type_name(frame->type));
    if (frame->type == AX25_I) {
        text_append_labelled(line, " S", frame->send_number);
    }
    if (ax25_is_numbered(frame)) {
        text_append_labelled(line, " R", frame->receive_number);
    }
    if (frame->poll_final) {
        g_string_append(line, frame->role == AX25_RESPONSE ? " F" : " P");
    }
    g_string_append_c(line, '>');
}

static void append_ip(GString *line, const Packet *packet)
{
    append_after(line, " ", address_text(packet->ip.source).text);
    append_after(line, ">", address_text(packet->ip.destination).text);
    if (ipv4_is_fragment(&packet->ip)) {
        text_append_labelled(line, " IP fragment at ", packet->ip.fragment_offset);
    }
}

static void append_arp(GString *line, const Arp *arp)
{
    if (arp->operation == ARP_REQUEST) {
        g_string_append_printf(line, " ARP who has %s? tell %s",
                               address_text(arp->target.address).text,
                               address_text(arp->sender.address).text);
    } else if (arp->operation == ARP_REPLY) {
        g_string_append_printf(line, " ARP %s is %s", address_text(arp->sender.address).text,
                               callsign_is_set(arp->sender.callsign)
                                   ? callsign_text(arp->sender.callsign).text
                                   : "here");
    } else {
        text_append_labelled(line, " ARP operation ", arp->operation);
    }
}

static void append_icmp(GString *line, const Icmp *icmp)
{
    if (icmp->type == ICMP_ECHO_REQUEST || icmp->type == ICMP_ECHO_REPLY) {
        g_string_append(line, icmp->type == ICMP_ECHO_REQUEST ? " ICMP echo request"
                                                              : " ICMP echo reply");
    } else {
        text_append_labelled(line, " ICMP type ", icmp->type);
        text_append_labelled(line, " code ", icmp->code);
    }
}

static void append_other(GString *line, const Packet *packet)
{
    const Traffic traffic = packet->traffic;
    if (traffic <= TRAFFIC_PART || traffic == TRAFFIC_LINK_CONTROL) {
        return;
    }
    append_after(line, " ", traffic_label(traffic, NULL).text);
    if (traffic == TRAFFIC_KISS_PARAMETER) {
        g_string_append_printf(line, ": %s", kiss_command_name(packet->kiss.command));
        if (packet->payload.length == 1) {
            text_append_labelled(line, " ", packet->payload.data[0]);
        }
    } else if (traffic == TRAFFIC_TEXT || traffic == TRAFFIC_APRS ||
               traffic == TRAFFIC_KISS_NOISE || traffic == TRAFFIC_NOT_AX25) {
        text_append_quoted(line, packet->payload);
    } else if (packet_has(packet, LAYER_PORTS)) {
        text_append_labelled(line, " ", packet->source_port);
        text_append_labelled(line, ">", packet->destination_port);
        text_append_labelled(line, " length ", packet->payload.length);
    } else if (traffic == TRAFFIC_OTHER_IP) {
        text_append_labelled(line, " protocol ", packet->ip.protocol);
    } else if (traffic == TRAFFIC_UNKNOWN_PID) {
        g_string_append_printf(line, " 0x%02X", packet->ax25.pid);
    } else if (traffic == TRAFFIC_OTHER_ETHERNET) {
        g_string_append_printf(line, " 0x%04X", packet->ethernet.type);
    }
}

static void append_layers(GString *line, const Packet *packet)
{
    if (packet_has(packet, LAYER_AX25)) {
        append_ax25(line, &packet->ax25);
    }
    if (packet_has(packet, LAYER_SEGMENT) && !packet_has(packet, LAYER_IP)) {
        text_append_labelled(
            line, packet->segment.first ? " first segment, to come " : " segment, to come ",
            packet->segment.remaining);
    }
    if (packet_has(packet, LAYER_NETROM)) {
        g_string_append_printf(line, " NET/ROM %s>%s", callsign_text(packet->netrom.origin).text,
                               callsign_text(packet->netrom.destination).text);
    }
    if (packet_has(packet, LAYER_IP)) {
        append_ip(line, packet);
    }
    if (packet->protocol) {
        packet->protocol->decoder->describe(line, packet);
    } else if (packet_has(packet, LAYER_ARP)) {
        append_arp(line, &packet->arp);
    } else if (packet_has(packet, LAYER_ICMP)) {
        append_icmp(line, &packet->icmp);
    } else {
        append_other(line, packet);
    }
}

void decode_append_content(GString *line, const Output *output, const Packet *packet)
{
    append_layers(line, packet);
    if (packet->frame->direction == DIRECTION_SENT) {
        text_append_styled(line, output, STYLE_FAINT, " [sent]");
    }
    char text[96] = "";
    if (packet->copy != COPY_ORIGINAL) {
        g_snprintf(text, sizeof text, " [%s of frame %u]",
                   packet->copy == COPY_RETRANSMITTED ? "retransmission" : "copy",
                   packet->original_frame);
        text_append_styled(line, output, STYLE_FAINT, text);
    } else if (packet->traffic == TRAFFIC_MALFORMED) {
        g_snprintf(text, sizeof text, " [malformed: %s]", packet->remark);
        text_append_styled(line, output, STYLE_BAD, text);
    } else if (packet->traffic == TRAFFIC_TRUNCATED && packet->frame->rebuilt) {
        text_append_styled(line, output, STYLE_WARNING, " [truncated: the trace shows no more]");
    } else if (packet->traffic == TRAFFIC_TRUNCATED) {
        g_snprintf(text, sizeof text, " [truncated: %zu of %u octets captured]",
                   packet->frame->bytes.length, packet->frame->original_length);
        text_append_styled(line, output, STYLE_WARNING, text);
    }
    if (packet->protocol) {
        packet->protocol->decoder->describe_problems(line, output, packet);
    }
}

void decode_append_line(GString *line, const Output *output, const Packet *packet)
{
    const Frame *frame = packet->frame;
    uint64_t limit = 10;
    for (int width = 1; width < NUMBER_WIDTH; width++, limit *= 10) {
        if (frame->number < limit) {
            g_string_append_c(line, ' ');
        }
    }
    text_append_number(line, frame->number);
    if (frame->timed) {
        append_after(line, " ", time_of_day_text(frame->time).text);
    }
    append_after(line, " ", packet->channel->name);
    decode_append_content(line, output, packet);
}
