/* The live pipeline on a simulated clock: outages, findings that clear, and a year's memory. */
#include <malloc.h>

#include "analyzer/capture/files/outage.h"
#include "analyzer/monitor/live_analysis.h"
#include "analyzer/report/events.h"
#include "analyzer/report/findings.h"
#include "analyzer/tests/program.h"
#include "dissector/rspf/envelope.h"

#define MINUTE (60 * SECOND)
#define DAY (1440 * MINUTE)

enum {
    RING = 6,
    SPACE = 512
};

/* Routers in a ring, in two halves that are heard on different interfaces. */
typedef struct {
    LiveAnalysis *live;
    GString *log; /* NULL if events are not kept */
    Time now;
    uint32_t addresses[RING]; /* 0 for a router that is off the air */
    uint16_t counters[RING];
    uint16_t sequences[RING];
    bool unheard[2];
} Ring;

static const Interface interfaces[] = {{LINK_AX25, 0, "east", 0, 0}, {LINK_AX25, 1, "west", 0, 1}};

static void on_change(void *context, const Network *network, const Change *change)
{
    const Ring *ring = context;
    if (ring->log) {
        change_append(ring->log, &(Output){0}, network, change);
        g_string_append_c(ring->log, '\n');
    }
}

static void on_finding(void *context, const Finding *finding)
{
    const Ring *ring = context;
    if (ring->log) {
        finding_append(ring->log, &(Output){0}, ring->live->analysis->network, finding);
        g_string_append_c(ring->log, '\n');
    }
}

static void on_warning(void *context, const char *text)
{
    (void)context;
    CHECK_TEXT(text, "");
}

static void ring_start(Ring *ring, Time forget_after, GString *log)
{
    *ring = (Ring){.log = log, .now = 20000 * DAY};
    ring->live = live_analysis_new((LiveSettings){
        NULL, {0}, forget_after, on_change, on_finding, NULL, on_warning, ring, NULL, NULL});
    for (uint32_t i = 0; i < RING; i++) {
        ring->addresses[i] = 0x2C800001 + i;
    }
}

static void transmit(Ring *ring, guint place, Bytes rspf)
{
    uint8_t spaces[2][SPACE];
    Writer datagram = writer_on(spaces[0], SPACE);
    Writer octets = writer_on(spaces[1], SPACE);
    g_autofree char *call = g_strdup_printf("N%05X", ring->addresses[place] & 0xFFFFF);
    Ax25Frame ax25 = {.destination = {"QST   ", 0}, .type = AX25_UI, .pid = AX25_PID_IP};
    REQUIRE(callsign_from_text(call, &ax25.source));
    ipv4_write(&datagram, &(Ipv4){ring->addresses[place], 0x2CFFFFFF, ++ring->counters[place],
                                  .protocol = IP_PROTOCOL_RSPF, .ttl = 1, .payload = rspf});
    ax25.info = writer_bytes(&datagram);
    ax25_write(&octets, &ax25);
    Frame frame = {0,
                   ring->now,
                   true,
                   &interfaces[place * 2 / RING],
                   writer_bytes(&octets),
                   (uint32_t)octets.length,
                   DIRECTION_UNKNOWN,
                   false};
    if (!ring->unheard[place * 2 / RING]) {
        live_analysis_number(ring->live, &frame);
        live_analysis_add(ring->live, &frame, NULL);
    }
}

/* Each lists its two neighbours, with a horizon that needs no relay. */
static void speak(Ring *ring, guint place, bool with_update)
{
    uint8_t spaces[2][SPACE];
    Writer body = writer_on(spaces[0], SPACE);
    Writer packet = writer_on(spaces[1], SPACE);
    const RspfSender sender = {ring->addresses[place], 0x2CFFFFFF, 22, RSPF_CHECKSUM_PSEUDO_HEADER};
    rspf_write_hello(&packet, &sender,
                     &(RspfHello){sender.source, ring->counters[place] + 1, 1, {0}});
    transmit(ring, place, writer_bytes(&packet));
    RspfEntry entries[2];
    size_t count = 0;
    for (guint step = 1; step < RING && with_update; step += RING - 2) {
        entries[count] =
            (RspfEntry){ring->addresses[(place + step) % RING], IPV4_HOST_BITS, 5, 1, 0};
        count += entries[count].address != 0;
    }
    if (count > 0) {
        const RspfBulletin header = {.router = sender.source, .sequence = ++ring->sequences[place]};
        rspf_write_bulletin(&body, &header, entries, count, true);
        packet.length = 0;
        rspf_write_fragment(
            &packet, &sender,
            &(RspfFragment){1, 1, RSPF_SYNC_AT_START, 1, header.sequence, writer_bytes(&body)});
        transmit(ring, place, writer_bytes(&packet));
    }
}

/* Hellos every 15 minutes, and updates every 30. */
static void ring_run(Ring *ring, Time duration)
{
    for (const Time end = ring->now + duration; ring->now < end; ring->now += 15 * MINUTE / RING) {
        const Time turn = ring->now / (15 * MINUTE / RING);
        live_analysis_advance(ring->live, ring->now);
        if (ring->addresses[turn % RING] != 0) {
            speak(ring, (guint)(turn % RING), turn / RING % 2 == 0);
        }
    }
}

static char *log_of_outage(bool marked)
{
    Ring ring;
    GString *log = g_string_new(NULL);
    ring_start(&ring, 7 * DAY, log);
    ring_run(&ring, DAY / 4);
    g_string_truncate(log, 0);
    for (int hearing = 0; hearing <= 1; hearing++) {
        ring.unheard[1] = !hearing;
        if (marked) {
            network_set_hearing(ring.live->analysis->network, "west", hearing);
        }
        ring_run(&ring, DAY / 4);
    }
    live_analysis_free(ring.live);
    return g_string_free(log, false);
}

TEST(our_own_outage_is_not_blamed_on_the_routers)
{
    g_autofree char *unmarked = log_of_outage(false);
    CHECK_CONTAINS(unmarked, "44.128.0.5 (N00005): silent");
    CHECK_CONTAINS(unmarked, "suspect");
    CHECK_CONTAINS(unmarked, "high-loss");
    g_autofree char *marked = log_of_outage(true);
    CHECK_CONTAINS(marked, "44.128.0.5 (N00005): not heard, but the monitor was not listening");
    CHECK_CONTAINS(marked, "44.128.0.5 (N00005): heard again");
    test_context("%s", marked);
    CHECK(!strstr(marked, "silent") && !strstr(marked, "suspect") && !strstr(marked, "finding"));
}

TEST(a_restart_while_the_receiver_is_deaf_is_no_fault)
{
    Ring ring;
    g_autoptr(GString) log = g_string_new(NULL);
    ring_start(&ring, 7 * DAY, log);
    ring_run(&ring, 2 * DAY);
    g_string_truncate(log, 0);
    ring.unheard[0] = ring.unheard[1] = true;
    ring.counters[2] = ring.sequences[2] = 0;
    ring_run(&ring, DAY);
    ring.unheard[0] = ring.unheard[1] = false;
    ring_run(&ring, DAY / 4);
    live_analysis_free(ring.live);
    CHECK_CONTAINS(log->str, "router-restarted");
    CHECK(!strstr(log->str, "finding   error") && !strstr(log->str, "finding   warning"));
}

TEST(a_recordings_marks_of_an_outage_are_read_back)
{
    uint8_t space[SPACE];
    Writer options = writer_on(space, SPACE);
    g_autofree char *comment = outage_comment("kiss://tnc:8001", true);
    write_bytes(&options, hex("0100 0100 78000000 0100"));
    write_le16(&options, (uint16_t)strlen(comment));
    write_text(&options, comment);
    write_bytes(&options, bytes_first(hex("000000"), pcapng_padding(strlen(comment))));
    Reader reader = reader_on(writer_bytes(&options));
    Outage outage;
    REQUIRE(outage_next(&reader, false, &outage));
    CHECK_TEXT(comment, "rspfscope-outage 1 end kiss://tnc:8001");
    CHECK_TEXT(outage.interface, "kiss://tnc:8001");
    CHECK(outage.over && !outage_next(&reader, false, &outage));
}

TEST(a_finding_is_raised_held_while_it_is_true_and_cleared)
{
    Ring ring;
    g_autoptr(GString) log = g_string_new(NULL);
    ring_start(&ring, 7 * DAY, log);
    ring_run(&ring, DAY / 4);
    const uint32_t address = ring.addresses[1];
    ring.addresses[1] = 0;
    ring_run(&ring, DAY);
    CHECK_CONTAINS(log->str, "finding   warning link-lost: 44.128.0.1 (N00001)");
    CHECK(!strstr(log->str, "cleared   warning link-lost"));
    ring.addresses[1] = address;
    ring_run(&ring, DAY / 4);
    CHECK_CONTAINS(log->str, "cleared   warning link-lost: 44.128.0.1 (N00001)");
    live_analysis_free(ring.live);
}

#ifdef __SANITIZE_ADDRESS__
size_t sanitizer_octets(void) __asm__("__sanitizer_get_current_allocated_bytes");
#define OCTETS_IN_USE sanitizer_octets()
#else
#define OCTETS_IN_USE (mallinfo2().uordblks + mallinfo2().hblkhd)
#endif

/* Each day one router gives way to another that was never heard before. Returns the most memory in
 * use in the last month, less the most in the second. */
static int64_t growth_over(int days, Time forget_after)
{
    Ring ring;
    size_t peaks[2] = {0};
    ring_start(&ring, forget_after, NULL);
    for (int day = 0; day < days; day++) {
        ring.addresses[day % RING] = 0x2C810000 + (uint32_t)day;
        ring.counters[day % RING] = ring.sequences[day % RING] = 0;
        ring_run(&ring, DAY);
        if (day / 30 == 1 || day >= days - 30) {
            peaks[day / 30 != 1] = MAX(peaks[day / 30 != 1], OCTETS_IN_USE);
        }
    }
    (void)printf("%d days, %u frames: %zu octets in use, and then %zu ", days, ring.live->frames,
                 peaks[0], peaks[1]);
    live_analysis_free(ring.live);
    return (int64_t)peaks[1] - (int64_t)peaks[0];
}

TEST(a_year_of_routers_coming_and_going_leaves_memory_flat)
{
    enum {
        FLAT = 16 * 1024
    };
    CHECK(growth_over(365, 7 * DAY) < FLAT);
    CHECK(growth_over(90, 1000 * DAY) > FLAT);
}
