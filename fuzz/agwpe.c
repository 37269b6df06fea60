/* An AGWPE stream must give the same messages however the reads cut it. */
#include "dissector/link/agwpe.h"

#include "fuzz/support.h"

static uint64_t digest_of(Bytes stream, size_t piece_size)
{
    AgwpeDeframer deframer = {0};
    uint64_t digest = 0;
    for (; stream.length > 0; stream = bytes_after(stream, piece_size)) {
        Bytes piece = bytes_first(stream, piece_size);
        for (AgwpeMessage message; agwpe_deframe(&deframer, &piece, &message);) {
            digest = hash_bytes(hash_bytes(digest + message.kind, message.data),
                                agwpe_raw_frame(&message));
        }
    }
    return digest;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const Bytes stream = {data, size};
    const bool same = digest_of(stream, size) == digest_of(stream, 1 + size % 61);
    g_assert(same);
    return 0;
}
