/* A pcapng's comments, names, statistics and secrets survive annotate. */
#include <unistd.h>

#include "analyzer/capture/tests/containers.h"
#include "analyzer/capture/write/annotate.h"
#include "analyzer/protocols/protocols.h"

enum {
    UNKNOWN_BLOCK = 0x777,
    OPTION_DROPPED = 5
};

/* These numbers are written in the byte order that the containers are built in. */
static Bytes word(bool big_endian, uint32_t number)
{
    const uint32_t ordered = big_endian ? GUINT32_TO_BE(number) : GUINT32_TO_LE(number);
    return wire_copy((Bytes){(const uint8_t *)&ordered, sizeof ordered});
}

static Bytes section_with(bool big_endian, Bytes options)
{
    return ng_block(PCAPNG_SECTION, JOINED(word(big_endian, PCAPNG_BYTE_ORDER_MAGIC),
                                           hex(big_endian ? "0001 0000" : "0100 0000"),
                                           hex("ffffffff ffffffff"), options));
}

static Bytes names(void)
{
    return ng_block(PCAPNG_NAMES,
                    JOINED(ng_option(1, JOINED(hex("2c800001"), wire_text("gate"), hex("00"))),
                           hex("00000000")));
}

static Bytes secrets(bool big_endian)
{
    return ng_block(PCAPNG_SECRETS,
                    JOINED(word(big_endian, 0x544c534b), word(big_endian, 3), wire_text("key")));
}

/* Nine frames were dropped. The time is below 2^32 ticks. */
static Bytes statistics(bool big_endian, uint32_t interface, uint32_t ticks)
{
    const Bytes time = JOINED(word(big_endian, 0), word(big_endian, ticks));
    const Bytes nine = hex(big_endian ? "00000000 00000009" : "09000000 00000000");
    return ng_block(PCAPNG_STATISTICS, JOINED(word(big_endian, interface), time,
                                              ng_option(PCAPNG_OPTION_END_TIME, time),
                                              ng_option(OPTION_DROPPED, nine), hex("00000000")));
}

/* Its first interface has no frames, and so comes last in the copy. */
static Bytes capture(bool big_endian)
{
    containers_set_big_endian(big_endian);
    const Bytes file =
        JOINED(section_with(big_endian, ng_option(PCAPNG_OPTION_COMMENT, wire_text("on the hill"))),
               ng_interface(LINK_KISS, 0, ng_option(PCAPNG_OPTION_NAME, wire_text("idle"))),
               ng_interface(LINK_KISS, 0, hex("")), names(), ng_packet(1, 1, hex("00 01")),
               secrets(big_endian), ng_block(UNKNOWN_BLOCK, wire_text("what")),
               statistics(big_endian, 1, 2000), statistics(big_endian, 0, 3000),
               section_with(big_endian, ng_option(PCAPNG_OPTION_COMMENT, wire_text("and later"))));
    containers_set_big_endian(false);
    return file;
}

static Bytes annotated(Bytes input)
{
    g_autofree char *folder = g_dir_make_tmp("rspfscope-XXXXXX", NULL);
    g_autofree char *in = g_build_filename(folder, "in", NULL);
    g_autofree char *out = g_build_filename(folder, "out", NULL);
    REQUIRE(g_file_set_contents(in, (const char *)input.data, (gssize)input.length, NULL));
    g_autoptr(CaptureList) list =
        capture_list_new((const char *const[]){in, NULL}, all_protocols, true, NULL);
    g_autofree MergeInput *inputs = merge_inputs_of(list);
    g_autoptr(GArray) comments = g_array_new(false, false, sizeof(FrameComment));
    g_autofree char *content = NULL;
    gsize length = 0;
    CHECK(annotate_write(inputs, comments, out, NULL) &&
          g_file_get_contents(out, &content, &length, NULL));
    CHECK(unlink(in) == 0 && unlink(out) == 0 && rmdir(folder) == 0);
    return wire_copy((Bytes){(const uint8_t *)content, length});
}

TEST(they_are_kept_from_either_byte_order)
{
    for (int big_endian = 0; big_endian <= 1; big_endian++) {
        const Bytes copy = annotated(capture(big_endian));
        CHECK(holds(copy, ng_option(PCAPNG_OPTION_COMMENT, wire_text("on the hill"))));
        CHECK(holds(copy, ng_option(PCAPNG_OPTION_COMMENT, wire_text("and later"))));
        CHECK(holds(copy, ng_option(PCAPNG_OPTION_NAME, wire_text("idle"))));
        CHECK(holds(copy, names()));
        CHECK(holds(copy, secrets(false)));
        CHECK(holds(copy, statistics(false, 0, 2000000)));
        CHECK(holds(copy, statistics(false, 1, 3000000)));
        CHECK_NUMBER(holds(copy, wire_text("what")), !big_endian);
        CHECK_BYTES(annotated(copy), copy);
    }
}
