/* AX.25 connections, as the unwrapper follows them. */
#include "analyzer/capture/tests/carriers.h"
#include "analyzer/capture/tests/listener.h"

static const char *hear_control(Ax25Type type)
{
    return listener_hear(wire_ax25(wire_frame(type, 0, (Bytes){0})));
}

static Ax25Frame information(Ax25Modulus modulus, size_t number, uint8_t pid, Bytes info)
{
    Ax25Frame frame = wire_frame(AX25_I, pid, info);
    frame.modulus = modulus;
    frame.send_number = (uint8_t)(number % modulus);
    return frame;
}

/* Segments are numbered on from one hello to the next, three to each. */
static Bytes segment_frame(Ax25Modulus modulus, size_t number)
{
    const Bytes payload =
        wire_after_octet(AX25_PID_IP, in_rspf_datagram(numbered_hello(number / 3)));
    return wire_ax25(
        information(modulus, number, AX25_PID_SEGMENT, wire_segment(payload, number % 3, 3)));
}

static const char *hear_segment(size_t number)
{
    return listener_hear(segment_frame(AX25_MODULO_8, number));
}

/* Its N(R) of 120 reads as the PID of text, so the frame alone does not show its modulus. */
static size_t length_of_ambiguous_text(const PacketListener *listener)
{
    Ax25Frame frame = information(AX25_MODULO_128, 1, AX25_PID_TEXT, wire_text("text"));
    frame.receive_number = 120;
    (void)listener_hear(wire_ax25(frame));
    return listener->last.payload.length;
}

TEST(a_sabme_sets_modulo_128_and_a_sabm_sets_it_back)
{
    const PacketListener *listener = listen_on(LINK_AX25);
    (void)hear_control(AX25_SABME);
    CHECK_NUMBER(length_of_ambiguous_text(listener), 4);
    (void)hear_control(AX25_SABM);
    CHECK_NUMBER(length_of_ambiguous_text(listener), 5);
}

TEST(without_the_sabme_a_reply_from_the_peer_shows_modulo_128)
{
    const PacketListener *listener = listen_on(LINK_AX25);
    (void)listener_hear(hex("9c608282824062 9c6084848440e3 01 02"));
    CHECK_NUMBER(length_of_ambiguous_text(listener), 4);
}

TEST(after_a_disconnect_the_next_connection_may_have_another_modulus_unheard)
{
    (void)listen_on(LINK_AX25);
    (void)hear_control(AX25_SABM);
    (void)hear_control(AX25_DISC);
    const Bytes datagram = in_rspf_datagram(numbered_hello(1));
    CHECK_TEXT(listener_hear(wire_ax25(information(AX25_MODULO_128, 0, AX25_PID_IP, datagram))),
               "rspf");
}

TEST(a_refused_sabme_does_not_set_modulo_128)
{
    const PacketListener *listener = listen_on(LINK_AX25);
    (void)hear_control(AX25_SABME);
    (void)hear_control(AX25_FRMR);
    CHECK_NUMBER(length_of_ambiguous_text(listener), 5);
}

TEST(a_datagram_corrects_the_modulus_of_an_earlier_setup)
{
    const Bytes datagram = in_rspf_datagram(numbered_hello(1));
    for (int extended = 0; extended <= 1; extended++) {
        const PacketListener *listener = listen_on(LINK_AX25);
        const Ax25Modulus modulus = extended ? AX25_MODULO_128 : AX25_MODULO_8;
        (void)hear_control(extended ? AX25_SABM : AX25_SABME);
        CHECK_TEXT(listener_hear(wire_ax25(information(modulus, 0, AX25_PID_IP, datagram))),
                   "rspf");
        CHECK_NUMBER(length_of_ambiguous_text(listener), extended ? 4 : 5);
    }
}

TEST(a_short_acknowledgement_corrects_modulo_128)
{
    const PacketListener *listener = listen_on(LINK_AX25);
    (void)hear_control(AX25_SABME);
    CHECK_TEXT(listener_hear(hex("9c608282824062 9c6084848440e3 21")), "link-control");
    CHECK_NUMBER(length_of_ambiguous_text(listener), 5);
}

TEST(a_retransmission_is_a_duplicate_however_late_until_the_link_is_reset)
{
    Ax25Frame frame =
        information(AX25_MODULO_8, 0, AX25_PID_IP, in_rspf_datagram(numbered_hello(1)));
    PacketListener *listener = listen_on(LINK_AX25);
    listener->step = 60 * SECOND;
    CHECK_TEXT(listener_hear(wire_ax25(frame)), "rspf");
    frame.poll_final = true;
    frame.receive_number = 3;
    CHECK_TEXT(listener_hear(wire_ax25(frame)), "duplicate");
    CHECK_NUMBER(listener->last.copy, COPY_RETRANSMITTED);
    (void)hear_control(AX25_SABM);
    CHECK_TEXT(listener_hear(wire_ax25(frame)), "rspf");
}

TEST(segments_join_once_through_retransmissions_in_either_modulus_without_the_setup)
{
    Bytes hellos[100];
    for (size_t i = 0; i < COUNT_OF(hellos); i++) {
        hellos[i] = numbered_hello(i);
    }
    for (uint64_t seed = 0; seed < 10; seed++) {
        test_context("seed %u", (unsigned)seed);
        Random random = {seed};
        (void)listen_on(LINK_AX25);
        for (size_t next = 0; next < 3 * COUNT_OF(hellos); next++) {
            const size_t back = random_next(&random) % 4 ? 0 : random_between(&random, 0, 6);
            for (size_t number = next - MIN(back, next); number <= next; number++) {
                (void)listener_hear(
                    segment_frame(seed % 2 ? AX25_MODULO_8 : AX25_MODULO_128, number));
            }
        }
        check_delivered(hellos, COUNT_OF(hellos));
    }
}

TEST(a_missed_segment_loses_its_own_datagram_only)
{
    const PacketListener *listener = listen_on(LINK_AX25);
    for (size_t number = 0; number < 9; number++) {
        if (number != 2 && number != 3 && number != 4) {
            (void)hear_segment(number);
        }
    }
    const Bytes third = numbered_hello(2);
    check_delivered(&third, 1);
    CHECK_NUMBER(listener->packets[TRAFFIC_PART], 5);
}

TEST(a_segment_that_the_snap_length_cut_is_made_good_by_a_whole_copy)
{
    (void)listen_on(LINK_AX25);
    CHECK_TEXT(hear_segment(0), "part");
    CHECK_TEXT(listener_hear_cut(segment_frame(AX25_MODULO_8, 1), 20), "truncated");
    CHECK_TEXT(hear_segment(1), "part");
    CHECK_TEXT(hear_segment(2), "rspf");
}

TEST(segments_are_not_joined_across_a_long_silence_though_their_numbers_fit)
{
    PacketListener *listener = listen_on(LINK_AX25);
    (void)hear_segment(0);
    (void)hear_segment(1);
    listener->time += 3600 * SECOND;
    CHECK_TEXT(hear_segment(26), "part");
}
