#include "analyzer/tests/air.h"

#include <glib/gstdio.h>
#include <unistd.h>

#include "analyzer/protocols/rspf/beliefs/databases.h"
#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/router.h"
#include "dissector/link/checksum.h"

enum {
    ROUTERS = 26,
    PORTS = 4,
    BUFFER_SIZE = 2048,
    BASE_ADDRESS = 0x2C800000,
    BROADCAST_ADDRESS = 0x2CFFFFFF
};

typedef struct {
    Callsign callsign;
    RspfSender rspf;
    uint32_t router;
    bool last_flag;
    bool connected;
    bool mirrored;
    uint8_t send_numbers[ROUTERS];
    uint8_t port;
    uint8_t ttl;
    uint16_t counters[PORTS];
    uint16_t ip_id;
    uint16_t envelope_id;
    size_t fragment_size;
    unsigned lost_fragment;
    size_t ip_fragment_size; /* a multiple of 8, or 0 for no IP fragments */
} Sender;

struct Air {
    Analysis *analysis;
    Sender senders[ROUTERS];
    Interface interface;
    uint32_t frames;
    Time now;
    bool missed;
    bool untimed;
    uint8_t passed_ttl; /* of the datagram that is being passed on */
    GByteArray *pcap;
    char *path;
    GStringChunk *texts;
};

uint32_t air_address(char router)
{
    return BASE_ADDRESS + (uint32_t)(router - 'A' + 1);
}

Air *air_new(AnalysisOptions options)
{
    Air *air = g_new0(Air, 1);
    air->analysis = analysis_new(options);
    air->interface.link_type = LINK_KISS;
    air->now = 1700000000 * SECOND;
    air->texts = g_string_chunk_new(256);
    const Bytes header = hex("d4c3b2a1 0200 0400 00000000 00000000 ffff0000 ca000000");
    air->pcap = g_byte_array_append(g_byte_array_new(), header.data, (guint)header.length);
    for (int i = 0; i < ROUTERS; i++) {
        const uint32_t address = air_address((char)('A' + i));
        air->senders[i] = (Sender){.callsign = {{'N', '0', 'A', 'A', (uint8_t)('A' + i), ' '}, 1},
                                   .rspf = {address, 0, 22, RSPF_CHECKSUM_PSEUDO_HEADER},
                                   .router = address,
                                   .last_flag = true,
                                   .ttl = 1,
                                   .fragment_size = 1024};
    }
    return air;
}

Air *air_with(const char *script)
{
    Air *air = air_new((AnalysisOptions){0});
    air_play(air, "%s", script);
    return air;
}

void air_free(Air *air)
{
    if (air->path) {
        (void)g_unlink(air->path);
    }
    g_free(air->path);
    analysis_free(air->analysis);
    g_byte_array_unref(air->pcap);
    g_string_chunk_free(air->texts);
    g_free(air);
}

Analysis *air_analysis(Air *air)
{
    return air->analysis;
}

const char *air_save(Air *air)
{
    if (!air->path) {
        REQUIRE(close(g_file_open_tmp("rspfscope-XXXXXX", &air->path, NULL)) == 0);
    }
    REQUIRE(g_file_set_contents(air->path, (const char *)air->pcap->data, (gssize)air->pcap->len,
                                NULL));
    return air->path;
}

static Sender *sender_named(Air *air, char letter)
{
    REQUIRE(letter >= 'A' && letter <= 'Z');
    return &air->senders[letter - 'A'];
}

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
    analysis_add_frame(air->analysis, &(Frame){++air->frames, air->now, !air->untimed,
                                               &air->interface, writer_bytes(&writer), length});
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
    Sender *from = sender_named(air, router);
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

static void send_hello(Air *air, Sender *from, const char *text)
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

static uint32_t number_in(const char *text)
{
    return (uint32_t)g_ascii_strtoull(text, NULL, 10);
}

static Prefix prefix_in(const char *text)
{
    g_auto(GStrv) parts = g_strsplit_set(text, "/#", 2);
    Prefix prefix = prefix_of_host(air_address(text[0]));
    if (!g_ascii_isupper(text[0])) {
        REQUIRE(address_from_text(parts[0], &prefix.address));
    }
    prefix.bits = strchr(text, '/') ? (uint8_t)number_in(parts[1]) : prefix.bits;
    return prefix;
}

static void write_bulletin(Writer *body, char *text, bool last_flag)
{
    g_auto(GStrv) words = g_strsplit(g_strstrip(text), " ", -1);
    g_autoptr(GArray) entries = g_array_new(false, false, sizeof(RspfEntry));
    const char *number = strchr(words[0], '#');
    REQUIRE(number);
    const char *dot = strchr(number, '.');
    for (char **link = words + 1; *link; link++) {
        g_auto(GStrv) parts = g_strsplit_set(*link, ":,", -1);
        const char *slash = strchr(parts[0], '/');
        REQUIRE(slash);
        for (char **name = parts + 1; *name; name++) {
            const Prefix prefix = prefix_in(*name);
            const RspfEntry entry = {prefix.address, prefix.bits, (uint8_t)number_in(slash + 1),
                                     (uint8_t)number_in(parts[0]), 0};
            g_array_append_val(entries, entry);
        }
    }
    const RspfBulletin header = {.router = prefix_in(words[0]).address,
                                 .sequence = (uint16_t)number_in(number + 1),
                                 .subsequence = dot ? (uint8_t)number_in(dot + 1) : 0};
    rspf_write_bulletin(body, &header, (const RspfEntry *)(void *)entries->data, entries->len,
                        last_flag);
}

static void send_envelope(Air *air, Sender *from, const Sender *to, const char *text)
{
    uint8_t octets[BUFFER_SIZE];
    Writer body = writer_on(octets, sizeof octets);
    g_auto(GStrv) bulletins = g_strsplit(text, "|", -1);
    for (char **bulletin = bulletins; *bulletin; bulletin++) {
        write_bulletin(&body, *bulletin, from->last_flag);
    }
    RspfPiece pieces[RSPF_MAXIMUM_FRAGMENTS];
    const size_t count = rspf_split(writer_bytes(&body), from->fragment_size, pieces);
    const bool all_missed = air->missed;
    const RspfSender rspf = addressed(from, to);
    REQUIRE(count > 0 && !body.overrun);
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
                                            {octets + piece->offset, piece->length}});
        air->missed = all_missed || piece->number == from->lost_fragment;
        send_rspf(air, from, to, writer_bytes(&writer));
    }
    from->lost_fragment = 0;
}

static void send_icmp(Air *air, Sender *from, const Sender *to, uint8_t type, uint32_t destination)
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

/* Always the same datagram, with one hop less to live each time. */
static void pass_on(Air *air, Sender *from, const Sender *to, uint32_t destination)
{
    uint8_t buffer[BUFFER_SIZE];
    Writer writer = writer_on(buffer, sizeof buffer);
    const uint8_t payload[] = {0, 9, 0, 9, 0, 8, 0, 0}; /* empty UDP, to the discard port */
    ipv4_write(&writer, &(Ipv4){.source = air_address('Z'),
                                .destination = destination,
                                .protocol = IP_PROTOCOL_UDP,
                                .ttl = --air->passed_ttl,
                                .payload = {payload, sizeof payload}});
    transmit(air, from, to, AX25_PID_IP, writer_bytes(&writer));
}

static void send_arp(Air *air, Sender *from, const Sender *about, uint16_t operation)
{
    uint8_t buffer[BUFFER_SIZE];
    Writer writer = writer_on(buffer, sizeof buffer);
    arp_write(&writer, &(Arp){HARDWARE_AX25,
                              operation,
                              {.callsign = from->callsign, .address = from->rspf.source},
                              {.address = about->rspf.source}});
    transmit(air, from, operation == ARP_REPLY ? about : NULL, AX25_PID_ARP, writer_bytes(&writer));
}

static bool change_setting(Sender *sender, const char *verb, const char *argument)
{
    const uint32_t number = number_in(argument);
    if (g_str_equal(verb, "nos")) {
        sender->rspf.version = 21;
        sender->last_flag = false;
    } else if (g_str_equal(verb, "version")) {
        sender->rspf.version = (uint8_t)number;
    } else if (g_str_equal(verb, "plain")) {
        sender->rspf.checksum_form = RSPF_CHECKSUM_PLAIN;
    } else if (g_str_equal(verb, "connected")) {
        sender->connected = true;
    } else if (g_str_equal(verb, "mirror")) {
        sender->mirrored = true;
    } else if (g_str_equal(verb, "reboot")) {
        memset(sender->counters, 0, sizeof sender->counters);
        sender->envelope_id = 0;
    } else if (g_str_equal(verb, "port")) {
        sender->port = number % PORTS;
    } else if (g_str_equal(verb, "counter")) {
        sender->counters[sender->port] = (uint16_t)number;
    } else if (g_str_equal(verb, "ttl")) {
        sender->ttl = (uint8_t)number;
    } else if (g_str_equal(verb, "mtu")) {
        sender->fragment_size = number;
    } else if (g_str_equal(verb, "ip-mtu")) {
        sender->ip_fragment_size = number;
    } else if (g_str_equal(verb, "lose")) {
        sender->lost_fragment = number;
    } else if (g_str_equal(verb, "call")) {
        REQUIRE(callsign_from_text(argument, &sender->callsign));
    } else if (g_str_equal(verb, "source")) {
        sender->rspf.source = prefix_in(argument).address;
    } else if (g_str_equal(verb, "router")) {
        sender->router = prefix_in(argument).address;
    } else {
        return false;
    }
    return true;
}

static void play_verb(Air *air, Sender *from, const char *verb, const char *argument)
{
    if (change_setting(from, verb, argument)) {
        return;
    }
    if (g_str_equal(verb, "hello")) {
        send_hello(air, from, argument);
        return;
    }
    const Sender *to = sender_named(air, argument[0]);
    if (g_str_has_prefix(verb, "arp")) {
        send_arp(air, from, to, g_str_equal(verb, "arp") ? ARP_REQUEST : ARP_REPLY);
    } else if (g_str_equal(verb, "pass")) {
        pass_on(air, from, to, prefix_in(argument + 2).address);
    } else if (g_str_equal(verb, "forward")) {
        send_icmp(air, from, to, ICMP_ECHO_REQUEST, prefix_in(argument + 2).address);
    } else {
        REQUIRE(g_str_equal(verb, "ping") || g_str_equal(verb, "pong"));
        send_icmp(air, from, to, g_str_equal(verb, "ping") ? ICMP_ECHO_REQUEST : ICMP_ECHO_REPLY,
                  to->rspf.source);
    }
}

static void play_step(Air *air, const char *step)
{
    air->missed = step[0] == '~';
    step += air->missed;
    if (step[0] == '+' || step[0] == '-') {
        air->now += g_ascii_strtoll(step, NULL, 10) * SECOND;
    } else if (g_str_equal(step, "untimed")) {
        air->untimed = true;
    } else if (g_str_equal(step, "end")) {
        analysis_finish(air->analysis);
    } else if (step[1] == ':') {
        send_envelope(air, sender_named(air, step[0]), NULL, step + 2);
    } else if (step[1] == '>') {
        send_envelope(air, sender_named(air, step[0]), sender_named(air, step[2]), step + 4);
    } else {
        g_auto(GStrv) words = g_strsplit(step + 2, " ", 2);
        play_verb(air, sender_named(air, step[0]), words[0], words[1] ? words[1] : "");
    }
    air->missed = false;
}

void air_play(Air *air, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *script = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_auto(GStrv) steps = g_strsplit(script, ";", -1);
    for (char **step = steps; *step; step++) {
        if (*g_strstrip(*step)) {
            play_step(air, *step);
        }
    }
}

static void append_name(GString *text, const char *separator, Prefix prefix)
{
    const uint32_t index = prefix.address - air_address('A');
    g_string_append(text, separator);
    if (prefix.bits == IPV4_HOST_BITS && index < ROUTERS) {
        g_string_append_c(text, (char)('A' + index));
    } else {
        g_string_append(text, prefix_text(prefix).text);
    }
}

static const Router *router_named(Air *air, char letter)
{
    const Router *router = router_find(air->analysis->network, air_address(letter));
    REQUIRE(router);
    return router;
}

const char *air_holding(Air *air, char router, char origin)
{
    const Router *holder = router_named(air, router);
    g_autoptr(View) view = view_new(air->analysis->network, (SpfOptions){0});
    const LsdbEntry *held =
        lsdb_find(database_of(view_router_find(view, holder->address)), air_address(origin));
    if (!held) {
        return "";
    }
    const Bulletin *bulletin = held->bulletin;
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "%u.%u %s", bulletin->sequence, bulletin->subsequence,
                    evidence_name((Evidence)held->evidence));
    for (uint32_t i = 0; i < bulletin->count; i++) {
        append_name(text, i == 0 ? " " : ",", rspf_entry_prefix(&bulletin->entries[i]));
    }
    return g_string_chunk_insert(air->texts, text->str);
}

const char *air_range(Air *air, char router, char origin)
{
    g_autoptr(View) view = view_new(air->analysis->network, (SpfOptions){0});
    const ViewRouter *holder = view_router_of(view, router_named(air, router));
    const LsdbEntry *held = lsdb_find(database_of(holder), air_address(origin));
    REQUIRE(held);
    const SequenceRange range = sequence_range_of(holder, held->bulletin);
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_append_printf(text, range.has_oldest ? "%u.." : "..", range.oldest);
    if (range.has_newest) {
        g_string_append_printf(text, "%u", range.newest);
    }
    return g_string_chunk_insert(air->texts, text->str);
}

const char *air_route(Air *air, char router, char destination)
{
    const Router *home = router_named(air, router);
    g_autoptr(View) view = view_new(air->analysis->network, (SpfOptions){0});
    const RouteTable *table = view_routes(view_router_find(view, home->address));
    const Route *route = route_table_lookup(table, air_address(destination));
    if (!route) {
        return "";
    }
    g_autoptr(GString) text = g_string_new(NULL);
    for (uint32_t i = 0; i < route->hop_count; i++) {
        append_name(text, i == 0 ? "" : ",", prefix_of_host(route_next_hop(table, route, i)));
    }
    g_string_append_printf(text, " %u %s", route->cost, evidence_name(route->evidence));
    return g_string_chunk_insert(air->texts, text->str);
}

const char *air_adjacency(Air *air, char router, char neighbour)
{
    const Adjacency *adjacency = adjacency_find(router_named(air, router), air_address(neighbour));
    return adjacency_state_name(adjacency ? adjacency_state(air->analysis->network, adjacency)
                                          : ADJACENCY_NONE);
}
