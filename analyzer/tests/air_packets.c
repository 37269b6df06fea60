/* Builds the frames of the test channel, and hands them to the monitor. */
#include "analyzer/tests/air_channel.h"
#include "dissector/link/checksum.h"

static void transmit(Air *air, Sender *from, const Sender *to, uint8_t pid, Bytes info)
{
    const Callsign everyone = {{'Q', 'S', 'T', ' ', ' ', ' '}, 0};
    uint8_t buffer[BUFFER_SIZE];
    Writer writer = writer_on(buffer, sizeof buffer);
    const bool connected = to && from->connected;
    const uint8_t send_number = connected ? from->send_numbers[to - air->senders]++ % 8 : 0;
    write_u8(&writer, (uint8_t)(from->port << 4));
    ax25_write(&writer, &(Ax25Frame){.source = from->callsign,
                                     .destination = to ? to->callsign : everyone,
                                     .role = AX25_COMMAND,
                                     .type = connected ? AX25_I : AX25_UI,
                                     .send_number = send_number,
                                     .pid = pid,
                                     .info = info});
    from->counters[from->port]++;
    air->now += air->untimed ? 0 : 2 * SECOND;
    if (air->missed) {
        return;
    }
    const uint32_t length = (uint32_t)writer.length;
    const uint32_t record[] = {GUINT32_TO_LE((uint32_t)(air->now / SECOND)), 0,
                               GUINT32_TO_LE(length), GUINT32_TO_LE(length)};
    g_byte_array_append(g_byte_array_append(air->pcap, (const uint8_t *)record, sizeof record),
                        buffer, length);
    analysis_add_frame(air->analysis, &(Frame){.number = ++air->frames,
                                               .time = air->now,
                                               .timed = !air->untimed,
                                               .interface = &air->interface,
                                               .bytes = writer_bytes(&writer),
                                               .original_length = length});
}

static void transmit_ip(Air *air, Sender *from, const Sender *to, Bytes datagram)
{
    transmit(air, from, to, AX25_PID_IP, datagram);
    if (from->mirrored) {
        Sender mirror = *from;
        mirror.port ^= 1;
        air->now -= 2 * SECOND;
        transmit(air, &mirror, to, AX25_PID_IP, datagram);
    }
}

static void send_datagram(Air *air, Sender *from, const Sender *to, Ipv4 datagram)
{
    Bytes rest = datagram.payload;
    datagram.id = from->ip_id++;
    do {
        uint8_t buffer[BUFFER_SIZE];
        Writer writer = writer_on(buffer, sizeof buffer);
        datagram.payload =
            bytes_first(rest, from->ip_fragment_size > 0 ? from->ip_fragment_size : SIZE_MAX);
        rest = bytes_after(rest, datagram.payload.length);
        datagram.more_fragments = rest.length > 0;
        ipv4_write(&writer, &datagram);
        transmit_ip(air, from, to, writer_bytes(&writer));
        datagram.fragment_offset = (uint16_t)(datagram.fragment_offset + datagram.payload.length);
    } while (datagram.more_fragments);
}

static RspfSender addressed(const Sender *from, const Sender *to)
{
    RspfSender rspf = from->rspf;
    rspf.destination = to ? to->rspf.source : BROADCAST_ADDRESS;
    return rspf;
}

static void send_rspf(Air *air, Sender *from, const Sender *to, Bytes packet)
{
    send_datagram(air, from, to,
                  (Ipv4){.source = from->rspf.source,
                         .destination = addressed(from, to).destination,
                         .protocol = IP_PROTOCOL_RSPF,
                         .ttl = from->ttl,
                         .payload = packet});
}

void air_send_raw(Air *air, char router, Bytes packet)
{
    Sender *from = air_sender(air, router);
    uint8_t buffer[BUFFER_SIZE] = {0};
    Writer writer = writer_on(buffer, sizeof buffer);
    write_bytes(&writer, packet);
    const uint32_t source = from->rspf.source;
    const uint32_t pseudo = (source >> 16) + (source & 0xFFFF) + (BROADCAST_ADDRESS >> 16) +
                            0xFFFF + IP_PROTOCOL_RSPF + (uint32_t)packet.length;
    patch_be16(&writer,
               rspf_checksum_offset(buffer[1] == RSPF_TYPE_HELLO ? RSPF_HELLO : RSPF_FRAGMENT),
               checksum_internet(packet, pseudo));
    send_rspf(air, from, NULL, writer_bytes(&writer));
}

void air_send_hello(Air *air, Sender *from, const char *text)
{
    uint8_t buffer[BUFFER_SIZE];
    Writer writer = writer_on(buffer, sizeof buffer);
    const RspfSender rspf = addressed(from, NULL);
    rspf_write_hello(&writer, &rspf,
                     &(RspfHello){from->router,
                                  (uint16_t)(from->counters[from->port] + 1),
                                  RSPF_HELLO_CONNECTIONLESS,
                                  {(const uint8_t *)text, strlen(text)}});
    send_rspf(air, from, NULL, writer_bytes(&writer));
}

void air_send_envelope(Air *air, Sender *from, const Sender *to, Bytes body)
{
    RspfPiece pieces[RSPF_MAXIMUM_FRAGMENTS];
    const size_t count = rspf_split(body, from->fragment_size, pieces);
    const bool all_missed = air->missed;
    const RspfSender rspf = addressed(from, to);
    REQUIRE(count > 0);
    from->envelope_id++;
    for (size_t i = 0; i < count; i++) {
        uint8_t buffer[BUFFER_SIZE];
        Writer writer = writer_on(buffer, sizeof buffer);
        const RspfPiece *piece = &pieces[i];
        rspf_write_fragment(&writer, &rspf,
                            &(RspfFragment){piece->number,
                                            (uint8_t)count,
                                            piece->sync,
                                            piece->node_count,
                                            from->envelope_id,
                                            {body.data + piece->offset, piece->length}});
        air->missed = all_missed || piece->number == from->lost_fragment;
        send_rspf(air, from, to, writer_bytes(&writer));
    }
    from->lost_fragment = 0;
}

void air_send_icmp(Air *air, Sender *from, const Sender *to, uint8_t type, uint32_t destination)
{
    uint8_t buffer[BUFFER_SIZE];
    Writer writer = writer_on(buffer, sizeof buffer);
    icmp_write(&writer, &(Icmp){.type = type});
    send_datagram(air, from, to,
                  (Ipv4){.source = from->rspf.source,
                         .destination = destination,
                         .protocol = IP_PROTOCOL_ICMP,
                         .ttl = 64,
                         .payload = writer_bytes(&writer)});
}

static Bytes passed_datagram(uint8_t buffer[BUFFER_SIZE], uint32_t destination, uint8_t ttl)
{
    Writer writer = writer_on(buffer, BUFFER_SIZE);
    const uint8_t payload[] = {0, 9, 0, 9, 0, 8, 0, 0}; /* empty UDP, to the discard port */
    ipv4_write(&writer, &(Ipv4){.source = air_address('Z'),
                                .destination = destination,
                                .protocol = IP_PROTOCOL_UDP,
                                .ttl = ttl,
                                .payload = {payload, sizeof payload}});
    return writer_bytes(&writer);
}

void air_pass_on(Air *air, Sender *from, const Sender *to, uint32_t destination)
{
    uint8_t buffer[BUFFER_SIZE];
    transmit(air, from, to, AX25_PID_IP, passed_datagram(buffer, destination, --air->passed_ttl));
}

void air_refuse(Air *air, Sender *from, const Sender *to, uint32_t destination)
{
    uint8_t quoted[BUFFER_SIZE];
    uint8_t buffer[BUFFER_SIZE];
    Writer writer = writer_on(buffer, sizeof buffer);
    icmp_write(&writer, &(Icmp){ICMP_UNREACHABLE, ICMP_HOST_UNREACHABLE,
                                .payload = passed_datagram(quoted, destination, air->passed_ttl)});
    send_datagram(air, from, to,
                  (Ipv4){.source = from->rspf.source,
                         .destination = air_address('Z'),
                         .protocol = IP_PROTOCOL_ICMP,
                         .ttl = 64,
                         .payload = writer_bytes(&writer)});
}

void air_send_arp(Air *air, Sender *from, const Sender *about, uint16_t operation)
{
    uint8_t buffer[BUFFER_SIZE];
    Writer writer = writer_on(buffer, sizeof buffer);
    arp_write(&writer, &(Arp){HARDWARE_AX25,
                              operation,
                              {.callsign = from->callsign, .address = from->rspf.source},
                              {.address = about->rspf.source}});
    transmit(air, from, operation == ARP_REPLY ? about : NULL, AX25_PID_ARP, writer_bytes(&writer));
}
