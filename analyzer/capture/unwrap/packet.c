#include "analyzer/capture/unwrap/packet.h"

bool packet_is_to_group(const Packet *packet)
{
    static const Callsign everyone = {{'Q', 'S', 'T', ' ', ' ', ' '}, 0};
    if (packet_has(packet, LAYER_AX25)) {
        return callsign_same_holder(packet->ax25.destination, everyone);
    }
    return packet_has(packet, LAYER_ETHERNET) && packet->ethernet.to_group;
}

Callsign packet_receiver(const Packet *packet)
{
    if (packet_has(packet, LAYER_NETROM)) {
        return packet->netrom.destination;
    }
    const bool named = packet_has(packet, LAYER_AX25) && !packet_is_to_group(packet);
    return named ? packet->ax25.destination : (Callsign){{0}, 0};
}

Transmission packet_transmission(const Packet *packet)
{
    return (Transmission){
        .channel = packet->channel,
        .frame = packet->frame->number,
        .time = packet->frame->time,
        .sender = packet_sender(packet),
        .receiver = packet_receiver(packet),
        .to_group = packet_is_to_group(packet),
        .connected = packet_has(packet, LAYER_AX25) && packet->ax25.type == AX25_I,
        .source = packet->ip.source,
        .destination = packet->ip.destination,
    };
}

static uint64_t outline_of_payload(const Packet *packet)
{
    if (packet->protocol) {
        return packet->protocol->decoder->outline(packet);
    }
    if (packet_has(packet, LAYER_ICMP)) {
        const Icmp *icmp = &packet->icmp;
        return (uint64_t)icmp->type << 32 | (uint64_t)icmp->id << 16 | icmp->sequence;
    }
    return packet_has(packet, LAYER_PORTS)
               ? (uint64_t)packet->source_port << 16 | packet->destination_port
               : packet->ip.id;
}

uint64_t packet_outline(const Packet *packet)
{
    const Ipv4 *ip = &packet->ip;
    const uint64_t ends = hash_number(0, (uint64_t)ip->source << 32 | ip->destination);
    const uint64_t fields = (uint64_t)ip->fragment_offset << 32 |
                            (uint64_t)ip->payload.length << 16 | (uint64_t)ip->protocol << 8 |
                            ip->ttl;
    return hash_number(hash_number(ends, fields), outline_of_payload(packet));
}
