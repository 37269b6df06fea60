/* pcap and pcapng. */
#include "analyzer/capture/files/pcapng.h"
#include "analyzer/capture/tests/containers.h"

enum {
    LINK_WIFI = 105
};

static const Bytes none;

static Bytes ng_start(uint16_t link_type)
{
    return wire_join(ng_section(), ng_interface(link_type, 0, none));
}

TEST(pcap_reads_in_either_byte_order_and_precision_and_past_2038)
{
    for (int form = 0; form < 4; form++) {
        test_context("form %d", form);
        containers_set_big_endian(form / 2);
        const Reading *reading =
            read_content(wire_join(classic_header(LINK_RAW_IP, form % 2),
                                   classic_record(3000000000, 123456, hex("aa bb"), 9)));
        REQUIRE(reading->count == 1);
        const Frame *frame = reading->frames;
        CHECK_NUMBER(frame->time, 3000000000 * SECOND + (form % 2 ? 123456 : 123456000));
        CHECK(frame->timed && frame->number == 1 && frame->original_length == 9);
        CHECK_NUMBER(frame->interface->link_type, LINK_RAW_IP);
        CHECK_BYTES(frame->bytes, hex("aa bb"));
    }
}

TEST(pcapng_sections_have_their_own_byte_order_and_interfaces)
{
    containers_set_big_endian(true);
    const Bytes first =
        JOINED(ng_start(LINK_KISS),
               ng_interface(LINK_ETHERNET, 96, ng_option(PCAPNG_OPTION_NAME, wire_text("bpq0"))),
               ng_packet(1, 1, hex("01")), ng_block(5, hex("00")), ng_packet(0, 2, hex("02")));
    containers_set_big_endian(false);
    const Reading *reading =
        read_content(JOINED(first, ng_start(LINK_AX25), ng_packet(0, 3, hex("03"))));
    REQUIRE(reading->count == 3);
    static const uint32_t link_types[] = {LINK_ETHERNET, LINK_KISS, LINK_AX25};
    for (uint8_t i = 0; i < 3; i++) {
        CHECK_NUMBER(reading->frames[i].interface->link_type, link_types[i]);
        CHECK_NUMBER(reading->frames[i].time, (i + 1) * 1000);
        CHECK_BYTES(reading->frames[i].bytes, wire_after_octet(i + 1, none));
    }
    CHECK_TEXT(reading->frames[0].interface->name, "bpq0");
}

TEST(pcapng_times_follow_the_interfaces_resolution_and_offset)
{
    static const struct {
        uint16_t option;
        const char *value;
        uint64_t ticks;
    } cases[] = {
        {PCAPNG_OPTION_RESOLUTION, "03", 5500},
        {PCAPNG_OPTION_RESOLUTION, "09", 5500000000},
        {PCAPNG_OPTION_RESOLUTION, "0c", 5500000000000},
        {PCAPNG_OPTION_RESOLUTION, "8a", 5632},
        {PCAPNG_OPTION_OFFSET, "0500000000000000", 500000},
        {PCAPNG_OPTION_OFFSET, "ffffffffffffffff", 6500000},
    };
    containers_set_big_endian(false);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        test_context("%s", cases[i].value);
        const Bytes interface =
            ng_interface(LINK_KISS, 0, ng_option(cases[i].option, hex(cases[i].value)));
        CHECK_NUMBER(
            read_content(JOINED(ng_section(), interface, ng_packet(0, cases[i].ticks, none)))
                ->frames[0]
                .time,
            5500 * MILLISECOND);
    }
}

TEST(a_simple_packet_has_no_time_and_is_cut_by_its_interfaces_snap_length)
{
    containers_set_big_endian(false);
    const Reading *reading =
        read_content(JOINED(ng_section(), ng_interface(LINK_KISS, 3, none),
                            ng_block(PCAPNG_SIMPLE_PACKET, hex("01000000 aa")),
                            ng_block(PCAPNG_SIMPLE_PACKET, hex("09000000 aabbcc"))));
    REQUIRE(reading->count == 2);
    CHECK_BYTES(reading->frames[0].bytes, hex("aa"));
    CHECK_BYTES(reading->frames[1].bytes, hex("aabbcc"));
    CHECK(!reading->frames[1].timed && frame_is_truncated(&reading->frames[1]));
}

TEST(an_unreadable_interface_beside_a_readable_one_is_no_error)
{
    const Reading *reading =
        read_content(JOINED(ng_start(LINK_WIFI), ng_packet(0, 1, none),
                            ng_interface(LINK_KISS, 0, none), ng_packet(1, 2, none)));
    CHECK_TEXT(reading->error, "");
    CHECK_NUMBER(reading->count, 2);
}

TEST(a_file_with_no_link_type_that_we_read_is_an_error_that_names_it)
{
    CHECK_CONTAINS(read_content(classic_header(LINK_WIFI, false))->error, "link type 105 (802.11)");
    CHECK_CONTAINS(read_content(classic_header(9999, false))->error, "link type 9999 (unknown)");
    CHECK_CONTAINS(read_content(wire_join(ng_start(LINK_WIFI), ng_packet(0, 1, none)))->error,
                   "link type 105 (802.11)");
}

static void check_cuts_after(Bytes header, Bytes record)
{
    const size_t ends[] = {header.length + record.length, header.length + 2 * record.length};
    check_every_cut(JOINED(header, record, record), header.length, ends, COUNT_OF(ends));
}

TEST(a_file_cut_at_any_length_gives_the_frames_before_the_cut_and_a_warning)
{
    check_cuts_after(classic_header(LINK_KISS, false), classic_record(1, 0, hex("aabbcc"), 3));
    check_cuts_after(ng_start(LINK_KISS), ng_packet(0, 1, hex("aabbcc")));
}

TEST(a_file_cut_inside_its_header_is_an_error_that_says_so)
{
    const Bytes headers[] = {classic_header(LINK_KISS, false), ng_section()};
    for (size_t i = 0; i < COUNT_OF(headers); i++) {
        for (size_t length = 4; length < headers[i].length; length++) {
            CHECK_CONTAINS(read_content(bytes_first(headers[i], length))->error, "cut off");
        }
    }
}

TEST(damage_keeps_the_frames_before_it_and_is_named)
{
    containers_set_big_endian(false);
    const Bytes packet = ng_packet(0, 1, hex("aa"));
    const struct {
        Bytes block;
        const char *warning;
    } cases[] = {
        {wire_with(packet, 4, 35), "impossible length"},
        {wire_with(packet, 7, 0x7F), "impossible length"},
        {wire_with(packet, 32, 40), "two lengths differ"},
        {wire_with(packet, 20, 5), "longer than its block"},
        {ng_packet(1, 1, none), "not described"},
        {ng_block(PCAPNG_INTERFACE, none), "too short); the 1 frame before that was read"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Reading *reading =
            read_content(JOINED(ng_start(LINK_KISS), packet, cases[i].block, packet));
        CHECK_NUMBER(reading->count, 1);
        CHECK_CONTAINS(reading->warning, cases[i].warning);
    }
    const Bytes record = classic_record(1, 0, hex("aa"), 1);
    CHECK_CONTAINS(
        read_content(JOINED(classic_header(LINK_KISS, false), record, wire_with(record, 11, 0x7F)))
            ->warning,
        "damaged");
}

TEST(a_mutated_file_gives_only_frames_that_fit_in_it_and_times_in_range)
{
    const Bytes options = wire_join(ng_option(PCAPNG_OPTION_NAME, wire_text("ax0")),
                                    ng_option(PCAPNG_OPTION_RESOLUTION, hex("09")));
    const Bytes record = classic_record(1, 0, hex("aabbcc"), 3);
    const Bytes files[] = {
        JOINED(classic_header(LINK_KISS, false), record, record),
        JOINED(ng_section(), ng_interface(LINK_KISS, 0, options), ng_packet(0, 1, hex("aabbcc")),
               ng_block(PCAPNG_SIMPLE_PACKET, hex("01000000 aa"))),
    };
    Random random = {1};
    for (size_t round = 0; round < 3000; round++) {
        const Bytes file = wire_mutated(&random, files[round % 2]);
        const Reading *reading = read_content(file);
        for (size_t i = 0; i < reading->count; i++) {
            const Frame *frame = &reading->frames[i];
            CHECK(frame->bytes.length < file.length && frame->time >= 0 &&
                  frame->time < TIME_LIMIT);
        }
    }
}
