#include "conformance/router/tests/bench.h"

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

Bench *bench_new(void)
{
    Bench *bench = g_new(Bench, 1);
    *bench = (Bench){.pool = bulletin_pool_new(),
                     .in_flight = g_queue_new(),
                     .sent = g_string_new(""),
                     .log = g_string_new(""),
                     .body = g_byte_array_new(),
                     .kept = g_string_chunk_new(1024)};
    for (unsigned i = 0; i < BENCH_STATIONS; i++) {
        bench->stations[i] = (BenchStation){.bench = bench, .number = i};
    }
    return bench;
}

static void stop(BenchStation *station)
{
    g_clear_pointer(&station->router, ref_router_free);
    g_clear_pointer(&station->config, ref_config_free);
}

void bench_free(Bench *bench)
{
    for (unsigned i = 0; i < BENCH_STATIONS; i++) {
        stop(&bench->stations[i]);
    }
    CHECK_NUMBER(bulletin_pool_size(bench->pool), 0);
    bulletin_pool_free(bench->pool);
    g_queue_free_full(bench->in_flight, g_free);
    g_string_free(bench->sent, true);
    g_string_free(bench->log, true);
    g_byte_array_unref(bench->body);
    g_string_chunk_free(bench->kept);
    g_free(bench);
}

static void start_line(Bench *bench, unsigned to)
{
    if (to == EVERYONE) {
        g_string_append(bench->sent, "to all: ");
    } else {
        g_string_append_printf(bench->sent, "to %u: ", to);
    }
}

static void record_fragment(Bench *bench, unsigned to, const RspfFragment *fragment)
{
    g_byte_array_append(bench->body, fragment->body.data, (guint)fragment->body.length);
    if (fragment->number < fragment->total) {
        return;
    }
    const RspfFragment joined = {
        1, 1, RSPF_SYNC_AT_START, fragment->node_count, 0, {bench->body->data, bench->body->len}};
    RspfPiece piece;
    const RspfEnvelope envelope = rspf_envelope_of(&joined, &piece);
    RspfProblems problems = {0};
    (void)rspf_check_envelope(&envelope, &problems);
    CHECK(!problems.fatal);
    start_line(bench, to);
    RspfBulletin wire;
    for (RspfBulletinWalk walk = rspf_bulletins(&envelope); rspf_next_bulletin(&walk, &wire);) {
        g_autoptr(Bulletin) bulletin = bulletin_from_wire(bench->pool, &wire);
        g_string_append(bench->sent, wire.offset > 0 ? "; " : "");
        notation_append(bench->sent, bulletin);
    }
    g_string_append_c(bench->sent, '\n');
    g_byte_array_set_size(bench->body, 0);
}

static void record(Bench *bench, unsigned to, Bytes octets)
{
    Ipv4 datagram;
    REQUIRE(ipv4_parse(octets, &datagram) == IPV4_PARSED);
    CHECK_NUMBER(datagram.ttl, 1);
    if (datagram.protocol == IP_PROTOCOL_ICMP) {
        start_line(bench, to);
        g_string_append(bench->sent, "ping\n");
        return;
    }
    RspfPacket packet;
    rspf_parse(&datagram, &packet);
    CHECK_NUMBER(packet.checksum_form, bench->stations[1].config->checksum_form);
    if (packet.kind == RSPF_HELLO) {
        bench->hello = wire_copy(octets);
    } else {
        record_fragment(bench, to, &packet.fragment);
    }
}

static void launch(Bench *bench, unsigned from, unsigned to, Bytes datagram)
{
    REQUIRE(datagram.length <= MTU);
    Flight *flight = g_new(Flight, 1);
    *flight = (Flight){.from = from, .to = to, .length = datagram.length};
    memcpy(flight->octets, datagram.data, datagram.length);
    g_queue_push_tail(bench->in_flight, flight);
}

static bool on_send(void *context, guint interface, const Mac *to, Bytes datagram)
{
    BenchStation *station = context;
    const unsigned number = to ? (unsigned)to->octets[4] << 8 | to->octets[5] : EVERYONE;
    CHECK_NUMBER(interface, 0);
    if (station->number == 1) {
        record(station->bench, number, datagram);
    }
    station->bench->frames++;
    launch(station->bench, station->number, number, datagram);
    return true;
}

static void on_routes(void *context, const GArray *routes)
{
    (void)routes;
    ((BenchStation *)context)->route_changes++;
}

static void on_log(void *context, const char *message)
{
    const BenchStation *station = context;
    if (station->number == 1) {
        g_string_append_printf(station->bench->log, "%s\n", message);
    }
}

/* The host's kernel would do this. */
static void answer_ping(const BenchStation *station, const Flight *flight)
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
    launch(station->bench, station->number, flight->from, wire_ipv4(reply));
}

static void deliver(Bench *bench, const Flight *flight)
{
    for (BenchStation *station = bench->stations; station < bench->stations + BENCH_STATIONS;
         station++) {
        if (!station->hears[flight->from] ||
            random_between(&bench->random, 1, 100) <= bench->loss_percent) {
            continue;
        }
        const bool to_it = flight->to == station->number;
        const RefFrameKind unicast = to_it ? REF_FRAME_TO_US : REF_FRAME_TO_OTHER;
        const RefFrame frame = {.kind = flight->to == EVERYONE ? REF_FRAME_TO_ALL : unicast,
                                .source = mac_of(flight->from),
                                .type = ETHERTYPE_IPV4,
                                .payload = {flight->octets, flight->length}};
        if (station->router) {
            ref_router_receive(station->router, &frame, bench->now);
        }
        if (to_it && station->answers_pings) {
            answer_ping(station, flight);
        }
    }
}

/* Does all that is due now, and returns the next deadline. */
static Time settle(Bench *bench)
{
    for (unsigned turn = 0;; turn++) {
        REQUIRE(turn < MOST_AT_ONE_MOMENT);
        Time next = TIME_LIMIT;
        for (unsigned i = 0; i < BENCH_STATIONS; i++) {
            RefRouter *router = bench->stations[i].router;
            const Time due = router ? ref_router_advance(router, bench->now) : TIME_LIMIT;
            next = MIN(next, due);
        }
        g_autofree Flight *flight = g_queue_pop_head(bench->in_flight);
        if (!flight) {
            return next;
        }
        deliver(bench, flight);
    }
}

void bench_run(Bench *bench, double seconds)
{
    const Time end = bench->now + (Time)(seconds * 1000 + 0.5) * MILLISECOND;
    for (Time next = settle(bench); next <= end; next = settle(bench)) {
        REQUIRE(next > bench->now);
        bench->now = next;
    }
    bench->now = end;
}

void bench_start(Bench *bench, unsigned number, const char *settings)
{
    BenchStation *station = &bench->stations[number];
    stop(station);
    g_autofree char *text =
        g_strconcat("format: 1\ninterfaces: [{name: air, cost: 5}]\n", settings, NULL);
    station->config = ref_config_parse("bench", text, NULL);
    REQUIRE(station->config);
    station->config->address = host(number);
    RefInterface *interface = ref_config_interface(station->config, 0);
    interface->subnet = (Prefix){host(number), 16};
    interface->broadcast = REF_AMPRNET_BROADCAST;
    interface->mtu = MTU;
    station->answers_pings = true;
    station->router =
        ref_router_new(station->config, bench->pool,
                       &(RefCallbacks){on_send, on_routes, on_log, station}, bench->now);
}

void bench_link(Bench *bench, unsigned a, unsigned b, bool up)
{
    bench->stations[a].hears[b] = up;
    bench->stations[b].hears[a] = up;
}

Bench *bench_with_neighbour(unsigned neighbour, const char *settings)
{
    Bench *bench = bench_new();
    bench_start(bench, 1, settings);
    bench_run(bench, 0);
    bench_link(bench, 1, neighbour, true);
    bench->stations[neighbour].answers_pings = true;
    bench_hello(bench, neighbour, 1);
    (void)bench_sent(bench);
    return bench;
}

void bench_frame(Bench *bench, unsigned from, RefFrameKind kind, uint16_t type, Bytes payload)
{
    const RefFrame frame = {0, kind, mac_of(from), type, payload};
    ref_router_receive(bench->stations[1].router, &frame, bench->now);
    (void)settle(bench);
}

RspfSender bench_sender(unsigned source)
{
    return (RspfSender){host(source), REF_AMPRNET_BROADCAST, 22, RSPF_CHECKSUM_PSEUDO_HEADER};
}

void bench_rspf(Bench *bench, unsigned from, unsigned source, Bytes packet)
{
    Ipv4 datagram = wire_datagram(IP_PROTOCOL_RSPF, packet);
    datagram.source = host(source);
    bench_frame(bench, from, REF_FRAME_TO_ALL, ETHERTYPE_IPV4, wire_ipv4(datagram));
}

void bench_hello(Bench *bench, unsigned from, uint16_t counter)
{
    const RspfSender sender = bench_sender(from);
    const RspfHello hello = {.router = host(from), .counter = counter};
    bench_rspf(bench, from, from, wire_hello(&sender, hello));
}

void bench_arp(Bench *bench, unsigned from, uint32_t sender, uint32_t target)
{
    const Arp arp = {.hardware = HARDWARE_ETHERNET,
                     .operation = ARP_REQUEST,
                     .sender = {.mac = mac_of(from), .address = sender},
                     .target.address = target};
    Writer writer = wire_start();
    arp_write(&writer, &arp);
    bench_frame(bench, from, REF_FRAME_TO_ALL, ETHERTYPE_ARP, wire_finish(&writer));
}

void bench_fragments(Bench *bench, unsigned from, const char *bulletins, size_t room,
                     const char *numbers)
{
    const Bytes body = notation_parse(bulletins);
    const RspfSender sender = bench_sender(from);
    RspfPiece pieces[RSPF_MAXIMUM_FRAGMENTS];
    const size_t total = rspf_split(body, room, pieces);
    bench->envelope_id++;
    for (const char *digit = numbers; *digit; digit++) {
        REQUIRE((size_t)(*digit - '0') <= total);
        const RspfPiece *piece = &pieces[*digit - '1'];
        const RspfFragment fragment = {
            .number = piece->number,
            .total = (uint8_t)total,
            .sync = piece->sync,
            .node_count = piece->node_count,
            .envelope_id = bench->envelope_id,
            .body = bytes_first(bytes_after(body, piece->offset), piece->length)};
        bench_rspf(bench, from, from, wire_fragment(&sender, fragment));
    }
}

void bench_envelope(Bench *bench, unsigned from, const char *bulletins)
{
    bench_fragments(bench, from, bulletins, UINT16_MAX, "1");
}

const char *bench_sent(Bench *bench)
{
    const char *text = g_string_chunk_insert(bench->kept, bench->sent->str);
    g_string_truncate(bench->sent, 0);
    return text;
}

const char *bench_routes(Bench *bench, unsigned number)
{
    g_autoptr(GString) text = g_string_new("");
    const GArray *routes = ref_router_routes(bench->stations[number].router);
    FOR_EACH_VALUE (const RefRoute, route, routes) {
        g_string_append(text, text->len > 0 ? " " : "");
        notation_append_prefix(text, route->prefix);
        g_string_append_printf(text, ">%u:%u", route->gateway - host(0), route->cost);
    }
    return g_string_chunk_insert(bench->kept, text->str);
}

const char *bench_held(Bench *bench, unsigned number, unsigned origin)
{
    g_autoptr(GString) text = g_string_new("");
    const LsdbEntry *held =
        lsdb_find(ref_router_database(bench->stations[number].router), host(origin));
    if (held) {
        notation_append(text, held->bulletin);
    }
    return g_string_chunk_insert(bench->kept, text->str);
}
