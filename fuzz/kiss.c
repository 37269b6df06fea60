/* A KISS stream must give the same frames however the reads cut it. */
#include "dissector/link/kiss.h"

#include "fuzz/support.h"

static uint64_t digest_of(Bytes stream, size_t piece_size)
{
    KissDeframer deframer = {0};
    uint64_t digest = 0;
    for (; stream.length > 0; stream = bytes_after(stream, piece_size)) {
        Bytes piece = bytes_first(stream, piece_size);
        for (Bytes frame; kiss_deframe(&deframer, &piece, &frame);) {
            const KissFrame parsed = kiss_parse(frame);
            digest = hash_bytes(digest + parsed.kind + kiss_is_plausible(frame), parsed.payload);
        }
    }
    return hash_bytes(digest + deframer.oversize, kiss_deframer_flush(&deframer));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const Bytes stream = {data, size};
    const bool same = digest_of(stream, size) == digest_of(stream, 1 + size % 61);
    g_assert(same);
    return 0;
}
