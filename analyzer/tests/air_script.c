/* Reads the scripts that air.h describes. */
#include "analyzer/tests/air_channel.h"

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

static void play_envelope(Air *air, Sender *from, const Sender *to, const char *text)
{
    uint8_t octets[BUFFER_SIZE];
    Writer body = writer_on(octets, sizeof octets);
    g_auto(GStrv) bulletins = g_strsplit(text, "|", -1);
    for (char **bulletin = bulletins; *bulletin; bulletin++) {
        write_bulletin(&body, *bulletin, from->last_flag);
    }
    REQUIRE(!body.overrun);
    air_send_envelope(air, from, to, writer_bytes(&body));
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
        air_send_hello(air, from, argument);
        return;
    }
    const Sender *to = air_sender(air, argument[0]);
    if (g_str_has_prefix(verb, "arp")) {
        air_send_arp(air, from, to, g_str_equal(verb, "arp") ? ARP_REQUEST : ARP_REPLY);
    } else if (g_str_equal(verb, "pass")) {
        air_pass_on(air, from, to, prefix_in(argument + 2).address);
    } else if (g_str_equal(verb, "refuse")) {
        air_refuse(air, from, to, prefix_in(argument + 2).address);
    } else if (g_str_equal(verb, "forward")) {
        air_send_icmp(air, from, to, ICMP_ECHO_REQUEST, prefix_in(argument + 2).address);
    } else {
        REQUIRE(g_str_equal(verb, "ping") || g_str_equal(verb, "pong"));
        air_send_icmp(air, from, to,
                      g_str_equal(verb, "ping") ? ICMP_ECHO_REQUEST : ICMP_ECHO_REPLY,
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
        play_envelope(air, air_sender(air, step[0]), NULL, step + 2);
    } else if (step[1] == '>') {
        play_envelope(air, air_sender(air, step[0]), air_sender(air, step[2]), step + 4);
    } else {
        g_auto(GStrv) words = g_strsplit(step + 2, " ", 2);
        play_verb(air, air_sender(air, step[0]), words[0], words[1] ? words[1] : "");
    }
    air->missed = false;
}

void air_play(Air *air, const char *format, ...)
{
    g_autofree char *script = FORMATTED(format);
    g_auto(GStrv) steps = g_strsplit(script, ";", -1);
    for (char **step = steps; *step; step++) {
        if (*g_strstrip(*step)) {
            play_step(air, *step);
        }
    }
}

Air *air_with(const char *script)
{
    Air *air = air_new((AnalysisOptions){0});
    air_play(air, "%s", script);
    return air;
}
