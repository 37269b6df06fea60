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
