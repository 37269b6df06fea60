/* Classic pcap, through libpcap. That takes anything for a record, so it is given only those that
 * have been looked at here. */
#include "analyzer/capture/files/file.h"

#include <pcap/pcap.h>
#include <stdio.h>
#include <stdio_ext.h>

#include "analyzer/base/table_limits.h"

#define MAGIC_OF_LONG_RECORDS UINT32_C(0xA1B2CD34)

enum {
    FILE_HEADER_SIZE = 24,
    RECORD_HEADER_SIZE = 16,
    LONG_RECORD_HEADER_SIZE = 24,
    RECORD_AT_LENGTHS = 8,
    LARGEST_SLIP = 8, /* octets that a record may have gained or lost */
    LOOK_AHEAD = LONG_RECORD_HEADER_SIZE + LARGEST_SLIP,
    NEAR_SECONDS = 24 * 3600,
    SECTOR_SIZE = 512
};

static const char slipped[] =
    "the file is damaged (a frame has lost or gained octets, as in a copy in text mode)";

typedef struct {
    bool big_endian;
    size_t header_size; /* of a record */
} PcapLayout;

typedef struct {
    uint32_t seconds;
    uint32_t captured;
    uint32_t length;
    size_t size; /* with its header */
} PcapRecord;

typedef struct {
    pcap_t *pcap;
    Interface interface;
    Input *input;
    PcapLayout layout;
    size_t vetted;    /* octets that libpcap may still have */
    const char *flaw; /* why it gets no more, unless the capture has simply ended */
} PcapFile;

static bool read_layout(Bytes head, PcapLayout *layout)
{
    static const uint32_t magics[] = {0xA1B2C3D4, 0xA1B23C4D, MAGIC_OF_LONG_RECORDS};
    const uint32_t magic = head.length >= sizeof magic ? be32_at(head.data) : 0;
    for (size_t i = 0; i < COUNT_OF(magics); i++) {
        if (magic == magics[i] || GUINT32_SWAP_LE_BE(magic) == magics[i]) {
            *layout = (PcapLayout){magic == magics[i], magics[i] == MAGIC_OF_LONG_RECORDS
                                                           ? LONG_RECORD_HEADER_SIZE
                                                           : RECORD_HEADER_SIZE};
            return true;
        }
    }
    return false;
}

bool pcap_file_recognise(Bytes head)
{
    PcapLayout layout;
    return read_layout(head, &layout);
}

static uint32_t field_at(PcapLayout layout, const uint8_t *octets)
{
    const uint32_t value = be32_at(octets);
    return layout.big_endian ? value : GUINT32_SWAP_LE_BE(value);
}

/* An empty record is zeros only if zeros are in front of its lengths, or behind them. */
static bool is_blank(Bytes bytes)
{
    const Bytes behind = bytes_first(bytes_after(bytes, RECORD_AT_LENGTHS), RECORD_HEADER_SIZE);
    return bytes_are_zero(bytes_first(bytes, RECORD_HEADER_SIZE)) ||
           (behind.length == RECORD_HEADER_SIZE && bytes_are_zero(behind));
}

static bool read_record(PcapLayout layout, Bytes bytes, PcapRecord *record)
{
    if (bytes.length < layout.header_size) {
        return false;
    }
    record->seconds = field_at(layout, bytes.data);
    record->captured = field_at(layout, bytes.data + RECORD_AT_LENGTHS);
    record->length = field_at(layout, bytes.data + RECORD_AT_LENGTHS + sizeof(uint32_t));
    record->size = layout.header_size + record->captured;
    /* The header of a joined capture has a time zone, mostly zero, where these lengths would be. */
    return record->captured <= LIMIT_FRAME_OCTETS &&
           (record->length > 0 ||
            (!is_blank(bytes) && find_capture_header(bytes_first(bytes, RECORD_HEADER_SIZE)) > 0));
}

static bool follows_closely(PcapLayout layout, const PcapRecord *record, Bytes bytes,
                            PcapRecord *next)
{
    return read_record(layout, bytes, next) &&
           ABS((int64_t)next->seconds - record->seconds) < NEAR_SECONDS;
}

static bool has_line_end(Bytes header)
{
    return memmem(header.data, header.length, "\r\n", strlen("\r\n")) != NULL;
}

/* A CR that was put into the header has spoilt one length, or has moved both by an octet. */
static bool header_gained_cr(PcapLayout layout, const PcapRecord *record, Bytes bytes)
{
    PcapRecord moved;
    return has_line_end(bytes_first(bytes, layout.header_size)) &&
           (record->captured != record->length ||
            read_record(layout, bytes_after(bytes, 1), &moved));
}

/* The next record begins a little before or after where this one says that it ends. */
static bool has_slipped(PcapLayout layout, const PcapRecord *record, Bytes bytes)
{
    if (record->captured < LARGEST_SLIP) {
        return false;
    }
    for (size_t at = record->size - LARGEST_SLIP; at <= record->size + LARGEST_SLIP; at++) {
        PcapRecord next;
        if (follows_closely(layout, record, bytes_after(bytes, at), &next) && next.captured > 0 &&
            next.captured == next.length) {
            return true;
        }
    }
    return false;
}

/* After a power cut, the zeros begin with a sector of the disk, and so mostly inside a frame. */
static bool runs_into_zeros(const PcapRecord *record, Bytes bytes, uint64_t position)
{
    const size_t in_last_sector = (size_t)((position + record->size) % SECTOR_SIZE);
    return in_last_sector > 0 && in_last_sector < record->size && bytes.length > record->size &&
           bytes_are_zero(bytes_first(bytes_after(bytes, record->size - in_last_sector),
                                      in_last_sector + RECORD_HEADER_SIZE));
}

/* A damaged frame would be held against the router that sent it. What follows gives it away. */
static const char *flaw_in(PcapLayout layout, const PcapRecord *record, Bytes bytes,
                           uint64_t position)
{
    PcapRecord next;
    const Bytes after = bytes_after(bytes, record->size);
    if (follows_closely(layout, record, after, &next)) {
        return NULL;
    }
    if (header_gained_cr(layout, record, bytes)) {
        return slipped;
    }
    const Bytes around = bytes_first(bytes, record->size + LOOK_AHEAD);
    if (bytes.length < MIN(record->size, (size_t)INPUT_BUFFER_SIZE) ||
        (after.length > 0 && find_capture_header(around) < record->size)) {
        return CUT_OFF_IN_FRAME;
    }
    if (runs_into_zeros(record, bytes, position)) {
        return ZEROS_AT_END;
    }
    return has_slipped(layout, record, bytes) ? slipped : NULL;
}

static const char *flaw_in_place_of_record(PcapLayout layout, Bytes bytes)
{
    if (bytes.length == 0 || find_capture_header(bytes_first(bytes, LOOK_AHEAD)) == 0) {
        return NULL;
    }
    if (bytes.length < layout.header_size) {
        return CUT_OFF_IN_FRAME;
    }
    if (is_blank(bytes)) {
        return ZEROS_AT_END;
    }
    const Bytes header = bytes_first(bytes, layout.header_size);
    if (bytes_are_text(header)) {
        return "text follows the capture";
    }
    return has_line_end(header) ? slipped
                                : "the file is damaged (a frame has an impossible length)";
}

/* Lets through the sound records that are in view, and waits for the first of them only. */
static void vet_records(PcapFile *state)
{
    const PcapLayout layout = state->layout;
    Bytes ahead = input_look_ahead(state->input, layout.header_size);
    PcapRecord record;
    if (!read_record(layout, ahead, &record)) {
        state->flaw = flaw_in_place_of_record(layout, ahead);
        return;
    }
    ahead = input_peek(state->input, record.size);
    do {
        state->flaw = flaw_in(layout, &record, ahead, input_position(state->input) + state->vetted);
        if (state->flaw) {
            return;
        }
        state->vetted += record.size;
        ahead = bytes_after(ahead, record.size);
    } while (read_record(layout, ahead, &record) && record.size + LOOK_AHEAD <= ahead.length);
}

static ssize_t read_for_libpcap(void *cookie, char *to, size_t count)
{
    PcapFile *state = cookie;
    if (state->vetted == 0 && !state->flaw) {
        vet_records(state);
    }
    const size_t given = input_read(state->input, to, MIN(count, state->vetted));
    state->vetted -= given;
    return (ssize_t)given;
}

/* How many records lead from one to the next, and whether those go to the end of the bytes. */
static size_t count_chained_records(Bytes head, bool *to_the_end)
{
    PcapLayout layout;
    PcapRecord record;
    size_t count = 0;
    Bytes rest = bytes_after(head, FILE_HEADER_SIZE);
    *to_the_end = read_layout(head, &layout);
    while (*to_the_end && read_record(layout, rest, &record) && record.size <= rest.length) {
        *to_the_end = !flaw_in(layout, &record, rest, 0);
        count += *to_the_end;
        rest = bytes_after(rest, record.size);
    }
    return count;
}

/* One that cannot be mended is read up to its first damaged frame. */
TextMode pcap_file_text_mode(Bytes head, Bytes without_cr)
{
    bool sound;
    const size_t as_it_is = count_chained_records(head, &sound);
    return count_chained_records(without_cr, &sound) > as_it_is && sound ? TEXT_MODE_REVERSIBLE
                                                                         : TEXT_MODE_NO;
}

static bool next_frame(CaptureFile *file, Frame *frame)
{
    PcapFile *state = file->format;
    struct pcap_pkthdr *header;
    const u_char *data;
    const int status = pcap_next_ex(state->pcap, &header, &data);
    if (status == PCAP_ERROR) {
        file->damage = feof(pcap_file(state->pcap))
                           ? g_strdup(CUT_OFF_IN_FRAME)
                           : g_strdup_printf("the file is damaged (%s)", pcap_geterr(state->pcap));
    } else if (status != 1) {
        file->damage = g_strdup(state->flaw);
    }
    if (status != 1) {
        return false;
    }
    /* The file's seconds are unsigned; libpcap hands them over as signed. */
    *frame = (Frame){
        .time = time_of((uint32_t)header->ts.tv_sec, (uint32_t)header->ts.tv_usec),
        .timed = true,
        .interface = &state->interface,
        .bytes = {data, header->caplen},
        .original_length = header->len,
    };
    return true;
}

static void free_format(void *format)
{
    PcapFile *state = format;
    g_clear_pointer(&state->pcap, pcap_close);
    g_free(state);
}

uint32_t link_type_of_pcap(int datalink)
{
    return datalink == DLT_RAW ? (uint32_t)LINK_RAW_IP : (uint32_t)datalink;
}

bool pcap_file_start(CaptureFile *file, GError **error)
{
    PcapFile *state = g_new(PcapFile, 1);
    *state = (PcapFile){.input = file->input, .vetted = FILE_HEADER_SIZE};
    (void)read_layout(input_peek(file->input, sizeof(uint32_t)), &state->layout);
    file->format = state;
    file->next = next_frame;
    file->free_format = free_format;
    file->may_be_joined = true;
    char message[PCAP_ERRBUF_SIZE] = "out of memory";
    FILE *stream = fopencookie(state, "r", (cookie_io_functions_t){.read = read_for_libpcap});
    if (!stream) {
        return FAIL_WITH(error, "%s", message);
    }
    (void)__fsetlocking(stream, FSETLOCKING_BYCALLER);
    state->pcap =
        pcap_fopen_offline_with_tstamp_precision(stream, PCAP_TSTAMP_PRECISION_NANO, message);
    if (!state->pcap) {
        SET_ERROR(error, "%s",
                  feof(stream) ? "the file is cut off inside its pcap header" : message);
        (void)fclose(stream);
        return false;
    }
    state->interface.link_type = link_type_of_pcap(pcap_datalink(state->pcap));
    if (!link_type_name(state->interface.link_type)) {
        set_link_type_error(error, state->interface.link_type);
        return false;
    }
    return true;
}
