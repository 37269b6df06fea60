/* Recognising files, gzip, raw KISS logs, standard input, and merging. */
#include <unistd.h>

#include "analyzer/capture/tests/carriers.h"
#include "analyzer/capture/tests/containers.h"
#include "analyzer/capture/unwrap/channel.h"

static Bytes kiss_frame(size_t counter)
{
    return wire_after_octet(0, in_ui(in_rspf_datagram(numbered_hello(counter))));
}

static Bytes logged(size_t counter)
{
    return wire_kiss(kiss_frame(counter));
}

static Bytes record_at(uint32_t seconds)
{
    return classic_record(seconds, 0, kiss_frame(seconds), kiss_frame(seconds).length);
}

static Bytes capture_at(uint32_t first, uint32_t second)
{
    return JOINED(classic_header(LINK_KISS, false), record_at(first), record_at(second));
}

/* Checks for kiss_frame(1) to kiss_frame(count), and nothing amiss. */
static void check_frames(const Reading *reading, size_t count)
{
    CHECK_TEXT(reading->error, "");
    CHECK_TEXT(reading->warning, "");
    REQUIRE(reading->count == count);
    for (size_t i = 0; i < count; i++) {
        CHECK_BYTES(reading->frames[i].bytes, kiss_frame(i + 1));
        CHECK_NUMBER(reading->frames[i].number, i + 1);
    }
}

TEST(what_is_no_capture_gets_one_line_that_names_the_cause)
{
    const struct {
        Bytes content;
        const char *error;
    } cases[] = {
        {hex(""), "the file is empty"},
        {gzipped(hex("")), "the file is empty"},
        {wire_text("N0AAA-1>QST: hello\n"), "not a capture"},
        {wire_random(&(Random){1}, 100000, 100000), "not a capture"},
        {hex("c0 c0 c0"), "not a capture"},
        {wire_text("BZh91AY"), "the bzip2 data is cut off"},
        {hex("377abcaf271c 0004"), "packed with 7-Zip"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Reading *reading = read_content(cases[i].content);
        CHECK_CONTAINS(reading->error, cases[i].error);
        CHECK(strchr(reading->error, '\n') == NULL);
    }
}

TEST(a_path_that_cannot_be_read_is_named_with_the_reason)
{
    CHECK_TEXT(read_paths((const char *[]){"traces/forms/kiss.pcap", "traces/absent", NULL})->error,
               "traces/absent: No such file or directory");
}

TEST(standard_input_may_be_a_pipe_of_gzip)
{
    const Bytes content = gzipped(capture_at(1, 2));
    int ends[2];
    REQUIRE(pipe(ends) == 0);
    REQUIRE(write(ends[1], content.data, content.length) == (ssize_t)content.length);
    REQUIRE(close(ends[1]) == 0 && dup2(ends[0], STDIN_FILENO) == STDIN_FILENO);
    check_frames(read_paths((const char *[]){"-", NULL}), 2);
}

TEST(gzip_members_may_be_joined_at_any_point_and_padded_with_zeros)
{
    const Bytes file = capture_at(1, 2);
    for (size_t at = 0; at <= file.length; at++) {
        test_context("joined at %zu", at);
        check_frames(read_content(JOINED(gzipped(bytes_first(file, at)),
                                         gzipped(bytes_after(file, at)), hex("000000"))),
                     2);
    }
}

TEST(a_file_larger_than_the_buffers_reads_the_same_through_gzip)
{
    const Bytes frame = wire_random(&(Random){1}, 40000, 40000);
    const Bytes record = classic_record(1, 0, frame, frame.length);
    const Reading *reading =
        read_content(gzipped(JOINED(classic_header(LINK_KISS, false), record, record, record)));
    REQUIRE(reading->count == 3);
    CHECK_BYTES(reading->frames[2].bytes, frame);
    CHECK_TEXT(reading->warning, "");
}

TEST(gzip_cut_at_any_length_keeps_the_earlier_members_and_says_so)
{
    const Bytes first = gzipped(capture_at(1, 2));
    const Bytes file = wire_join(first, gzipped(record_at(3)));
    for (size_t length = 3; length < file.length; length++) {
        test_context("cut to %zu", length);
        const Reading *reading = read_content(bytes_first(file, length));
        if (length != first.length) {
            CHECK_CONTAINS(reading->error[0] ? reading->error : reading->warning, "cut off");
        }
        CHECK(length < first.length || reading->count >= 2);
    }
}

TEST(damaged_gzip_keeps_the_frames_before_the_damage_and_says_so)
{
    const Bytes first = gzipped(capture_at(1, 2));
    const struct {
        Bytes file;
        const char *warning;
    } cases[] = {
        {wire_with(first, first.length - 1, 0xFF), "the gzip data is damaged; the 2 frames"},
        {wire_join(first, wire_with(gzipped(record_at(3)), 10, 0xFF)),
         "the gzip data is damaged; the 2 frames"},
        {wire_join(first, record_at(3)), "something else follows the gzip data; the 2 frames"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        CHECK_CONTAINS(read_content(cases[i].file)->warning, cases[i].warning);
    }
}

TEST(a_kiss_log_has_no_times_and_counts_the_noise_between_frames)
{
    const Bytes prompt = wire_text("cmd:\r\n");
    const Reading *reading = read_content(JOINED(prompt, logged(1), prompt, logged(2), prompt));
    check_frames(reading, 2);
    CHECK_NUMBER(reading->noise_octets, 3 * prompt.length);
    CHECK(!reading->frames[0].timed && reading->frames[0].interface->link_type == LINK_KISS);
}

TEST(a_kiss_log_needs_only_one_fend_after_each_frame)
{
    check_frames(read_content(wire_join(bytes_after(logged(1), 1), bytes_after(logged(2), 1))), 2);
}

TEST(a_kiss_log_may_start_anywhere_in_a_frame)
{
    for (size_t at = 3; at < logged(0).length; at++) {
        test_context("from %zu", at);
        check_frames(read_content(wire_join(bytes_after(logged(0), at), logged(1))), 1);
    }
}

TEST(a_kiss_log_of_settings_alone_is_recognised)
{
    CHECK_NUMBER(read_content(hex("c0 011e c0 c0 023f c0"))->count, 2);
}

TEST(a_kiss_log_cut_at_any_length_gives_the_frames_before_the_cut_and_a_warning)
{
    const Bytes frames[] = {hex("011e c0"), bytes_after(logged(1), 1),
                            bytes_after(wire_kiss(wire_with(kiss_frame(2), 0, 0xC0)), 1)};
    Bytes file = hex("c0");
    size_t ends[COUNT_OF(frames)];
    for (size_t i = 0; i < COUNT_OF(frames); i++) {
        file = wire_join(file, frames[i]);
        ends[i] = file.length;
    }
    check_every_cut(file, ends[0], ends, COUNT_OF(ends));
}

TEST(a_kiss_log_cut_inside_its_only_frame_is_still_a_log)
{
    CHECK_CONTAINS(read_content(bytes_first(logged(1), 30))->warning, "cut off");
}

TEST(files_that_overlap_are_merged_by_time_as_two_views_of_one_medium)
{
    const Reading *reading =
        read_contents((Bytes[]){capture_at(2, 4), gzipped(capture_at(1, 3))}, 2);
    check_frames(reading, 4);
    Channels *channels = channels_new();
    const Channel *first = channel_of_interface(channels, reading->frames[0].interface);
    const Channel *second = channel_of_interface(channels, reading->frames[1].interface);
    CHECK_TEXT(first->name, "kiss");
    CHECK_TEXT(second->name, "kiss#2");
    CHECK_NUMBER(first->medium, second->medium);
    channels_free(channels);
}

TEST(consecutive_files_continue_one_interface_in_whatever_order_they_are_named)
{
    const Reading *reading = read_contents((Bytes[]){capture_at(3, 4), capture_at(1, 2)}, 2);
    check_frames(reading, 4);
    CHECK(reading->frames[0].interface == reading->frames[3].interface);
}

TEST(kiss_logs_are_read_one_after_the_other)
{
    check_frames(read_contents((Bytes[]){wire_join(logged(1), logged(2)), logged(3)}, 2), 3);
}

TEST(a_cut_file_does_not_stop_the_others)
{
    const Reading *reading =
        read_contents((Bytes[]){bytes_without_last(capture_at(1, 2), 1), capture_at(3, 4)}, 2);
    CHECK_NUMBER(reading->count, 3);
    CHECK_CONTAINS(reading->warning, "cut off");
}
