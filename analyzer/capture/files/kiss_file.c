/* A raw KISS log: the octets of a serial line or socket, saved as they came. */
#include "analyzer/capture/files/file.h"

#include "dissector/link/kiss.h"

typedef struct {
    KissDeframer deframer;
    Interface interface;
    uint64_t noise_octets;
    bool in_step; /* a FEND has been seen */
} KissFile;

/* The format has no header. A log is recognised by one regular AX.25 frame, or by holding only KISS
 * parameter frames. */
static bool looks_like_kiss(Bytes head, bool complete)
{
    KissDeframer deframer = {0};
    bool only_settings = complete && head.length > 2 && head.data[0] == KISS_FEND;
    size_t frames = 0;
    for (Bytes frame; kiss_deframe(&deframer, &head, &frame); frames++) {
        if (kiss_is_plausible(frame)) {
            return true;
        }
        only_settings &= kiss_parse(frame).kind == KISS_PARAMETER;
    }
    const Bytes unclosed = kiss_deframer_flush(&deframer);
    return (only_settings && frames > 0) || (complete && kiss_is_plausible(unclosed));
}

bool kiss_file_recognise(Input *input)
{
    /* Waits for no more than it must, since the input may be a live pipe. */
    Bytes head = {0};
    bool complete = false;
    while (!complete && head.length < INPUT_BUFFER_SIZE) {
        const size_t wanted = head.length + 1;
        head = input_peek(input, wanted);
        complete = head.length < wanted;
        if (looks_like_kiss(head, complete)) {
            return true;
        }
    }
    return false;
}

static bool is_frame(KissFile *state, Bytes bytes, bool starts_at_fend)
{
    if (starts_at_fend ? kiss_parse(bytes).kind != KISS_NOISE : kiss_is_plausible(bytes)) {
        return true;
    }
    state->noise_octets += bytes.length;
    return false;
}

/* A type octet alone reads as noise, but no prompt consists of one control or 8-bit character. */
static bool ends_inside_frame(KissFile *state)
{
    const bool escaped = state->deframer.escaped;
    const Bytes rest = kiss_deframer_flush(&state->deframer);
    const bool type_only =
        rest.length == 1 && !g_ascii_isprint(rest.data[0]) && !g_ascii_isspace(rest.data[0]);
    return escaped || type_only || is_frame(state, rest, true);
}

static bool next_frame(CaptureFile *file, Frame *frame)
{
    KissFile *state = file->format;
    Bytes bytes = {0};
    bool found = false;
    while (!found) {
        const Bytes buffered = input_peek(file->input, 1);
        if (buffered.length == 0) {
            if (ends_inside_frame(state)) {
                file->damage = g_strdup("the file is cut off in the middle of a frame");
            }
            break;
        }
        state->in_step |= state->deframer.length == 0 && buffered.data[0] == KISS_FEND;
        Bytes rest = buffered;
        if (kiss_deframe(&state->deframer, &rest, &bytes)) {
            found = is_frame(state, bytes, state->in_step);
            state->in_step = true;
        }
        input_consume(file->input, buffered.length - rest.length);
    }
    file->noise_octets = state->noise_octets + state->deframer.oversize;
    *frame = (Frame){
        .interface = &state->interface, .bytes = bytes, .original_length = (uint32_t)bytes.length};
    return found;
}

void kiss_file_start(CaptureFile *file)
{
    KissFile *state = g_new0(KissFile, 1);
    state->interface.link_type = LINK_KISS;
    file->format = state;
    file->next = next_frame;
    file->free_format = g_free;
}
