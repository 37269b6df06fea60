#include "fuzz/support.h"

#include <sys/mman.h>
#include <unistd.h>

#include "analyzer/capture/files/merge.h"
#include "analyzer/protocols/protocols.h"

const char *fuzz_file(Bytes bytes)
{
    static int descriptor = -1;
    static char path[32];
    if (descriptor < 0) {
        descriptor = memfd_create("input", MFD_CLOEXEC);
        g_snprintf(path, sizeof path, "/proc/self/fd/%d", descriptor);
    }
    const bool written = ftruncate(descriptor, 0) == 0 &&
                         pwrite(descriptor, bytes.data, bytes.length, 0) == (ssize_t)bytes.length;
    g_assert(written);
    return path;
}

void fuzz_frames(Bytes capture, FuzzFrameHandler *handler, void *context)
{
    g_autoptr(Merge) merge =
        merge_open((const char *const[]){fuzz_file(capture), NULL}, all_protocols, NULL);
    Frame frame;
    while (merge && merge_next(merge, &frame)) {
        g_autofree uint8_t *octets =
            frame.bytes.length > 0 ? g_memdup2(frame.bytes.data, frame.bytes.length) : g_malloc(1);
        frame.bytes.data = octets;
        handler(context, &frame, octets);
    }
}

const Output *fuzz_output(void)
{
    static Output output;
    output.stream = output.stream ? output.stream : fopen("/dev/null", "we");
    return &output;
}

void fuzz_check_printable(const char *text)
{
    g_assert(g_utf8_validate(text, -1, NULL));
    for (const char *at = text; *at; at = g_utf8_next_char(at)) {
        g_assert(*at == '\n' || !g_unichar_iscntrl(g_utf8_get_char(at)));
    }
}
