#include "dissector/link/history.h"

#include <stdlib.h>

#include "dissector/tests/wire.h"

enum {
    PAYLOADS = 60,
    MOST_SEGMENTS = 5
};

/* A listener to one direction of a connection that carries PAYLOADS segmented payloads. */
typedef struct {
    Ax25Modulus modulus;
    Bytes payloads[PAYLOADS];
    Bytes segments[PAYLOADS * MOST_SEGMENTS];
    size_t first_segment[PAYLOADS + 1];
    bool heard[PAYLOADS * MOST_SEGMENTS];
    unsigned joined[PAYLOADS];
    unsigned spliced;
    uint32_t frames;
    Ax25History history;
    Ax25Joiner joiner;
} Listener;

typedef struct {
    uint32_t window;
    uint32_t missed_percent;  /* of I frames at the listener, which never misses three in a row */
    uint32_t replies_percent; /* that the listener hears */
} Conditions;

static Listener listener;

/* Payloads of one size are the easiest to splice. A size of 0 varies. */
static void start_listening(Random *random, Ax25Modulus modulus, size_t size)
{
    ax25_joiner_clear(&listener.joiner);
    listener = (Listener){.modulus = modulus};
    for (size_t i = 0; i < PAYLOADS; i++) {
        const size_t count = size > 0 ? size : random_between(random, 1, MOST_SEGMENTS);
        listener.payloads[i] = wire_after_octet((uint8_t)i, wire_random(random, 40, 60));
        for (size_t s = 0; s < count; s++) {
            listener.segments[listener.first_segment[i] + s] =
                wire_segment(listener.payloads[i], s, count);
        }
        listener.first_segment[i + 1] = listener.first_segment[i] + count;
    }
}

static void join(const Ax25Frame *frame, int64_t position)
{
    size_t length = 0;
    uint8_t *payload = ax25_joiner_add(&listener.joiner, frame, position, &length);
    if (payload && payload[0] < PAYLOADS &&
        bytes_equal((Bytes){payload, length}, listener.payloads[payload[0]])) {
        listener.joined[payload[0]]++;
    } else if (payload) {
        listener.spliced++;
    }
    free(payload);
}

/* Returns the number of the frame that this one repeats, or 0. */
static uint32_t hear(size_t index)
{
    Ax25Frame frame = wire_frame(AX25_I, AX25_PID_SEGMENT, listener.segments[index]);
    frame.modulus = listener.modulus;
    frame.send_number = (uint8_t)(index % listener.modulus);
    const Ax25Placement placement = ax25_history_add(&listener.history, &frame, ++listener.frames);
    listener.heard[index] = true;
    if (placement.repeat_of == 0) {
        join(&frame, placement.position);
    }
    return placement.repeat_of;
}

static void hear_range(size_t first, size_t last)
{
    for (size_t index = first; index <= last; index++) {
        (void)hear(index);
    }
}

static void hear_reply(Ax25Type type, size_t expected)
{
    const Ax25Frame reply = {.type = type,
                             .modulus = listener.modulus,
                             .receive_number = (uint8_t)(expected % listener.modulus)};
    ax25_history_acknowledge(&listener.history, &reply);
}

/* The sender fills its window, and goes back to the first frame that its peer lost. */
static void go_back_n(Random *random, Conditions conditions)
{
    const size_t total = listener.first_segment[PAYLOADS];
    unsigned missed_in_a_row = 0;
    for (size_t expected = 0; expected < total;) {
        const size_t end =
            expected + conditions.window < total ? expected + conditions.window : total;
        for (size_t index = expected; index < end; index++) {
            expected += index == expected && random_between(random, 1, 100) > 10;
            if (missed_in_a_row < 2 &&
                random_between(random, 1, 100) <= conditions.missed_percent) {
                missed_in_a_row++;
            } else {
                missed_in_a_row = 0;
                (void)hear(index);
            }
        }
        if (random_between(random, 1, 100) <= conditions.replies_percent) {
            hear_reply(expected < end ? AX25_REJ : AX25_RR, expected);
        }
    }
}

static bool heard_all_of(size_t payload)
{
    bool all = true;
    for (size_t i = listener.first_segment[payload]; i < listener.first_segment[payload + 1]; i++) {
        all &= listener.heard[i];
    }
    return all;
}

static void run(uint64_t seed, uint32_t widest, uint32_t missed_percent, uint32_t replies_percent)
{
    Random random = {seed};
    test_context("seed %u", (unsigned)seed);
    start_listening(&random, seed % 4 ? AX25_MODULO_8 : AX25_MODULO_128, seed % 5);
    go_back_n(&random,
              (Conditions){random_between(&random, 1, widest), missed_percent, replies_percent});
}

TEST(a_listener_that_misses_no_i_frame_joins_each_payload_once)
{
    for (uint64_t seed = 0; seed < 100; seed++) {
        run(seed, 7, 0, 50);
        for (size_t i = 0; i < PAYLOADS; i++) {
            CHECK_NUMBER(listener.joined[i], 1);
        }
    }
}

TEST(a_payload_is_joined_exactly_when_each_segment_was_heard_at_some_time)
{
    for (uint64_t seed = 0; seed < 200; seed++) {
        run(seed, 4, 15, 100);
        for (size_t i = 0; i < PAYLOADS; i++) {
            CHECK_NUMBER(listener.joined[i], heard_all_of(i));
        }
    }
}

TEST(no_two_payloads_are_spliced_even_if_the_peer_is_out_of_earshot)
{
    for (uint64_t seed = 0; seed < 600; seed++) {
        run(seed, 7, 15, seed % 3 ? 0 : 70);
        CHECK_NUMBER(listener.spliced, 0);
    }
}

TEST(a_retransmission_names_the_frame_that_it_repeats)
{
    start_listening(&(Random){1}, AX25_MODULO_8, 2);
    hear_range(0, 2);
    CHECK_NUMBER(hear(1), 2);
    CHECK_NUMBER(hear(2), 3);
    CHECK_NUMBER(hear(3), 0);
}

TEST(a_reused_number_with_other_content_is_a_new_frame)
{
    start_listening(&(Random){1}, AX25_MODULO_8, 2);
    hear_range(0, 0);
    CHECK_NUMBER(hear(8), 0);
}

TEST(a_new_frame_does_not_fill_the_gap_of_a_lap_before)
{
    start_listening(&(Random){1}, AX25_MODULO_8, 4);
    hear_range(0, 0);
    hear_range(2, 7);
    hear_range(9, 11);
    CHECK(listener.spliced == 0 && listener.joined[0] == 0 && listener.joined[1] == 1);
}

TEST(a_frame_that_the_peer_rejects_fills_its_gap_a_whole_window_back)
{
    start_listening(&(Random){1}, AX25_MODULO_8, 4);
    hear_range(0, 0);
    hear_range(2, 7);
    hear_reply(AX25_REJ, 1);
    hear_range(1, 7);
    CHECK(listener.joined[0] == 1 && listener.joined[1] == 1);
}

TEST(a_rejection_vouches_only_for_the_frame_that_follows_it)
{
    start_listening(&(Random){1}, AX25_MODULO_8, 4);
    hear_range(0, 0);
    hear_range(2, 3);
    hear_reply(AX25_REJ, 1);
    hear_range(2, 7);
    hear_range(9, 9);
    CHECK_NUMBER(listener.spliced, 0);
}

TEST(the_first_frames_of_a_capture_may_be_heard_only_when_sent_again)
{
    start_listening(&(Random){1}, AX25_MODULO_8, 3);
    hear_range(2, 2);
    hear_range(0, 1);
    CHECK_NUMBER(listener.joined[0], 1);
    CHECK_NUMBER(hear(2), 1);
}

TEST(unnumbered_segments_join_only_in_an_unbroken_countdown)
{
    static const size_t heard[] = {0, 1, 2, 3, 5, 6, 7, 9, 10, 11, 13, 14};
    start_listening(&(Random){1}, AX25_MODULO_8, 3);
    for (size_t i = 0; i < COUNT_OF(heard); i++) {
        const Ax25Frame frame = wire_frame(AX25_UI, AX25_PID_SEGMENT, listener.segments[heard[i]]);
        join(&frame, 0);
    }
    for (size_t i = 0; i < 5; i++) {
        CHECK_NUMBER(listener.joined[i], i == 0 || i == 3);
    }
    CHECK_NUMBER(listener.spliced, 0);
}
