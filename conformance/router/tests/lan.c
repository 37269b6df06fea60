#include "conformance/router/tests/lan.h"

#include "dissector/link/arp.h"
#include "dissector/link/transport.h"
#include "dissector/rspf/check.h"
#include "dissector/tests/wire.h"

enum {
    MTU = 128,
    MOST_AT_ONE_MOMENT = 100000 /* more frames than this are a storm */
};

typedef struct {
    unsigned from;
    unsigned to;
    size_t length;
    uint8_t octets[MTU];
} Flight;

static Mac mac_of(unsigned number)
{
    return (Mac){{2, 0, 0, 0, (uint8_t)(number >> 8), (uint8_t)number}};
}

Lan *lan_new(void)
{
    Lan *lan = g_new(Lan, 1);
    *lan = (Lan){.pool = bulletin_pool_new(),
                 .in_flight = g_queue_new(),
                 .sent = g_string_new(""),
                 .log = g_string_new(""),
                 .body = g_byte_array_new(),
                 .kept = g_string_chunk_new(1024)};
    for (unsigned i = 0; i < LAN_STATIONS; i++) {
        lan->stations[i] = (LanStation){.lan = lan, .number = i};
    }
    return lan;
}

static void stop(LanStation *station)
{
    g_clear_pointer(&station->router, ref_router_free);
    g_clear_pointer(&station->config, ref_config_free);
}

void lan_free(Lan *lan)
{
    for (unsigned i = 0; i < LAN_STATIONS; i++) {
        stop(&lan->stations[i]);
    }
    CHECK_NUMBER(bulletin_pool_size(lan->pool), 0);
    bulletin_pool_free(lan->pool);
    g_queue_free_full(lan->in_flight, g_free);
    g_string_free(lan->sent, true);
    g_string_free(lan->log, true);
    g_byte_array_unref(lan->body);
    g_string_chunk_free(lan->kept);
    g_free(lan);
}

static void start_line(Lan *lan, unsigned to)
{
    if (to == EVERYONE) {
        g_string_append(lan->sent, "to all: ");
    } else {
        g_string_append_printf(lan->sent, "to %u: ", to);
    }
}

static void record_fragment(Lan *lan, unsigned to, const RspfFragment *fragment)
{
    g_byte_array_append(lan->body, fragment->body.data, (guint)fragment->body.length);
    if (fragment->number < fragment->total) {
        return;
    }
    const RspfFragment joined = {
        1, 1, RSPF_SYNC_AT_START, fragment->node_count, 0, {lan->body->data, lan->body->len}};
    RspfPiece piece;
    const RspfEnvelope envelope = rspf_envelope_of(&joined, &piece);
    RspfProblems problems = {0};
    (void)rspf_check_envelope(&envelope, &problems);
    CHECK(!problems.fatal);
    start_line(lan, to);
    RspfBulletin wire;
    for (RspfBulletinWalk walk = rspf_bulletins(&envelope); rspf_next_bulletin(&walk, &wire);) {
        g_autoptr(Bulletin) bulletin = bulletin_from_wire(lan->pool, &wire);
        g_string_append(lan->sent, wire.offset > 0 ? "; " : "");
        notation_append(lan->sent, bulletin);
    }
    g_string_append_c(lan->sent, '\n');
    g_byte_array_set_size(lan->body, 0);
}

static void record(Lan *lan, unsigned to, Bytes octets)
{
    Ipv4 datagram;
    REQUIRE(ipv4_parse(octets, &datagram) == IPV4_PARSED);
    CHECK_NUMBER(datagram.ttl, 1);
    if (datagram.protocol == IP_PROTOCOL_ICMP) {
        start_line(lan, to);
        g_string_append(lan->sent, "ping\n");
        return;
    }
    RspfPacket packet;
    rspf_parse(&datagram, &packet);
    CHECK_NUMBER(packet.checksum_form, lan->stations[1].config->checksum_form);
    if (packet.kind == RSPF_HELLO) {
        lan->hello = wire_copy(octets);
    } else {
        record_fragment(lan, to, &packet.fragment);
    }
}

static void launch(Lan *lan, unsigned from, unsigned to, Bytes datagram)
{
    REQUIRE(datagram.length <= MTU);
    Flight *flight = g_new(Flight, 1);
    *flight = (Flight){.from = from, .to = to, .length = datagram.length};
    memcpy(flight->octets, datagram.data, datagram.length);
    g_queue_push_tail(lan->in_flight, flight);
}

static bool on_send(void *context, guint interface, const Mac *to, Bytes datagram)
{
    LanStation *station = context;
    const unsigned number = to ? (unsigned)to->octets[4] << 8 | to->octets[5] : EVERYONE;
    CHECK_NUMBER(interface, 0);
    if (station->number == 1) {
        record(station->lan, number, datagram);
    }
    station->lan->frames++;
    launch(station->lan, station->number, number, datagram);
    return true;
}

static void on_routes(void *context, const GArray *routes)
{
    (void)routes;
    ((LanStation *)context)->route_changes++;
}

static void on_log(void *context, const char *message)
{
    const LanStation *station = context;
    if (station->number == 1) {
        g_string_append_printf(station->lan->log, "%s\n", message);
    }
}

/* The host's kernel would do this. */
static void answer_ping(const LanStation *station, const Flight *flight)
{
    Ipv4 request;
    Icmp echo;
    if (ipv4_parse((Bytes){flight->octets, flight->length}, &request) != IPV4_PARSED ||
        request.protocol != IP_PROTOCOL_ICMP || !icmp_parse(request.payload, &echo) ||
        echo.type != ICMP_ECHO_REQUEST) {
        return;
    }
    echo.type = ICMP_ECHO_REPLY;
    Writer writer = wire_start();
    icmp_write(&writer, &echo);
    Ipv4 reply = wire_datagram(IP_PROTOCOL_ICMP, wire_finish(&writer));
    reply.source = request.destination;
    reply.destination = request.source;
    launch(station->lan, station->number, flight->from, wire_ipv4(reply));
}

static void deliver(Lan *lan, const Flight *flight)
{
    for (LanStation *station = lan->stations; station < lan->stations + LAN_STATIONS; station++) {
        if (!station->hears[flight->from] ||
            random_between(&lan->random, 1, 100) <= lan->loss_percent) {
            continue;
        }
        const bool to_it = flight->to == station->number;
        const RefFrameKind unicast = to_it ? REF_FRAME_TO_US : REF_FRAME_TO_OTHER;
        const RefFrame frame = {.kind = flight->to == EVERYONE ? REF_FRAME_TO_ALL : unicast,
                                .source = mac_of(flight->from),
                                .type = ETHERTYPE_IPV4,
                                .payload = {flight->octets, flight->length}};
        if (station->router) {
            ref_router_receive(station->router, &frame, lan->now);
        }
        if (to_it && station->answers_pings) {
            answer_ping(station, flight);
        }
    }
}

/* Does all that is due now, and returns the next deadline. */
static Time settle(Lan *lan)
{
    for (unsigned turn = 0;; turn++) {
        REQUIRE(turn < MOST_AT_ONE_MOMENT);
        Time next = TIME_LIMIT;
        for (unsigned i = 0; i < LAN_STATIONS; i++) {
            RefRouter *router = lan->stations[i].router;
            const Time due = router ? ref_router_advance(router, lan->now) : TIME_LIMIT;
            next = MIN(next, due);
        }
        g_autofree Flight *flight = g_queue_pop_head(lan->in_flight);
        if (!flight) {
            return next;
        }
        deliver(lan, flight);
    }
}

void lan_run(Lan *lan, double seconds)
{
    const Time end = lan->now + (Time)(seconds * 1000 + 0.5) * MILLISECOND;
    for (Time next = settle(lan); next <= end; next = settle(lan)) {
        REQUIRE(next > lan->now);
        lan->now = next;
    }
    lan->now = end;
}

void lan_start_as(Lan *lan, unsigned number, uint32_t address, const char *settings)
{
    LanStation *station = &lan->stations[number];
    stop(station);
    g_autofree char *text =
        g_strconcat("format: 1\ninterfaces: [{name: air, cost: 5}]\n", settings, NULL);
    station->config = ref_config_parse("lan", text, NULL);
    REQUIRE(station->config);
    station->config->address = address;
    RefInterface *interface = ref_config_interface(station->config, 0);
    interface->subnet = (Prefix){host(number), 16};
    interface->broadcast = REF_AMPRNET_BROADCAST;
    interface->mtu = MTU;
    station->answers_pings = true;
    station->router = ref_router_new(
        station->config, lan->pool, &(RefCallbacks){on_send, on_routes, on_log, station}, lan->now);
}

void lan_start(Lan *lan, unsigned number, const char *settings)
{
    lan_start_as(lan, number, host(number), settings);
}

void lan_link(Lan *lan, unsigned a, unsigned b, bool up)
{
    lan->stations[a].hears[b] = up;
    lan->stations[b].hears[a] = up;
}

Lan *lan_with_neighbour(unsigned neighbour, const char *settings)
{
    Lan *lan = lan_new();
    lan_start(lan, 1, settings);
    lan_run(lan, 0);
    lan_link(lan, 1, neighbour, true);
    lan->stations[neighbour].answers_pings = true;
    lan_hello(lan, neighbour, 1);
    (void)lan_sent(lan);
    return lan;
}

void lan_frame(Lan *lan, unsigned from, RefFrameKind kind, uint16_t type, Bytes payload)
{
    const RefFrame frame = {0, kind, mac_of(from), type, payload};
    ref_router_receive(lan->stations[1].router, &frame, lan->now);
    (void)settle(lan);
}

RspfSender lan_sender(unsigned source)
{
    return (RspfSender){host(source), REF_AMPRNET_BROADCAST, 22, RSPF_CHECKSUM_PSEUDO_HEADER};
}

void lan_rspf(Lan *lan, unsigned from, unsigned source, Bytes packet)
{
    Ipv4 datagram = wire_datagram(IP_PROTOCOL_RSPF, packet);
    datagram.source = host(source);
    lan_frame(lan, from, REF_FRAME_TO_ALL, ETHERTYPE_IPV4, wire_ipv4(datagram));
}

void lan_hello(Lan *lan, unsigned from, uint16_t counter)
{
    const RspfSender sender = lan_sender(from);
    const RspfHello hello = {.router = host(from), .counter = counter};
    lan_rspf(lan, from, from, wire_hello(&sender, hello));
}

void lan_arp(Lan *lan, unsigned from, uint32_t sender, uint32_t target)
{
    const Arp arp = {.hardware = HARDWARE_ETHERNET,
                     .operation = ARP_REQUEST,
                     .sender = {.mac = mac_of(from), .address = sender},
                     .target.address = target};
    Writer writer = wire_start();
    arp_write(&writer, &arp);
    lan_frame(lan, from, REF_FRAME_TO_ALL, ETHERTYPE_ARP, wire_finish(&writer));
}

void lan_fragments(Lan *lan, unsigned from, const char *bulletins, size_t max_length,
                   const char *numbers)
{
    const Bytes body = notation_parse(bulletins);
    const RspfSender sender = lan_sender(from);
    RspfPiece pieces[RSPF_MAXIMUM_FRAGMENTS];
    const size_t total = rspf_split(body, max_length, pieces);
    lan->envelope_id++;
    for (const char *digit = numbers; *digit; digit++) {
        REQUIRE((size_t)(*digit - '0') <= total);
        const RspfPiece *piece = &pieces[*digit - '1'];
        const RspfFragment fragment = {
            .number = piece->number,
            .total = (uint8_t)total,
            .sync = piece->sync,
            .node_count = piece->node_count,
            .envelope_id = lan->envelope_id,
            .body = bytes_first(bytes_after(body, piece->offset), piece->length)};
        lan_rspf(lan, from, from, wire_fragment(&sender, fragment));
    }
}

void lan_envelope(Lan *lan, unsigned from, const char *bulletins)
{
    lan_fragments(lan, from, bulletins, UINT16_MAX, "1");
}

RspfPacket lan_latest_hello(const Lan *lan)
{
    Ipv4 datagram;
    RspfPacket packet;
    REQUIRE(ipv4_parse(lan->hello, &datagram) == IPV4_PARSED);
    rspf_parse(&datagram, &packet);
    return packet;
}

const char *lan_sent(Lan *lan)
{
    const char *text = g_string_chunk_insert(lan->kept, lan->sent->str);
    g_string_truncate(lan->sent, 0);
    return text;
}

const char *lan_routes(Lan *lan, unsigned number)
{
    g_autoptr(GString) text = g_string_new("");
    const GArray *routes = ref_router_routes(lan->stations[number].router);
    FOR_EACH_VALUE (const RefRoute, route, routes) {
        g_string_append(text, text->len > 0 ? " " : "");
        notation_append_prefix(text, route->prefix);
        g_string_append_printf(text, ">%u:%u", route->gateway - host(0), route->cost);
    }
    return g_string_chunk_insert(lan->kept, text->str);
}

const char *lan_held(Lan *lan, unsigned number, unsigned origin)
{
    g_autoptr(GString) text = g_string_new("");
    const LsdbEntry *held =
        lsdb_find(ref_router_database(lan->stations[number].router), host(origin));
    if (held) {
        notation_append(text, held->bulletin);
    }
    return g_string_chunk_insert(lan->kept, text->str);
}
