/* Real Dire Wolf demodulates audio, and the monitor and tshark read its ports. */
#include <math.h>
#include <stdio.h>

#include "analyzer/monitor/tests/testbed.h"
#include "dissector/link/checksum.h"

#define PAIR "traces/jnos/pair/capture.pcap"
#define SOCKETS "ss -tnaH 'sport = 8000 or sport = 8001' "

enum {
    SAMPLES_PER_BIT = 20,
    SAMPLE_RATE = 1200 * SAMPLES_PER_BIT,
    HDLC_FLAG = 0x7E
};

/* Bell 202: a 0 changes between 1200 and 2200 Hz, and a 1 does not. */
typedef struct {
    FILE *file;
    double phase;
    bool high;
    unsigned ones;
} Modulator;

static void send_bit(Modulator *modem, bool bit)
{
    modem->high ^= !bit;
    for (int i = 0; i < SAMPLES_PER_BIT; i++) {
        modem->phase += 2 * G_PI * (modem->high ? 2200 : 1200) / SAMPLE_RATE;
        const int16_t sample = (int16_t)(8000 * sin(modem->phase));
        REQUIRE(fwrite(&sample, sizeof sample, 1, modem->file) == 1);
    }
}

static void send_octets(Modulator *modem, Bytes octets, bool stuffed)
{
    for (size_t i = 0; i < 8 * octets.length; i++) {
        const bool bit = octets.data[i / 8] >> i % 8 & 1;
        send_bit(modem, bit);
        modem->ones = bit && stuffed ? modem->ones + 1 : 0;
        if (modem->ones == 5) {
            send_bit(modem, false);
            modem->ones = 0;
        }
    }
}

static void write_audio(const Testbed *testbed, const GPtrArray *frames)
{
    g_autofree char *path = g_build_filename(testbed->folder, "audio", NULL);
    uint8_t flags[40];
    memset(flags, HDLC_FLAG, sizeof flags);
    Modulator modem = {.file = fopen(path, "wb")};
    REQUIRE(modem.file);
    for (guint i = 0; i < frames->len; i++) {
        const uint16_t fcs = checksum_fcs(frame_at(frames, i));
        send_octets(&modem, (Bytes){flags, sizeof flags}, false);
        send_octets(&modem, frame_at(frames, i), true);
        send_octets(&modem, (Bytes){(const uint8_t[]){(uint8_t)fcs, (uint8_t)(fcs >> 8)}, FCS_SIZE},
                    true);
        send_octets(&modem, (Bytes){flags, sizeof flags}, false);
    }
    REQUIRE(fclose(modem.file) == 0);
}

/* Dire Wolf reads its audio from a pipe, which stays open until the file `done` appears. */
static void start_direwolf(Testbed *radio, const GPtrArray *frames)
{
    write_audio(radio, frames);
    testbed_start(
        radio,
        "printf '%%s\\n' 'ADEVICE stdin null' 'CHANNEL 0' 'MYCALL N0CALL' 'MODEM 1200' "
        "'AGWPORT 8000' 'KISSPORT 8001' > conf;"
        "await() { until [ -e $1 ] || [ ! -e audio ]; do sleep 0.1; done; }; mkfifo sound;"
        "(await go; cat audio; await done) > sound & exec stdbuf -oL direwolf -t 0 -q hd "
        "-d pn -T %%T -c conf -r %d - < sound",
        SAMPLE_RATE);
    testbed_await_command(radio, "ss -ltn | grep -cE ':800[01] '", "2");
}

/* Dire Wolf gives frames only to a client that it has accepted, and on the AGWPE port only once it
 * has read the 36 octets of the request for them. */
static void await_clients(const Testbed *radio)
{
    testbed_await_command(radio, SOCKETS "| grep -c ESTAB", "4");
    testbed_await_command(radio, SOCKETS "-i | grep -c 'bytes_received:36 '", "2");
    testbed_await_command(radio, SOCKETS "| awk '{ n += $2 } END { print \"unread\", n }'",
                          "unread 0");
    testbed_await_idle(radio, "direwolf");
}

TEST(the_monitor_and_tshark_decode_rspf_from_both_ports)
{
    static const char *const sources[] = {"kiss://127.0.0.1:8001", "agw://127.0.0.1:8000"};
    static const char *const interfaces[] = {"rspf-kiss", "rspf-agw"};
    g_autoptr(GPtrArray) frames = radio_frames_of(PAIR);
    g_autoptr(Testbed) radio = testbed_new();
    Testbed *monitors[] = {testbed_new(), testbed_new()};
    Testbed *sharks[] = {testbed_new(), testbed_new()};
    start_direwolf(radio, frames);
    for (size_t i = 0; i < COUNT_OF(sources); i++) {
        testbed_start(monitors[i], "exec rspfscope monitor --json -w rec.pcapng %s", sources[i]);
        testbed_await_text(monitors[i], "err", "listening");
        testbed_start(sharks[i],
                      "mkdir extcap; ln -s \"$(command -v rspfscope)\" extcap; export "
                      "WIRESHARK_CONFIG_DIR=$PWD;"
                      "tshark -D > list; exec tshark -i %s -c %u -w - > rec.pcapng",
                      interfaces[i], frames->len);
    }
    await_clients(radio);
    run_free(testbed_run(radio, "touch go"));
    for (size_t i = 0; i < COUNT_OF(sources); i++) {
        testbed_await_frames(monitors[i], "rec.pcapng", frames->len);
        CHECK_NUMBER(testbed_stop(monitors[i], SIGTERM), 0);
        json_auto_t *events = testbed_events(monitors[i]);
        check_same_as_file(find_by(events, "event", "summary"), PAIR);

        CHECK_NUMBER(testbed_stop(sharks[i], 0), 0);
        CHECK_CONTAINS(testbed_read(sharks[i], "list"),
                       "rspf-serial (Packet radio: serial KISS TNC)");
        g_autofree char *path = g_build_filename(sharks[i]->folder, "rec.pcapng", NULL);
        g_autoptr(GPtrArray) captured = radio_frames_of(path);
        for (guint j = 0; CHECK_NUMBER(captured->len, frames->len) && j < frames->len; j++) {
            CHECK_BYTES(frame_at(captured, j), frame_at(frames, j));
        }
        testbed_free(monitors[i]);
        testbed_free(sharks[i]);
    }
    /* Dire Wolf marks what it transmits with L or H after the channel. */
    CHECK_CONTAINS(testbed_read(radio, "out"), "N0AAA-1>QST");
    CHECK(!strstr(testbed_read(radio, "out"), "[0L]") &&
          !strstr(testbed_read(radio, "out"), "[0H]"));
    run_free(testbed_run(radio, "touch done"));
    (void)testbed_stop(radio, 0);
    /* What it printed is a capture too. */
    g_autofree char *log = g_build_filename(radio->folder, "out", NULL);
    g_autoptr(GPtrArray) dumped = radio_frames_of(log);
    for (guint i = 0; CHECK_NUMBER(dumped->len, frames->len) && i < frames->len; i++) {
        CHECK_BYTES(frame_at(dumped, i), frame_at(frames, i));
    }
}

TEST(the_extcap_says_why_it_cannot_capture)
{
    g_autoptr(Testbed) testbed = testbed_new();
    g_autoptr(Run) refused = testbed_run(
        testbed,
        "rspfscope --capture --extcap-interface rspf-kiss --fifo out --port 9 --log-level=x");
    CHECK_CONTAINS(refused->err, "kiss://127.0.0.1:9: cannot connect");
    CHECK_NUMBER(refused->status, 2);
    g_autoptr(Run) settings =
        testbed_run(testbed, "rspfscope --extcap-config --extcap-interface rspf-serial");
    CHECK_CONTAINS(settings->out, "{call=--baud}");
    CHECK(strstr(settings->out, "key a transmitter") && !strstr(settings->out, "default=/dev"));
    g_autoptr(Run) unnamed =
        testbed_run(testbed, "rspfscope --capture --extcap-interface rspf-serial --fifo out");
    CHECK_CONTAINS(unnamed->err, "There is no default");
}
