/* Stands in for a kernel with AX.25, so that the reference router can be tested over radio
 * attachments. It makes the interface gw0, translates its Ethernet to UI frames and back, and runs
 * the router.
 *
 * Usage: ax25_gateway KIND WHERE ADDRESS/BITS BROADCAST-CALL COMMAND...
 *   tty PATH | pty LINK | connect PORT | listen PORT | udp PORT (the harness has PORT + 10)
 *   bpq INTERFACE | bpq-tap TAP, which it opens | ethernet TAP, which it only joins to gw0
 */
#include <arpa/inet.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <unistd.h>

#include "analyzer/live/serial.h"
#include "conformance/harness/medium/tap.h"
#include "conformance/harness/run/isolation.h"
#include "dissector/link/arp.h"
#include "dissector/link/ax25.h"
#include "dissector/link/checksum.h"
#include "dissector/link/kiss.h"

enum {
    SPACE = 4096,
    FIRST_COMMAND_WORD = 5
};

typedef struct {
    const char *kind;
    int radio;
    int tap;
    KissDeframer deframer;
    Callsign own;
    Callsign everyone;
    Callsign station; /* all stations share it, and differ in SSID */
    Mac router;
} Gateway;

static const Mac broadcast = {{0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF}};

static int must(int descriptor, const char *what)
{
    if (descriptor < 0) {
        perror(what);
        _exit(1);
    }
    return descriptor;
}

static int open_socket(const char *kind, const char *where)
{
    const uint16_t port = (uint16_t)g_ascii_strtoull(where, NULL, 10);
    const bool udp = g_str_equal(kind, "udp");
    struct sockaddr_in address = {
        .sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
    const int descriptor = must(socket(AF_INET, udp ? SOCK_DGRAM : SOCK_STREAM, 0), "socket");
    if (!g_str_equal(kind, "connect")) {
        must(bind(descriptor, (struct sockaddr *)&address, sizeof address), "bind");
    }
    if (g_str_equal(kind, "listen")) {
        must(listen(descriptor, 1), "listen");
        return accept(descriptor, NULL, NULL);
    }
    address.sin_port = htons(udp ? port + 10 : port);
    must(connect(descriptor, (struct sockaddr *)&address, sizeof address), "connect");
    return descriptor;
}

static int open_radio(const char *kind, const char *where)
{
    if (g_str_equal(kind, "tty")) {
        return serial_open(where, O_RDWR, 9600);
    }
    if (g_str_equal(kind, "bpq")) {
        return packet_socket_open(where, NULL);
    }
    if (g_str_equal(kind, "bpq-tap") || g_str_equal(kind, "ethernet")) {
        return tap_open(where, NULL);
    }
    if (!g_str_equal(kind, "pty")) {
        return open_socket(kind, where);
    }
    const int master = must(posix_openpt(O_RDWR | O_NOCTTY), "pty");
    must(unlockpt(master), "pty");
    must(serial_open(ptsname(master), O_RDWR, 9600), "pty");
    must(symlink(ptsname(master), where), where);
    return master;
}

static Mac mac_of(Callsign callsign)
{
    return (Mac){{0x02, 0, 0, 0, 0, callsign.ssid}};
}

static Callsign callsign_of(const Gateway *gateway, Mac mac)
{
    Callsign callsign = gateway->station;
    callsign.ssid = mac.octets[MAC_SIZE - 1];
    return mac.octets[0] & 1 ? gateway->everyone : callsign;
}

static void to_radio(const Gateway *gateway, const Ax25Frame *frame)
{
    uint8_t spaces[3][SPACE];
    Writer kiss = writer_on(spaces[0], SPACE);
    Writer bpq = writer_on(spaces[1], SPACE);
    Writer out = writer_on(spaces[2], SPACE);
    write_u8(&kiss, 0);
    ax25_write(&kiss, frame);
    const Bytes ax25 = bytes_after(writer_bytes(&kiss), 1);
    if (g_str_equal(gateway->kind, "udp")) {
        write_bytes(&out, ax25);
        write_le16(&out, checksum_fcs(ax25));
    } else if (g_str_has_prefix(gateway->kind, "bpq")) {
        bpq_write(&bpq, ax25);
        ethernet_write(&out, &(Ethernet){broadcast, gateway->router, .type = ETHERTYPE_BPQ,
                                         .payload = writer_bytes(&bpq)});
    } else {
        kiss_write(&out, writer_bytes(&kiss));
    }
    (void)!write(gateway->radio, out.data, out.length);
}

static void from_router(Gateway *gateway, Bytes bytes)
{
    uint8_t space[SPACE];
    Writer writer = writer_on(space, SPACE);
    Ethernet ethernet;
    Arp arp;
    if (!ethernet_parse(bytes, &ethernet) || ethernet.type == ETHERTYPE_IPV6) {
        return;
    }
    gateway->router = ethernet.source;
    Ax25Frame frame = {.destination = callsign_of(gateway, ethernet.destination),
                       .source = gateway->own,
                       .type = AX25_UI,
                       .pid = AX25_PID_IP,
                       .info = ethernet.payload};
    if (ethernet.type == ETHERTYPE_ARP && arp_parse(ethernet.payload, &arp)) {
        arp.hardware = HARDWARE_AX25;
        arp.sender.callsign = gateway->own;
        arp.target.callsign = callsign_of(gateway, arp.target.mac);
        arp_write(&writer, &arp);
        frame.pid = AX25_PID_ARP;
        frame.info = writer_bytes(&writer);
    }
    to_radio(gateway, &frame);
}

static void to_router(const Gateway *gateway, Bytes bytes)
{
    uint8_t spaces[2][SPACE];
    Writer payload = writer_on(spaces[0], SPACE);
    Writer out = writer_on(spaces[1], SPACE);
    Ax25Frame frame;
    Arp arp;
    if (!ax25_parse_addresses(bytes, &frame) || !ax25_parse_control(&frame, AX25_MODULO_8)) {
        return;
    }
    Ethernet ethernet = {callsign_equal(frame.destination, gateway->own) ? gateway->router
                                                                         : broadcast,
                         mac_of(frame.source), .type = ETHERTYPE_IPV4, .payload = frame.info};
    if (frame.pid == AX25_PID_ARP && arp_parse(frame.info, &arp) && arp.hardware == HARDWARE_AX25) {
        arp.hardware = HARDWARE_ETHERNET;
        arp.sender.mac = mac_of(arp.sender.callsign);
        arp.target.mac = gateway->router;
        arp_write(&payload, &arp);
        ethernet.type = ETHERTYPE_ARP;
        ethernet.payload = writer_bytes(&payload);
    }
    ethernet_write(&out, &ethernet);
    (void)!write(gateway->tap, out.data, out.length);
}

static void from_radio(Gateway *gateway, Bytes bytes)
{
    Ethernet ethernet;
    Bytes frame;
    if (g_str_equal(gateway->kind, "udp")) {
        to_router(gateway,
                  bytes_without_last(bytes, checksum_fcs_holds(bytes) ? FCS_SIZE : bytes.length));
    } else if (!g_str_has_prefix(gateway->kind, "bpq")) {
        while (kiss_deframe(&gateway->deframer, &bytes, &frame)) {
            to_router(gateway, bytes_after(frame, 1));
        }
    } else if (ethernet_parse(bytes, &ethernet) && ethernet.type == ETHERTYPE_BPQ &&
               bpq_parse(ethernet.payload, &frame)) {
        to_router(gateway, frame);
    }
}

int main(int argc, char **argv)
{
    static Gateway gateway;
    Prefix address;
    if (argc <= FIRST_COMMAND_WORD || !prefix_from_text(argv[3], &address) ||
        !callsign_from_text(argv[4], &gateway.everyone)) {
        return 2;
    }
    (void)callsign_from_text("N0DUT-1", &gateway.own);
    (void)callsign_from_text("N0TST", &gateway.station);
    gateway.kind = argv[1];
    gateway.radio = must(open_radio(argv[1], argv[2]), argv[2]);
    gateway.tap = must(tap_open("gw0", NULL), "gw0");
    must(interface_bring_up("gw0", &address, 256, NULL) ? 0 : -1, "gw0");
    if (must(fork(), "fork") == 0) {
        die_with_parent();
        must(execvp(argv[FIRST_COMMAND_WORD], argv + FIRST_COMMAND_WORD), "exec");
    }
    for (;;) {
        uint8_t space[SPACE];
        struct pollfd waits[] = {{gateway.radio, POLLIN, 0}, {gateway.tap, POLLIN, 0}};
        must(poll(waits, COUNT_OF(waits), -1), "poll");
        const ssize_t length = read(waits[0].revents ? gateway.radio : gateway.tap, space, SPACE);
        if (length == 0) {
            _exit(0);
        }
        const Bytes bytes = {space, (size_t)MAX(length, 0)};
        if (g_str_equal(gateway.kind, "ethernet")) {
            (void)!write(waits[0].revents ? gateway.tap : gateway.radio, bytes.data, bytes.length);
        } else {
            (waits[0].revents ? from_radio : from_router)(&gateway, bytes);
        }
    }
}
