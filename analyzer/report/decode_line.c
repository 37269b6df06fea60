#include "analyzer/report/decode.h"

enum {
    NUMBER_WIDTH = 6,
    TEXT_SHOWN = 120
};

static void append(GString *line, const char *text)
{
    g_string_append(line, text);
}

static void append_labelled(GString *line, const char *label, uint64_t number)
{
    append(line, label);
    text_append_number(line, number);
}

static void append_quoted(GString *line, Bytes bytes)
{
    if (bytes.length > 0) {
        append(line, " \"");
        text_append_escaped(line, bytes_first(bytes, TEXT_SHOWN));
        append(line, bytes.length > TEXT_SHOWN ? "\"..." : "\"");
    }
}

/* As a TNC shows it: the star marks the digipeater that sent this copy. */
static void append_ax25(GString *line, const Ax25Frame *frame)
{
    g_string_append_c(line, ' ');
    append(line, callsign_text(frame->source).text);
    g_string_append_c(line, '>');
    append(line, callsign_text(frame->destination).text);
    for (uint8_t i = 0; i < frame->digipeater_count; i++) {
        const bool latest = frame->digipeaters[i].repeated && (i + 1 == frame->digipeater_count ||
                                                               !frame->digipeaters[i + 1].repeated);
        g_string_append_c(line, ',');
        append(line, callsign_text(frame->digipeaters[i].callsign).text);
        append(line, latest ? "*" : "");
    }
    append(line, " <");
    append(line, ax25_type_name(frame->type));
    if (frame->type == AX25_I) {
        append_labelled(line, " S", frame->send_number);
    }
    if (ax25_is_numbered(frame)) {
        append_labelled(line, " R", frame->receive_number);
    }
    if (frame->poll_final) {
        append(line, frame->role == AX25_RESPONSE ? " F" : " P");
    }
    g_string_append_c(line, '>');
}

static void append_ip(GString *line, const Packet *packet)
{
    g_string_append_c(line, ' ');
    append(line, address_text(packet->ip.source).text);
    g_string_append_c(line, '>');
    append(line, address_text(packet->ip.destination).text);
    if (ipv4_is_fragment(&packet->ip)) {
        append_labelled(line, " IP fragment at ", packet->ip.fragment_offset);
    }
}

bool decode_bulletins(const Packet *packet, RspfEnvelope *envelope, RspfPiece *piece)
{
    if (packet->envelope) {
        *envelope = packet->envelope->content;
        return true;
    }
    const RspfFragment *fragment = &packet->rspf.fragment;
    *envelope = rspf_envelope_of(fragment, piece);
    return packet_has(packet, LAYER_RSPF) && packet->rspf.kind == RSPF_FRAGMENT &&
           (fragment->total == 1 || packet->first_missing > 0 || packet->problems.fatal ||
            packet->ip.missing > 0);
}

void decode_problems(const Packet *packet, RspfProblems *problems)
{
    rspf_problems_clear(problems);
    rspf_problems_add_all(problems, &packet->problems);
    if (packet->envelope) {
        rspf_problems_add_all(problems, &packet->envelope->problems);
    } else if (packet->first_missing > 0) {
        rspf_check_after_gap(&packet->rspf.fragment, packet->first_missing, problems);
    }
}

static void append_envelope(GString *line, const Packet *packet)
{
    const RspfFragment *fragment = &packet->rspf.fragment;
    append_labelled(line, " envelope ", fragment->envelope_id);
    if (fragment->total != 1 || fragment->number != 1) {
        append_labelled(line, " fragment ", fragment->number);
        append_labelled(line, "/", fragment->total);
    }
    RspfEnvelope envelope;
    RspfPiece piece;
    if (!decode_bulletins(packet, &envelope, &piece)) {
        return;
    }
    const char *separator =
        packet->first_missing > 0 && !packet->envelope ? ", after a gap: " : ": ";
    RspfBulletin bulletin;
    for (RspfBulletinWalk walk = rspf_bulletins(&envelope); rspf_next_bulletin(&walk, &bulletin);
         separator = ", ") {
        append(line, separator);
        append(line, rspf_bulletin_text(&bulletin).text);
    }
}

static void append_rspf(GString *line, const Packet *packet)
{
    const RspfPacket *rspf = &packet->rspf;
    append_labelled(line, " RSPFv", rspf->version);
    if (rspf->kind == RSPF_HELLO) {
        append(line, " hello from ");
        append(line, address_text(rspf->hello.router).text);
        append_labelled(line, ", counter ", rspf->hello.counter);
        append(line,
               (rspf->hello.flags & RSPF_HELLO_CONNECTIONLESS) ? "" : ", prefers connections");
        append_quoted(line, rspf->hello.text);
    } else if (rspf->kind == RSPF_FRAGMENT) {
        append_envelope(line, packet);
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
        append_labelled(line, " ARP operation ", arp->operation);
    }
}

static void append_icmp(GString *line, const Icmp *icmp)
{
    if (icmp->type == ICMP_ECHO_REQUEST || icmp->type == ICMP_ECHO_REPLY) {
        append(line, icmp->type == ICMP_ECHO_REQUEST ? " ICMP echo request" : " ICMP echo reply");
    } else {
        append_labelled(line, " ICMP type ", icmp->type);
        append_labelled(line, " code ", icmp->code);
    }
}

static void append_other(GString *line, const Packet *packet)
{
    const Traffic traffic = packet->traffic;
    if (traffic <= TRAFFIC_PART || traffic == TRAFFIC_LINK_CONTROL) {
        return;
    }
    g_string_append_c(line, ' ');
    append(line, traffic_label(traffic));
    if (traffic == TRAFFIC_KISS_PARAMETER) {
        g_string_append_printf(line, ": %s", kiss_command_name(packet->kiss.command));
        if (packet->payload.length == 1) {
            append_labelled(line, " ", packet->payload.data[0]);
        }
    } else if (traffic == TRAFFIC_TEXT || traffic == TRAFFIC_APRS ||
               traffic == TRAFFIC_KISS_NOISE || traffic == TRAFFIC_NOT_AX25) {
        append_quoted(line, packet->payload);
    } else if (packet_has(packet, LAYER_PORTS)) {
        append_labelled(line, " ", packet->source_port);
        append_labelled(line, ">", packet->destination_port);
        append_labelled(line, " length ", packet->payload.length);
    } else if (traffic == TRAFFIC_OTHER_IP) {
        append_labelled(line, " protocol ", packet->ip.protocol);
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
        append_labelled(line,
                        packet->segment.first ? " first segment, to come " : " segment, to come ",
                        packet->segment.remaining);
    }
    if (packet_has(packet, LAYER_NETROM)) {
        g_string_append_printf(line, " NET/ROM %s>%s", callsign_text(packet->netrom.origin).text,
                               callsign_text(packet->netrom.destination).text);
    }
    if (packet_has(packet, LAYER_IP)) {
        append_ip(line, packet);
    }
    if (packet_has(packet, LAYER_RSPF)) {
        append_rspf(line, packet);
    } else if (packet_has(packet, LAYER_ARP)) {
        append_arp(line, &packet->arp);
    } else if (packet_has(packet, LAYER_ICMP)) {
        append_icmp(line, &packet->icmp);
    } else {
        append_other(line, packet);
    }
}

/* Notes are left to -v: every packet of some routers has one. */
static void append_problems(GString *line, const Output *output, const RspfProblems *problems)
{
    for (uint8_t i = 0; i < problems->count; i++) {
        const RspfCheckInfo *info = rspf_check_info(problems->items[i].check);
        if (info->severity > SEVERITY_NOTE) {
            g_autofree char *text = g_strdup_printf(" [%s: %s]", info->name,
                                                    rspf_problem_text(&problems->items[i]).text);
            text_append_styled(line, output, info->fatal ? STYLE_BAD : STYLE_WARNING, text);
        }
    }
}

static void append_verdict(GString *line, const Output *output, const Packet *packet)
{
    char text[96] = "";
    if (packet->copy != COPY_ORIGINAL) {
        g_snprintf(text, sizeof text, " [%s of frame %u]",
                   packet->copy == COPY_RETRANSMITTED ? "retransmission" : "copy",
                   packet->original_frame);
        text_append_styled(line, output, STYLE_FAINT, text);
    } else if (packet->traffic == TRAFFIC_MALFORMED) {
        g_snprintf(text, sizeof text, " [malformed: %s]", packet->remark);
        text_append_styled(line, output, STYLE_BAD, text);
    } else if (packet->traffic == TRAFFIC_TRUNCATED) {
        g_snprintf(text, sizeof text, " [truncated: %zu of %u octets captured]",
                   packet->frame->bytes.length, packet->frame->original_length);
        text_append_styled(line, output, STYLE_WARNING, text);
    }
    RspfProblems problems;
    decode_problems(packet, &problems);
    append_problems(line, output, &problems);
}

void decode_append_content(GString *line, const Output *output, const Packet *packet)
{
    append_layers(line, packet);
    append_verdict(line, output, packet);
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
        g_string_append_c(line, ' ');
        append(line, time_of_day_text(frame->time).text);
    }
    g_string_append_c(line, ' ');
    append(line, packet->channel->name);
    decode_append_content(line, output, packet);
}
