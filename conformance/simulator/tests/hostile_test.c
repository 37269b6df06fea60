/* What anyone with a transmitter can send, under a cap on memory and on processor time. */
#include <glib/gstdio.h>
#include <pcap/pcap.h>
#include <unistd.h>

#include "analyzer/tests/program.h"
#include "conformance/simulator/radio.h"
#include "dissector/rspf/envelope.h"

/* The sanitizer needs a vast address space, so it keeps its own cap. */
#ifdef __SANITIZE_ADDRESS__
#define CAPPED "ulimit -t 600; export ASAN_OPTIONS=quarantine_size_mb=16:hard_rss_limit_mb=1536; "
#else
#define CAPPED "ulimit -t 120; ulimit -v 524288; "
#endif

enum {
    FORGERIES = 1000000,
    SPACE = 2000,
    CROWD = 2000
};

typedef void Forger(Writer *packet, RspfSender *sender, uint32_t number);

static uint32_t forged(uint32_t number)
{
    return UINT32_C(0x2C100000) + number;
}

static void dump(pcap_dumper_t *file, Forger *forge, uint32_t number)
{
    uint8_t spaces[3][SPACE];
    Writer packet = writer_on(spaces[0], SPACE);
    Writer datagram = writer_on(spaces[1], SPACE);
    Writer frame = writer_on(spaces[2], SPACE);
    RspfSender sender = {radio_address(0), UINT32_C(0x2CFFFFFF), 22, RSPF_CHECKSUM_PSEUDO_HEADER};
    forge(&packet, &sender, number);
    ipv4_write(&datagram, &(Ipv4){.source = sender.source,
                                  .destination = sender.destination,
                                  .id = (uint16_t)number,
                                  .protocol = IP_PROTOCOL_RSPF,
                                  .ttl = 1,
                                  .payload = writer_bytes(&packet)});
    /* An address keeps its callsign, or it would be followed no further. */
    const uint32_t station =
        sender.source == radio_address(0) ? 0 : (sender.source - forged(0)) % RADIO_STATIONS;
    radio_write_frame(&frame, station, RADIO_BROADCAST, writer_bytes(&datagram));
    const struct pcap_pkthdr header = {
        {1700000000 + number / 10, 0}, (uint32_t)frame.length, (uint32_t)frame.length};
    pcap_dump((u_char *)file, &header, frame.data);
}

static Run *run_on(const char *command, Forger *forge, uint32_t count)
{
    g_autofree char *path = NULL;
    close(g_file_open_tmp("rspfscope-XXXXXX", &path, NULL));
    pcap_t *handle = pcap_open_dead(DLT_AX25_KISS, SPACE);
    pcap_dumper_t *file = pcap_dump_open(handle, path);
    REQUIRE(file);
    for (uint32_t number = 0; number < count; number++) {
        dump(file, forge, number);
    }
    pcap_dump_close(file);
    pcap_close(handle);
    Run *result = run(CAPPED "rspfscope %s %s", command, path);
    (void)g_unlink(path);
    CHECK_NUMBER(result->status, 0);
    return result;
}

/* The summary includes the audit. */
static Run *summarise(Forger *forge, uint32_t count)
{
    return run_on("", forge, count);
}

static void check_said_once(const Run *result, const char *warning)
{
    const char *first = strstr(result->err, warning);
    CHECK_CONTAINS(result->err, warning);
    CHECK(!first || !strstr(first + 1, warning));
}

static void forge_hello(Writer *packet, RspfSender *sender, uint32_t number)
{
    sender->source = forged(number);
    rspf_write_hello(packet, sender, &(RspfHello){.router = forged(number), .counter = 1});
}

TEST(a_million_routers_say_hello)
{
    g_autoptr(Run) result = summarise(forge_hello, FORGERIES);
    check_said_once(result, "the table of routers is full");
    CHECK_CONTAINS(result->out, "1000000 frames read");
}

/* Twenty origins in each, which list their forerunner and a stranger. */
static void forge_bulletins(Writer *packet, RspfSender *sender, uint32_t number)
{
    uint8_t space[SPACE];
    Writer body = writer_on(space, SPACE);
    for (uint32_t origin = 20 * number; origin < 20 * (number + 1); origin++) {
        const RspfEntry entries[] = {{forged(origin - 1), 32, 1, 31, 0},
                                     {forged(origin + FORGERIES), 32, 1, 31, 0}};
        rspf_write_bulletin(&body, &(RspfBulletin){.router = forged(origin), .sequence = 1},
                            entries, COUNT_OF(entries), true);
    }
    rspf_write_fragment(
        packet, sender,
        &(RspfFragment){1, 1, RSPF_SYNC_AT_START, 20, (uint16_t)number, writer_bytes(&body)});
}

TEST(one_router_relays_a_million_origins)
{
    g_autoptr(Run) result = summarise(forge_bulletins, FORGERIES / 20);
    check_said_once(result, "the table of links is full");
}

static void write_envelope(Writer *packet, const RspfSender *sender, const RspfBulletin *header,
                           const RspfEntry *entries, size_t count)
{
    uint8_t space[SPACE];
    Writer body = writer_on(space, SPACE);
    rspf_write_bulletin(&body, header, entries, count, true);
    rspf_write_fragment(
        packet, sender,
        &(RspfFragment){1, 1, RSPF_SYNC_AT_START, 1, header->sequence, writer_bytes(&body)});
}

/* A list of strangers, whom no other list has. */
static void write_list(Writer *packet, const RspfSender *sender, const RspfBulletin *header,
                       uint32_t count, uint8_t horizon)
{
    RspfEntry entries[UINT8_MAX];
    for (uint32_t i = 0; i < count; i++) {
        entries[i] = (RspfEntry){(header->router << 8) + i, 31, 1, horizon, 0};
    }
    write_envelope(packet, sender, header, entries, count);
}

/* Each of a crowd lists the first router, and so hears all that it sends. */
static void join_crowd(Writer *packet, RspfSender *sender, uint32_t number)
{
    sender->source = forged(number);
    write_envelope(packet, sender, &(RspfBulletin){.router = sender->source, .sequence = 1},
                   &(RspfEntry){radio_address(0), 32, 1, 31, 0}, 1);
}

static void forge_relays_to_crowd(Writer *packet, RspfSender *sender, uint32_t number)
{
    if (number < CROWD) {
        join_crowd(packet, sender, number);
    } else {
        write_envelope(packet, sender,
                       &(RspfBulletin){.router = forged(number - CROWD), .sequence = 1},
                       &(RspfEntry){radio_address(0), 32, 1, 30, 0}, 1);
    }
}

TEST(a_crowd_hears_the_bulletins_of_a_crowd)
{
    g_autoptr(Run) result = summarise(forge_relays_to_crowd, 2 * CROWD);
    CHECK_TEXT(result->err, "");
}

/* Each of the crowd relays every other's bulletin, twenty to an envelope. */
static void forge_relays_by_crowd(Writer *packet, RspfSender *sender, uint32_t number)
{
    uint8_t space[SPACE];
    Writer body = writer_on(space, SPACE);
    sender->source = forged(number % CROWD);
    for (uint32_t i = 0; i < 20; i++) {
        const RspfBulletin header = {.router = forged(number / CROWD * 20 + i), .sequence = 1};
        rspf_write_bulletin(&body, &header, &(RspfEntry){radio_address(0), 32, 1, 30, 0}, 1, true);
    }
    rspf_write_fragment(
        packet, sender,
        &(RspfFragment){1, 1, RSPF_SYNC_AT_START, 20, (uint16_t)number, writer_bytes(&body)});
}

TEST(a_crowd_relays_the_bulletins_of_a_crowd)
{
    g_autoptr(Run) result = summarise(forge_relays_by_crowd, CROWD * CROWD / 20);
    check_said_once(result, "the routers' databases are full");
}

/* The first router lists some of the crowd, and relays a long list for each of those. */
static void forge_long_lists_to_crowd(Writer *packet, RspfSender *sender, uint32_t number)
{
    if (number < CROWD) {
        join_crowd(packet, sender, number);
    } else if (number == CROWD) {
        RspfEntry entries[UINT8_MAX];
        for (uint32_t i = 0; i < COUNT_OF(entries); i++) {
            entries[i] = (RspfEntry){forged(i), 32, 1, 31, 0};
        }
        write_envelope(packet, sender, &(RspfBulletin){.router = sender->source, .sequence = 1},
                       entries, COUNT_OF(entries));
    } else {
        write_list(packet, sender,
                   &(RspfBulletin){.router = forged(number - CROWD - 1), .sequence = 2}, UINT8_MAX,
                   30);
    }
}

TEST(a_crowd_has_routes_to_long_lists)
{
    g_autoptr(Run) result = summarise(forge_long_lists_to_crowd, CROWD + 256);
    check_said_once(result, "the table of links is full");
}

static void forge_renewal(Writer *packet, RspfSender *sender, uint32_t number)
{
    if (number < 1000) {
        forge_bulletins(packet, sender, number);
    } else {
        write_list(
            packet, sender,
            &(RspfBulletin){.router = forged(number - 1000), .sequence = 4321 + (number == 1001)},
            number == 1000 ? 2 : UINT8_MAX, 31);
    }
}

TEST(a_full_table_takes_a_new_number_but_no_longer_list)
{
    g_autoptr(Run) result = run_on("lsdb --router 44.128.0.1", forge_renewal, 1002);
    check_said_once(result, "the table of links is full");
    CHECK_CONTAINS(result->out, "4321");
    CHECK(!strstr(result->out, "4322"));
}

/* A hundred routers announce the same strangers, 255 at a time. */
static void forge_endless_news(Writer *packet, RspfSender *sender, uint32_t number)
{
    RspfEntry entries[UINT8_MAX];
    const uint8_t round = (uint8_t)(number / 100);
    for (uint32_t i = 0; i < COUNT_OF(entries); i++) {
        entries[i] = (RspfEntry){forged(FORGERIES + number / 100 * UINT8_MAX + i), 32, 1, 31, 0};
    }
    sender->source = forged(number % 100);
    write_envelope(packet, sender,
                   &(RspfBulletin){.router = sender->source, .sequence = 1, .subsequence = round},
                   entries, COUNT_OF(entries));
}

TEST(every_router_lists_thousands_of_neighbours)
{
    g_autoptr(Run) result = summarise(forge_endless_news, 1100);
    check_said_once(result, "the table of all adjacencies is full");
}

/* A copy with horizon 1 is compared with the original, hop by hop from 255. */
static void forge_distant_copies(Writer *packet, RspfSender *sender, uint32_t number)
{
    const RspfBulletin header = {.router = forged(number / 16),
                                 .sequence = (uint16_t)(1 + number / 2)};
    sender->source = number % 2 == 0 ? header.router : radio_address(0);
    write_list(packet, sender, &header, UINT8_MAX, number % 2 == 0 ? UINT8_MAX : 1);
}

TEST(long_bulletins_have_come_a_long_way)
{
    g_autoptr(Run) result = summarise(forge_distant_copies, 1600);
    check_said_once(result, "the table of links is full");
}

static void forge_fragment(Writer *packet, RspfSender *sender, uint32_t number)
{
    static const uint8_t body[200] = {44, 128, 0, 1, 0, 1, 0, 1, 32, 0, 1, 255};
    sender->source = forged(number % 1000);
    rspf_write_fragment(packet, sender,
                        &(RspfFragment){(uint8_t)(1 + number / 1000 % 254),
                                        255,
                                        RSPF_SYNC_AT_START,
                                        1,
                                        (uint16_t)(number / 254000),
                                        {body, sizeof body}});
}

TEST(fragments_never_complete)
{
    g_autoptr(Run) result = summarise(forge_fragment, FORGERIES / 4);
    CHECK_CONTAINS(result->out, "250000 frames read");
}

/* Twice the size at which the ratio is first checked. Endless zeros would keep gzip itself busy. */
#define ZEROS "head -c 64M /dev/zero"

TEST(gzip_data_expands_a_thousandfold)
{
    static const char *const starts[] = {"stream.kiss", "kiss.pcap"};
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        g_autoptr(Run) result =
            run(CAPPED ZEROS " | cat traces/forms/%s - | gzip | rspfscope routes -", starts[i]);
        check_said_once(result, "expands further than any capture does");
        CHECK_CONTAINS(result->out, "Routes of");
    }
    g_autoptr(Run) zeros = run(CAPPED ZEROS " | gzip | rspfscope -");
    CHECK_NUMBER(zeros->status, 2);
    CHECK_CONTAINS(zeros->err, "not a capture");
}
