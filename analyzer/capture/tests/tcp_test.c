/* KISS and AGWPE inside captured TCP. */
#include "analyzer/capture/tests/carriers.h"
#include "analyzer/capture/tests/listener.h"

enum {
    FRAMES = 16,
    SERVER_PORT = 8001,
    CLIENT_PORT = 50000
};

/* The sequence numbers wrap within the stream. */
static const uint32_t origin = UINT32_MAX - 200;

static struct {
    Bytes hellos[FRAMES];
    size_t starts[FRAMES + 1];
    Bytes bytes;
} stream;

static const char *hear_tcp(Tcp tcp)
{
    return listener_hear(
        outer_ipv4(IP_PROTOCOL_TCP, tcp_bytes(tcp), tcp.source_port == CLIENT_PORT));
}

static PacketListener *open_stream(bool kiss)
{
    stream.bytes = (Bytes){0};
    for (size_t i = 0; i < FRAMES; i++) {
        stream.hellos[i] = numbered_hello(i);
        const Bytes frame = in_ui(in_rspf_datagram(stream.hellos[i]));
        stream.bytes =
            wire_join(stream.bytes, kiss ? in_kiss_stream(frame) : in_agwpe_stream(frame));
        stream.starts[i + 1] = stream.bytes.length;
    }
    PacketListener *listener = listen_on(LINK_RAW_IP);
    (void)hear_tcp((Tcp){SERVER_PORT, CLIENT_PORT, origin - 1, 0, TCP_SYN | TCP_ACK, {0}});
    return listener;
}

static Tcp octets(size_t from, size_t to)
{
    return (Tcp){SERVER_PORT, CLIENT_PORT, origin + (uint32_t)from,
                 0,           TCP_ACK,     bytes_after(bytes_first(stream.bytes, to), from)};
}

static const char *hear_frame(size_t index)
{
    return hear_tcp(octets(stream.starts[index], stream.starts[index + 1]));
}

static void hear_acknowledgement(size_t offset)
{
    (void)hear_tcp((Tcp){CLIENT_PORT, SERVER_PORT, 0, origin + (uint32_t)offset, TCP_ACK, {0}});
}

static void check_all_delivered_but(size_t lost)
{
    Bytes expected[FRAMES - 1];
    for (size_t i = 0; i < FRAMES - 1; i++) {
        expected[i] = stream.hellos[i + (i >= lost)];
    }
    check_delivered(expected, FRAMES - 1);
}

TEST(a_stream_gives_its_frames_when_split_anywhere_reordered_and_retransmitted)
{
    for (uint64_t seed = 0; seed < 200; seed++) {
        test_context("seed %u", (unsigned)seed);
        Random random = {seed};
        const PacketListener *listener = open_stream(seed % 2);
        for (size_t at = 0; at < stream.bytes.length;) {
            const size_t size = random_between(&random, 1, seed % 3 ? 40 : 200);
            size_t order[4];
            wire_shuffle(&random, order, COUNT_OF(order));
            for (size_t i = 0; i < COUNT_OF(order); i++) {
                const size_t from = at + order[i] * size;
                (void)hear_tcp(octets(from, from + size));
                if (random_next(&random) % 4 == 0) {
                    (void)hear_tcp(octets(random_between(&random, 0, (uint32_t)from), from + 1));
                }
            }
            at += COUNT_OF(order) * size;
        }
        check_delivered(stream.hellos, FRAMES);
        CHECK_NUMBER(listener->packets[TRAFFIC_DUPLICATE], 0);
    }
}

TEST(octets_lost_anywhere_in_a_frame_lose_that_frame_and_leave_no_debris)
{
    for (int kiss = 0; kiss <= 1; kiss++) {
        (void)open_stream(kiss);
        for (size_t at = stream.starts[2] + 1; at + 2 < stream.starts[3]; at++) {
            test_context("%s, octet %zu", kiss ? "KISS" : "AGWPE", at);
            const PacketListener *listener = open_stream(kiss);
            (void)hear_tcp(octets(0, at));
            (void)hear_tcp(octets(at + 2, stream.bytes.length));
            hear_acknowledgement(stream.bytes.length);
            check_all_delivered_but(2);
            CHECK_NUMBER(
                listener->packets[TRAFFIC_NOT_AX25] + listener->packets[TRAFFIC_KISS_PARAMETER], 0);
        }
    }
}

TEST(without_acknowledgements_a_gap_is_given_up_after_some_more_segments)
{
    (void)open_stream(true);
    for (size_t i = 0; i < FRAMES; i++) {
        if (i != 1) {
            (void)hear_frame(i);
        }
    }
    check_all_delivered_but(1);
}

TEST(a_frame_after_a_gap_that_was_acknowledged_does_not_wait)
{
    (void)open_stream(true);
    hear_acknowledgement(stream.starts[1]);
    CHECK_TEXT(hear_frame(1), "rspf");
}

TEST(an_acknowledgement_captured_before_its_data_loses_nothing)
{
    (void)open_stream(true);
    hear_acknowledgement(stream.starts[1]);
    CHECK_TEXT(hear_frame(0), "rspf");
}

TEST(the_unacknowledged_part_of_a_gap_is_still_waited_for)
{
    (void)open_stream(true);
    (void)hear_frame(2);
    hear_acknowledgement(stream.starts[1]);
    (void)hear_frame(1);
    check_delivered(stream.hellos + 1, 2);
}

TEST(the_stream_goes_on_at_once_after_a_snap_length_cut)
{
    (void)open_stream(true);
    CHECK_TEXT(listener_hear_cut(
                   outer_ipv4(IP_PROTOCOL_TCP, tcp_bytes(octets(0, stream.starts[1])), false), 60),
               "truncated");
    CHECK_TEXT(hear_frame(1), "rspf");
}

TEST(a_capture_that_starts_in_the_middle_of_a_frame_gives_the_later_ones)
{
    for (int kiss = 0; kiss <= 1; kiss++) {
        (void)open_stream(kiss);
        (void)listen_on(LINK_RAW_IP);
        (void)hear_tcp(octets(10, stream.bytes.length));
        check_all_delivered_but(0);
    }
}

TEST(a_new_connection_on_the_same_ports_is_followed_without_its_handshake)
{
    (void)open_stream(true);
    (void)hear_frame(0);
    Tcp tcp = octets(stream.starts[1], stream.starts[2]);
    tcp.sequence -= 1000000000;
    CHECK_TEXT(hear_tcp(tcp), "rspf");
}

TEST(both_directions_are_one_channel_named_after_the_server)
{
    const PacketListener *listener = open_stream(true);
    (void)hear_frame(0);
    const Channel *channel = listener->last.channel;
    const Bytes frame = in_kiss_stream(in_ui(in_rspf_datagram(numbered_hello(99))));
    CHECK_TEXT(hear_tcp((Tcp){CLIENT_PORT, SERVER_PORT, 0, 0, 0, frame}), "rspf");
    CHECK(listener->last.channel == channel);
    CHECK_TEXT(channel->name, "kiss:192.0.2.1:8001");
}

TEST(many_other_connections_do_not_push_out_a_radio_stream)
{
    (void)open_stream(true);
    (void)hear_tcp(octets(0, stream.starts[1] + 10));
    for (uint16_t port = 1024; port < 2048; port++) {
        (void)hear_tcp((Tcp){port, 80, 0, 0, TCP_ACK, wire_text("GET /")});
    }
    CHECK_TEXT(hear_tcp(octets(stream.starts[1] + 10, stream.starts[2])), "rspf");
}
