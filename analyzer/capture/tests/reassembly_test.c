/* IP fragments and RSPF envelopes. */
#include "analyzer/base/table_limits.h"
#include "analyzer/capture/tests/carriers.h"
#include "analyzer/capture/tests/listener.h"
#include "dissector/rspf/reassembly.h"
#include "dissector/tests/random_envelope.h"

static RandomEnvelope sent;

/* Each goes in a datagram of its own, so that a repeat is not simply dropped as a copy. */
static const char *hear_fragment(RspfFragment fragment)
{
    static uint16_t id;
    Ipv4 datagram = wire_datagram(IP_PROTOCOL_RSPF, wire_fragment(&wire_sender, fragment));
    datagram.id = ++id;
    return listener_hear(wire_ipv4(datagram));
}

/* One of `total` fragments that each hold a poll about `router`. */
static const char *hear_poll(uint16_t id, uint8_t number, uint8_t total, uint8_t router)
{
    return hear_fragment((RspfFragment){number, total, RSPF_SYNC_AT_START, total, id,
                                        wire_with(hex("2c800000 0001 00 00"), 3, router)});
}

static const Envelope *only_envelope(const PacketListener *listener)
{
    REQUIRE(listener->envelopes->len == 1);
    return &g_array_index(listener->envelopes, Envelope, 0);
}

TEST(any_fragmentation_reassembles_in_any_order_with_repeats_and_no_complaint)
{
    for (uint64_t seed = 0; seed < 300; seed++) {
        test_context("seed %u", (unsigned)seed);
        Random random = {seed};
        random_envelope(&random, &sent);
        size_t order[RSPF_MAXIMUM_FRAGMENTS];
        wire_shuffle(&random, order, sent.piece_count);
        const PacketListener *listener = listen_on(LINK_RAW_IP);
        for (size_t i = 0; i < sent.piece_count; i++) {
            if (i > 0 && random_next(&random) % 4 == 0) {
                (void)hear_fragment(
                    random_envelope_fragment(&sent, order[random_next(&random) % i]));
            }
            CHECK_TEXT(hear_fragment(random_envelope_fragment(&sent, order[i])), "rspf");
            CHECK_NUMBER(listener->message.problems.count, 0);
        }
        unwrapper_finish(listener->unwrapper);
        CHECK_BYTES(only_envelope(listener)->content.body, sent.body);
        CHECK_NUMBER(only_envelope(listener)->problems.count, 0);
    }
}

TEST(with_fragments_lost_exactly_the_bulletins_that_a_sync_byte_leads_to_are_recovered)
{
    for (uint64_t seed = 0; seed < 600; seed++) {
        test_context("seed %u", (unsigned)seed);
        Random random = {seed};
        random_envelope(&random, &sent);
        size_t order[RSPF_MAXIMUM_FRAGMENTS];
        bool heard[RSPF_MAXIMUM_FRAGMENTS] = {false};
        wire_shuffle(&random, order, sent.piece_count);
        const size_t count = random_between(&random, (uint32_t)(sent.piece_count + 1) / 2,
                                            (uint32_t)sent.piece_count);
        const PacketListener *listener = listen_on(LINK_RAW_IP);
        for (size_t i = 0; i < count; i++) {
            heard[order[i]] = true;
            (void)hear_fragment(random_envelope_fragment(&sent, order[i]));
        }
        unwrapper_finish(listener->unwrapper);
        const Envelope *envelope = only_envelope(listener);
        check_recovered_bulletins(&sent, heard, &envelope->content);
        CHECK_NUMBER(envelope->problems.found,
                     count < sent.piece_count ? 1U << RSPF_FRAGMENT_MISSING : 0);
    }
}

TEST(an_incomplete_envelope_is_given_up_after_half_a_minute)
{
    PacketListener *listener = listen_on(LINK_RAW_IP);
    listener->step = 20 * SECOND;
    (void)hear_poll(1, 1, 2, 1);
    (void)listener_hear(in_rspf_datagram(numbered_hello(1)));
    CHECK_NUMBER(listener->envelopes->len, 0);
    (void)listener_hear(in_rspf_datagram(numbered_hello(2)));
    CHECK(!only_envelope(listener)->unfinished);
}

TEST(an_envelope_is_unfinished_only_if_reading_stops_before_its_final_fragment)
{
    for (uint8_t number = 1; number <= 2; number++) {
        const PacketListener *listener = listen_on(LINK_RAW_IP);
        (void)hear_poll(1, number, 2, 1);
        CHECK_NUMBER(listener->message.first_missing > 0, number == 2);
        unwrapper_finish(listener->unwrapper);
        CHECK_NUMBER(only_envelope(listener)->unfinished, number == 1);
    }
}

TEST(an_envelope_id_in_use_again_starts_a_new_envelope)
{
    const PacketListener *listener = listen_on(LINK_RAW_IP);
    (void)hear_poll(1, 1, 2, 1);
    (void)hear_poll(1, 1, 2, 2);
    (void)hear_poll(1, 2, 2, 3);
    REQUIRE(listener->envelopes->len == 2);
    CHECK_BYTES(g_array_index(listener->envelopes, Envelope, 1).content.body,
                hex("2c800002 0001 00 00 2c800003 0001 00 00"));
}

TEST(an_envelope_that_goes_on_after_another_began_is_interleaved_but_a_retry_is_not)
{
    for (uint8_t late = 1; late <= 2; late++) {
        const PacketListener *listener = listen_on(LINK_RAW_IP);
        (void)hear_poll(1, 3 - late, 2, 1);
        (void)hear_poll(2, 1, 2, 2);
        (void)hear_poll(1, late, 2, 3);
        CHECK_NUMBER(rspf_problems_have(&listener->message.problems, RSPF_ENVELOPES_INTERLEAVED),
                     late == 2);
        CHECK(rspf_envelope_is_whole(&only_envelope(listener)->content));
    }
}

TEST(an_envelope_whose_counts_are_wrong_is_bad_rspf)
{
    (void)listen_on(LINK_RAW_IP);
    CHECK_TEXT(
        hear_fragment((RspfFragment){1, 1, RSPF_SYNC_AT_START, 1, 1, hex("2c800001 0001 00 01")}),
        "bad-rspf");
}

TEST(the_oldest_envelope_makes_way_when_too_many_wait)
{
    const PacketListener *listener = listen_on(LINK_RAW_IP);
    for (unsigned id = 0; id <= RSPF_LIMIT_REASSEMBLIES; id++) {
        (void)hear_poll((uint16_t)id, 1, 2, 1);
    }
    CHECK_NUMBER(only_envelope(listener)->id, 0);
}

/* Fragment `index` of a payload that is cut every `size` octets. All have one IP id. */
static const char *hear_ip_fragment(Bytes payload, size_t index, size_t size)
{
    Ipv4 datagram =
        wire_datagram(IP_PROTOCOL_RSPF, bytes_first(bytes_after(payload, index * size), size));
    datagram.fragment_offset = (uint16_t)(index * size);
    datagram.more_fragments = (index + 1) * size < payload.length;
    return listener_hear(wire_ipv4(datagram));
}

/* 48 octets. */
static Bytes random_hello(Random *random)
{
    return wire_hello(&wire_sender, (RspfHello){.text = wire_random(random, 37, 37)});
}

TEST(ip_fragments_reassemble_once_in_any_order_with_repeats_unless_one_is_lost)
{
    for (uint64_t seed = 0; seed < 300; seed++) {
        test_context("seed %u", (unsigned)seed);
        Random random = {seed};
        const Bytes hello =
            wire_hello(&wire_sender, (RspfHello){.text = wire_random(&random, 70, 500)});
        const size_t size = 8 * (size_t)random_between(&random, 1, 10);
        const size_t count = (hello.length + size - 1) / size;
        const bool lossy = seed % 3 == 0;
        size_t order[64];
        wire_shuffle(&random, order, count);
        (void)listen_on(LINK_RAW_IP);
        for (size_t i = 0; i < count - lossy; i++) {
            (void)hear_ip_fragment(hello, order[i], size);
            (void)hear_ip_fragment(hello, order[random_next(&random) % (i + 1)], size);
        }
        check_delivered(&hello, !lossy);
    }
}

TEST(only_a_packet_that_ip_fragmented_is_noted_as_such)
{
    const PacketListener *listener = listen_on(LINK_RAW_IP);
    (void)hear_ip_fragment(numbered_hello(1), 0, 16);
    (void)hear_ip_fragment(numbered_hello(1), 1, 16);
    CHECK_NUMBER(listener->message.problems.found, 1U << RSPF_IP_FRAGMENTED);
    (void)hear_ip_fragment(numbered_hello(2), 0, 24);
    CHECK_NUMBER(listener->message.problems.found, 0);
}

TEST(an_ip_id_in_use_again_does_not_complete_the_older_datagram)
{
    Random random = {1};
    const Bytes older = random_hello(&random);
    const Bytes newer = random_hello(&random);
    (void)listen_on(LINK_RAW_IP);
    (void)hear_ip_fragment(older, 0, 16);
    (void)hear_ip_fragment(older, 2, 16);
    CHECK_TEXT(hear_ip_fragment(newer, 0, 16), "part");
    CHECK_TEXT(hear_ip_fragment(newer, 1, 16), "part");
    CHECK_TEXT(hear_ip_fragment(newer, 2, 16), "rspf");
}

TEST(an_ip_fragment_is_forgotten_with_or_without_timestamps)
{
    Random random = {2};
    for (int timed = 0; timed <= 1; timed++) {
        PacketListener *listener = listen_on(LINK_RAW_IP);
        listener->timed = timed;
        listener->step = SECOND;
        (void)hear_ip_fragment(random_hello(&random), 1, 24);
        for (size_t i = 0; i < 300; i++) {
            (void)listener_hear(in_rspf_datagram(numbered_hello(i)));
        }
        CHECK_TEXT(hear_ip_fragment(random_hello(&random), 0, 24), "part");
    }
}
