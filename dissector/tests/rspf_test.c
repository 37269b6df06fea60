/* RSPF packets, bulletins and envelopes. */
#include "dissector/rspf/check.h"
#include "dissector/tests/random_envelope.h"

/* traces/jnos/pair, frames 1 and 14. */
#define JNOS_HELLO "1503 cfc6 2c800001 0001 01 4e304141412052535046207465737420726f757465720d0a"
#define JNOS_ENVELOPE                                                                              \
    "1501 0101 e75d 04 02 0003 2c800001 0001 00 01 20000501 202c800002"                            \
    "2c800002 0000 00 01 1f000801 202c800001"

static const RspfSender jnos = {WIRE_SOURCE, WIRE_BROADCAST, 21, RSPF_CHECKSUM_PSEUDO_HEADER};

static RandomEnvelope sent;

static RspfPacket parsed(const RspfSender *sender, Bytes bytes)
{
    const Ipv4 datagram = {
        .source = sender->source, .destination = sender->destination, .payload = bytes};
    RspfPacket packet;
    rspf_parse(&datagram, &packet);
    return packet;
}

static RspfSender random_sender(Random *random)
{
    RspfSender sender = {.source = random_next(random)};
    sender.destination = random_next(random);
    sender.version = (uint8_t)(random_next(random) % 4 ? random_between(random, 20, 29) : 1);
    sender.checksum_form =
        random_next(random) % 2 ? RSPF_CHECKSUM_PLAIN : RSPF_CHECKSUM_PSEUDO_HEADER;
    return sender;
}

static void check_entries(const RspfBulletin *bulletin, const RspfEntry *entries, size_t count)
{
    REQUIRE(rspf_adjacency_total(bulletin) == count);
    size_t index = 0;
    RspfLink link;
    for (RspfLinkWalk walk = rspf_links(bulletin); rspf_next_link(&walk, &link);) {
        for (uint8_t i = 0; i < link.present; i++, index++) {
            const Prefix prefix = rspf_adjacency(&link, i).prefix;
            const RspfEntry seen = {prefix.address, prefix.bits, link.cost, link.horizon, link.erp};
            CHECK(memcmp(&seen, &entries[index], sizeof seen) == 0);
        }
    }
}

TEST(a_jnos_hello_has_its_known_fields_and_is_written_the_same)
{
    const RspfPacket packet = parsed(&jnos, hex(JNOS_HELLO));
    CHECK(packet.kind == RSPF_HELLO && packet.version == 21);
    CHECK_TEXT(rspf_checksum_name(packet.checksum_form), "pseudo-header");
    CHECK(packet.hello.router == WIRE_SOURCE && packet.hello.counter == 1 &&
          packet.hello.flags == 1);
    CHECK_BYTES(packet.hello.text, wire_text("N0AAA RSPF test router\r\n"));
    CHECK_BYTES(wire_hello(&jnos, packet.hello), hex(JNOS_HELLO));
}

TEST(a_jnos_envelope_has_its_known_bulletins_and_is_written_the_same)
{
    const RspfPacket packet = parsed(&jnos, hex(JNOS_ENVELOPE));
    CHECK(packet.kind == RSPF_FRAGMENT && packet.fragment.envelope_id == 3);
    CHECK_BYTES(wire_fragment(&jnos, packet.fragment), hex(JNOS_ENVELOPE));
    RspfPiece piece;
    const RspfEnvelope envelope = rspf_envelope_of(&packet.fragment, &piece);
    RspfBulletinWalk walk = rspf_bulletins(&envelope);
    RspfBulletin bulletin;
    REQUIRE(rspf_next_bulletin(&walk, &bulletin));
    CHECK(bulletin.router == WIRE_SOURCE && bulletin.sequence == 1);
    check_entries(&bulletin, &(RspfEntry){WIRE_PEER, 32, 5, 32, 0}, 1);
    REQUIRE(rspf_next_bulletin(&walk, &bulletin));
    check_entries(&bulletin, &(RspfEntry){WIRE_SOURCE, 32, 8, 31, 0}, 1);
    CHECK(!rspf_next_bulletin(&walk, &bulletin));
}

TEST(a_bad_checksum_comes_with_the_one_that_was_expected)
{
    const RspfPacket packet = parsed(&jnos, wire_with(hex(JNOS_HELLO), 2, 0));
    CHECK_NUMBER(packet.checksum_form, RSPF_CHECKSUM_BAD);
    CHECK_NUMBER(packet.expected_checksum, 0xCFC6);
}

TEST(every_hello_reads_back_in_either_checksum_form)
{
    Random random = {1};
    for (int i = 0; i < 1000; i++) {
        const RspfSender sender = random_sender(&random);
        RspfHello hello = {
            .router = random_next(&random), .counter = (uint16_t)(i * 65), .flags = (uint8_t)i};
        hello.text = wire_random(&random, 0, 60);
        const RspfPacket seen = parsed(&sender, wire_hello(&sender, hello));
        CHECK(seen.kind == RSPF_HELLO && seen.version == sender.version &&
              seen.checksum_form == sender.checksum_form);
        CHECK(seen.hello.router == hello.router && seen.hello.counter == hello.counter &&
              seen.hello.flags == hello.flags);
        CHECK_BYTES(seen.hello.text, hello.text);
    }
}

TEST(every_fragment_reads_back_in_either_checksum_form_and_fits_its_room)
{
    Random random = {2};
    for (int i = 0; i < 200; i++) {
        const RspfSender sender = random_sender(&random);
        random_envelope(&random, &sent);
        Bytes body = {0};
        for (size_t p = 0; p < sent.piece_count; p++) {
            const RspfPacket seen =
                parsed(&sender, wire_fragment(&sender, random_envelope_fragment(&sent, p)));
            CHECK(seen.kind == RSPF_FRAGMENT && seen.checksum_form == sender.checksum_form);
            CHECK(seen.fragment.number == p + 1 && seen.fragment.total == sent.piece_count);
            CHECK(seen.fragment.sync == sent.pieces[p].sync &&
                  seen.fragment.node_count == sent.bulletin_count);
            CHECK(seen.fragment.body.length <= sent.max_length);
            body = wire_join(body, seen.fragment.body);
        }
        CHECK_BYTES(body, sent.body);
    }
}

TEST(every_bulletin_reads_back)
{
    Random random = {3};
    for (int i = 0; i < 200; i++) {
        random_envelope(&random, &sent);
        for (size_t b = 0; b < sent.bulletin_count; b++) {
            const RspfBulletin *header = &sent.bulletins[b].header;
            RspfBulletin seen;
            REQUIRE(rspf_bulletin_parse(bytes_after(sent.body, header->offset), 0, &seen));
            CHECK(seen.whole && seen.router == header->router &&
                  seen.sequence == header->sequence && seen.subsequence == header->subsequence);
            check_entries(&seen, sent.bulletins[b].entries, sent.bulletins[b].entry_count);
        }
    }
}

TEST(a_link_header_holds_at_most_255_adjacencies_and_a_bulletin_255_links)
{
    RspfEntry entries[256] = {{0}};
    RspfBulletin bulletin = {0};
    Writer writer = wire_start();
    rspf_write_bulletin(&writer, &bulletin, entries, COUNT_OF(entries), false);
    REQUIRE(rspf_bulletin_parse(wire_finish(&writer), 0, &bulletin));
    CHECK_NUMBER(bulletin.link_count, 2);
    check_entries(&bulletin, entries, COUNT_OF(entries));
    for (size_t i = 0; i < COUNT_OF(entries); i++) {
        entries[i].cost = (uint8_t)i;
    }
    rspf_write_bulletin(&writer, &bulletin, entries, COUNT_OF(entries), false);
    CHECK(writer.overrun);
}

TEST(a_bulletin_shows_its_kind)
{
    static const char *const cases[][2] = {
        {"2c800001 0001 00 00", "poll"},
        {"2c800001 0001 00 01 20000501 202c800002", "full"},
        {"2c800001 0001 01 01 20000501 202c800002", "good news"},
        {"2c800001 0001 01 02 20000501 202c800002 2000ff01 202c800003", "bad news"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        RspfBulletin bulletin;
        REQUIRE(rspf_bulletin_parse(hex(cases[i][0]), 0, &bulletin));
        CHECK_TEXT(rspf_bulletin_kind_name(rspf_bulletin_kind(&bulletin)), cases[i][1]);
    }
}

TEST(a_body_is_not_split_if_it_is_cut_or_the_room_is_too_small)
{
    const Bytes body = bytes_after(hex(JNOS_ENVELOPE), RSPF_FRAGMENT_HEADER_SIZE);
    CHECK_NUMBER(rspf_split(body, RSPF_NODE_SIZE, sent.pieces), 6);
    CHECK_NUMBER(rspf_split(body, RSPF_NODE_SIZE - 1, sent.pieces), 0);
    CHECK_NUMBER(rspf_split(bytes_without_last(body, 1), 100, sent.pieces), 0);
    Bytes long_body = {0};
    for (int i = 0; i < 43; i++) {
        long_body = wire_join(long_body, body);
    }
    CHECK_NUMBER(rspf_split(long_body, RSPF_NODE_SIZE, sent.pieces), 0);
}

TEST(an_envelope_that_the_capture_cut_at_any_length_is_not_held_against_its_sender)
{
    Random random = {4};
    for (int i = 0; i < 30; i++) {
        random_envelope(&random, &sent);
        const Bytes bytes =
            wire_fragment(&wire_sender, (RspfFragment){1, 1, RSPF_SYNC_AT_START,
                                                       (uint8_t)sent.bulletin_count, 7, sent.body});
        for (size_t length = 0; length < bytes.length; length++) {
            test_context("envelope %d cut to %zu", i, length);
            Ipv4 datagram = wire_datagram(IP_PROTOCOL_RSPF, wire_cut(bytes, length));
            datagram.missing = bytes.length - length;
            RspfPacket packet;
            RspfProblems problems = {0};
            rspf_parse(&datagram, &packet);
            rspf_check_packet(&datagram, &packet, &problems);
            if (packet.kind == RSPF_FRAGMENT) {
                RspfPiece piece;
                RspfEnvelope envelope = rspf_envelope_of(&packet.fragment, &piece);
                envelope.cut_by_capture = true;
                (void)rspf_check_envelope(&envelope, &problems);
            }
            CHECK(problems.count == 0 && packet.checksum_form == RSPF_CHECKSUM_UNVERIFIED);
        }
    }
}

TEST(in_a_mutated_envelope_every_bulletin_and_problem_lies_within_the_body)
{
    Random random = {5};
    for (int i = 0; i < 5000; i++) {
        random_envelope(&random, &sent);
        RspfEnvelope envelope = {.body = wire_mutated(&random, sent.body),
                                 .pieces = sent.pieces,
                                 .total = (uint8_t)sent.piece_count};
        for (size_t p = 0; p < sent.piece_count; p++) {
            RspfPiece piece = sent.pieces[p];
            piece.sync = (uint8_t)(random_next(&random) % 8 ? piece.sync : random_next(&random));
            if (piece.offset + piece.length <= envelope.body.length &&
                (i % 2 || random_next(&random) % 4)) {
                sent.pieces[envelope.piece_count++] = piece;
            }
        }
        RspfBulletin bulletin;
        for (RspfBulletinWalk walk = rspf_bulletins(&envelope);
             rspf_next_bulletin(&walk, &bulletin);) {
            CHECK(bulletin.offset + bulletin.bytes.length <= envelope.body.length);
        }
        RspfProblems problems = {0};
        (void)rspf_check_envelope(&envelope, &problems);
        for (size_t p = 0; p < problems.count; p++) {
            const RspfProblem *problem = &problems.items[p];
            CHECK(problem->place == RSPF_IN_HEADER ||
                  problem->offset + problem->length <= envelope.body.length);
        }
    }
}
