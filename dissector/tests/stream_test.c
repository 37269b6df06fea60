/* KISS and AGWPE. */
#include "dissector/link/agwpe.h"
#include "dissector/link/kiss.h"
#include "dissector/tests/wire.h"

enum {
    FRAMES = 200
};

static Bytes next_chunk(Random *random, Bytes *stream)
{
    const Bytes chunk = wire_cut(*stream, random_between(random, 1, 90));
    *stream = bytes_after(*stream, chunk.length);
    return chunk;
}

static void check_kiss_frames(Bytes stream, Bytes first, Bytes second)
{
    KissDeframer deframer = {0};
    Bytes frame;
    REQUIRE(kiss_deframe(&deframer, &stream, &frame));
    CHECK_BYTES(frame, first);
    REQUIRE(kiss_deframe(&deframer, &stream, &frame));
    CHECK_BYTES(frame, second);
    CHECK(!kiss_deframe(&deframer, &stream, &frame));
}

TEST(kiss_frames_come_back_however_the_stream_is_split)
{
    Random random = {1};
    Bytes sent[FRAMES];
    Bytes stream = {0};
    for (size_t i = 0; i < FRAMES; i++) {
        sent[i] = wire_random(&random, 1, 400);
        stream = wire_join(stream, wire_kiss(sent[i]));
    }
    KissDeframer deframer = {0};
    size_t count = 0;
    while (stream.length > 0) {
        Bytes chunk = next_chunk(&random, &stream);
        for (Bytes frame; kiss_deframe(&deframer, &chunk, &frame); count++) {
            REQUIRE(count < FRAMES);
            CHECK_BYTES(frame, sent[count]);
        }
    }
    CHECK_NUMBER(count, FRAMES);
}

TEST(kiss_escapes_fend_and_fesc_and_nothing_else)
{
    CHECK_BYTES(wire_kiss(hex("c0 db dc dd")), hex("c0 dbdc dbdd dc dd c0"));
}

TEST(escapes_are_undone_in_one_pass_and_a_d700_escape_is_dropped)
{
    check_kiss_frames(hex("c0 00 dbdd dc c0 c0 00 db43 c0"), hex("00 db dc"), hex("00 43"));
}

TEST(one_fend_separates_two_frames_even_after_an_escape)
{
    check_kiss_frames(hex("c0 00 01 db c0 dc 02 c0"), hex("00 01"), hex("dc 02"));
}

TEST(an_oversize_kiss_frame_is_dropped_and_counted)
{
    static const uint8_t zeros[KISS_MAXIMUM_FRAME];
    const Bytes largest = wire_kiss((Bytes){zeros, sizeof zeros});
    Bytes stream = wire_join(wire_after_octet(0, bytes_after(largest, 1)), largest);
    KissDeframer deframer = {0};
    Bytes frame;
    REQUIRE(kiss_deframe(&deframer, &stream, &frame));
    CHECK_NUMBER(frame.length, KISS_MAXIMUM_FRAME);
    CHECK_NUMBER(deframer.oversize, KISS_MAXIMUM_FRAME + 1);
    CHECK_NUMBER(stream.length, 0);
}

TEST(settings_polls_and_acknowledgements_are_named_parameters)
{
    static const char *const cases[][2] = {{"01 1e", "TXDELAY"},
                                           {"12 3f", "persistence"},
                                           {"03 0a", "slot time"},
                                           {"04 00", "TX tail"},
                                           {"05 01", "duplex"},
                                           {"06 01 02 03", "hardware"},
                                           {"0c 12 34", "acknowledgement"},
                                           {"1e", "poll"},
                                           {"ff", "leave KISS"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        test_context("%s", cases[i][0]);
        const KissFrame frame = kiss_parse(hex(cases[i][0]));
        CHECK_NUMBER(frame.kind, KISS_PARAMETER);
        CHECK_TEXT(kiss_command_name(frame.command), cases[i][1]);
    }
}

TEST(prompts_and_impossible_commands_are_noise)
{
    static const char *const cases[] = {"",         "0d 0a", "63 6d 64 3a", "00",
                                        "01 02 03", "09 81", "ff 01"};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        test_context("%s", cases[i]);
        CHECK_NUMBER(kiss_parse(hex(cases[i])).kind, KISS_NOISE);
    }
}

TEST(agwpe_messages_come_back_however_the_stream_is_split)
{
    Random random = {2};
    AgwpeMessage sent[FRAMES];
    Bytes stream = {0};
    for (size_t i = 0; i < FRAMES; i++) {
        sent[i] = (AgwpeMessage){(uint8_t)i, (uint8_t)('A' + i % 26), wire_random(&random, 0, 300)};
        Writer writer = wire_start();
        agwpe_write(&writer, &sent[i]);
        stream = wire_join(stream, wire_finish(&writer));
    }
    AgwpeDeframer deframer = {0};
    size_t count = 0;
    while (stream.length > 0) {
        Bytes chunk = next_chunk(&random, &stream);
        for (AgwpeMessage message; agwpe_deframe(&deframer, &chunk, &message); count++) {
            REQUIRE(count < FRAMES);
            CHECK(message.port == sent[count].port && message.kind == sent[count].kind);
            CHECK_BYTES(message.data, sent[count].data);
        }
    }
    CHECK_NUMBER(count, FRAMES);
}

TEST(an_agwpe_header_is_found_after_stray_octets_and_only_kind_k_is_a_frame)
{
    Bytes stream = hex("ff ff ff  01000000 4b00 0000 00000000000000000000 00000000000000000000"
                       "03000000 00000000  00 aa bb");
    AgwpeDeframer deframer = {0};
    AgwpeMessage message;
    REQUIRE(agwpe_deframe(&deframer, &stream, &message));
    CHECK_NUMBER(deframer.skipped, 3);
    CHECK_NUMBER(message.port, 1);
    CHECK_BYTES(agwpe_raw_frame(&message), hex("aa bb"));
    message.kind = 'U';
    CHECK_NUMBER(agwpe_raw_frame(&message).length, 0);
}
