#include <stdio.h>

#include "dissector/rspf/reassembly.h"
#include "dissector/tests/random_envelope.h"

#define SECOND INT64_C(1000000000)

static RspfReassembler reassembler;
static RspfReception reception;
static char given_up[128]; /* "ID:BODY:OUTCOME " for each */

static void on_incomplete(void *context, const RspfReassembled *envelope)
{
    static const char *const outcomes[] = {"complete", "lost", "evicted", "ended"};
    const Bytes body = bytes_first(envelope->content.body, 8);
    const size_t used = strlen(context);
    (void)snprintf((char *)context + used, sizeof given_up - used, "%u:%.*s:%s ", envelope->id,
                   (int)body.length, body.data, outcomes[envelope->outcome]);
}

static void start(bool in_order)
{
    rspf_reassembler_clear(&reassembler);
    reassembler = (RspfReassembler){.on_incomplete = on_incomplete,
                                    .context = given_up,
                                    .user_size = sizeof reception.frame,
                                    .in_order = in_order};
    reception = (RspfReception){.user_data = &reception.frame};
    given_up[0] = '\0';
}

static RspfFragmentStatus add_fragment(RspfFragment fragment)
{
    reception.frame++;
    return rspf_reassembler_add(&reassembler, &reception, &fragment);
}

static RspfFragmentStatus add(uint16_t id, uint8_t number, uint8_t total, const char *body)
{
    return add_fragment((RspfFragment){number, total, 0, 1, id, bytes_of_string(body)});
}

TEST(an_unfragmented_envelope_is_not_copied)
{
    static const char body[] = "whole";
    start(false);
    const RspfFragmentStatus status = add(7, 1, 1, body);
    REQUIRE(status.complete && !status.stored);
    CHECK(status.complete->content.body.data == (const uint8_t *)body);
    CHECK_NUMBER(status.complete->frames[0], 1);
}

TEST(fragments_join_in_any_order_and_repeats_are_ignored)
{
    static RandomEnvelope sent;
    for (uint64_t seed = 0; seed < 200; seed++) {
        test_context("seed %u", (unsigned)seed);
        Random random = {seed};
        size_t order[RSPF_MAXIMUM_FRAGMENTS];
        random_envelope(&random, &sent);
        wire_shuffle(&random, order, sent.piece_count);
        start(false);
        RspfFragmentStatus status = {0};
        for (size_t i = 0; i < sent.piece_count; i++) {
            CHECK(!status.complete);
            CHECK(i == 0 || !add_fragment(random_envelope_fragment(&sent, order[i - 1])).stored);
            status = add_fragment(random_envelope_fragment(&sent, order[i]));
        }
        REQUIRE(status.complete);
        CHECK_BYTES(status.complete->content.body, sent.body);
        for (size_t i = 0; i < sent.piece_count; i++) {
            CHECK_NUMBER(status.complete->content.pieces[i].offset, sent.pieces[i].offset);
            CHECK_NUMBER(status.complete->frames[order[i]], 2 * i + 1);
        }
        CHECK_NUMBER(*(const uint32_t *)status.complete->user_data, reception.frame);
        CHECK_NUMBER(reassembler.octets, 0);
    }
}

TEST(a_fragment_after_a_gap_names_the_first_that_is_missing)
{
    start(false);
    CHECK_NUMBER(add(1, 1, 5, "a").first_missing, 0);
    CHECK_NUMBER(add(1, 4, 5, "").first_missing, 2);
    CHECK_NUMBER(add(1, 2, 5, "b").first_missing, 0);
    CHECK_NUMBER(add(1, 5, 5, "e").first_missing, 3);
}

TEST(envelopes_are_kept_apart_by_link_source_and_destination)
{
    for (int field = 0; field < 3; field++) {
        start(false);
        (void)add(1, 1, 2, "a");
        reception.link = field == 0;
        reception.source = field == 1;
        reception.destination = field == 2;
        CHECK(!add(1, 2, 2, "b").complete);
        rspf_reassembler_finish(&reassembler);
        CHECK_TEXT(given_up, "1:a:ended 1:b:lost ");
    }
}

TEST(an_id_in_use_again_ends_the_earlier_envelope)
{
    start(false);
    (void)add(1, 1, 2, "a");
    (void)add(1, 1, 2, "b");
    (void)add(1, 2, 3, "c");
    CHECK(add(1, 1, 1, "d").complete);
    CHECK_TEXT(given_up, "1:a:lost 1:b:lost 1:c:lost ");
}

TEST(going_on_after_another_envelope_began_is_interleaving_unless_it_is_a_retry)
{
    enum {
        DATAGRAM,
        CONNECTED,
        FILLS_GAP
    };
    for (int form = DATAGRAM; form <= FILLS_GAP; form++) {
        start(false);
        reception.connected = form == CONNECTED;
        (void)add(1, form == FILLS_GAP ? 2 : 1, 2, "a");
        (void)add(9, 1, 1, "x");
        const RspfFragmentStatus status = add(1, form == FILLS_GAP ? 1 : 2, 2, "b");
        CHECK(status.complete && status.other_id == 9);
        CHECK_NUMBER(status.interleaved, form == DATAGRAM);
    }
}

TEST(a_router_ends_an_envelope_at_its_final_fragment_or_at_the_next_envelope)
{
    start(true);
    (void)add(1, 1, 3, "a");
    (void)add(1, 3, 3, "c");
    CHECK_TEXT(given_up, "1:ac:lost ");
    (void)add(2, 1, 2, "d");
    (void)add(3, 2, 3, "e");
    CHECK_TEXT(given_up, "1:ac:lost 2:d:lost ");
}

TEST(the_timeout_runs_from_the_latest_fragment)
{
    static const struct {
        bool connected;
        int64_t configured;
        int64_t timeout;
    } cases[] = {{false, 0, 30 * SECOND}, {true, 0, 120 * SECOND}, {false, SECOND, SECOND}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start(false);
        reassembler.timeout = cases[i].configured;
        reception.connected = cases[i].connected;
        (void)add(1, 1, 3, "a");
        reception.time = SECOND;
        (void)add(1, 2, 3, "b");
        const int64_t due = SECOND + cases[i].timeout + 1;
        CHECK_NUMBER(rspf_reassembler_expire(&reassembler, due - 1), due);
        CHECK_NUMBER(rspf_reassembler_expire(&reassembler, due), INT64_MAX);
        CHECK_TEXT(given_up, "1:ab:lost ");
    }
}

TEST(a_clock_that_steps_back_or_is_absent_still_ends_the_wait)
{
    start(false);
    (void)add(1, 1, 2, "a");
    (void)rspf_reassembler_expire(&reassembler, -31 * SECOND);
    (void)add(2, 1, 2, "b");
    rspf_reassembler_expire_untimed(&reassembler, reception.frame + 64);
    CHECK_TEXT(given_up, "1:a:lost ");
    rspf_reassembler_expire_untimed(&reassembler, reception.frame + 65);
    CHECK_TEXT(given_up, "1:a:lost 2:b:lost ");
}

TEST(the_oldest_envelope_is_evicted_at_either_limit)
{
    static char large[32 * 1024 + 1];
    memset(large, 'x', sizeof large - 1);
    start(false);
    for (unsigned id = 0; id <= RSPF_LIMIT_REASSEMBLIES; id++) {
        (void)add((uint16_t)id, 1, 2, "a");
    }
    CHECK_TEXT(given_up, "0:a:evicted ");
    start(false);
    for (unsigned id = 0; id <= RSPF_LIMIT_REASSEMBLY_OCTETS / (sizeof large - 1); id++) {
        (void)add((uint16_t)id, 1, 2, large);
    }
    CHECK_TEXT(given_up, "0:xxxxxxxx:evicted ");
}
