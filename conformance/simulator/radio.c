#include "conformance/simulator/radio.h"

#include "dissector/link/ax25.h"
#include "dissector/link/transport.h"

uint32_t radio_address(guint index)
{
    return UINT32_C(0x2C800000) + (index / 250 << 8) + index % 250 + 1;
}

Prefix radio_group(guint index)
{
    return (Prefix){UINT32_C(0x2C900000) + (index << 8), 24};
}

Mac radio_mac(guint index)
{
    return (Mac){{2, 0, 0, 0, (uint8_t)(index >> 8), (uint8_t)index}};
}

guint radio_index_of(const Mac *mac)
{
    return (guint)mac->octets[4] << 8 | mac->octets[5];
}

static Callsign callsign_of(guint index)
{
    if (index == RADIO_BROADCAST) {
        return (Callsign){{'Q', 'S', 'T', ' ', ' ', ' '}, 0};
    }
    return (Callsign){{'N', '0', (uint8_t)('A' + index / 26 / 26), (uint8_t)('A' + index / 26 % 26),
                       (uint8_t)('A' + index % 26), ' '},
                      1};
}

void radio_write_frame(Writer *writer, guint from, guint to, Bytes datagram)
{
    write_u8(writer, 0);
    ax25_write(writer, &(Ax25Frame){.destination = callsign_of(to),
                                    .source = callsign_of(from),
                                    .role = AX25_COMMAND,
                                    .type = AX25_UI,
                                    .pid = AX25_PID_IP,
                                    .info = datagram});
}

bool radio_write_echo_reply(Writer *writer, Bytes datagram)
{
    Ipv4 ping;
    Icmp echo;
    if (ipv4_parse(datagram, &ping) != IPV4_PARSED || ping.protocol != IP_PROTOCOL_ICMP ||
        !icmp_parse(ping.payload, &echo) || echo.type != ICMP_ECHO_REQUEST) {
        return false;
    }
    uint8_t space[RADIO_MAXIMUM_FRAME];
    Writer payload = writer_on(space, sizeof space);
    echo.type = ICMP_ECHO_REPLY;
    icmp_write(&payload, &echo);
    ipv4_write(writer, &(Ipv4){.source = ping.destination,
                               .destination = ping.source,
                               .id = ping.id,
                               .protocol = IP_PROTOCOL_ICMP,
                               .ttl = 64,
                               .payload = writer_bytes(&payload)});
    return true;
}
