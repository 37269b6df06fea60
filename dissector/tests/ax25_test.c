#include "dissector/tests/wire.h"

/* The addresses of a JNOS broadcast: to QST-0 from N0AAA-1. */
#define ADDRESSES "a2a6a8404040e0 9c608282824063 "

static Ax25Frame parsed(Bytes bytes, Ax25Modulus modulus)
{
    Ax25Frame frame;
    REQUIRE(ax25_parse_addresses(bytes, &frame));
    REQUIRE(ax25_parse_control(&frame, modulus));
    return frame;
}

static Ax25Frame random_frame(Random *random)
{
    Ax25Frame frame = {.modulus = AX25_MODULO_8};
    frame.type = (Ax25Type)random_between(random, AX25_I, AX25_UNKNOWN_U);
    frame.destination = wire_random_callsign(random);
    frame.source = wire_random_callsign(random);
    frame.digipeater_count = (uint8_t)random_between(random, 0, AX25_MAXIMUM_DIGIPEATERS);
    for (size_t i = 0; i < frame.digipeater_count; i++) {
        frame.digipeaters[i].callsign = wire_random_callsign(random);
        frame.digipeaters[i].repeated = random_next(random) % 2;
    }
    frame.role = (Ax25Role)random_between(random, AX25_UNMARKED, AX25_RESPONSE);
    frame.marked_extended = random_next(random) % 2;
    frame.poll_final = random_next(random) % 2;
    if (ax25_is_numbered(&frame)) {
        frame.modulus = random_next(random) % 2 ? AX25_MODULO_8 : AX25_MODULO_128;
        frame.receive_number = (uint8_t)(random_next(random) % frame.modulus);
        frame.send_number =
            (uint8_t)(frame.type == AX25_I ? random_next(random) % frame.modulus : 0);
    }
    frame.pid = (uint8_t)(ax25_has_pid(&frame) ? random_next(random) : 0);
    frame.info = wire_random(random, 0, 30);
    return frame;
}

TEST(every_frame_reads_back_as_it_was_written)
{
    Random random = {1};
    for (int i = 0; i < 3000; i++) {
        test_context("frame %d", i);
        const Ax25Frame sent = random_frame(&random);
        const Ax25Frame seen = parsed(wire_ax25(sent), sent.modulus);
        CHECK(callsign_equal(seen.source, sent.source) &&
              callsign_equal(seen.destination, sent.destination));
        REQUIRE(seen.digipeater_count == sent.digipeater_count);
        for (size_t d = 0; d < sent.digipeater_count; d++) {
            CHECK(callsign_equal(seen.digipeaters[d].callsign, sent.digipeaters[d].callsign));
            CHECK_NUMBER(seen.digipeaters[d].repeated, sent.digipeaters[d].repeated);
        }
        CHECK(seen.role == sent.role && seen.marked_extended == sent.marked_extended);
        CHECK(seen.type == sent.type && seen.modulus == sent.modulus && seen.pid == sent.pid);
        CHECK(seen.send_number == sent.send_number && seen.receive_number == sent.receive_number);
        CHECK_NUMBER(seen.poll_final, sent.poll_final);
        CHECK_BYTES(seen.info, sent.info);
    }
}

TEST(a_cut_frame_parses_exactly_when_its_header_is_whole)
{
    Random random = {2};
    for (int i = 0; i < 200; i++) {
        const Ax25Frame sent = random_frame(&random);
        const Bytes bytes = wire_ax25(sent);
        for (size_t length = 0; length <= bytes.length; length++) {
            test_context("frame %d cut to %zu", i, length);
            Ax25Frame seen;
            CHECK_NUMBER(ax25_parse_addresses(wire_cut(bytes, length), &seen) &&
                             ax25_parse_control(&seen, sent.modulus),
                         length >= bytes.length - sent.info.length);
        }
    }
}

TEST(a_jnos_broadcast_has_its_known_fields)
{
    const Ax25Frame frame = parsed(hex(ADDRESSES "03 cc 45"), AX25_MODULUS_UNKNOWN);
    CHECK_TEXT(callsign_text(frame.destination).text, "QST");
    CHECK_TEXT(callsign_text(frame.source).text, "N0AAA-1");
    CHECK(frame.role == AX25_COMMAND && frame.type == AX25_UI && frame.pid == AX25_PID_IP);
    CHECK_BYTES(wire_ax25(frame), hex(ADDRESSES "03 cc 45"));
}

TEST(each_control_octet_has_its_standard_name_with_or_without_the_poll_bit)
{
    static const struct {
        uint8_t control;
        const char *name;
    } cases[] = {{0xA4, "I"},  {0x21, "RR"},   {0x45, "RNR"},   {0x69, "REJ"},  {0x8D, "SREJ"},
                 {0x03, "UI"}, {0x2F, "SABM"}, {0x6F, "SABME"}, {0x63, "UA"},   {0x43, "DISC"},
                 {0x0F, "DM"}, {0x87, "FRMR"}, {0xAF, "XID"},   {0xE3, "TEST"}, {0x07, "U?"}};
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        const uint8_t control = (uint8_t)(cases[i / 2].control | (i % 2) << 4);
        const Ax25Frame frame =
            parsed(wire_with(hex(ADDRESSES "00 f0"), 14, control), AX25_MODULO_8);
        CHECK_TEXT(ax25_type_name(frame.type), cases[i / 2].name);
        CHECK_NUMBER(frame.poll_final, i % 2);
    }
}

TEST(sequence_numbers_lie_where_the_standard_puts_them)
{
    const Ax25Frame narrow = parsed(hex(ADDRESSES "a4 cc f0"), AX25_MODULO_8);
    CHECK(narrow.send_number == 2 && narrow.receive_number == 5 && narrow.pid == AX25_PID_IP);
    const Ax25Frame wide = parsed(hex(ADDRESSES "a4 cc f0"), AX25_MODULO_128);
    CHECK(wide.send_number == 82 && wide.receive_number == 102 && wide.pid == AX25_PID_TEXT);
}

TEST(a_frame_shows_its_modulus_only_where_one_reading_makes_sense)
{
    static const struct {
        const char *bytes;
        Ax25Modulus modulus;
    } cases[] = {
        {ADDRESSES "21", AX25_MODULO_8},
        {ADDRESSES "01 42", AX25_MODULO_128},
        {ADDRESSES "03 f0", AX25_MODULUS_UNKNOWN},
        {ADDRESSES "00 f0 41", AX25_MODULO_8},
        {ADDRESSES "00 00 f0 41", AX25_MODULO_128},
        {ADDRESSES "00 f0 f0 41", AX25_MODULUS_UNKNOWN},
        {ADDRESSES "00 06 cf 41", AX25_MODULUS_UNKNOWN},
        {ADDRESSES "00 cc 45000037 00000000 01495fff 2c800001 2cffffff", AX25_MODULO_8},
        {ADDRESSES "00 cc cc 45000037 00000000 01495fff 2c800001 2cffffff", AX25_MODULO_128},
        {"a2a6a8404040e0 9c608282824023 00 f0 f0", AX25_MODULO_128},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        test_context("%s", cases[i].bytes);
        const Ax25Frame frame = parsed(wire_copy(hex(cases[i].bytes)), AX25_MODULO_8);
        CHECK_NUMBER(ax25_guess_modulus(&frame), cases[i].modulus);
    }
}

TEST(a_ninth_digipeater_or_a_misplaced_end_of_the_addresses_is_refused)
{
    Bytes path = hex("a2a6a8404040e0");
    for (int i = 0; i < 1 + AX25_MAXIMUM_DIGIPEATERS; i++) {
        path = wire_join(path, hex("9c608282824062"));
    }
    CHECK(!ax25_is_plausible(wire_join(path, hex("9c608282824063 03 f0"))));
    CHECK(!ax25_is_plausible(hex("a2a6a8404040e1 9c608282824063 03 f0")));
    CHECK(!ax25_is_plausible(hex("a2a7a8404040e0 9c608282824063 03 f0")));
    CHECK(ax25_is_plausible(hex(ADDRESSES "03 f0")));
}

TEST(a_callsign_reads_back_from_its_text)
{
    Random random = {3};
    for (int i = 0; i < 500; i++) {
        const Callsign callsign = wire_random_callsign(&random);
        CHECK(callsign_equal(wire_callsign(callsign_text(callsign).text), callsign));
    }
    CHECK_TEXT(callsign_text(wire_callsign("n0call-0")).text, "N0CALL");
}

TEST(text_that_is_no_callsign_is_refused)
{
    static const char *const cases[] = {"",          "-1",        "N0CALLS", "N0CALL-",
                                        "N0CALL-16", "N0CALL-1x", "N0 A",    "N0/A"};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        test_context("%s", cases[i]);
        Callsign callsign;
        CHECK(!callsign_from_text(cases[i], &callsign));
    }
}

TEST(control_characters_in_a_callsign_are_escaped)
{
    CHECK_TEXT(callsign_text((Callsign){{0x1B, 0, '\\', ' ', 0x7F, '\n'}, 15}).text,
               "\\x1b\\x00\\x5c\\x20\\x7f\\x0a-15");
}
