/* The octets that a `send` step makes. */
#include "analyzer/capture/files/merge.h"
#include "analyzer/protocols/protocols.h"
#include "conformance/harness/script/vectors/message.h"
#include "dissector/tests/test.h"

static GPtrArray *packets_of(const char *yaml, uint32_t destination)
{
    g_autoptr(Document) document = document_parse("step", yaml, NULL);
    REQUIRE(document);
    g_autoptr(Profile) profile = profile_new_blank();
    g_autoptr(Scope) scope = scope_new(&profile->plan, profile->values);
    g_autoptr(Message) message = message_read(scope, profile, document->root);
    CHECK_TEXT(document->error ? document->error->message : "", "");
    return message_packets(message, destination, 1);
}

static Bytes packet_at(const GPtrArray *packets, guint index)
{
    Bytes bytes;
    REQUIRE(index < packets->len);
    bytes.data = g_bytes_get_data(packets->pdata[index], &bytes.length);
    return bytes;
}

TEST(a_bulletin_comes_out_as_jnos_sent_it)
{
    enum {
        FRAME_OF_FIRST_NEWS = 6,
        BEFORE_RSPF = 1 + 16 + IPV4_HEADER_SIZE /* KISS, AX.25 and IP */
    };
    Merge *merge =
        merge_open((const char *[]){"traces/jnos/pair/capture.pcap", NULL}, all_protocols, NULL);
    Frame frame = {0};
    while (merge && merge_next(merge, &frame) && frame.number < FRAME_OF_FIRST_NEWS) {
    }
    g_autoptr(GPtrArray) packets =
        packets_of("{from: A, source: 44.128.0.1, last: false, bulletins: {origin: 44.128.0.1, "
                   "sequence: 0x8001, subsequence: 1, lists: 44.128.0.2, horizon: 32}}",
                   0x2CFFFFFF);
    CHECK_BYTES(packet_at(packets, 0), bytes_after(frame.bytes, BEFORE_RSPF));
    merge_close(merge);
}

TEST(cuts_set_the_sync_bytes_and_only_picks_fragments)
{
    g_autoptr(GPtrArray) packets = packets_of(
        "{from: A, checksum: zero, id: 7, cuts: [17, 34], only: [3, 2], bulletins: ["
        "{origin: X, lists: [net.1, net.2]}, {origin: Y, lists: net.0/25, cost: 9, count: 3}]}",
        0);
    CHECK_NUMBER(packets->len, 2);
    CHECK_BYTES(packet_at(packets, 0), hex("15 01 03 03 0000 00 02 0007  99 2c810000"));
    CHECK_BYTES(packet_at(packets, 1),
                hex("15 01 02 03 0000 09 02 0007  a0 2c810002  2c810103 0001 00 01 08 00 09 03"));
}

TEST(a_mistake_is_not_hidden_behind_a_bad_checksum)
{
    static const struct {
        const char *step;
        RspfChecksum form;
    } cases[] = {
        {"{from: A, hello: {text: abc}, truncate: 12}", RSPF_CHECKSUM_PSEUDO_HEADER},
        {"{from: A, raw: 15 03 ffff 2c800008 0001 01}", RSPF_CHECKSUM_PSEUDO_HEADER},
        {"{from: A, raw: 15 03 1234 2c800008 0001 01, checksum: as-written}", RSPF_CHECKSUM_BAD},
        {"{from: A, hello: {}, checksum: plain}", RSPF_CHECKSUM_PLAIN},
        {"{from: A, hello: {}, checksum: bad}", RSPF_CHECKSUM_BAD},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        g_autoptr(GPtrArray) packets = packets_of(cases[i].step, 0x2CFFFFFF);
        RspfPacket packet;
        rspf_parse(&(Ipv4){.source = 0x2C800008,
                           .destination = 0x2CFFFFFF,
                           .payload = packet_at(packets, 0)},
                   &packet);
        test_context("%s", cases[i].step);
        CHECK_NUMBER(packet.checksum_form, cases[i].form);
    }
}
