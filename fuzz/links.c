/* Every link layer, tunnel and reassembly, and what `decode` prints of them. */
#include "analyzer/capture/unwrap/unwrap.h"
#include "analyzer/protocols/protocols.h"
#include "analyzer/protocols/rspf/decode/message.h"
#include "analyzer/report/decode.h"
#include "fuzz/support.h"

static void print_packet(void *context, const Packet *packet)
{
    GString *text = g_string_truncate(context, 0);
    decode_append_line(text, fuzz_output(), packet);
    /* Printing fields is slow. The first frames suffice, since mutation reorders them. */
    if (packet->frame->number <= 3) {
        decode_append_fields(text, packet);
    }
    fuzz_check_printable(text->str);
}

static void check_envelope(void *context, ProtocolId protocol, const void *message)
{
    (void)context;
    const Envelope *envelope = message;
    g_assert(protocol == PROTOCOL_RSPF && envelope->content.piece_count > 0);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): a FuzzFrameHandler */
static void add_frame(void *unwrapper, const Frame *frame, uint8_t *octets)
{
    (void)octets;
    unwrapper_add(unwrapper, frame);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GString) text = g_string_new(NULL);
    Unwrapper *unwrapper =
        unwrapper_new(all_protocols, (PacketHandlers){print_packet, check_envelope, text});
    fuzz_frames((Bytes){data, size}, add_frame, unwrapper);
    unwrapper_finish(unwrapper);
    unwrapper_free(unwrapper);
    return 0;
}
