/* Each check fires, alone, and stays quiet on the nearest lawful packet. */
#include "dissector/rspf/check.h"

#include <stdio.h>

#include "dissector/tests/wire.h"

#define NODE "2c800001 0001 00 01 "
#define NEWS "2c800001 0001 01 01 "
#define BULLETIN NODE "10000501 a02c800002 "

static const RspfHello hello = {WIRE_SOURCE, 1, RSPF_HELLO_CONNECTIONLESS, {0}};

/* The one problem found, as "name: text", or "" for none. */
static const char *verdict(const RspfProblems *problems)
{
    static char text[200];
    REQUIRE(problems->count <= 1);
    if (problems->count == 0) {
        return "";
    }
    (void)snprintf(text, sizeof text, "%s%s: %s", rspf_check_info(problems->items[0].check)->name,
                   problems->fatal ? " (fatal)" : "", rspf_problem_text(problems->items).text);
    return text;
}

static const char *of_datagram(Ipv4 datagram)
{
    RspfPacket packet;
    RspfProblems problems = {0};
    rspf_parse(&datagram, &packet);
    rspf_check_packet(&datagram, &packet, &problems);
    return verdict(&problems);
}

static const char *of_packet(Bytes bytes)
{
    return of_datagram(wire_datagram(IP_PROTOCOL_RSPF, bytes));
}

static const char *of_hello(uint8_t version, RspfChecksum form)
{
    return of_packet(wire_hello(&(RspfSender){WIRE_SOURCE, WIRE_BROADCAST, version, form}, hello));
}

static const char *of_numbering(uint8_t number, uint8_t total)
{
    return of_packet(wire_fragment(&wire_sender, (RspfFragment){.number = number, .total = total}));
}

static const char *of_pieces(Bytes body, const RspfPiece *pieces, size_t count, uint8_t total)
{
    RspfProblems problems = {0};
    (void)rspf_check_envelope(
        &(RspfEnvelope){
            .body = wire_copy(body), .pieces = pieces, .piece_count = count, .total = total},
        &problems);
    return verdict(&problems);
}

static const char *of_body(const char *digits)
{
    const Bytes body = hex(digits);
    return of_pieces(body, &(RspfPiece){1, RSPF_SYNC_AT_START, 1, 0, body.length}, 1, 1);
}

/* Two bulletins of 17 octets in two fragments. */
static const char *of_halves(size_t cut, uint8_t sync)
{
    const RspfPiece pieces[] = {{1, RSPF_SYNC_AT_START, 2, 0, cut}, {2, sync, 2, cut, 34 - cut}};
    return of_pieces(hex(BULLETIN BULLETIN), pieces, 2, 2);
}

TEST(a_checksum_must_hold_and_the_plain_form_is_noted)
{
    CHECK_TEXT(of_hello(22, RSPF_CHECKSUM_PSEUDO_HEADER), "");
    CHECK_CONTAINS(of_hello(22, RSPF_CHECKSUM_PLAIN), "plain-checksum: ");
    CHECK_CONTAINS(of_packet(wire_with(wire_hello(&wire_sender, hello), RSPF_HELLO_AT_FLAGS, 0xFF)),
                   "bad-checksum (fatal): checksum 0x");
}

TEST(only_version_1_and_the_twenties_are_known)
{
    for (unsigned version = 0; version <= UINT8_MAX; version++) {
        test_context("version %u", version);
        const char *seen = of_hello((uint8_t)version, RSPF_CHECKSUM_PSEUDO_HEADER);
        if (version == 1 || version / 10 == 2) {
            CHECK_TEXT(seen, "");
        } else {
            CHECK_CONTAINS(seen, "unknown-version (fatal)");
        }
    }
}

TEST(the_type_between_envelope_and_hello_is_unknown)
{
    CHECK_CONTAINS(of_packet(wire_with(wire_hello(&wire_sender, hello), RSPF_AT_TYPE, 2)),
                   "unknown-type (fatal): type 2");
}

TEST(a_packet_is_short_unless_the_capture_cut_it)
{
    Ipv4 datagram = wire_datagram(IP_PROTOCOL_RSPF, wire_cut(wire_hello(&wire_sender, hello), 10));
    CHECK_TEXT(of_datagram(datagram), "short-packet (fatal): 10 octets, expected at least 11");
    datagram.missing = 1;
    CHECK_TEXT(of_datagram(datagram), "");
    CHECK_CONTAINS(of_packet(hex("1601 0101 0000 04 00 00")), "9 octets, expected at least 10");
    CHECK_CONTAINS(of_packet(hex("")), "short-packet");
}

TEST(the_ttl_must_be_1)
{
    Ipv4 datagram = wire_datagram(IP_PROTOCOL_RSPF, wire_hello(&wire_sender, hello));
    CHECK_TEXT(of_datagram(datagram), "");
    datagram.ttl = 2;
    CHECK_TEXT(of_datagram(datagram), "ttl-not-1: TTL 2, expected 1");
}

TEST(reserved_bits_must_be_clear_in_hellos_and_adjacencies)
{
    CHECK_CONTAINS(of_packet(wire_hello(&wire_sender, (RspfHello){.flags = 3})),
                   "reserved-bits: reserved bits 0x02");
    CHECK_TEXT(of_packet(wire_hello(&wire_sender, (RspfHello){.flags = 1})), "");
    CHECK_CONTAINS(of_body(NODE "10000501 e02c800002"), "reserved-bits: reserved bits 0x40");
}

TEST(a_fragment_number_lies_between_1_and_the_total)
{
    CHECK_CONTAINS(of_numbering(0, 2), "fragment-numbering (fatal)");
    CHECK_CONTAINS(of_numbering(3, 2), "fragment 3 of 2");
    CHECK_TEXT(of_numbering(2, 2), "");
}

TEST(the_first_missing_fragment_is_named)
{
    const RspfPiece pieces[] = {{1, 4, 3, 0, 17}, {3, 4, 3, 17, 17}};
    CHECK_TEXT(of_pieces(hex(BULLETIN BULLETIN), pieces, 2, 3),
               "fragment-missing: fragment 2 of 3 was not captured");
    CHECK_TEXT(of_halves(17, 4), "");
}

TEST(a_cut_may_fall_only_between_headers_and_adjacencies)
{
    for (size_t cut = 1; cut <= 17; cut++) {
        test_context("cut at %zu", cut);
        const char *seen = of_halves(cut, (uint8_t)(4 + 17 - cut));
        if (cut == 8 || cut == 12 || cut == 17) {
            CHECK_TEXT(seen, "");
        } else {
            CHECK_CONTAINS(seen, "cut-inside-adjacency: fragment 1");
        }
    }
}

TEST(the_sync_byte_counts_from_itself_and_is_0_without_a_node_header)
{
    CHECK_TEXT(of_halves(12, 5), "wrong-sync-byte: sync byte 5 in fragment 2, expected 9");
    CHECK_TEXT(of_halves(25, 4), "wrong-sync-byte: sync byte 4 in fragment 2, expected 0");
    CHECK_TEXT(of_halves(25, 0), "");
    CHECK(rspf_sync_for(251) == 255 && rspf_sync_for(252) == 0);
}

TEST(the_counts_must_account_for_the_whole_body)
{
    CHECK_TEXT(of_body(BULLETIN), "");
    CHECK_TEXT(of_body(BULLETIN "00"),
               "count-mismatch (fatal): 18 octets of bulletins, where the counts call for 17");
    CHECK_CONTAINS(of_body(NODE "10000502 a02c800002"), "call for more than 17");
    CHECK_CONTAINS(of_body(BULLETIN BULLETIN), "2 bulletins, where the counts call for 1");
}

TEST(an_overlong_count_shows_after_a_gap_only_if_the_final_fragment_is_there)
{
    const Bytes body = hex(NODE "10000502 202c800002");
    const RspfPiece second = {2, 4, 2, 0, body.length};
    CHECK_CONTAINS(of_pieces(body, &second, 1, 2), "count-mismatch");
    CHECK_CONTAINS(of_pieces(body, &second, 1, 3), "fragment-missing");
}

TEST(a_cost_is_1_to_127_or_255_in_news)
{
    CHECK_CONTAINS(of_body(NODE "10000001 a02c800002"), "cost-out-of-range: cost 0");
    CHECK_CONTAINS(of_body(NEWS "10008001 a02c800002"), "cost-out-of-range: cost 128");
    CHECK_CONTAINS(of_body(NODE "1000ff01 a02c800002"), "cost-out-of-range: cost 255");
    CHECK_TEXT(of_body(NODE "10000101 a02c800002"), "");
    CHECK_TEXT(of_body(NODE "10007f01 a02c800002"), "");
    CHECK_TEXT(of_body(NEWS "1000ff01 a02c800002"), "");
}

TEST(a_prefix_has_at_most_32_bits_and_may_have_host_bits)
{
    CHECK_CONTAINS(of_body(NODE "10000501 a12c800002"), "prefix-too-long (fatal): 33");
    CHECK_TEXT(of_body(NODE "10000501 992c380001"), "");
}

TEST(a_link_needs_some_horizon_left)
{
    CHECK_CONTAINS(of_body(NODE "00000501 a02c800002"), "horizon-zero: ");
    CHECK_TEXT(of_body(NODE "01000501 a02c800002"), "");
}

TEST(the_last_flag_belongs_on_the_final_adjacency_alone)
{
    CHECK_CONTAINS(of_body(NODE "10000501 202c800002"), "last-flag-missing: ");
    CHECK_CONTAINS(of_body(NODE "10000502 a02c800002 a02c800003"), "last-flag-misplaced: ");
    CHECK_TEXT(of_body(NODE "10000502 202c800002 a02c800003"), "");
    CHECK_TEXT(of_body("2c800001 0001 00 00"), "");
}

TEST(a_check_is_recorded_only_at_its_first_occurrence)
{
    RspfProblems problems = {0};
    rspf_problems_add(&problems, rspf_problem_interleaved(1, 2));
    rspf_problems_add(&problems, rspf_problem_interleaved(3, 4));
    CHECK_TEXT(verdict(&problems),
               "envelopes-interleaved: envelope 1 went on after envelope 2 had begun");
}
