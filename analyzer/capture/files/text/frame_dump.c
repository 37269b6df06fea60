#include "analyzer/capture/files/text/frame_dump.h"

#include "analyzer/base/scan.h"
#include "analyzer/base/table_limits.h"
#include "analyzer/capture/files/text/hex_block.h"
#include "analyzer/capture/files/text/link_guess.h"
#include "analyzer/capture/files/text/log_time.h"
#include "dissector/link/kiss.h"

typedef enum {
    SHOWS_FRAME,
    SHOWS_RADIO_FRAME,  /* Dire Wolf's own, with its channel */
    SHOWS_CLIENTS_COPY, /* the same frame, on its way to or from a client of Dire Wolf */
    SHOWS_DERIVED_DATA  /* what tshark has reassembled or decoded */
} DumpContent;

/* What the lines before a dump say of it. */
typedef struct {
    uint32_t first_line; /* 0 if there were none */
    uint32_t lines;
    DumpContent content;
    uint8_t channel;
    Direction direction;
} DumpHeading;

struct FrameDump {
    LogTally *tally;
    HexBlock block;
    DumpHeading heading;   /* of the block */
    DumpHeading coming;    /* of the next one */
    bool directly_follows; /* it is tcpdump's, and no line says that it is a new frame */
    bool after_row;        /* no other line has come since a row */
    Time time;             /* of the block, or -1 before the first time */
    Time coming_time;
    bool has_relative_times;
    bool has_radio_frames;
    GByteArray *octets; /* of the frame that was handed out last */
    Interface interface;
};

FrameDump *frame_dump_new(LogTally *tally)
{
    const FrameDump dump = {.tally = tally,
                            .block = hex_block_new(LIMIT_FRAME_OCTETS),
                            .time = -1,
                            .coming_time = -1,
                            .octets = g_byte_array_new(),
                            .interface.link_type = LINK_UNKNOWN};
    return g_memdup2(&dump, sizeof dump);
}

void frame_dump_free(void *state)
{
    FrameDump *dump = state;
    hex_block_clear(&dump->block);
    g_byte_array_unref(dump->octets);
    g_free(dump);
}

/* tcpdump dumps a link type that it cannot decode, and with -x dumps it once more. */
static bool repeats_a_frame(const FrameDump *dump)
{
    switch (dump->heading.content) {
    case SHOWS_DERIVED_DATA:
        return true;
    case SHOWS_CLIENTS_COPY:
        return dump->has_radio_frames;
    default:
        return dump->directly_follows &&
               bytes_equal(hex_block_bytes(&dump->block),
                           (Bytes){dump->octets->data, dump->octets->len});
    }
}

/* A frame that shows no link type of its own is taken to have that of the frame before. */
static Bytes keep_octets(FrameDump *dump)
{
    GByteArray *octets = g_byte_array_set_size(dump->octets, 0);
    if (dump->heading.content == SHOWS_RADIO_FRAME) {
        g_byte_array_append(octets, &(uint8_t){(uint8_t)(dump->heading.channel << 4)}, 1);
        dump->has_radio_frames = true;
    }
    g_byte_array_append(octets, dump->block.octets->data, dump->block.octets->len);
    Bytes bytes = {octets->data, octets->len};
    const LinkType guess = link_type_guess(&bytes);
    if (guess != LINK_UNKNOWN) {
        dump->interface.link_type = guess;
    } else if (dump->heading.content == SHOWS_RADIO_FRAME || bytes.data[0] == KISS_FEND) {
        dump->interface.link_type = LINK_KISS;
    } else if (dump->interface.link_type == LINK_RAW_IP) {
        dump->interface.link_type = LINK_UNKNOWN;
    }
    return bytes;
}

static bool end_block(FrameDump *dump, Frame *frame)
{
    const bool is_frame = dump->block.octets->len > 0 && !repeats_a_frame(dump);
    if (is_frame) {
        const Bytes bytes = keep_octets(dump);
        *frame = (Frame){.time = MAX(dump->time, 0),
                         .timed = dump->time >= 0 && !dump->has_relative_times,
                         .interface = &dump->interface,
                         .bytes = bytes,
                         .original_length = (uint32_t)bytes.length + dump->block.has_gap,
                         .direction = dump->heading.direction};
        dump->tally->partial_frames += dump->block.has_gap;
    }
    hex_block_close(&dump->block);
    return is_frame;
}

/* A heading that no dump follows stands for a frame that we lack. */
static void give_up_heading(FrameDump *dump)
{
    log_tally_lines(dump->tally, dump->coming.first_line, dump->coming.lines);
    dump->coming = (DumpHeading){0};
}

/* tcpdump's -ttt and tshark's -t d count from the frame before, so their times stay small and often
 * fall. Like those of -ttttt, tcpdump's start at zero. */
static bool is_relative(const char *text, Time time, Time previous)
{
    if (previous < 0) {
        return g_str_has_prefix(text, "00:00:00.000000");
    }
    const Time hour = 3600 * SECOND;
    return time < previous && (previous < hour || g_str_has_prefix(text, "00:00:0"));
}

static bool read_time(FrameDump *dump, const char *text)
{
    Time time;
    const bool found = text && scan_timestamp(text, dump->coming_time, &time);
    dump->has_relative_times |= found && is_relative(text, time, dump->coming_time);
    dump->coming_time = found ? time : dump->coming_time;
    return found;
}

/* "[0.3 14:36:59] N0AAA>QST:...". L or H after the channel marks a transmission. */
static bool read_dire_wolf_heading(FrameDump *dump, const char *text)
{
    uint32_t channel = 0;
    const char *rest = scan(text, "[#", &channel);
    if (!rest || !strchr(rest, ']') || !strchr(rest, '>')) {
        return false;
    }
    give_up_heading(dump);
    dump->coming = (DumpHeading){.content = SHOWS_RADIO_FRAME,
                                 .channel = (uint8_t)channel,
                                 .direction = *rest == 'L' || *rest == 'H' ? DIRECTION_SENT
                                                                           : DIRECTION_RECEIVED};
    (void)read_time(dump, scan(rest + strcspn(rest, " ]"), " ", NULL));
    return true;
}

static bool has_fraction(const char *text)
{
    const char *mark = text + strspn(text, G_CSET_DIGITS " :-T");
    return (*mark == '.' || *mark == ',') && g_ascii_isdigit(mark[1]);
}

/* tcpdump's line starts with the time, and tshark's with the frame's number. Both print a fraction
 * of a second, which a writer of a mail does not. */
static bool read_summary(FrameDump *dump, const char *text)
{
    uint32_t number;
    if (!has_fraction(text) ||
        (!read_time(dump, text) && !read_time(dump, scan(text, "# ", &number)))) {
        return false;
    }
    give_up_heading(dump);
    return true;
}

static bool read_heading(FrameDump *dump, const char *text)
{
    uint32_t numbers[2];
    if (scan_anywhere(text, "client application", NULL) && strstr(text, "total length")) {
        dump->coming = (DumpHeading){.content = SHOWS_CLIENTS_COPY};
        return true;
    }
    if (g_str_has_suffix(text, " bytes):")) {
        const bool is_frame = scan(text, "Frame (", NULL) || scan(text, "Packet (", NULL);
        dump->coming.content = is_frame ? SHOWS_FRAME : SHOWS_DERIVED_DATA;
        return true;
    }
    return read_summary(dump, text) || read_dire_wolf_heading(dump, text) ||
           scan(text, "Frame #: # bytes", numbers) ||
           read_time(dump, scan(text, "Epoch Time: ", NULL)) ||
           read_time(dump, scan(text, "Epoch Arrival Time: ", NULL));
}

/* What these programs print that needs no dump after it. */
static bool is_usual_chatter(const char *text)
{
    static const char *const starts[] = {
        "------",   "U frame",     "I frame", "S frame",           "dest ",
        "source ",  "digi # ",     "IP ",     "reading from file", "listening on",
        "tcpdump:", "UNSUPPORTED", "# packet"};
    uint32_t number;
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        if (scan(text, starts[i], &number)) {
            return true;
        }
    }
    return !*text || strstr(text, " audio level = ");
}

static bool add_other_line(FrameDump *dump, const PastedLine *line, Frame *frame)
{
    dump->after_row &= !*line->text;
    const bool is_heading = read_heading(dump, line->text);
    if (is_heading || (dump->coming.lines > 0 && !is_usual_chatter(line->text))) {
        dump->coming.first_line =
            dump->coming.lines++ == 0 ? line->number : dump->coming.first_line;
    } else if (!is_usual_chatter(line->text)) {
        log_tally_lines(dump->tally, line->number, 1);
    }
    return is_heading && end_block(dump, frame);
}

static bool start_block(FrameDump *dump, const PastedLine *line, Frame *frame)
{
    const bool ended = end_block(dump, frame);
    hex_block_restart(&dump->block);
    dump->heading = dump->coming;
    dump->coming = (DumpHeading){0};
    dump->time = dump->coming_time;
    dump->directly_follows = dump->after_row && g_str_has_prefix(line->text, "0x");
    dump->after_row = true;
    return ended;
}

/* Wireshark's "hex stream" is a line for each frame. */
static bool is_frame_in_one_row(FrameDump *dump, const char *text)
{
    g_auto(HexBlock) alone = hex_block_new(LIMIT_FRAME_OCTETS);
    if (!dump->block.open || !dump->block.bare || hex_block_add(&alone, text) != HEX_FIRST_ROW) {
        return false;
    }
    hex_block_restart(&alone);
    Bytes bytes = hex_block_bytes(&alone);
    const LinkType guess = link_type_guess(&bytes);
    return guess != LINK_UNKNOWN && guess != LINK_RAW_IP;
}

bool frame_dump_add(void *state, const PastedLine *line, Frame *frame)
{
    FrameDump *dump = state;
    if (!line) {
        give_up_heading(dump);
        return end_block(dump, frame);
    }
    dump->block.open &= !is_frame_in_one_row(dump, line->text);
    switch (hex_block_add(&dump->block, line->text)) {
    case HEX_NO_ROW:
        return add_other_line(dump, line, frame);
    case HEX_FIRST_ROW:
        return start_block(dump, line, frame);
    case HEX_NEXT_ROW:
        break;
    case HEX_STRAY_ROW:
        log_tally_lines(dump->tally, line->number, 1);
        break;
    }
    return false;
}
