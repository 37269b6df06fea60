/* Text logs. Every parser gets every input, since a real file need only begin as its kind. */
#include "analyzer/capture/files/text/frame_dump.h"
#include "analyzer/capture/files/text/jnos_trace.h"
#include "analyzer/capture/unwrap/unwrap.h"
#include "analyzer/protocols/protocols.h"
#include "analyzer/report/decode.h"
#include "fuzz/support.h"

static void print_packet(void *context, const Packet *packet)
{
    GString *text = g_string_truncate(context, 0);
    decode_append_line(text, fuzz_output(), packet);
    fuzz_check_printable(text->str);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): a FuzzFrameHandler */
static void add_frame(void *unwrapper, const Frame *frame, uint8_t *octets)
{
    (void)octets;
    g_assert(frame->time >= 0 && frame->time < TIME_LIMIT);
    unwrapper_add(unwrapper, frame);
}

static void parse(Bytes text, bool (*add_line)(void *, const PastedLine *, Frame *), void *parser,
                  Unwrapper *unwrapper)
{
    g_auto(PastedLines) lines = pasted_lines_start(text);
    PastedLine line;
    for (bool more = true; more;) {
        more = pasted_lines_next(&lines, &text, true, &line);
        Frame frame;
        if (add_line(parser, more ? &line : NULL, &frame)) {
            g_assert(frame.bytes.length <= frame.original_length);
            frame.number = 1;
            add_frame(unwrapper, &frame, NULL);
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const Bytes text = {data, size};
    g_autoptr(GString) line = g_string_new(NULL);
    Unwrapper *unwrapper = unwrapper_new(all_protocols, (PacketHandlers){print_packet, NULL, line});
    LogTally tally = {0};
    JnosTrace *trace = jnos_trace_new(all_protocols, &tally);
    FrameDump *dump = frame_dump_new(&tally);
    parse(text, jnos_trace_add, trace, unwrapper);
    parse(text, frame_dump_add, dump, unwrapper);
    fuzz_frames(text, add_frame, unwrapper);
    jnos_trace_free(trace);
    frame_dump_free(dump);
    unwrapper_free(unwrapper);
    return 0;
}
