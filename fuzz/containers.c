/* pcap, pcapng, KISS logs, compression and archives. What is read must survive being written and
 * read again. */
#include "analyzer/capture/files/merge.h"
#include "analyzer/capture/write/pcapng_writer.h"
#include "analyzer/protocols/protocols.h"
#include "fuzz/support.h"

/* A digest of the frames, which also go to the writer if there is one. */
static uint64_t read_all(Bytes capture, PcapngWriter *writer)
{
    Merge *merge = merge_open((const char *const[]){fuzz_file(capture), NULL}, all_protocols, NULL);
    uint64_t digest = 0;
    for (Frame frame; merge && merge_next(merge, &frame);) {
        digest = hash_bytes(digest + 1, frame.bytes);
        if (writer) {
            (void)pcapng_writer_add(writer, &frame, merge_details(merge), NULL, NULL);
        }
    }
    g_clear_pointer(&merge, merge_close);
    return digest;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GByteArray) copy = g_byte_array_new();
    g_autoptr(PcapngWriter) writer = pcapng_writer_new_in_memory(copy);
    const uint64_t first = read_all((Bytes){data, size}, writer);
    const uint64_t second = read_all((Bytes){copy->data, copy->len}, NULL);
    g_assert(first == second);
    return 0;
}
