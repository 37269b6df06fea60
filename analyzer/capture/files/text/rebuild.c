/* The link layers of a NOS trace. */
#include "analyzer/capture/files/text/rebuild.h"

#include "dissector/link/arp.h"
#include "dissector/link/ax25.h"
#include "dissector/link/netrom.h"

enum {
    PID_X25 = 0x01,
    PID_TEXNET = 0xC3,
    PID_RARP = 0xCE,
    KISS_HARDWARE = 6
};

/* Returns the text after the callsign, or NULL. */
static const char *scan_callsign(const char *text, Callsign *callsign)
{
    if (!text) {
        return NULL;
    }
    size_t length = strcspn(text, " *>");
    length -= length > 0 && text[length] == '>';
    CallsignText word;
    g_strlcpy(word.text, text, MIN(length + 1, sizeof word.text));
    return callsign_from_text(word.text, callsign) ? text + length : NULL;
}

static const char *scan_callsigns(const char *text, Callsign *from, Callsign *to)
{
    return scan_callsign(scan(scan_callsign(text, from), "->", NULL), to);
}

static const char *scan_mac(const char *text, Mac *mac)
{
    uint32_t values[MAC_SIZE];
    const char *rest = scan(text, "$:$:$:$:$:$", values);
    for (size_t i = 0; rest && i < MAC_SIZE; i++) {
        mac->octets[i] = (uint8_t)values[i];
    }
    return rest;
}

static bool read_arp_party(TraceLines *lines, const char *pattern, ArpParty *party)
{
    const char *hardware = trace_find(lines, pattern, &party->address);
    if (!scan_mac(hardware, &party->mac) && !scan_callsign(hardware, &party->callsign)) {
        party->callsign = (Callsign){{0}, 0};
    }
    return hardware != NULL;
}

static void rebuild_arp(Rebuild *rebuild, Writer *writer)
{
    const char *line = trace_find(rebuild->lines, "ARP:", NULL);
    Arp arp = {.hardware =
                   scan_anywhere(line, "hwtype AX.25", NULL) ? HARDWARE_AX25 : HARDWARE_ETHERNET,
               .operation = scan_anywhere(line, "op REQUEST", NULL) ? ARP_REQUEST
                            : scan_anywhere(line, "op REPLY", NULL) ? ARP_REPLY
                                                                    : 0};
    if (read_arp_party(rebuild->lines, "sender IPaddr @ hwaddr ", &arp.sender) &&
        read_arp_party(rebuild->lines, "target IPaddr @ hwaddr ", &arp.target) && line) {
        arp_write(writer, &arp);
    } else {
        rebuild_cut(rebuild, writer);
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): rebuild_ip limits the depth */
static void rebuild_netrom(Rebuild *rebuild, Writer *writer, unsigned depth)
{
    NetromIp header = {0};
    const char *rest = scan_callsigns(scan(trace_find(rebuild->lines, "NET/ROM", NULL), ": ", NULL),
                                      &header.origin, &header.destination);
    TraceLines ahead = *rebuild->lines;
    if (rest && trace_take(&ahead, "IP:", NULL)) {
        header.ttl = (uint8_t)scan_field(rest, "ttl #", 0);
        netrom_write_ip(writer, &header);
        rebuild_ip(rebuild, writer, depth);
    }
    /* The rest is NET/ROM's own traffic, of which only the PID is needed. */
    while (trace_take(rebuild->lines, "", NULL)) {
    }
}

static uint8_t pid_in(const char *line)
{
    static const struct {
        const char *field;
        uint8_t pid;
    } names[] = {{"pid=IP", AX25_PID_IP},     {"pid=ARP", AX25_PID_ARP},
                 {"pid=Text", AX25_PID_TEXT}, {"pid=NET/ROM", AX25_PID_NETROM},
                 {"pid=X.25", PID_X25},       {"pid=TEXNET", PID_TEXNET},
                 {"pid=RARP", PID_RARP}};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (strstr(line, names[i].field)) {
            return names[i].pid;
        }
    }
    return (uint8_t)scan_field(line, "pid=0x$", 0);
}

static const char *scan_path(const char *text, Ax25Frame *frame)
{
    const char *at = text && g_str_has_prefix(text, " v ") ? text + 2 : NULL;
    while (at && frame->digipeater_count < AX25_MAXIMUM_DIGIPEATERS) {
        Ax25Digipeater *hop = &frame->digipeaters[frame->digipeater_count];
        const char *end = scan_callsign(scan(at, " ", NULL), &hop->callsign);
        /* The frame's type ends the path, and has no callsign or star after it. */
        hop->repeated = end && *end == '*';
        const char *next = scan(end ? end + hop->repeated : NULL, " ", NULL);
        if (!next || !*next || scan(next, "NR=", NULL) || scan(next, "pid=", NULL) ||
            scan(next, "remain", NULL) || scan(next, "First", NULL)) {
            break;
        }
        frame->digipeater_count++;
        text = at = next;
    }
    return text;
}

static bool read_control(const char *text, Ax25Frame *frame)
{
    text = scan(text, " ", NULL);
    const size_t length = text ? strspn(text, G_CSET_A_2_Z) : 0;
    for (frame->type = AX25_I; length > 0 && frame->type < AX25_UNKNOWN_U; frame->type++) {
        const char *name = ax25_type_name(frame->type);
        if (strlen(name) == length && g_str_has_prefix(text, name)) {
            break;
        }
    }
    if (length == 0) {
        return false;
    }
    /* The role is shown only with the poll or final bit. */
    frame->poll_final = text[length] == '(';
    frame->role = scan(text + length, "(F)", NULL)                          ? AX25_RESPONSE
                  : scan(text + length, "(P)", NULL) || ax25_has_pid(frame) ? AX25_COMMAND
                                                                            : AX25_UNMARKED;
    frame->receive_number = scan_field(text, "NR=#", 0) % AX25_MODULO_8;
    frame->send_number = scan_field(text, "NS=#", 0) % AX25_MODULO_8;
    return true;
}

/* NOLINTNEXTLINE(misc-no-recursion): rebuild_ip limits the depth */
static void rebuild_by_pid(Rebuild *rebuild, Writer *writer, uint8_t pid, unsigned depth)
{
    if (pid == AX25_PID_IP) {
        rebuild_ip(rebuild, writer, depth);
    } else if (pid == AX25_PID_ARP) {
        rebuild_arp(rebuild, writer);
    } else if (pid == AX25_PID_NETROM) {
        rebuild_netrom(rebuild, writer, depth);
    } else {
        write_bytes(writer, rebuild->lines->data);
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): rebuild_ip limits the depth */
void rebuild_ax25(Rebuild *rebuild, Writer *writer, unsigned depth)
{
    const char *line = trace_find(rebuild->lines, "AX25: ", NULL);
    Ax25Frame frame = {.modulus = AX25_MODULO_8};
    const char *control =
        scan_path(scan_callsigns(line, &frame.source, &frame.destination), &frame);
    if (!control || !read_control(control, &frame)) {
        rebuild_cut(rebuild, writer);
        return;
    }
    /* NOS does not join segments, and decodes only the first. */
    const bool is_segment = strstr(control, "remain") != NULL;
    frame.pid = is_segment ? AX25_PID_SEGMENT : pid_in(control);
    ax25_write(writer, &frame);
    if (is_segment || (ax25_has_pid(&frame) && frame.pid == 0)) {
        rebuild_cut(rebuild, writer);
    }
    if (ax25_has_pid(&frame)) {
        rebuild_by_pid(rebuild, writer, pid_in(control), depth);
    }
}

/* A parameter's value is shown converted. It means nothing here, so all become one command. */
static void rebuild_kiss(Rebuild *rebuild, Writer *writer)
{
    const char *line = trace_find(rebuild->lines, "KISS:", NULL);
    const bool is_data = scan_anywhere(line, "Data", NULL) != NULL;
    write_u8(writer, (uint8_t)(scan_field(line, "Port #", 0) << 4 | (is_data ? 0 : KISS_HARDWARE)));
    if (is_data) {
        rebuild_ax25(rebuild, writer, 0);
    }
}

static void rebuild_ethernet(Rebuild *rebuild, Writer *writer)
{
    uint32_t length;
    Ethernet header = {0};
    const char *line = scan(trace_find(rebuild->lines, "Ether:", NULL), " len # ", &length);
    const char *type =
        scan(scan_mac(scan(scan_mac(line, &header.source), "->", NULL), &header.destination),
             " type ", NULL);
    header.type = g_strcmp0(type, "IP") == 0    ? ETHERTYPE_IPV4
                  : g_strcmp0(type, "ARP") == 0 ? ETHERTYPE_ARP
                                                : (uint16_t)scan_field(type, "0x$", 0);
    ethernet_write(writer, &header);
    if (header.type == ETHERTYPE_IPV4) {
        rebuild_ip(rebuild, writer, 0);
    } else if (header.type == ETHERTYPE_ARP) {
        rebuild_arp(rebuild, writer);
    } else {
        rebuild_cut(rebuild, writer);
    }
}

static LinkType link_type_of_line(const char *line)
{
    return g_str_has_prefix(line, "KISS:")    ? LINK_KISS
           : g_str_has_prefix(line, "AX25:")  ? LINK_AX25
           : g_str_has_prefix(line, "Ether:") ? LINK_ETHERNET
           : g_str_has_prefix(line, "IP:")    ? LINK_RAW_IP
                                              : LINK_UNKNOWN;
}

bool is_first_header(const char *line)
{
    return link_type_of_line(line) != LINK_UNKNOWN;
}

LinkType rebuild_frame(Rebuild *rebuild)
{
    LinkType type = LINK_UNKNOWN;
    for (const TraceLine *line = rebuild->lines->next;
         type == LINK_UNKNOWN && line < rebuild->lines->end; line++) {
        type = link_type_of_line(line->text);
    }
    if (type == LINK_KISS) {
        rebuild_kiss(rebuild, &rebuild->writer);
    } else if (type == LINK_AX25) {
        rebuild_ax25(rebuild, &rebuild->writer, 0);
    } else if (type == LINK_ETHERNET) {
        rebuild_ethernet(rebuild, &rebuild->writer);
    } else if (type == LINK_RAW_IP) {
        rebuild_ip(rebuild, &rebuild->writer, 0);
    }
    return type;
}
