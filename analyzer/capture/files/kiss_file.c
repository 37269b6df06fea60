/* A raw KISS log: the octets of a serial line or socket, saved as they came. */
#include "analyzer/capture/files/file.h"

#include <inttypes.h>

#include "dissector/link/ax25.h"
#include "dissector/link/ethernet.h"
#include "dissector/link/kiss.h"

enum {
    FRAMES_PER_STRAY = 2, /* a log has at least so many for each piece of binary noise */
    NOT_IP = -1
};

typedef struct {
    KissDeframer deframer;
    Interface interface;
    uint64_t noise_octets;
    uint64_t binary_noise_octets;
    bool in_step; /* a FEND has been seen */
    bool timed;
    Time time;
} KissFile;

/* What lies between the FENDs at the start of a file. */
typedef struct {
    size_t frames;   /* regular ones */
    size_t settings; /* parameters and timestamps */
    size_t strays;   /* binary, and no KISS */
    size_t others;
    bool starts_binary; /* the end of a frame, or the header of another format */
} KissEvidence;

/* A frame has a FEND of its own in front, after the one that ended the frame before. What another
 * format puts between its packets has not. */
static void weigh(KissEvidence *evidence, Bytes piece, size_t fends_before)
{
    const KissKind kind = kiss_parse(piece).kind;
    uint64_t milliseconds;
    if (kiss_is_plausible(piece)) {
        evidence->frames++;
    } else if (fends_before > 0 && ((kind == KISS_PARAMETER && piece.length <= 2) ||
                                    kiss_timestamp(piece, &milliseconds))) {
        evidence->settings++;
    } else if (bytes_are_text(piece) || (fends_before > 1 && kind != KISS_NOISE)) {
        evidence->others++;
    } else if (fends_before == 0) {
        evidence->starts_binary = true;
    } else {
        evidence->strays++;
    }
}

static KissEvidence evidence_in(Bytes head, bool complete)
{
    KissEvidence evidence = {0};
    KissDeframer deframer = {0};
    for (bool first = true;; first = false) {
        size_t fends = 0;
        while (fends < head.length && head.data[fends] == KISS_FEND) {
            fends++;
        }
        Bytes piece;
        if (!kiss_deframe(&deframer, &head, &piece)) {
            break;
        }
        weigh(&evidence, piece, fends + !first);
    }
    evidence.frames += complete && kiss_is_plausible(kiss_deframer_flush(&deframer));
    evidence.strays += deframer.oversize > 0;
    return evidence;
}

/* The format has no header, and any capture of KISS over TCP holds KISS frames. So a log must
 * have regular frames with little else between them, or else only settings. */
bool kiss_file_recognise(Bytes head, bool complete)
{
    const KissEvidence found = evidence_in(head, complete);
    const size_t doubts = found.strays + found.starts_binary;
    if (found.frames == 0) {
        return complete && found.settings > 0 && doubts + found.others == 0;
    }
    if (found.strays == 0) {
        return complete || !found.starts_binary || found.frames > 1;
    }
    return found.frames >= FRAMES_PER_STRAY * doubts;
}

/* How many octets follow the frame's IP datagram. NOT_IP unless it has a whole one. */
static int octets_after_datagram(Bytes bytes)
{
    Ax25Frame frame;
    Ipv4 ip;
    Bytes payload = kiss_parse(bytes).payload;
    if (kiss_content(payload) == KISS_HOLDS_TUN) {
        payload = bytes_after(payload, TUN_HEADER_SIZE);
    } else if (kiss_content(payload) == KISS_HOLDS_ETHERNET) {
        payload = bytes_after(payload, ETHERNET_HEADER_SIZE);
    } else if (ax25_parse_addresses(payload, &frame) && ax25_parse_control(&frame, AX25_MODULO_8)) {
        payload = frame.info;
    }
    return ipv4_is_plausible(payload) && ipv4_parse(payload, &ip) == IPV4_PARSED && ip.missing == 0
               ? (int)(payload.length - IPV4_HEADER_SIZE - ip.options.length - ip.payload.length)
               : NOT_IP;
}

/* A TNC may leave a checksum on every frame. Those that have no line end show how long it is. */
static int usual_trailer(Bytes head)
{
    KissDeframer deframer = {0};
    int shortest = INT_MAX;
    for (Bytes frame; kiss_deframe(&deframer, &head, &frame);) {
        if (!memchr(frame.data, '\n', frame.length) && octets_after_datagram(frame) != NOT_IP) {
            shortest = MIN(shortest, octets_after_datagram(frame));
        }
    }
    return shortest == INT_MAX ? 0 : shortest;
}

TextMode kiss_file_text_mode(Bytes head, Bytes without_cr)
{
    const int trailer = usual_trailer(head);
    KissDeframer deframers[2] = {0};
    bool mends = false;
    bool spoils = false;
    for (Bytes frame, shortened; kiss_deframe(&deframers[0], &head, &frame) &&
                                 kiss_deframe(&deframers[1], &without_cr, &shortened);) {
        const bool sound = octets_after_datagram(frame) == trailer;
        const bool sound_without = octets_after_datagram(shortened) == trailer;
        mends |= sound_without && !sound;
        spoils |= sound && !sound_without;
    }
    return !mends ? TEXT_MODE_NO : spoils ? TEXT_MODE_IRREVERSIBLE : TEXT_MODE_REVERSIBLE;
}

static bool is_frame(KissFile *state, Bytes bytes, bool starts_at_fend)
{
    uint64_t milliseconds;
    if (starts_at_fend && kiss_timestamp(bytes, &milliseconds)) {
        state->timed = true;
        state->time = time_of(milliseconds / 1000, milliseconds % 1000 * MILLISECOND);
        return false;
    }
    if (starts_at_fend ? kiss_parse(bytes).kind != KISS_NOISE : kiss_is_plausible(bytes)) {
        return true;
    }
    state->noise_octets += bytes.length;
    state->binary_noise_octets += starts_at_fend && !bytes_are_text(bytes) ? bytes.length : 0;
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

static void finish(CaptureFile *file)
{
    KissFile *state = file->format;
    const uint64_t binary = state->binary_noise_octets + state->deframer.oversize;
    if (binary > 0) {
        capture_file_remark(file, "%" PRIu64 " octets of this KISS log are neither frames nor text",
                            binary);
    }
    if (ends_inside_frame(state)) {
        file->damage = g_strdup(CUT_OFF_IN_FRAME);
    }
}

static bool next_frame(CaptureFile *file, Frame *frame)
{
    KissFile *state = file->format;
    Bytes bytes = {0};
    bool found = false;
    while (!found) {
        const Bytes buffered = input_peek(file->input, 1);
        if (buffered.length == 0) {
            finish(file);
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
    *frame = (Frame){.time = state->time,
                     .timed = state->timed,
                     .interface = &state->interface,
                     .bytes = bytes,
                     .original_length = (uint32_t)bytes.length};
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
