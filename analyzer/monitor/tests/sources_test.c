/* A recording of real routers goes through each kind of source, with one loss of the connection. */
#include <arpa/inet.h>
#include <fcntl.h>
#include <linux/if_tun.h>
#include <net/if.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "analyzer/monitor/tests/testbed.h"
#include "dissector/link/agwpe.h"
#include "dissector/link/checksum.h"
#include "dissector/link/ethernet.h"

#define MONITOR "exec rspfscope monitor --json -w rec.pcapng "

enum {
    SPACE = 2048
};

static void check_nothing_came(int descriptor)
{
    uint8_t octet;
    CHECK(poll(&(struct pollfd){descriptor, POLLIN, 0}, 1, 0) == 0 ||
          read(descriptor, &octet, 1) <= 0);
}

static void finish(Testbed *testbed, guint frames, int outages)
{
    testbed_await_frames(testbed, "rec.pcapng", frames);
    CHECK_NUMBER(testbed_stop(testbed, SIGTERM), 0);
    json_auto_t *events = testbed_events(testbed);
    int ups = 0;
    for (size_t i = 0; i < json_array_size(events); i++) {
        ups += g_str_equal(text_at(json_array_get(events, i), "state"), "up");
    }
    CHECK_NUMBER(ups, 1 + outages);
    CHECK_NUMBER(number_at(find_by(events, "event", "router"), "frame"), 1);
    CHECK_NUMBER(number_at(find_by(events, "event", "summary"), "frame"), frames);
    check_same_as_file(find_by(events, "event", "summary"), RECORDING);
}

TEST(kiss_over_tcp)
{
    g_autoptr(Testbed) testbed = testbed_new();
    g_autoptr(GPtrArray) frames = radio_frames_of(RECORDING);
    Random random = {1};
    const guint half = frames->len / 2;
    const int listener = listen_on(8001);
    testbed_start(testbed, MONITOR "kiss://localhost:8001");
    int tnc = accept_soon(listener);
    write_kiss(tnc, frames, 0, half, &random);
    write_in_pieces(tnc, hex("c0 00 a2 a6 a8 db"), &random); /* cut off by the loss */
    check_nothing_came(tnc);
    close(tnc);
    tnc = accept_soon(listener);
    write_kiss(tnc, frames, half, frames->len, &random);
    finish(testbed, frames->len, 1);
    CHECK_CONTAINS(testbed_read(testbed, "err"),
                   "lacks the frames that the TNC's other clients send");
    check_nothing_came(tnc);
    close(tnc);
    close(listener);
}

static int serve_agwpe(int listener, const GPtrArray *frames, guint from, guint to, Random *random)
{
    uint8_t request[AGWPE_HEADER_SIZE];
    const int server = accept_soon(listener);
    REQUIRE(recv(server, request, sizeof request, MSG_WAITALL) == sizeof request);
    CHECK_BYTES(
        ((Bytes){request, sizeof request}),
        hex("00000000 6b000000 00000000000000000000 00000000000000000000 00000000 00000000"));
    g_autoptr(GByteArray) stream = g_byte_array_new();
    for (guint i = from; i < to; i++) {
        uint8_t spaces[2][SPACE];
        Writer data = writer_on(spaces[0], SPACE);
        Writer message = writer_on(spaces[1], SPACE);
        write_u8(&data, 0);
        write_bytes(&data, frame_at(frames, i));
        agwpe_write(&message, &(AgwpeMessage){0, AGWPE_RAW_FRAME, writer_bytes(&data)});
        static const size_t reserved[] = {1, 2, 3, 5, 7, 32, 33, 34, 35};
        for (size_t j = 0; j < COUNT_OF(reserved); j++) {
            message.data[reserved[j]] = (uint8_t)random_next(random);
        }
        g_byte_array_append(stream, message.data, (guint)message.length);
    }
    write_in_pieces(server, (Bytes){stream->data, stream->len}, random);
    return server;
}

TEST(agwpe)
{
    g_autoptr(Testbed) testbed = testbed_new();
    g_autoptr(GPtrArray) frames = radio_frames_of(RECORDING);
    Random random = {2};
    const int listener = listen_on(8000);
    testbed_start(testbed, MONITOR "agw://127.0.0.1");
    int server = serve_agwpe(listener, frames, 0, frames->len / 2, &random);
    write_in_pieces(server, hex("00000000 4b00"), &random);
    check_nothing_came(server);
    close(server);
    server = serve_agwpe(listener, frames, frames->len / 2, frames->len, &random);
    finish(testbed, frames->len, 1);
    check_nothing_came(server);
    close(server);
    close(listener);
}

static int plug_in_tnc(const Testbed *testbed)
{
    const int master = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
    REQUIRE(master >= 0 && unlockpt(master) == 0);
    run_free(testbed_run(testbed, "ln -s %s tnc", ptsname(master)));
    return master;
}

/* The link goes first: once the pty is closed, any other program may be given its name. */
static void unplug_tnc(const Testbed *testbed, int master)
{
    run_free(testbed_run(testbed, "rm tnc"));
    close(master);
}

/* The second pty belongs to root, which the monitor has given up by then. */
TEST(a_serial_tnc)
{
    g_autoptr(Testbed) testbed = testbed_new();
    g_autoptr(GPtrArray) frames = radio_frames_of(RECORDING);
    Random random = {3};
    const guint half = frames->len / 2;
    int tnc = plug_in_tnc(testbed);
    testbed_start(testbed, MONITOR "serial:tnc:19200");
    testbed_await_text(testbed, "err", "listening");
    write_in_pieces(tnc, bytes_of_string("cmd: KISS ON\r\n"), &random);
    write_kiss(tnc, frames, 0, half, &random);
    testbed_await_frames(testbed, "rec.pcapng", half);
    check_nothing_came(tnc);
    unplug_tnc(testbed, tnc);
    testbed_await_text(testbed, "err", "cannot open tnc");
    tnc = plug_in_tnc(testbed);
    testbed_await_text(testbed, "err", "listening again");
    write_kiss(tnc, frames, half, frames->len, &random);
    finish(testbed, frames->len, 1);
    check_nothing_came(tnc);
    close(tnc);
}

static void check_refused_as_held(const Testbed *testbed, int router)
{
    g_autoptr(Run) refused = testbed_run(testbed, "rspfscope monitor serial:tnc:19200");
    g_autofree char *holder = g_strdup_printf("(process %d)", getpid());
    CHECK_NUMBER(refused->status, 2);
    CHECK_CONTAINS(refused->err, "is in use by analyzer.monito");
    CHECK_CONTAINS(refused->err, holder);
    struct termios settings;
    CHECK(tcgetattr(router, &settings) == 0 && cfgetispeed(&settings) == B38400);
}

TEST(a_serial_port_that_a_router_has_locked_is_refused)
{
    g_autoptr(Testbed) testbed = testbed_new();
    const int tnc = plug_in_tnc(testbed);
    const int router = open(ptsname(tnc), O_RDWR | O_NOCTTY | O_CLOEXEC);
    REQUIRE(flock(router, LOCK_EX) == 0);
    check_refused_as_held(testbed, router);
    REQUIRE(flock(router, LOCK_UN) == 0 && ioctl(router, TIOCEXCL) == 0);
    check_refused_as_held(testbed, router);
    close(router);
    unplug_tnc(testbed, tnc);
}

TEST(a_serial_port_that_a_router_merely_has_open_is_refused)
{
    g_autoptr(Testbed) testbed = testbed_new();
    const int tnc = plug_in_tnc(testbed);
    g_autoptr(Run) result =
        testbed_run(testbed, "exec 3< tnc; timeout 60 rspfscope monitor serial:tnc 3<&-; exit");
    CHECK_NUMBER(result->status, 2);
    CHECK_CONTAINS(result->err, "tnc is in use by ");
    unplug_tnc(testbed, tnc);
}

TEST(a_uucp_lock_is_honoured_while_its_process_lives)
{
    static const char *const prefixes[] = {"", "pts_", "pts"};
    for (size_t i = 0; i < COUNT_OF(prefixes); i++) {
        g_autoptr(Testbed) testbed = testbed_new();
        const int tnc = plug_in_tnc(testbed);
        g_autoptr(Run) result = testbed_run(
            testbed,
            "unshare -m sh -c 'mount -t tmpfs none /var/lock; lock=/var/lock/LCK..%s$(basename %s);"
            "printf \"%%10d\\n\" $$ > $lock; rspfscope monitor serial:tnc; echo $?;"
            "sh -c \"echo \\$\\$\" > $lock; rspfscope monitor serial:tnc 2> err & "
            "until [ -s err ]; do sleep 0.05; done; kill $!; wait; cat err'",
            prefixes[i], ptsname(tnc));
        CHECK_CONTAINS(result->err, "tnc is in use by sh (process");
        CHECK(g_str_has_prefix(result->out, "2\n") && strstr(result->out, "serial:tnc: listening"));
        unplug_tnc(testbed, tnc);
    }
}

TEST(a_serial_port_is_left_as_it_was_found)
{
    static const char *const commands[] = {
        "rspfscope monitor serial:tnc:1200",
        "rspfscope --capture --extcap-interface rspf-serial --fifo rec --device tnc --baud 1200"};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        g_autoptr(Testbed) testbed = testbed_new();
        const int tnc = plug_in_tnc(testbed);
        struct termios before = {0};
        struct termios settings = {0};
        REQUIRE(tcgetattr(tnc, &before) == 0);
        testbed_start(testbed, "exec %s", commands[i]);
        for (const gint64 since = g_get_monotonic_time(); cfgetispeed(&settings) != B1200;) {
            REQUIRE(keep_waiting(since) && tcgetattr(tnc, &settings) == 0);
        }
        CHECK_NUMBER(testbed_stop(testbed, SIGTERM), 0);
        REQUIRE(tcgetattr(tnc, &settings) == 0);
        CHECK(settings.c_cflag == before.c_cflag && settings.c_lflag == before.c_lflag);
        unplug_tnc(testbed, tnc);
    }
}

TEST(axudp)
{
    g_autoptr(Testbed) testbed = testbed_new();
    g_autoptr(GPtrArray) frames = radio_frames_of(RECORDING);
    const struct sockaddr_in to = {
        .sin_family = AF_INET, .sin_port = htons(10093), .sin_addr = {htonl(INADDR_LOOPBACK)}};
    testbed_start(testbed, MONITOR "axudp://:10093");
    testbed_await_command(testbed, "ss -lun", "127.0.0.1:10093");
    /* There is no connection to lose, but the peer may come back from another port. */
    for (guint part = 0; part < 2; part++) {
        const int peer = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
        REQUIRE(connect(peer, (const struct sockaddr *)&to, sizeof to) == 0 &&
                write(peer, "Keepalive", 9) == 9);
        for (guint i = part * frames->len / 2; i < (part + 1) * frames->len / 2; i++) {
            uint8_t space[SPACE];
            Writer datagram = writer_on(space, SPACE);
            write_bytes(&datagram, frame_at(frames, i));
            write_le16(&datagram, checksum_fcs(frame_at(frames, i)));
            REQUIRE(write(peer, space, datagram.length) > 0);
            g_usleep(2000);
        }
        testbed_await_frames(testbed, "rec.pcapng", (part + 1) * frames->len / 2);
        check_nothing_came(peer);
        close(peer);
    }
    finish(testbed, frames->len, 0);
}

static int make_tap(const Testbed *testbed)
{
    struct ifreq request = {.ifr_name = "bpq0", .ifr_flags = IFF_TAP | IFF_NO_PI};
    const int tap = open("/dev/net/tun", O_RDWR | O_CLOEXEC);
    REQUIRE(tap >= 0 && ioctl(tap, TUNSETIFF, &request) == 0);
    run_free(testbed_run(testbed, "ip link set bpq0 up"));
    return tap;
}

static void write_bpq(int tap, const GPtrArray *frames, guint from, guint to)
{
    for (guint i = from; i < to; i++) {
        uint8_t space[SPACE];
        Writer frame = writer_on(space, SPACE);
        write_bytes(&frame, hex("ffffffffffff 020000000001 08ff"));
        bpq_write(&frame, frame_at(frames, i));
        REQUIRE(write(tap, space, frame.length) > 0);
        g_usleep(2000);
    }
}

TEST(a_network_interface)
{
    g_autoptr(Testbed) testbed = testbed_new();
    g_autoptr(GPtrArray) frames = radio_frames_of(RECORDING);
    int tap = make_tap(testbed);
    testbed_start(testbed, MONITOR "bpq0");
    testbed_await_text(testbed, "err", "listening");
    write_bpq(tap, frames, 0, frames->len / 2);
    testbed_await_frames(testbed, "rec.pcapng", frames->len / 2);
    check_nothing_came(tap);
    close(tap);
    testbed_await_text(testbed, "err", "trying again");
    tap = make_tap(testbed);
    testbed_await_text(testbed, "err", "listening again");
    write_bpq(tap, frames, frames->len / 2, frames->len);
    finish(testbed, frames->len, 1);
    check_nothing_came(tap);
    close(tap);
}

TEST(all_interfaces_at_once)
{
    g_autoptr(Testbed) testbed = testbed_new();
    g_autoptr(GPtrArray) frames = radio_frames_of(RECORDING);
    const int tap = make_tap(testbed);
    testbed_start(testbed, MONITOR "any");
    testbed_await_text(testbed, "err", "listening");
    write_bpq(tap, frames, 0, frames->len);
    finish(testbed, frames->len, 0);
    check_nothing_came(tap);
    close(tap);
}

/* A ring of blocks would lose all but 32 of these, which come slower than its timeout. */
TEST(frames_that_came_during_a_stall_are_all_there_with_their_own_times)
{
    enum {
        FRAMES = 45,
        MICROSECONDS_APART = 70000
    };
    g_autoptr(Testbed) testbed = testbed_new();
    g_autoptr(GPtrArray) frames = radio_frames_of(RECORDING);
    const int tap = make_tap(testbed);
    testbed_start(testbed, MONITOR "bpq0");
    testbed_await_text(testbed, "err", "listening");
    REQUIRE(kill(testbed->monitor, SIGSTOP) == 0);
    for (guint i = 0; i < FRAMES; i++) {
        write_bpq(tap, frames, i, i + 1);
        g_usleep(MICROSECONDS_APART);
    }
    REQUIRE(kill(testbed->monitor, SIGCONT) == 0);
    testbed_await_frames(testbed, "rec.pcapng", FRAMES);
    CHECK_NUMBER(testbed_stop(testbed, SIGTERM), 0);
    g_autoptr(Run) last =
        testbed_run(testbed, "tshark -r rec.pcapng -T fields -e frame.time_relative | tail -1");
    CHECK(g_ascii_strtod(last->out, NULL) * G_USEC_PER_SEC >
          (FRAMES - 2) * MICROSECONDS_APART * 0.9);
    close(tap);
}

TEST(frames_that_libpcap_dropped_are_reported)
{
    g_autoptr(Testbed) testbed = testbed_new();
    const int tap = make_tap(testbed);
    uint8_t frame[1500] = {0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 2};
    testbed_start(testbed, "exec rspfscope monitor -w rec.pcapng bpq0");
    testbed_await_text(testbed, "err", "listening");
    REQUIRE(kill(testbed->monitor, SIGSTOP) == 0);
    for (int i = 0; i < 20000; i++) {
        REQUIRE(write(tap, frame, sizeof frame) > 0);
    }
    REQUIRE(kill(testbed->monitor, SIGCONT) == 0);
    testbed_await_text(testbed, "err", "libpcap dropped");
    REQUIRE(write(tap, frame, sizeof frame) > 0);
    testbed_await_command(testbed, "tr -cs '[:print:]' ' ' < rec.pcapng | tail -c 200",
                          "rspfscope-outage 1 end bpq0");
    CHECK_NUMBER(testbed_stop(testbed, SIGINT), 0);
    CHECK_CONTAINS(testbed_read(testbed, "err"), "frames, but no RSPF (IP protocol 73).");
    close(tap);
}

TEST(a_replay_keeps_the_captures_own_times)
{
    g_autoptr(Testbed) testbed = testbed_new();
    testbed_start(testbed, MONITOR "--speed 200 $TRACES/jnos/diamond/capture.pcap");
    CHECK_NUMBER(testbed_stop(testbed, 0), 0);
    json_auto_t *events = testbed_events(testbed);
    json_auto_t *file = run_json("rspfscope --json " RECORDING);
    const json_t *summary = find_by(events, "event", "summary");
    check_same_as_file(summary, RECORDING);
    CHECK(json_equal(json_object_get(summary, "routers"), json_object_get(file, "routers")));
    CHECK(json_equal(json_object_get(summary, "capture"), json_object_get(file, "capture")));
}

/* The program is not even linked with the calls that send a frame or a datagram. */
TEST(the_program_cannot_send)
{
    g_autoptr(Run) imports =
        run("nm -D --undefined-only \"$(command -v rspfscope)\" | tr '@\\n' '  '");
    CHECK_CONTAINS(imports->out, " pcap_dispatch ");
    static const char *const senders[] = {" pcap_inject ", " pcap_sendpacket ", " send ",
                                          " sendto "};
    for (size_t i = 0; i < COUNT_OF(senders); i++) {
        test_context("%s", senders[i]);
        CHECK(!strstr(imports->out, senders[i]));
    }
}
