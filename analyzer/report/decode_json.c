#include "analyzer/report/decode.h"

static json_t *json_of_mac(const Mac *mac)
{
    const uint8_t *o = mac->octets;
    return json_sprintf("%02x:%02x:%02x:%02x:%02x:%02x", o[0], o[1], o[2], o[3], o[4], o[5]);
}

static json_t *ethernet_json(const Packet *packet)
{
    const Ethernet *ethernet = &packet->ethernet;
    const uint32_t link_type = packet->frame->interface->link_type;
    const bool cooked = link_type == LINK_COOKED_V1 || link_type == LINK_COOKED_V2;
    return json_pack(
        "{so so si so}", "source",
        ethernet->hardware == HARDWARE_ETHERNET ? json_of_mac(&ethernet->source) : json_null(),
        "destination", cooked ? json_null() : json_of_mac(&ethernet->destination), "type",
        ethernet->type, "vlan", ethernet->vlan != 0 ? json_integer(ethernet->vlan) : json_null());
}

static json_t *kiss_json(const KissFrame *kiss)
{
    static const char *const variants[] = {"plain", "ackmode", "smack", "flexnet"};
    return json_pack("{si ss ss}", "port", kiss->port, "command",
                     kiss->kind == KISS_DATA ? "data" : kiss_command_name(kiss->command), "variant",
                     variants[kiss->variant]);
}

static json_t *ax25_json(const Packet *packet)
{
    static const char *const roles[] = {NULL, "command", "response"};
    const Ax25Frame *frame = &packet->ax25;
    json_t *object =
        json_pack("{so so ss ss? sb sb}", "source", json_of_callsign(frame->source), "destination",
                  json_of_callsign(frame->destination), "type", ax25_type_name(frame->type), "role",
                  roles[frame->role], "poll_final", frame->poll_final, "fcs", packet->had_fcs);
    if (ax25_is_numbered(frame)) {
        json_put_number(object, "modulus", frame->modulus);
        json_put_number(object, "receive_number", frame->receive_number);
    }
    if (frame->type == AX25_I) {
        json_put_number(object, "send_number", frame->send_number);
    }
    if (ax25_has_pid(frame)) {
        json_put_number(object, "pid", frame->pid);
    }
    json_t *path = json_array();
    for (uint8_t i = 0; i < frame->digipeater_count; i++) {
        json_push(path,
                  json_pack("{so sb}", "callsign", json_of_callsign(frame->digipeaters[i].callsign),
                            "repeated", frame->digipeaters[i].repeated));
    }
    json_put(object, "digipeaters", path);
    return object;
}

static json_t *arp_party_json(const Arp *arp, const ArpParty *party)
{
    return json_pack("{so so}", "address", json_of_address(party->address), "link_address",
                     arp->hardware == HARDWARE_ETHERNET ? json_of_mac(&party->mac)
                                                        : json_of_callsign(party->callsign));
}

static json_t *ip_json(const Packet *packet)
{
    const Ipv4 *ip = &packet->ip;
    return json_pack("{so so si si si si si sb sb so sI}", "source", json_of_address(ip->source),
                     "destination", json_of_address(ip->destination), "protocol", ip->protocol,
                     "ttl", ip->ttl, "tos", ip->tos, "id", ip->id, "fragment_offset",
                     ip->fragment_offset, "more_fragments", ip->more_fragments, "reassembled",
                     packet->ip_reassembled, "options", json_of_hex(ip->options), "payload_length",
                     (json_int_t)ip->payload.length + (json_int_t)ip->missing);
}

static void put_link_layers(json_t *object, const Packet *packet)
{
    if (packet_has(packet, LAYER_ETHERNET)) {
        json_put(object, "ethernet", ethernet_json(packet));
    }
    if (packet_has(packet, LAYER_KISS)) {
        json_put(object, "kiss", kiss_json(&packet->kiss));
    }
    if (packet_has(packet, LAYER_AX25)) {
        json_put(object, "ax25", ax25_json(packet));
    }
    if (packet_has(packet, LAYER_SEGMENT)) {
        json_put(object, "segment",
                 json_pack("{sb si}", "first", packet->segment.first, "remaining",
                           packet->segment.remaining));
    }
    if (packet_has(packet, LAYER_NETROM)) {
        json_put(object, "netrom",
                 json_pack("{so so si}", "origin", json_of_callsign(packet->netrom.origin),
                           "destination", json_of_callsign(packet->netrom.destination), "ttl",
                           packet->netrom.ttl));
    }
    if (packet_has(packet, LAYER_ARP)) {
        const Arp *arp = &packet->arp;
        json_put(object, "arp",
                 json_pack("{si so so}", "operation", arp->operation, "sender",
                           arp_party_json(arp, &arp->sender), "target",
                           arp_party_json(arp, &arp->target)));
    }
}

static void put_ip_layers(json_t *object, const Packet *packet)
{
    if (packet_has(packet, LAYER_IP)) {
        json_put(object, "ip", ip_json(packet));
    }
    if (packet_has(packet, LAYER_ICMP)) {
        const Icmp *icmp = &packet->icmp;
        json_put(object, "icmp",
                 json_pack("{si si si si}", "type", icmp->type, "code", icmp->code, "id", icmp->id,
                           "sequence", icmp->sequence));
    }
    if (packet_has(packet, LAYER_PORTS)) {
        json_put(object, "ports",
                 json_pack("{si si}", "source", packet->source_port, "destination",
                           packet->destination_port));
    }
    if (packet->protocol) {
        json_put(object, packet->protocol->key, packet->protocol->decoder->json(packet));
    }
}

json_t *decode_json(const Packet *packet)
{
    const Frame *frame = packet->frame;
    json_t *object = json_pack(
        "{si sI so ss ss sI sI}", "schema", JSON_SCHEMA, "frame", (json_int_t)frame->number, "time",
        frame->timed ? json_of_time(frame->time) : json_null(), "channel", packet->channel->name,
        "traffic", traffic_key(packet->traffic, packet->protocol).text, "length",
        (json_int_t)frame->original_length, "captured", (json_int_t)frame->bytes.length);
    if (frame->direction != DIRECTION_UNKNOWN) {
        json_put(object, "direction",
                 json_string(frame->direction == DIRECTION_SENT ? "sent" : "received"));
    }
    if (frame->rebuilt) {
        json_put(object, "rebuilt", json_true());
    }
    if (packet->copy != COPY_ORIGINAL) {
        json_put_number(object, "copy_of", packet->original_frame);
    }
    if (packet->remark) {
        json_put(object, "remark", json_string(packet->remark));
    }
    if (packet->traffic == TRAFFIC_TEXT || packet->traffic == TRAFFIC_APRS) {
        json_put(object, "text", json_of_text(packet->payload));
    }
    put_link_layers(object, packet);
    put_ip_layers(object, packet);
    return object;
}
