#include "conformance/harness/medium/stations.h"

#include "conformance/harness/medium/ax25_session.h"

enum {
    UDP_HEADER_SIZE = 8,
    SESSION_RETRY_REACTIONS = 3
};

typedef struct {
    Medium *medium;
    uint8_t port;
    uint32_t address;
    LinkAddress link;

    bool answers_ping;
    bool answers_arp;
    Message *hello; /* NULL unless it sends periodic hellos */
    Time hello_at;
    Time ping_at; /* 0 unless it sends periodic pings */
    uint8_t loss_percent;

    uint16_t counter;
    uint32_t frames_since_hello;
    uint16_t datagram_id;
    uint16_t envelope_id;
    Ax25Session session;
} EmulatedStation;

struct Stations {
    Medium *medium;
    EmulatedStation each[STATION_COUNT];
};

static Time now_of(const EmulatedStation *station)
{
    return medium_now(station->medium);
}

static LinkAddress device_of(const EmulatedStation *station)
{
    return station->medium->ports[station->port].device;
}

static void count_frame(EmulatedStation *station)
{
    station->counter++;
    station->frames_since_hello++;
}

static void send_ax25(EmulatedStation *station, Callsign to, Ax25Frame frame)
{
    frame.destination = to;
    frame.source = station->link.callsign;
    count_frame(station);
    medium_send_ax25(station->medium, station->port, &frame);
}

static void send_on_session(void *station, Ax25Frame frame)
{
    send_ax25(station, device_of(station).callsign, frame);
}

static void send_frame(EmulatedStation *station, LinkAddress to, Ethertype type, Bytes payload)
{
    if (profile_speaks_ax25(station->medium->profile)) {
        send_ax25(station, to.callsign,
                  (Ax25Frame){.type = AX25_UI,
                              .role = AX25_COMMAND,
                              .pid = type == ETHERTYPE_ARP ? AX25_PID_ARP : AX25_PID_IP,
                              .info = payload});
        return;
    }
    count_frame(station);
    medium_send_ethernet(station->medium, station->port,
                         &(Ethernet){.destination = to.mac,
                                     .source = station->link.mac,
                                     .type = (uint16_t)type,
                                     .payload = payload});
}

static void send_datagram(EmulatedStation *station, bool to_all, Ipv4 datagram)
{
    uint8_t space[KISS_MAXIMUM_FRAME];
    Writer writer = writer_on(space, sizeof space);
    datagram.id = ++station->datagram_id;
    ipv4_write(&writer, &datagram);
    if (!to_all && station->session.state != SESSION_DOWN) {
        session_send(&station->session, writer_bytes(&writer), now_of(station));
    } else {
        send_frame(station, to_all ? link_broadcast : device_of(station), ETHERTYPE_IPV4,
                   writer_bytes(&writer));
    }
}

static void send_icmp(EmulatedStation *station, Ipv4 datagram, const Icmp *icmp)
{
    uint8_t space[KISS_MAXIMUM_FRAME];
    Writer writer = writer_on(space, sizeof space);
    icmp_write(&writer, icmp);
    datagram.protocol = IP_PROTOCOL_ICMP;
    datagram.payload = writer_bytes(&writer);
    send_datagram(station, false, datagram);
}

static void send_ping(EmulatedStation *station, Ipv4 datagram)
{
    send_icmp(station, datagram,
              &(Icmp){.type = ICMP_ECHO_REQUEST, .id = 73, .sequence = station->datagram_id});
}

static void send_udp(EmulatedStation *station, Ipv4 datagram, uint16_t source_port)
{
    uint8_t space[UDP_HEADER_SIZE];
    Writer writer = writer_on(space, sizeof space);
    write_be16(&writer, source_port);
    write_be16(&writer, PROBE_PORT);
    write_be16(&writer, UDP_HEADER_SIZE);
    write_be16(&writer, 0); /* no checksum */
    datagram.protocol = IP_PROTOCOL_UDP;
    datagram.payload = writer_bytes(&writer);
    send_datagram(station, false, datagram);
}

static void send_arp(EmulatedStation *station, uint16_t operation, ArpParty target)
{
    uint8_t space[64];
    Writer writer = writer_on(space, sizeof space);
    const LinkAddress asker = {target.callsign, target.mac};
    arp_write(&writer, &(Arp){profile_speaks_ax25(station->medium->profile) ? HARDWARE_AX25
                                                                            : HARDWARE_ETHERNET,
                              operation,
                              {station->link.callsign, station->link.mac, station->address},
                              target});
    send_frame(station, operation == ARP_REQUEST ? link_broadcast : asker, ETHERTYPE_ARP,
               writer_bytes(&writer));
}

static Ipv4 datagram_to(const EmulatedStation *station, uint32_t destination)
{
    return (Ipv4){.source = station->address, .destination = destination, .ttl = ORDINARY_TTL};
}

/* 2.1 II.4: the receiver measures loss by this counter, so skipping numbers simulates loss. */
static uint16_t next_hello_counter(EmulatedStation *station)
{
    const uint32_t heard = station->frames_since_hello + 1;
    const uint32_t kept = 100U - station->loss_percent;
    station->counter += (uint16_t)((heard * station->loss_percent + kept - 1) / kept);
    return station->counter + 1;
}

static void send_rspf(EmulatedStation *station, const Message *message)
{
    const AddressPlan *plan = &station->medium->scope->plan;
    /* Updates use the connection if there is one (2.1 IV.4); hellos are broadcast (2.1 II.1). */
    const bool connected = station->session.state != SESSION_DOWN && message->kind != SEND_HELLO;
    const bool to_all = message->to_all && (message->to_given || !connected);
    const uint32_t destination =
        to_all ? plan->broadcasts[station->port] : plan->ports[station->port].address;
    station->envelope_id = (uint16_t)(station->envelope_id + (message->kind == SEND_BULLETINS));
    const uint16_t serial =
        message->kind == SEND_HELLO ? next_hello_counter(station) : station->envelope_id;
    g_autoptr(GPtrArray) packets = message_packets(message, destination, serial);
    FOR_EACH (GBytes, packet, packets) {
        Ipv4 datagram = {.source = message->source,
                         .destination = destination,
                         .protocol = IP_PROTOCOL_RSPF,
                         .ttl = message->ttl};
        datagram.payload.data = g_bytes_get_data(packet, &datagram.payload.length);
        send_datagram(station, to_all, datagram);
    }
    if (message->kind == SEND_HELLO) {
        station->frames_since_hello = 0;
    }
}

void stations_send(Stations *stations, const Message *message)
{
    EmulatedStation *station = &stations->each[message->from];
    const Ipv4 datagram = {
        .source = message->source, .destination = message->target, .ttl = message->ttl};
    if (message->kind <= SEND_RAW) {
        send_rspf(station, message);
    } else if (message->kind == SEND_PING) {
        send_ping(station, datagram);
    } else if (message->kind == SEND_ARP) {
        send_arp(station, ARP_REQUEST, (ArpParty){.address = message->target});
    } else if (message->kind == SEND_DATAGRAM) {
        send_udp(station, datagram, FIRST_PROBE_NUMBER - 1);
    } else if (message->connect) {
        session_connect(&station->session, now_of(station));
    } else {
        session_disconnect(&station->session);
    }
}

void stations_probe(Stations *stations, uint8_t from, uint32_t destination, uint16_t number)
{
    EmulatedStation *station = &stations->each[from];
    send_udp(station, datagram_to(station, destination), number);
}

static void answer(EmulatedStation *station, const Packet *packet)
{
    if (packet_has(packet, LAYER_AX25) && !packet_is_to_group(packet)) {
        session_receive(&station->session, &packet->ax25, now_of(station));
    }
    const bool refused = packet_has(packet, LAYER_AX25) && packet->ax25.type == AX25_I &&
                         station->session.state != SESSION_UP;
    if (packet->copy != COPY_ORIGINAL || refused) {
        return;
    }
    if (packet_has(packet, LAYER_ARP) && packet->arp.operation == ARP_REQUEST &&
        packet->arp.target.address == station->address && station->answers_arp) {
        send_arp(station, ARP_REPLY, packet->arp.sender);
    } else if (packet_has(packet, LAYER_ICMP) && packet->icmp.type == ICMP_ECHO_REQUEST &&
               packet->ip.destination == station->address && station->answers_ping) {
        Icmp reply = packet->icmp;
        reply.type = ICMP_ECHO_REPLY;
        send_icmp(station, datagram_to(station, packet->ip.source), &reply);
    }
}

static void on_device_packet(void *context, const Packet *packet, uint32_t receivers)
{
    Stations *stations = context;
    for (uint8_t i = 0; i < (uint8_t)STATION_COUNT; i++) {
        if (receivers >> i & 1) {
            answer(&stations->each[i], packet);
        }
    }
}

Stations *stations_new(Medium *medium)
{
    const Scope *scope = medium->scope;
    Stations *stations = g_new(Stations, 1);
    stations->medium = medium;
    for (uint8_t i = 0; i < (uint8_t)STATION_COUNT; i++) {
        stations->each[i] = (EmulatedStation){
            .medium = medium,
            .port = port_of_station(i),
            .address = plan_station_address(&scope->plan, i),
            .link = {plan_station_callsign(&scope->plan, i), plan_station_mac(&scope->plan, i)},
            .answers_ping = true,
            .answers_arp = true,
            .session = {.output = send_on_session,
                        .context = &stations->each[i],
                        .retry_interval =
                            SESSION_RETRY_REACTIONS * values_timer(scope->values, "reaction")},
        };
    }
    medium->handler = on_device_packet;
    medium->context = stations;
    return stations;
}

void stations_free(Stations *stations)
{
    for (uint8_t i = 0; i < (uint8_t)STATION_COUNT; i++) {
        g_clear_pointer(&stations->each[i].hello, message_free);
        session_clear(&stations->each[i].session);
    }
    g_free(stations);
}

void stations_change(Stations *stations, StationChange *change)
{
    EmulatedStation *station = &stations->each[change->station];
    station->answers_ping = given_or(change->answers_ping, station->answers_ping);
    station->answers_arp = given_or(change->answers_arp, station->answers_arp);
    station->session.policy = (CallPolicy)given_or(change->calls, station->session.policy);
    station->loss_percent = (uint8_t)given_or(change->loss_percent, station->loss_percent);
    station->counter = (uint16_t)given_or(change->counter, station->counter);
    if (change->sends_pings != NOT_GIVEN) {
        station->ping_at = change->sends_pings ? now_of(station) : 0;
    }
    if (change->hellos != NOT_GIVEN) {
        g_clear_pointer(&station->hello, message_free);
        station->hello = g_steal_pointer(&change->hello);
        station->hello_at = now_of(station);
    }
}

Time stations_advance(Stations *stations)
{
    const Time now = medium_now(stations->medium);
    const Time interval = values_timer(stations->medium->scope->values, "hello");
    Time next = TIME_LIMIT;
    for (EmulatedStation *station = stations->each; station < stations->each + STATION_COUNT;
         station++) {
        if (station->hello && station->hello_at <= now) {
            send_rspf(station, station->hello);
            station->hello_at = now + interval;
        }
        if (station->ping_at != 0 && station->ping_at <= now) {
            send_ping(
                station,
                datagram_to(station, stations->medium->scope->plan.ports[station->port].address));
            station->ping_at = now + interval / 2;
        }
        session_advance(&station->session, now);
        next = MIN(next, station->hello ? station->hello_at : next);
        next = MIN(next, station->ping_at != 0 ? station->ping_at : next);
    }
    return next;
}
